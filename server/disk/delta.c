#include "delta.h"

enum record {
    SHAPE = 1,
    TRACK = 2,
    SECTOR = 3,
};

static void put_record(struct hr_writer *out, enum record kind, unsigned cylinder, unsigned head)
{
    hr_put_u8(out, (uint8_t)kind);
    hr_put_u8(out, (uint8_t)cylinder);
    hr_put_u8(out, (uint8_t)head);
}

static void put_track(struct hr_writer *out, unsigned cylinder, unsigned head,
                      const struct track *from, const struct track *to)
{
    if (from->count != to->count) {
        put_record(out, TRACK, cylinder, head);
        hr_put_u8(out, (uint8_t)to->count);
        for (unsigned i = 0; i < to->count; i++)
            hr_put_sector(out, &to->sectors[i]);
        return;
    }
    for (unsigned i = 0; from != to && i < to->count; i++) {
        if (sector_equal(&from->sectors[i], &to->sectors[i]))
            continue;
        put_record(out, SECTOR, cylinder, head);
        hr_put_u8(out, (uint8_t)i);
        hr_put_sector(out, &to->sectors[i]);
    }
}

void delta_put(struct hr_writer *out, const struct disk *from, const struct disk *to)
{
    if (from->cylinders != to->cylinders || from->heads != to->heads)
        put_record(out, SHAPE, to->cylinders, to->heads);
    for (unsigned c = 0; (c = disk_skip_shared(from, to, c)) < to->cylinders; c++)
        for (unsigned head = 0; head < to->heads; head++)
            put_track(out, c, head, disk_track(from, c, head), disk_track(to, c, head));
}

static bool apply_track(struct disk *disk, struct hr_reader *in, uint8_t cylinder, uint8_t head)
{
    struct hr_sector sectors[TRACK_MAX_SECTORS];
    unsigned count = hr_get_u8(in);
    for (unsigned i = 0; i < count; i++)
        sectors[i] = hr_get_sector(in);
    if (in->failed || cylinder >= disk->cylinders || head >= disk->heads)
        return false;
    disk_format(disk, cylinder, head, sectors, count);
    return true;
}

static bool apply_sector(struct disk *disk, struct hr_reader *in, uint8_t cylinder, uint8_t head)
{
    struct place place = {cylinder, head, hr_get_u8(in)};
    struct hr_sector sector = hr_get_sector(in);
    if (in->failed || place.position >= disk_track(disk, cylinder, head)->count)
        return false;
    disk_replace(disk, place, &sector);
    return true;
}

static bool apply_record(struct disk *disk, struct hr_reader *in)
{
    uint8_t kind = hr_get_u8(in);
    uint8_t cylinder = hr_get_u8(in);
    uint8_t head = hr_get_u8(in);
    switch (kind) {
    case SHAPE:
        if (in->failed || head > DISK_MAX_HEADS)
            return false;
        disk_reshape(disk, cylinder, head);
        return true;
    case TRACK:
        return apply_track(disk, in, cylinder, head);
    case SECTOR:
        return apply_sector(disk, in, cylinder, head);
    default:
        return false;
    }
}

bool delta_apply(struct disk *disk, struct hr_span delta)
{
    for (struct hr_reader in = hr_reader_at(delta, 0); hr_left(&in);)
        if (!apply_record(disk, &in))
            return false;
    return true;
}

/* The next sector numbered `r`, from `*position` on. */
static const struct hr_sector *next_numbered(const struct track *track, unsigned r,
                                             unsigned *position)
{
    while (*position < track->count)
        if (track->sectors[(*position)++].id.r == r)
            return &track->sectors[*position - 1];
    return NULL;
}

static void visit_track(const struct track *from, const struct track *to, unsigned cylinder,
                        unsigned head, delta_visitor *visit, void *context)
{
    for (unsigned r = 0; r <= UINT8_MAX; r++) {
        for (unsigned old = 0, new = 0;;) {
            const struct hr_sector *before = next_numbered(from, r, &old);
            const struct hr_sector *after = next_numbered(to, r, &new);
            if (!before && !after)
                break;
            if (!before || !after || !sector_equal(before, after))
                visit(context, cylinder, head, before, after);
        }
    }
}

void delta_visit(const struct disk *from, const struct disk *to, delta_visitor *visit,
                 void *context)
{
    for (unsigned cylinder = 0; cylinder < from->cylinders || cylinder < to->cylinders;
         cylinder++) {
        for (unsigned head = 0; head < DISK_MAX_HEADS; head++) {
            const struct track *before = disk_track(from, cylinder, head);
            const struct track *after = disk_track(to, cylinder, head);
            if (!track_equal(before, after))
                visit_track(before, after, cylinder, head, visit, context);
        }
    }
}
