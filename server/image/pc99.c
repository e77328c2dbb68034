/*
 * pc99: a TI-99/4 disk's tracks as bytes, all of side 0 and then all of side 1, with no header.
 * The density sets the tracks' length. F7 F7 stands for a CRC, so none is ever bad. MAME saves a
 * 40-track disk from an 80-track drive with every track twice.
 */
#include <string.h>

#include "ibm.h"
#include "v9t9.h"

enum {
    CYLINDERS = 40,
    MOST_CYLINDERS = 80,
    MAX_LENGTH = 6872,
    SIZE_CODE = 1,
    /* In a slot, beside the step */
    HOW_REAL_CRC = 0x100, /* this file has them after all */
    HOW_DOUBLED = 0x200,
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
    {true, 6144, 16, 50, 12, 50, 0x4E}, /* only MAME's */
};

struct file_geometry {
    const struct format *format;
    unsigned cylinders, heads;
    bool doubled; /* the file has twice as many cylinders */
};

static bool find_shape(size_t size, struct file_geometry *shape)
{
    for (size_t i = 0; i < HR_COUNT(formats); i++) {
        size_t tracks = size / formats[i].length;
        if (size % formats[i].length ||
            (tracks != CYLINDERS && tracks != 2 * CYLINDERS && tracks != 2 * MOST_CYLINDERS))
            continue;
        unsigned heads = tracks == CYLINDERS ? 1 : 2;
        *shape = (struct file_geometry){&formats[i], (unsigned)tracks / heads, heads, false};
        return true;
    }
    return false;
}

static size_t track_offset(const struct file_geometry *shape, unsigned cylinder, unsigned head)
{
    size_t stride = shape->format->length * (shape->doubled ? 2 : 1);
    return ((size_t)head * shape->cylinders + cylinder) * stride;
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
    for (; head->at + MFM_ID_SIZE <= head->track.length; head->at++)
        if (ibm_mark(head) == MFM_ID_MARK)
            return true;
    return false;
}

static enum match pc99_identify(struct hr_span file, const struct image_hints *hints)
{
    (void)hints;
    struct file_geometry shape;
    if (!find_shape(file.size, &shape))
        return MATCH_NONE;
    uint8_t room[MAX_LENGTH];
    struct ibm_head head = load_track(file, shape.format, 0, room);
    return find_id(&head) ? MATCH_LIKELY : MATCH_POSSIBLE;
}

/* Sector 0 of the file's nth track, or no bytes. */
static struct hr_span first_sector(struct hr_span file, const struct format *format, size_t n,
                                   struct ibm_sector *sector)
{
    uint8_t room[MAX_LENGTH];
    struct ibm_head at = load_track(file, format, n * format->length, room);
    for (; find_id(&at); at.at = sector->end) {
        ibm_read_sector(at, sector);
        if (sector->slot.id.r == 0)
            return hr_span_of(sector->data, hr_data_size(sector->slot.id));
    }
    return hr_span_of(NULL, 0);
}

/* The size of a file does not tell 80 cylinders from two sides, nor from 40 that are doubled. */
static void refine_shape(struct hr_span file, const struct disk *previous,
                         struct file_geometry *shape)
{
    struct ibm_sector one = {0}, other;
    unsigned tracks = shape->cylinders * shape->heads;
    if (tracks == CYLINDERS || (previous && previous->cylinders * previous->heads == tracks &&
                                previous->heads == shape->heads))
        return;
    if (tracks == MOST_CYLINDERS && first_sector(file, shape->format, CYLINDERS, &one).size &&
        one.slot.id.h == 0 && one.slot.id.c == CYLINDERS)
        *shape = (struct file_geometry){shape->format, MOST_CYLINDERS, 1, false};

    struct hr_span first = first_sector(file, shape->format, 0, &one);
    struct hr_span second = first_sector(file, shape->format, 1, &other);
    size_t total = ti_total_sectors(first);
    bool halved =
        previous && previous->cylinders == CYLINDERS && previous->heads * MOST_CYLINDERS == tracks;
    if (total ? ti_is_second_copy(first, second) && total <= tracks / 2 * shape->format->sectors
              : halved && hr_span_equal(first, second))
        *shape = (struct file_geometry){shape->format, CYLINDERS, tracks / MOST_CYLINDERS, true};
}

