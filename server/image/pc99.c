/*
 * pc99: a TI-99/4 disk's tracks as bytes, all of side 0 and then all of side 1, with no header.
 * The density sets the tracks' length. F7 F7 stands for a CRC, so none is ever bad.
 */
#include <string.h>

#include "ibm.h"

enum {
    CYLINDERS = 40,
    MOST_CYLINDERS = 80,
    MAX_LENGTH = 6872,
    SIZE_CODE = 1,
    HOW_REAL_CRC = 0x100, /* in a slot, beside the step: this file has them after all */
};

static const struct format {
    bool mfm;
    size_t length;
    unsigned sectors;
    unsigned lead, zeros, gap; /* before the first sector, before each ID, and after each sector */
    uint8_t lead_byte;
} formats[] = {
    {false, 3253, 9, 16, 6, 45, 0x00},
    {true, MAX_LENGTH, 18, 40, 10, 24, 0x4E},
};

struct shape {
    const struct format *format;
    unsigned cylinders, heads;
};

static bool find_shape(size_t size, struct shape *shape)
{
    for (size_t i = 0; i < HR_COUNT(formats); i++) {
        size_t tracks = size / formats[i].length;
        if (size % formats[i].length ||
            (tracks != CYLINDERS && tracks != 2 * CYLINDERS && tracks != 2 * MOST_CYLINDERS))
            continue;
        unsigned heads = tracks == CYLINDERS ? 1 : 2;
        *shape = (struct shape){&formats[i], (unsigned)tracks / heads, heads};
        return true;
    }
    return false;
}

static size_t track_offset(const struct shape *shape, unsigned cylinder, unsigned head)
{
    return ((size_t)head * shape->cylinders + cylinder) * shape->format->length;
}

/* Copies a track into `room`, which has MAX_LENGTH bytes, and gives a head at its start. */
static struct ibm_head load_track(struct hr_span file, const struct format *format, size_t offset,
                                  uint8_t *room)
{
    memcpy(room, file.data + offset, format->length);
    return (struct ibm_head){
        .track = {room, format->length, false}, .step = 1, .mfm = format->mfm, .no_crc = true};
}

static bool find_id(struct ibm_head *head)
{
    for (; head->at + IBM_ID_SIZE <= head->track.length; head->at++)
        if (ibm_mark(head) == IBM_ID_MARK)
            return true;
    return false;
}

static enum bid pc99_bid(struct hr_span file, const struct image_hints *hints)
{
    (void)hints;
    struct shape shape;
    if (!find_shape(file.size, &shape))
        return BID_NO;
    uint8_t room[MAX_LENGTH];
    struct ibm_head head = load_track(file, shape.format, 0, room);
    return find_id(&head) ? BID_LIKELY : BID_POSSIBLE;
}

static void add_track(struct ibm_head at, unsigned cylinder, unsigned head, struct reading *reading)
{
    while (!reading->too_large && find_id(&at)) {
        struct ibm_sector sector;
        struct ibm_head checking = at;
        checking.no_crc = false;
        ibm_read_sector(checking, &sector);
        if (sector.slot.id.flags & (HR_BAD_ID | HR_BAD_DATA))
            ibm_read_sector(at, &sector);
        else
            sector.slot.how |= HOW_REAL_CRC;
        ibm_add_sector(reading, cylinder, head, &sector);
        at.at = sector.end;
    }
}

static enum status pc99_decode(struct hr_span file, const struct image_hints *hints,
                               struct reading *reading, struct error *error)
{
    (void)hints;
    struct shape shape;
    if (!find_shape(file.size, &shape))
        return FAIL(error, STATUS_BAD_IMAGE, "it is not 40, 80 or 160 tracks of %zu or %zu bytes",
                    formats[0].length, formats[1].length);
    reading_grow(reading, shape.cylinders, shape.heads);
    uint8_t room[MAX_LENGTH];
    for (unsigned head = 0; head < shape.heads; head++)
        for (unsigned cylinder = 0; cylinder < shape.cylinders; cylinder++)
            add_track(load_track(file, shape.format, track_offset(&shape, cylinder, head), room),
                      cylinder, head, reading);
    return STATUS_OK;
}

