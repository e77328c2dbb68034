#include "disk.h"

#include <assert.h>
#include <string.h>

#include "alloc.h"

static const struct track unformatted;

static struct hr_id normalised(struct hr_id id)
{
    if (id.flags & HR_NO_DATA) {
        id.flags &= (uint8_t)~HR_BAD_DATA;
        id.mark = HR_MARK_DATA;
    }
    return id;
}

static struct track *track_new(const struct hr_sector *sectors, unsigned count)
{
    size_t data_offset = sizeof(struct track) + count * sizeof *sectors;
    size_t size = data_offset;
    for (unsigned i = 0; i < count; i++)
        size += hr_data_size(sectors[i].id);

    struct track *track = xrealloc(NULL, size);
    atomic_init(&track->users, 1);
    track->count = count;
    track->size = size;
    struct hr_writer data = hr_writer_at(track, size, data_offset);
    for (unsigned i = 0; i < count; i++) {
        track->sectors[i] = (struct hr_sector){normalised(sectors[i].id), data.data + data.size};
        if (sectors[i].data)
            hr_put_span(&data, hr_sector_data(&sectors[i]));
        else
            hr_put_fill(&data, 0, hr_data_size(sectors[i].id));
    }
    return track;
}

static void track_release(struct track *track)
{
    if (track && atomic_fetch_sub(&track->users, 1) == 1)
        free(track);
}

static struct track **slot(const struct disk *disk, unsigned cylinder, unsigned head)
{
    assert(cylinder < disk->cylinders && head < disk->heads);
    return &disk->tracks[cylinder * disk->heads + head];
}

static struct disk reshaped(const struct disk *disk, unsigned cylinders, unsigned heads)
{
    assert(cylinders <= DISK_MAX_CYLINDERS && heads <= DISK_MAX_HEADS);
    struct disk copy = {cylinders, heads, xcalloc((size_t)cylinders * heads, sizeof(void *))};
    for (unsigned cylinder = 0; cylinder < cylinders && cylinder < disk->cylinders; cylinder++) {
        for (unsigned head = 0; head < heads && head < disk->heads; head++) {
            struct track *track = *slot(disk, cylinder, head);
            if (track)
                atomic_fetch_add_explicit(&track->users, 1, memory_order_relaxed);
            *slot(&copy, cylinder, head) = track;
        }
    }
    return copy;
}

struct disk disk_copy(const struct disk *disk)
{
    return reshaped(disk, disk->cylinders, disk->heads);
}

struct disk disk_blanked(const struct disk *disk)
{
    static const uint8_t zeros[128 << HR_MAX_SIZE_CODE];
    struct disk blank = reshaped(&(struct disk){0}, disk->cylinders, disk->heads);
    for (unsigned n = 0; n < disk->cylinders * disk->heads; n++) {
        const struct track *track = disk->tracks[n];
        if (!track)
            continue;
        size_t size = sizeof *track + track->count * sizeof *track->sectors;
        struct track *outline = blank.tracks[n] = xrealloc(NULL, size);
        atomic_init(&outline->users, 1);
        outline->count = track->count;
        outline->size = size;
        for (unsigned i = 0; i < track->count; i++)
            outline->sectors[i] = (struct hr_sector){track->sectors[i].id, zeros};
    }
    return blank;
}

void disk_free(struct disk *disk)
{
    for (unsigned i = 0; i < disk->cylinders * disk->heads; i++)
        track_release(disk->tracks[i]);
    free(disk->tracks);
    *disk = (struct disk){0};
}

size_t disk_size(const struct disk *disk)
{
    size_t size = 0;
    for (unsigned i = 0; i < disk->cylinders * disk->heads; i++)
        size += disk->tracks[i] ? disk->tracks[i]->size : 0;
    return size;
}

const struct track *disk_track(const struct disk *disk, unsigned cylinder, unsigned head)
{
    if (cylinder >= disk->cylinders || head >= disk->heads || !*slot(disk, cylinder, head))
        return &unformatted;
    return *slot(disk, cylinder, head);
}

const struct hr_sector *disk_sector(const struct disk *disk, struct place place)
{
    const struct track *track = disk_track(disk, place.cylinder, place.head);
    assert(place.position < track->count);
    return &track->sectors[place.position];
}

