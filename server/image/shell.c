#include "shell.h"

#include <string.h>
#include <zlib.h>

#include "alloc.h"

enum {
    SHELL_VERSION = 1,
};

struct hr_span patch_file(const struct patch *patch)
{
    return hr_span_at(hr_written(patch->writer), patch->start, patch->writer->size - patch->start);
}

void patch_put(struct patch *patch, size_t offset, struct hr_span bytes)
{
    struct hr_span file = patch_file(patch);
    if (hr_span_equal(hr_span_at(file, offset, bytes.size), bytes))
        return;
    patch->differs = true;
    if (patch->dry || offset > file.size)
        return;
    if (bytes.size > file.size - offset)
        hr_put_fill(patch->writer, 0, bytes.size - (file.size - offset));
    struct hr_writer over =
        hr_writer_at(patch->writer->data, patch->writer->size, patch->start + offset);
    hr_put_span(&over, bytes);
}

/* zlib is several times quicker on a whole track than on its sectors one by one. */
static uint32_t digest_of(const struct disk *disk)
{
    uLong crc = 0;
    struct hr_writer bytes = buffer_new();
    for (unsigned n = 0; n < disk->cylinders * disk->heads; n++, bytes.size = 0) {
        const struct track *track = disk_track(disk, n / disk->heads, n % disk->heads);
        for (unsigned i = 0; i < track->count; i++) {
            hr_put_u8(&bytes, (uint8_t)(n / disk->heads));
            hr_put_u8(&bytes, (uint8_t)(n % disk->heads));
            hr_put_id(&bytes, track->sectors[i].id);
            hr_put_span(&bytes, hr_sector_data(&track->sectors[i]));
        }
        if (bytes.size)
            crc = crc32_z(crc, bytes.data, bytes.size);
    }
    buffer_free(&bytes);
    return (uint32_t)crc;
}

/* Making a shell */

static void patch_unless_kept(const struct container *container, struct patch *patch,
                              const struct decoding *decoding, const bool *kept,
                              const struct disk *disk)
{
    for (size_t i = 0; i < decoding->count; i++)
        if (!kept[i])
            container->patch(patch, &decoding->slots[i],
                             disk_sector(disk, decoding->slots[i].place));
}

static void put_slots(struct hr_writer *shell, const struct decoding *decoding, const bool *kept)
{
    uint32_t at = 0;
    for (size_t i = 0; i < decoding->count; i++) {
        const struct slot *slot = &decoding->slots[i];
        const struct hr_sector *sector = disk_sector(&decoding->disk, slot->place);
        hr_put_u8(shell, slot->place.cylinder);
        hr_put_u8(shell, slot->place.head);
        hr_put_id(shell, sector->id);
        hr_put_u32(shell, slot->at - at);
        hr_put_u32(shell, slot->how);
        hr_put_u8(shell, kept[i]);
        if (kept[i])
            hr_put_span(shell, hr_sector_data(sector));
        at = slot->at;
    }
}

static void put_patched_body(const struct container *container, struct hr_span file,
                             const struct decoding *decoding, const struct disk *blank,
                             struct hr_writer *shell)
{
    struct patch patch = {.writer = shell, .start = shell->size, .dry = true};
    hr_put_span(shell, file);
    bool *kept = xcalloc(decoding->count, sizeof *kept);
    for (size_t i = 0; i < decoding->count; i++) {
        const struct slot *slot = &decoding->slots[i];
        patch.differs = slot->id.flags & HR_NO_DATA;
        if (!patch.differs)
            container->patch(&patch, slot, disk_sector(&decoding->disk, slot->place));
        kept[i] = patch.differs;
    }

    /* Sectors that overlap can spoil each other, so try the shell out, in place. */
    patch.dry = false;
    patch_unless_kept(container, &patch, decoding, kept, blank);
    patch_unless_kept(container, &patch, decoding, kept, &decoding->disk);
    if (hr_span_equal(patch_file(&patch), file)) {
        patch_unless_kept(container, &patch, decoding, kept, blank);
    } else {
        patch_put(&patch, 0, file);
        memset(kept, true, decoding->count * sizeof *kept);
    }
    put_slots(shell, decoding, kept);
    free(kept);
}

void shell_put(const struct container *container, struct hr_span file,
               const struct decoding *decoding, struct hr_writer *shell)
{
    hr_put_u8(shell, SHELL_VERSION);
    hr_put_str(shell, hr_span_of_text(container->name));
    hr_put_u32(shell, digest_of(&decoding->disk));
    hr_put_u32(shell, (uint32_t)file.size);
    if (container->deflated) {
        hr_put_span(shell, file);
        return;
    }
    struct disk blank = disk_blanked(&decoding->disk);
    if (container->patch)
        put_patched_body(container, file, decoding, &blank, shell);
    else
        container->rewrite(file, &blank, shell);
    disk_free(&blank);
}

void image_put_shell(const struct image *image, struct hr_span file, struct hr_writer *shell)
{
    struct decoding decoding;
    if (!container_read_back(image->container, file, &image->disk, &decoding))
        return; /* not the image's file; no disk fits an empty shell */
    shell_put(image->container, file, &decoding, shell);
    decoding_free(&decoding);
}

