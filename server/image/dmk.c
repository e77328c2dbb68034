/*
 * dmk: 16 bytes of header, then tracks of one length. Each is a table that points at its ID marks,
 * and then its bytes as a controller reads them. FM bytes are stored twice, unless a flag says not.
 */
#include <string.h>

#include "ibm.h"

enum {
    HEADER_SIZE = 16,
    PROTECT_AT = 0,
    CYLINDERS_AT = 1,
    LENGTH_AT = 2,
    FLAGS_AT = 4,
    ZEROS_AT = 5,
    ZEROS_SIZE = 7,
    PROTECTED = 0xFF,
    FLAG_ONE_SIDE = 0x10,
    FLAG_FM_ONCE = 0xC0,

    POINTERS = 64,
    TABLE_SIZE = 2 * POINTERS,
    POINTER_MFM = 0x8000,
    POINTER_OFFSET = 0x3FFF,
    MAX_LENGTH = POINTER_OFFSET + 1,
    USUAL_LENGTH = 0x1900,
    EIGHT_INCH_LENGTH = 0x2940,
};

struct dmk_header {
    unsigned cylinders, heads, fm_step;
    size_t length;
};

static bool get_header(struct hr_span file, struct dmk_header *header)
{
    unsigned flags = hr_u8_at(file, FLAGS_AT);
    *header = (struct dmk_header){.cylinders = hr_u8_at(file, CYLINDERS_AT),
                                  .heads = flags & FLAG_ONE_SIDE ? 1 : 2,
                                  .fm_step = flags & FLAG_FM_ONCE ? 1 : 2,
                                  .length = hr_u16_at(file, LENGTH_AT)};
    return file.size >= HEADER_SIZE && header->length > TABLE_SIZE && header->length <= MAX_LENGTH;
}

static size_t track_offset(const struct dmk_header *header, unsigned cylinder, unsigned head)
{
    return HEADER_SIZE + ((size_t)cylinder * header->heads + head) * header->length;
}

/* As much of a track as the file has: emulators write tracks only as they are formatted. */
static struct hr_span track_bytes(struct hr_span file, const struct dmk_header *header,
                                  size_t offset)
{
    size_t left = offset < file.size ? file.size - offset : 0;
    return hr_span_at(file, offset, left < header->length ? left : header->length);
}

/* Copies what follows the table into `room`, which has MAX_LENGTH bytes. */
static struct ibm_track load_track(struct hr_span bytes, uint8_t *room)
{
    memcpy(room, bytes.data + TABLE_SIZE, bytes.size - TABLE_SIZE);
    return (struct ibm_track){.data = room, .length = bytes.size - TABLE_SIZE};
}

static bool points_at_id(struct hr_span track, unsigned pointer)
{
    size_t at = pointer & POINTER_OFFSET;
    return at >= TABLE_SIZE && hr_u8_at(track, at) == MFM_ID_MARK;
}

static enum match dmk_identify(struct hr_span file, const struct image_hints *hints)
{
    (void)hints;
    static const uint8_t zeros[ZEROS_SIZE];
    struct dmk_header header;
    unsigned protect = hr_u8_at(file, PROTECT_AT);
    if (!get_header(file, &header) || (protect != 0 && protect != PROTECTED))
        return MATCH_NONE;

    unsigned formatted = 0, tracks = header.cylinders * header.heads;
    for (unsigned n = 0; n < tracks; n++) {
        struct hr_span track = track_bytes(file, &header, HEADER_SIZE + n * header.length);
        formatted += points_at_id(track, hr_u16_at(track, 0));
    }
    bool tidy =
        hr_span_equal(hr_span_at(file, ZEROS_AT, ZEROS_SIZE), hr_span_of(zeros, ZEROS_SIZE));
    if (tidy ? formatted > 0 : formatted > tracks / 2)
        return MATCH_SURE;
    bool whole =
        file.size == HEADER_SIZE || file.size == track_offset(&header, header.cylinders, 0);
    return tidy && whole ? MATCH_LIKELY : MATCH_NONE;
}

static void add_track(struct hr_span bytes, const struct dmk_header *header, unsigned cylinder,
                      unsigned head, struct decoding *decoding)
{
    uint8_t room[MAX_LENGTH];
    struct ibm_track track = load_track(bytes, room);
    struct hr_reader table = hr_reader_at(hr_span_at(bytes, 0, TABLE_SIZE), 0);
    for (unsigned pointer; !decoding->too_large && (pointer = hr_get_u16(&table)) != 0;) {
        if (!points_at_id(bytes, pointer))
            continue;
        bool mfm = pointer & POINTER_MFM;
        struct ibm_head at = {.track = track,
                              .at = (pointer & POINTER_OFFSET) - TABLE_SIZE,
                              .step = mfm ? 1 : header->fm_step,
                              .mfm = mfm};
        struct ibm_sector sector;
        ibm_read_sector(at, &sector);
        ibm_add_sector(decoding, cylinder, head, &sector);
    }
}