/* The disk has one density, which its first sector sets. */
static bool pc99_fit(const struct fitting *fitting, struct hr_id *id)
{
    bool mfm = (fitting->total ? fitting->first : *id).flags & HR_DOUBLE_DENSITY;
    id->flags &= (uint8_t) ~(HR_BAD_DATA | HR_DOUBLE_DENSITY);
    id->flags |= mfm ? HR_DOUBLE_DENSITY : 0;
    return !(id->flags & (HR_BAD_ID | HR_NO_DATA)) && id->size == SIZE_CODE &&
           fitting->count < formats[mfm].sectors && fitting->cylinder < MOST_CYLINDERS;
}

static struct shape shape_of(const struct disk *disk)
{
    struct shape shape = {&formats[0], CYLINDERS, disk->heads < 2 ? 1 : 2};
    for (unsigned n = 0; n < disk->cylinders * DISK_MAX_HEADS; n++) {
        const struct track *track = disk_track(disk, n / DISK_MAX_HEADS, n % DISK_MAX_HEADS);
        if (track->count == 0)
            continue;
        shape.format = &formats[(track->sectors[0].id.flags & HR_DOUBLE_DENSITY) != 0];
        if (n / DISK_MAX_HEADS >= CYLINDERS)
            shape = (struct shape){shape.format, MOST_CYLINDERS, 2};
    }
    return shape;
}

static void put_track(struct hr_writer *file, const struct format *format,
                      const struct track *track)
{
    uint8_t room[MAX_LENGTH], gap_byte = ibm_gap_byte(format->mfm);
    struct ibm_head head = {
        .track = {room, format->length, false}, .step = 1, .mfm = format->mfm, .no_crc = true};
    ibm_put(&head, format->lead_byte, format->lead);
    for (unsigned i = 0; i < track->count; i++) {
        ibm_put_sector(&head, &track->sectors[i], format->zeros);
        ibm_put(&head, gap_byte, format->gap);
    }
    ibm_put(&head, gap_byte, format->length - head.at);
    hr_put_span(file, hr_span_of(room, format->length));
}

static void pc99_encode(const struct disk *disk, const struct grid *grid, struct hr_writer *file)
{
    (void)grid;
    struct shape shape = shape_of(disk);
    for (unsigned head = 0; head < shape.heads; head++)
        for (unsigned cylinder = 0; cylinder < shape.cylinders; cylinder++)
            put_track(file, shape.format, disk_track(disk, cylinder, head));
}

static void pc99_patch(struct patch *patch, const struct slot *slot, const struct hr_sector *sector)
{
    struct shape shape;
    struct hr_span file = patch_file(patch);
    if (!find_shape(file.size, &shape) || slot->place.cylinder >= shape.cylinders ||
        slot->place.head >= shape.heads)
        return;
    uint8_t room[MAX_LENGTH];
    size_t offset = track_offset(&shape, slot->place.cylinder, slot->place.head);
    struct ibm_track track = load_track(file, shape.format, offset, room).track;
    struct slot plain = *slot;
    plain.how &= ~(uint32_t)HOW_REAL_CRC;
    ibm_patch(track, &plain, sector, !(slot->how & HOW_REAL_CRC));
    patch_put(patch, offset, hr_span_of(track.data, track.length));
}

const struct container pc99_container = {
    .name = "pc99",
    .description = "TI-99/4 tracks as bytes",
    .extension = "dsk",
    .takes = "readable sectors of 256 bytes",
    .system = HR_TI99,
    .bid = pc99_bid,
    .decode = pc99_decode,
    .fit = pc99_fit,
    .encode = pc99_encode,
    .patch = pc99_patch,
};