const struct hr_sector *disk_find(const struct disk *disk, unsigned cylinder, unsigned head,
                                  unsigned r, struct place *place)
{
    const struct track *track = disk_track(disk, cylinder, head);
    for (unsigned i = 0; i < track->count; i++) {
        const struct hr_sector *sector = &track->sectors[i];
        if (sector->id.r != r || sector->id.flags & HR_BAD_ID)
            continue;
        if (place)
            *place = (struct place){(uint8_t)cylinder, (uint8_t)head, (uint8_t)i};
        return sector;
    }
    return NULL;
}

void disk_reshape(struct disk *disk, unsigned cylinders, unsigned heads)
{
    if (cylinders == disk->cylinders && heads == disk->heads)
        return;
    struct disk copy = reshaped(disk, cylinders, heads);
    disk_free(disk);
    *disk = copy;
}

void disk_format(struct disk *disk, unsigned cylinder, unsigned head,
                 const struct hr_sector *sectors, unsigned count)
{
    assert(count <= TRACK_MAX_SECTORS);
    disk_reshape(disk, cylinder < disk->cylinders ? disk->cylinders : cylinder + 1,
                 head < disk->heads ? disk->heads : head + 1);
    struct track *old = *slot(disk, cylinder, head);
    *slot(disk, cylinder, head) = count ? track_new(sectors, count) : NULL;
    track_release(old);
}

void disk_replace(struct disk *disk, struct place place, const struct hr_sector *sector)
{
    struct track *track = *slot(disk, place.cylinder, place.head);
    assert(track && place.position < track->count);
    struct hr_sector *old = &track->sectors[place.position];
    size_t size = hr_data_size(sector->id);

    if (atomic_load(&track->users) == 1 && size == hr_data_size(old->id) && sector->data) {
        old->id = normalised(sector->id);
        memmove((uint8_t *)old->data, sector->data, size);
        return;
    }
    struct hr_sector sectors[TRACK_MAX_SECTORS];
    memcpy(sectors, track->sectors, track->count * sizeof *sectors);
    sectors[place.position] = *sector;
    disk_format(disk, place.cylinder, place.head, sectors, track->count);
}

void disk_write(struct disk *disk, struct place place, uint8_t mark, const uint8_t *data)
{
    struct hr_sector sector = {disk_sector(disk, place)->id, data};
    sector.id.flags &= (uint8_t) ~(HR_BAD_DATA | HR_NO_DATA);
    if (mark != HR_MARK_KEEP)
        sector.id.mark = mark;
    disk_replace(disk, place, &sector);
}

bool sector_equal(const struct hr_sector *a, const struct hr_sector *b)
{
    return memcmp(&a->id, &b->id, sizeof a->id) == 0 &&
           hr_span_equal(hr_sector_data(a), hr_sector_data(b));
}

bool sector_is_blank(const struct hr_sector *sector)
{
    size_t size = hr_data_size(sector->id);
    return size == 0 || memcmp(sector->data, sector->data + 1, size - 1) == 0;
}

bool track_equal(const struct track *a, const struct track *b)
{
    if (a->count != b->count)
        return false;
    for (unsigned i = 0; a != b && i < a->count; i++)
        if (!sector_equal(&a->sectors[i], &b->sectors[i]))
            return false;
    return true;
}

unsigned disk_skip_shared(const struct disk *a, const struct disk *b, unsigned cylinder)
{
    if (a->heads != b->heads || a->heads == 0)
        return cylinder;
    unsigned end = (a->cylinders < b->cylinders ? a->cylinders : b->cylinders) * a->heads;
    unsigned i = cylinder * a->heads;
    while (i < end && a->tracks[i] == b->tracks[i])
        i++;
    return i / a->heads;
}

bool disk_equal(const struct disk *a, const struct disk *b)
{
    if (a->cylinders != b->cylinders || a->heads != b->heads)
        return false;
    for (unsigned cylinder = 0; cylinder < a->cylinders; cylinder++)
        for (unsigned head = 0; head < a->heads; head++)
            if (!track_equal(disk_track(a, cylinder, head), disk_track(b, cylinder, head)))
                return false;
    return true;
}
