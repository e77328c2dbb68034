/* From a file to a disk: the containers bid for it, and the best bid decodes it. */
#include <stdio.h>

#include "grid.h"
#include "text.h"

enum {
    /* What a hint adds to a bid. Together they are worth less than a better bid. */
    SCORE_SYSTEM = 1,
    SCORE_PREVIOUS = 2,
    SCORE_BID = 4,
};

static bool has_previous_size(const struct container *container, struct hr_span file,
                              const struct image_hints *hints)
{
    if (!container->grid || !hints->previous)
        return false;
    struct grid grid = container->grid(hints->previous);
    return grid_file_size(&grid) == file.size;
}

/* Bare sector data has no structure that could outweigh what the user says. */
static bool is_ruled_out(const struct container *container, enum bid bid,
                         const struct image_hints *hints)
{
    if (!hints->has_system || container->system == HR_OTHER || container->system == hints->system)
        return false;
    return bid <= BID_SIZE || (container->grid && hints->system != HR_OTHER);
}

static unsigned score(const struct container *container, struct hr_span file,
                      const struct image_hints *hints)
{
    enum bid bid = container->bid(file, hints);
    bool previous = container == hints->previous_container;
    bool system =
        hints->has_system && hints->system != HR_OTHER && hints->system == container->system;
    if (previous && has_previous_size(container, file, hints))
        bid = BID_SURE; /* whatever its first sector may look like now */
    if (bid == BID_NO || (!previous && is_ruled_out(container, bid, hints)))
        return 0;
    if (bid == BID_POSSIBLE && (system || (previous && container != &raw_container)))
        bid = BID_SIZE;
    return (unsigned)bid * SCORE_BID + (previous ? SCORE_PREVIOUS : 0) +
           (system ? SCORE_SYSTEM : 0);
}

/* Says what the file might be, and the flag that would make it so. */
static void describe(const struct container *container, struct hr_span file,
                     const struct image_hints *hints, char *out, size_t size)
{
    enum hr_system system = container == &raw_container ? raw_system(file.size) : container->system;
    if (system != HR_OTHER && !hints->has_system)
        snprintf(out, size, "%s (--system %s)", container->name, hr_system_name(system));
    else if (container == &raw_container)
        snprintf(out, size, "raw (--geometry " GRID_SYNTAX ")");
    else
        snprintf(out, size, "%s (--format %s)", container->name, container->name);
}

static enum status ambiguous(struct hr_span file, const struct image_hints *hints, unsigned best,
                             struct error *error)
{
    if (hints->previous)
        return FAIL(error, STATUS_AMBIGUOUS,
                    "these %zu bytes are in no format that fits this disk; import them instead",
                    file.size);
    char choices[400] = "";
    const struct container *container;
    for (size_t i = 0; (container = container_at(i)); i++) {
        if (score(container, file, hints) != best)
            continue;
        char choice[80];
        describe(container, file, hints, choice, sizeof choice);
        text_append(choices, sizeof choices, " or ", "%s", choice);
    }
    return FAIL(error, STATUS_AMBIGUOUS, "cannot tell what these %zu bytes are; they may be %s",
                file.size, choices);
}

/* Bare sectors can be read into any file, so --format must not deny what the file plainly is. */
static enum status check_choice(struct hr_span file, const struct image_hints *hints,
                                struct error *error)
{
    if (score(hints->container, file, hints) >= BID_SIZE * SCORE_BID || hints->previous)
        return STATUS_OK;
    const struct container *container;
    for (size_t i = 0; (container = container_at(i)); i++)
        if (container != hints->container && container->bid(file, hints) == BID_SURE)
            return FAIL(error, STATUS_BAD_IMAGE, "this file is %s, and not %s as --format says",
                        container->name, hints->container->name);
    return STATUS_OK;
}

