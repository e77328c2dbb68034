/* From a disk to a file, and back again without losing what the file could not carry. */
#include <string.h>

#include "alloc.h"
#include "shell.h"

enum status image_encode(const struct disk *disk, const struct image_target *target,
                         struct hr_writer *file, struct error *error)
{
    if (shell_fill(target->container, target->shell, disk, file))
        return STATUS_OK;
    enum status status = container_holds(target->container, disk, target->system, error);
    if (status != STATUS_OK && !(status == STATUS_LOSSY && target->force))
        return status;
    container_write(target->container, disk, file);
    return STATUS_OK;
}

/* True if the tracks have the same sectors in the same order, whatever was written to them. */
static bool same_format(const struct track *a, const struct track *b)
{
    if (a->count != b->count)
        return false;
    for (unsigned i = 0; i < a->count; i++)
        if (!same_id_field(a->sectors[i].id, b->sectors[i].id))
            return false;
    return true;
}

static bool same_address(struct hr_id a, struct hr_id b)
{
    return a.r == b.r && a.size == b.size && !((a.flags ^ b.flags) & HR_BAD_ID);
}

/* The position in `original` of the exported track's sector, or original->count if it is new. */
static unsigned origin_of(const struct track *exported, unsigned position,
                          const struct track *original)
{
    struct hr_id id = exported->sectors[position].id;
    unsigned earlier = 0;
    for (unsigned i = 0; i < position; i++)
        earlier += same_address(exported->sectors[i].id, id);
    for (unsigned i = 0; i < original->count; i++)
        if (same_address(original->sectors[i].id, id) && earlier-- == 0)
            return i;
    return original->count;
}

/* Makes in `original` the writes that turned `exported` into the disk's track. */
static void carry_track(struct disk *disk, unsigned cylinder, unsigned head,
                        const struct track *exported, const struct track *original)
{
    const struct track *changed = disk_track(disk, cylinder, head);
    if (!same_format(changed, exported) || track_equal(changed, original))
        return;
    struct hr_sector sectors[TRACK_MAX_SECTORS];
    unsigned count = original->count;
    memcpy(sectors, original->sectors, count * sizeof *sectors);

    for (unsigned i = 0; i < changed->count; i++) {
        const struct hr_sector *written = &changed->sectors[i];
        if (sector_equal(written, &exported->sectors[i]))
            continue;
        unsigned origin = origin_of(exported, i, original);
        if (origin == original->count) {
            if (count == TRACK_MAX_SECTORS)
                return;
            sectors[count++] = *written;
            continue;
        }
        struct hr_sector *sector = &sectors[origin];
        const unsigned of_data = HR_BAD_DATA | HR_NO_DATA;
        sector->data = written->data;
        sector->id.flags = (uint8_t)((sector->id.flags & ~of_data) | (written->id.flags & of_data));
        if (written->id.mark != exported->sectors[i].id.mark)
            sector->id.mark = written->id.mark;
    }
    disk_format(disk, cylinder, head, sectors, count);
}

/* That shape, unless a track beyond it has been formatted. */
static void return_to_shape(struct disk *disk, unsigned cylinders, unsigned heads)
{
    for (unsigned n = 0; n < disk->cylinders * disk->heads; n++) {
        unsigned cylinder = n / disk->heads, head = n % disk->heads;
        if (disk_track(disk, cylinder, head)->count) {
            cylinders = cylinder < cylinders ? cylinders : cylinder + 1;
            heads = head < heads ? heads : head + 1;
        }
    }
    disk_reshape(disk, cylinders, heads);
}

static void carry_disk(struct disk *disk, const struct disk *exported, const struct disk *previous)
{
    bool same_shape = disk->cylinders == exported->cylinders && disk->heads == exported->heads;
    for (unsigned cylinder = 0; cylinder < previous->cylinders; cylinder++)
        for (unsigned head = 0; head < previous->heads; head++)
            if (same_shape || (cylinder < disk->cylinders && head < disk->heads))
                carry_track(disk, cylinder, head, disk_track(exported, cylinder, head),
                            disk_track(previous, cylinder, head));
    if (same_shape)
        return_to_shape(disk, previous->cylinders, previous->heads);
}

/* Formatters fill sectors with one byte, or with two in turn. */
static bool is_filler(const struct hr_sector *sector)
{
    size_t size = hr_data_size(sector->id);
    return size == 0 || memcmp(sector->data, sector->data + 2, size - 2) == 0;
}

/* True if a quarter of the export's data is still there. Otherwise this is another disk. */
static bool descends_from(const struct disk *disk, const struct disk *exported)
{
    size_t all = 0, same = 0;
    for (unsigned n = 0; n < DISK_MAX_TRACKS; n++) {
        const struct track *was = disk_track(exported, n / DISK_MAX_HEADS, n % DISK_MAX_HEADS);
        const struct track *is = disk_track(disk, n / DISK_MAX_HEADS, n % DISK_MAX_HEADS);
        for (unsigned i = 0; i < was->count; i++) {
            if (is_filler(&was->sectors[i]))
                continue;
            all++;
            same += i < is->count && sector_equal(&is->sectors[i], &was->sectors[i]);
        }
    }
    return 4 * same >= all;
}

void image_carry_over(struct disk *disk, const struct container *container,
                      const struct disk *previous, enum hr_system system)
{
    /* Unformatted tracks that were added for an emulator's sake. */
    if (!container->grid && disk->cylinders >= previous->cylinders &&
        disk->heads >= previous->heads)
        return_to_shape(disk, previous->cylinders, previous->heads);
    struct error ignored;
    enum status status = container_holds(container, previous, system, &ignored);
    bool carries_all = status == STATUS_OK && !container->grid &&
                       disk->cylinders == previous->cylinders && disk->heads == previous->heads;
    if (carries_all || status == STATUS_UNSUPPORTED)
        return;

    /* What the file held before it was changed. */
    struct hr_writer file = buffer_new();
    struct decoding exported;
    container_write(container, previous, &file);
    if (container_read_back(container, hr_written(&file), previous, &exported)) {
        if (disk->cylinders == previous->cylinders && disk->heads == previous->heads &&
            !container->grid)
            return_to_shape(&exported.disk, previous->cylinders, previous->heads);
        if (status == STATUS_OK || descends_from(disk, &exported.disk))
            carry_disk(disk, &exported.disk, previous);
        decoding_free(&exported);
    }
    buffer_free(&file);
}

static void keep_track_order(struct disk *disk, unsigned cylinder, unsigned head,
                             const struct track *original)
{
    struct hr_sector sectors[TRACK_MAX_SECTORS];
    const struct track *track = disk_track(disk, cylinder, head);
    if (track->count != original->count || same_format(track, original))
        return;
    for (unsigned i = 0; i < original->count; i++) {
        struct hr_id id = original->sectors[i].id;
        const struct hr_sector *sector = disk_find(disk, cylinder, head, id.r, NULL);
        if (!sector || !same_id_field(sector->id, id))
            return;
        sectors[i] = *sector;
    }
    disk_format(disk, cylinder, head, sectors, original->count);
}

void image_keep_order(struct disk *disk, const struct container *own, const struct disk *previous)
{
    for (unsigned n = 0; own->grid && n < disk->cylinders * disk->heads; n++)
        keep_track_order(disk, n / disk->heads, n % disk->heads,
                         disk_track(previous, n / disk->heads, n % disk->heads));
}