static void add_track(struct ibm_head at, unsigned cylinder, unsigned head, bool doubled,
                      struct decoding *decoding)
{
    while (!decoding->too_large && find_id(&at)) {
        struct ibm_sector sector;
        struct ibm_head checking = at;
        checking.no_crc = false;
        ibm_read_sector(checking, &sector);
        if (sector.slot.id.flags & (HR_BAD_ID | HR_BAD_DATA))
            ibm_read_sector(at, &sector);
        else
            sector.slot.how |= HOW_REAL_CRC;
        if (doubled) {
            sector.slot.how |= HOW_DOUBLED;
            sector.slot.id.c =
                sector.slot.id.c == 2 * cylinder ? (uint8_t)cylinder : sector.slot.id.c;
        }
        ibm_add_sector(decoding, cylinder, head, &sector);
        at.at = sector.end;
    }
}

static enum status pc99_decode(struct hr_span file, const struct image_hints *hints,
                               struct decoding *decoding, struct error *error)
{
    struct file_geometry shape;
    if (!find_shape(file.size, &shape))
        return FAIL(error, STATUS_BAD_IMAGE,
                    "it is not 40, 80 or 160 tracks of %zu, %zu or %zu bytes", formats[0].length,
                    formats[1].length, formats[2].length);
    refine_shape(file, hints->previous, &shape);
    decoding->doubled = shape.doubled;
    decoding_grow(decoding, shape.cylinders, shape.heads);
    uint8_t room[MAX_LENGTH];
    for (unsigned head = 0; head < shape.heads; head++)
        for (unsigned cylinder = 0; cylinder < shape.cylinders; cylinder++)
            add_track(load_track(file, shape.format, track_offset(&shape, cylinder, head), room),
                      cylinder, head, shape.doubled, decoding);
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

static struct file_geometry shape_of(const struct disk *disk)
{
    struct file_geometry shape = {&formats[0], CYLINDERS, disk->heads < 2 ? 1 : 2, false};
    unsigned most = 0;
    for (unsigned n = 0; n < disk->cylinders * DISK_MAX_HEADS; n++) {
        const struct track *track = disk_track(disk, n / DISK_MAX_HEADS, n % DISK_MAX_HEADS);
        if (track->count == 0)
            continue;
        shape.format = &formats[(track->sectors[0].id.flags & HR_DOUBLE_DENSITY) != 0];
        if (n / DISK_MAX_HEADS >= CYLINDERS)
            shape = (struct file_geometry){shape.format, MOST_CYLINDERS, 2, false};
        most = track->count > most ? track->count : most;
    }
    if (shape.format->mfm && most == formats[2].sectors)
        shape.format = &formats[2];
    return shape;
}

static void put_track(struct hr_writer *file, const struct format *format,
                      const struct track *track)
{
    uint8_t room[MAX_LENGTH], gap_byte = mfm_density(format->mfm)->gap_byte;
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

static void pc99_encode(const struct disk *disk, const struct fitting *fitting,
                        struct hr_writer *file)
{
    (void)fitting;
    struct file_geometry shape = shape_of(disk);
    for (unsigned head = 0; head < shape.heads; head++)
        for (unsigned cylinder = 0; cylinder < shape.cylinders; cylinder++)
            put_track(file, shape.format, disk_track(disk, cylinder, head));
}

static void pc99_patch(struct patch *patch, const struct slot *slot, const struct hr_sector *sector)
{
    struct file_geometry shape;
    struct hr_span file = patch_file(patch);
    if (!find_shape(file.size, &shape))
        return;
    size_t length = shape.format->length, copies = slot->how & HOW_DOUBLED ? 2 : 1;
    size_t offset = slot->place.head * (file.size / 2) + slot->place.cylinder * copies * length;
    struct slot plain = *slot;
    plain.how &= ~(uint32_t)(HOW_REAL_CRC | HOW_DOUBLED);
    for (; copies > 0 && offset + length <= file.size; copies--, offset += length) {
        uint8_t room[MAX_LENGTH];
        struct ibm_track track = load_track(file, shape.format, offset, room).track;
        ibm_patch(track, &plain, sector, !(slot->how & HOW_REAL_CRC));
        patch_put(patch, offset, hr_span_of(track.data, track.length));
    }
}

const struct container pc99_container = {
    .name = "pc99",
    .description = "TI-99/4 tracks as bytes",
    .extension = "dsk",
    .extensions = "dsk pc99 dtk",
    .takes = "readable sectors of 256 bytes",
    .system = HR_TI99,
    .identify = pc99_identify,
    .decode = pc99_decode,
    .fit = pc99_fit,
    .encode = pc99_encode,
    .patch = pc99_patch,
};