/* Filling a shell */

/* The sector that belongs in a slot: one that a write could have made of what was there. */
static const struct hr_sector *sector_for_slot(const struct container *container,
                                               const struct disk *disk, const struct slot *slot)
{
    struct place place = slot->place;
    const struct track *track = disk_track(disk, place.cylinder, place.head);
    const struct hr_sector *sector = NULL;
    if (container->grid)
        sector = disk_find(disk, place.cylinder, place.head, slot->id.r, NULL);
    else if (place.position < track->count)
        sector = &track->sectors[place.position];
    return sector && same_id_field(sector->id, slot->id) ? sector : NULL;
}

static bool fill_slots(const struct container *container, struct hr_reader *shell,
                       const struct disk *disk, struct patch *patch)
{
    uint8_t counts[DISK_MAX_CYLINDERS][DISK_MAX_HEADS] = {{0}};
    struct slot slot = {0};
    while (hr_left(shell)) {
        slot.place.cylinder = hr_get_u8(shell);
        slot.place.head = hr_get_u8(shell);
        slot.id = hr_get_id(shell);
        slot.at += hr_get_u32(shell);
        slot.how = hr_get_u32(shell);
        bool kept = hr_get_u8(shell);
        struct hr_sector was = {slot.id, hr_get_span(shell, kept ? hr_data_size(slot.id) : 0).data};
        if (shell->failed || slot.place.cylinder >= disk->cylinders ||
            slot.place.head >= disk->heads)
            return false;
        slot.place.position = counts[slot.place.cylinder][slot.place.head]++;

        const struct hr_sector *sector = sector_for_slot(container, disk, &slot);
        if (sector && kept && sector_equal(sector, &was))
            continue;
        if (!sector || sector->id.flags & HR_NO_DATA)
            return false;
        container->patch(patch, &slot, sector);
    }
    for (unsigned n = 0; n < disk->cylinders * disk->heads; n++)
        if (counts[n / disk->heads][n % disk->heads] !=
            disk_track(disk, n / disk->heads, n % disk->heads)->count)
            return false;
    return true;
}

/* Bad data may run on over other sectors, and then it changes with them, as on a real disk. */
static bool track_reads_back(const struct container *container, const struct disk *read,
                             const struct disk *disk, unsigned cylinder, unsigned head)
{
    const struct track *track = disk_track(read, cylinder, head);
    for (unsigned i = 0; i < track->count; i++) {
        const struct hr_sector *got = &track->sectors[i];
        struct slot slot = {.place = {(uint8_t)cylinder, (uint8_t)head, (uint8_t)i}, .id = got->id};
        const struct hr_sector *wanted = sector_for_slot(container, disk, &slot);
        if (!wanted || wanted->id.flags != got->id.flags || wanted->id.mark != got->id.mark ||
            !(got->id.flags & HR_BAD_DATA || sector_equal(got, wanted)))
            return false;
    }
    return track->count == disk_track(disk, cylinder, head)->count;
}

/* New data can look like a mark, run into a neighbour, or need a flag that the container lacks. */
static bool reads_back(const struct container *container, struct hr_span file,
                       const struct disk *disk)
{
    struct decoding decoding;
    if (!container_read_back(container, file, disk, &decoding))
        return false;
    bool same = true;
    for (unsigned n = 0; same && n < DISK_MAX_TRACKS; n++)
        same = track_reads_back(container, &decoding.disk, disk, n / DISK_MAX_HEADS,
                                n % DISK_MAX_HEADS);
    decoding_free(&decoding);
    return same;
}

/* False if it is no shell of that container. */
static bool get_head(struct hr_reader *reader, const struct container *container, uint32_t *digest,
                     uint32_t *size)
{
    unsigned version = hr_get_u8(reader);
    struct hr_span name = hr_get_str(reader);
    *digest = hr_get_u32(reader);
    *size = hr_get_u32(reader);
    return !reader->failed && version == SHELL_VERSION &&
           hr_span_equal(name, hr_span_of_text(container->name));
}

size_t image_size_if_unchanged(const struct container *container, struct hr_span shell_start,
                               const struct disk *disk)
{
    struct hr_reader reader = hr_reader_at(shell_start, 0);
    uint32_t digest, size;
    return get_head(&reader, container, &digest, &size) && digest == digest_of(disk) ? size : 0;
}

bool shell_fill(const struct container *container, struct hr_span shell, const struct disk *disk,
                struct hr_writer *file)
{
    struct hr_reader reader = hr_reader_at(shell, 0);
    uint32_t digest, size;
    bool known = get_head(&reader, container, &digest, &size);
    struct hr_span body = hr_get_span(&reader, size);
    if (!known || reader.failed)
        return false;

    struct patch patch = {.writer = file, .start = file->size};
    bool fits;
    if (container->patch) {
        hr_put_span(file, body);
        fits = fill_slots(container, &reader, disk, &patch);
    } else {
        fits = container->rewrite(body, disk, file);
    }
    if (fits && (digest == digest_of(disk) || reads_back(container, patch_file(&patch), disk)))
        return true;
    file->size = patch.start;
    return false;
}