static enum status choose(struct hr_span file, const struct image_hints *hints,
                          const struct container **chosen, struct error *error)
{
    if (hints->geometry && hints->container && hints->container != &raw_container)
        return FAIL(error, STATUS_BAD_REQUEST, "--geometry is for raw files, and not for %s",
                    hints->container->name);
    *chosen = hints->geometry ? &raw_container : hints->container;
    if (*chosen)
        return hints->geometry ? STATUS_OK : check_choice(file, hints, error);

    unsigned best = 0;
    bool tied = false;
    const struct container *container;
    for (size_t i = 0; (container = container_at(i)); i++) {
        unsigned points = score(container, file, hints);
        if (points < best)
            continue;
        tied = points == best;
        best = points;
        *chosen = container;
    }
    if (best == 0)
        return FAIL(error, STATUS_BAD_IMAGE,
                    "not a disk image: its %zu bytes are in no known format (a file of bare "
                    "sectors needs --geometry)",
                    file.size);
    return tied || best < BID_SIZE * SCORE_BID ? ambiguous(file, hints, best, error) : STATUS_OK;
}

static enum status container_read(const struct container *container, struct hr_span file,
                                  const struct image_hints *hints, struct reading *reading,
                                  struct error *error)
{
    reading_init(reading);
    reading->system = container->system;
    struct error cause;
    enum status status = container->decode(file, hints, reading, &cause);
    if (reading->too_large)
        status =
            FAIL(&cause, STATUS_TOO_LARGE,
                 "a disk may have at most %d cylinders, %d heads, %d sectors a track and %d MB",
                 DISK_MAX_CYLINDERS, DISK_MAX_HEADS, TRACK_MAX_SECTORS, DISK_MAX_SIZE >> 20);
    if (status != STATUS_OK) {
        reading_free(reading);
        return FAIL(error, status, "cannot read this as %s: %s", container->name, cause.message);
    }
    reading_finish(reading);
    return STATUS_OK;
}

bool container_read_back(const struct container *container, struct hr_span file,
                         const struct disk *disk, struct reading *reading)
{
    struct image_hints hints = {.previous = disk, .previous_container = container};
    struct error ignored;
    return container_read(container, file, &hints, reading, &ignored) == STATUS_OK;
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
            const struct hr_sector *twin = disk_find(other, cylinder, head, own->id.r, NULL);
            shared += !sector_is_blank(own) && twin &&
                      hr_span_equal(hr_sector_data(own), hr_sector_data(twin));
        }
    }
    return shared;
}

/* Likewise for the file, if it is read as that container. */
static size_t count_kept(const struct container *container, struct hr_span file,
                         const struct disk *previous)
{
    struct reading reading;
    if (!container_read_back(container, file, previous, &reading))
        return 0;
    size_t kept = count_shared_data(previous, &reading.disk);
    reading_free(&reading);
    return kept;
}

/*
 * Files of bare sectors can differ in nothing but their order, as raw and v9t9 do for a TI disk of
 * two sides. Another order wins if it leaves more of the disk's data in place, and most of it.
 */
static const struct container *closest_order(const struct container *chosen, struct hr_span file,
                                             const struct image_hints *hints)
{
    if (hints->container || !has_previous_size(chosen, file, hints) ||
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
    *image = (struct image){0};
    if (file.size == 0)
        return FAIL(error, STATUS_BAD_IMAGE, "not a disk image: the file is empty");
    if (file.size > IMAGE_MAX_SIZE)
        return FAIL(error, STATUS_TOO_LARGE, "a disk image may have at most %d MB",
                    IMAGE_MAX_SIZE >> 20);

    const struct container *container;
    struct reading reading;
    enum status status = choose(file, hints, &container, error);
    if (status != STATUS_OK)
        return status;
    container = closest_order(container, file, hints);
    status = container_read(container, file, hints, &reading, error);
    if (status != STATUS_OK)
        return status;
    *image = (struct image){
        .container = container,
        .disk = disk_copy(&reading.disk),
        .system = hints->has_system ? hints->system : reading.system,
        .write_protected = reading.write_protected,
    };
    reading_free(&reading);
    return STATUS_OK;
}
