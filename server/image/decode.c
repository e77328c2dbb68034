/* From a file to a disk. */
#include "detect.h"
#include "grid.h"
#include "shell.h"
#include "text.h"

enum status container_read(const struct container *container, struct hr_span file,
                           const struct image_hints *hints, struct decoding *decoding,
                           struct error *error)
{
    decoding_init(decoding);
    decoding->system = container->system;
    struct error cause;
    enum status status = container->decode(file, hints, decoding, &cause);
    if (decoding->too_large)
        status =
            FAIL(&cause, STATUS_TOO_LARGE,
                 "a disk may have at most %d cylinders, %d heads, %d sectors a track and %d MB",
                 DISK_MAX_CYLINDERS, DISK_MAX_HEADS, TRACK_MAX_SECTORS, DISK_MAX_SIZE >> 20);
    if (status != STATUS_OK) {
        decoding_free(decoding);
        return FAIL(error, status, "cannot read this as %s: %s", container->name, cause.message);
    }
    decoding_finish(decoding);
    return STATUS_OK;
}

bool container_read_back(const struct container *container, struct hr_span file,
                         const struct disk *disk, struct decoding *decoding)
{
    struct image_hints hints = {.previous = disk, .previous_container = container};
    struct error ignored;
    return container_read(container, file, &hints, decoding, &ignored) == STATUS_OK;
}

/* How many of the sectors of `disk` that hold data are the same on `other`. */
static size_t count_shared_data(const struct disk *disk, const struct disk *other)
{
    size_t shared = 0;
    for (unsigned n = 0; n < disk->cylinders * disk->heads; n++) {
        unsigned cylinder = n / disk->heads, head = n % disk->heads;
        const struct track *track = disk_track(disk, cylinder, head);
        for (unsigned i = 0; i < track->count; i++) {
            const struct hr_sector *own = &track->sectors[i];
            const struct hr_sector *others = disk_find(other, cylinder, head, own->id.r, NULL);
            shared += !sector_is_blank(own) && others &&
                      hr_span_equal(hr_sector_data(own), hr_sector_data(others));
        }
    }
    return shared;
}

/* Likewise for the file, if it is read as that container. */
static size_t count_kept(const struct container *container, struct hr_span file,
                         const struct disk *previous)
{
    struct decoding decoding;
    if (!container_read_back(container, file, previous, &decoding))
        return 0;
    size_t kept = count_shared_data(previous, &decoding.disk);
    decoding_free(&decoding);
    return kept;
}

/*
 * Files of bare sectors can differ in nothing but their order, as raw and v9t9 do for a TI disk of
 * two sides. Another order wins if it leaves more of the disk's data in place, and most of it.
 */
static const struct container *closest_order(const struct container *chosen, struct hr_span file,
                                             const struct image_hints *hints)
{
    if (hints->container || !grid_has_previous_size(chosen, file, hints) ||
        grid_of(hints->previous).heads < 2 || hints->system != v9t9_container.system)
        return chosen;
    const struct container *other = chosen == &raw_container ? &v9t9_container : &raw_container;
    size_t kept = count_kept(other, file, hints->previous);
    bool closer = kept > count_shared_data(hints->previous, hints->previous) / 2 &&
                  kept > count_kept(chosen, file, hints->previous);
    return closer ? other : chosen;
}

enum status image_decode(struct hr_span file, const struct image_hints *hints, struct image *image,
                         struct error *error)
{
    return image_decode_with_shell(file, hints, image, NULL, error);
}

enum status image_decode_with_shell(struct hr_span file, const struct image_hints *hints,
                                    struct image *image, struct hr_writer *shell,
                                    struct error *error)
{
    *image = (struct image){0};
    if (file.size == 0)
        return FAIL(error, STATUS_BAD_IMAGE, "not a disk image: the file is empty");
    if (file.size > IMAGE_MAX_SIZE)
        return FAIL(error, STATUS_TOO_LARGE, "a disk image may have at most %d MB",
                    IMAGE_MAX_SIZE >> 20);

    struct image_hints found = *hints;
    bool by_size;
    enum status status = detect(file, &found, &by_size, error);
    if (status != STATUS_OK)
        return status;
    const struct container *container = closest_order(found.container, file, hints);
    *image = (struct image){.container = container, .by_size = by_size};
    struct decoding decoding;
    status = container_read(container, file, &found, &decoding, error);
    if (status != STATUS_OK)
        return status;
    *image = (struct image){
        .container = container,
        .disk = disk_copy(&decoding.disk),
        .system = found.has_system ? found.system : decoding.system,
        .write_protected = container_is_protected(container, file),
        .doubled = decoding.doubled,
        .by_size = by_size,
    };
    TEXT_SET(image->warning, decoding.warning);
    if (shell)
        shell_put(container, file, &decoding, shell);
    decoding_free(&decoding);
    return STATUS_OK;
}