static enum status dmk_decode(struct hr_span file, const struct image_hints *hints,
                              struct decoding *decoding, struct error *error)
{
    struct dmk_header header;
    if (!get_header(file, &header))
        return FAIL(error, STATUS_BAD_IMAGE, "its header gives no track length from %d to %d",
                    TABLE_SIZE + 1, MAX_LENGTH);
    decoding_grow(decoding, header.cylinders, header.heads);
    for (unsigned cylinder = 0; cylinder < header.cylinders; cylinder++) {
        for (unsigned head = 0; head < header.heads; head++) {
            struct hr_span bytes =
                track_bytes(file, &header, track_offset(&header, cylinder, head));
            /* xtrs writes no further than the last track that was formatted. */
            bool unused_side = head && cylinder && cylinder + 1U == header.cylinders &&
                               !decoding->counts[cylinder - 1][head];
            if (bytes.size < header.length && file.size > HEADER_SIZE && !unused_side)
                decoding_cut_short(decoding, file.size, track_offset(&header, header.cylinders, 0),
                                   cylinder, head);
            if (bytes.size > TABLE_SIZE)
                add_track(bytes, &header, cylinder, head, decoding);
        }
    }
    if (decoding->count == 0 && dmk_identify(file, hints) == MATCH_NONE)
        return FAIL(error, STATUS_BAD_IMAGE, "none of its tracks has a sector");
    decoding->system = ibm_implied_system(decoding);
    return STATUS_OK;
}

static bool dmk_fit(const struct fitting *fitting, struct hr_id *id)
{
    return fitting->count < POINTERS && ibm_has_room(fitting, *id, MAX_LENGTH - TABLE_SIZE);
}

static void put_track(struct hr_writer *file, const struct track *track, size_t length)
{
    uint8_t room[MAX_LENGTH] = {0};
    size_t marks[POINTERS];
    if (track->count)
        ibm_format((struct ibm_track){room + TABLE_SIZE, length - TABLE_SIZE, false}, track, marks);
    struct hr_writer table = hr_writer_at(room, TABLE_SIZE, 0);
    for (unsigned i = 0; i < track->count; i++) {
        bool mfm = track->sectors[i].id.flags & HR_DOUBLE_DENSITY;
        hr_put_u16(&table, (uint16_t)((TABLE_SIZE + marks[i]) | (mfm ? POINTER_MFM : 0)));
    }
    hr_put_span(file, hr_span_of(room, length));
}

static void dmk_encode(const struct disk *disk, const struct fitting *fitting,
                       struct hr_writer *file)
{
    (void)fitting;
    static const size_t lengths[] = {USUAL_LENGTH, EIGHT_INCH_LENGTH, TABLE_SIZE + IBM_TIME_HIGH,
                                     MAX_LENGTH};
    size_t needed = TABLE_SIZE + ibm_disk_time(disk), i = 0;
    while (i + 1 < HR_COUNT(lengths) && lengths[i] < needed)
        i++;
    hr_put_u8(file, 0);
    hr_put_u8(file, (uint8_t)disk->cylinders);
    hr_put_u16(file, (uint16_t)lengths[i]);
    hr_put_u8(file, disk->heads < 2 ? FLAG_ONE_SIDE : 0);
    hr_put_fill(file, 0, HEADER_SIZE - ZEROS_AT);
    for (unsigned cylinder = 0; cylinder < disk->cylinders; cylinder++)
        for (unsigned head = 0; head < disk->heads; head++)
            put_track(file, disk_track(disk, cylinder, head), lengths[i]);
}

static void dmk_patch(struct patch *patch, const struct slot *slot, const struct hr_sector *sector)
{
    struct dmk_header header;
    if (!get_header(patch_file(patch), &header))
        return;
    size_t offset = track_offset(&header, slot->place.cylinder, slot->place.head);
    struct hr_span bytes = track_bytes(patch_file(patch), &header, offset);
    if (bytes.size <= TABLE_SIZE)
        return;
    uint8_t room[MAX_LENGTH];
    struct ibm_track track = load_track(bytes, room);
    ibm_patch(track, slot, sector, false);
    patch_put(patch, offset + TABLE_SIZE, hr_span_of(track.data, track.length));
}

const struct container dmk_container = {
    .name = "dmk",
    .description = "whole FM and MFM tracks as bytes, for the Genie and others",
    .extension = "dmk",
    .extensions = "dmk dsk",
    .protect = {.at = PROTECT_AT, .protected = PROTECTED, .writable = 0},
    .takes = "sectors of up to 8192 bytes",
    .identify = dmk_identify,
    .decode = dmk_decode,
    .fit = dmk_fit,
    .encode = dmk_encode,
    .patch = dmk_patch,
};
