/*
 * hfe, version 1: the cells of each track, for drive emulators such as the Gotek. The file is
 * blocks of 512 bytes: a header, a table of cylinders, and then cells, with half of each block for
 * each side. One disk may mix FM and MFM whatever its header says, so both are looked for
 * everywhere.
 */
#include <string.h>

#include "ibm.h"

#define MAGIC "HXCPICFE"
#define MAGIC_3 "HXCHFEV3"

enum {
    BLOCK_SIZE = 512,
    HALF_BLOCK = BLOCK_SIZE / 2,
    CYLINDERS_AT = 9,
    HEADS_AT = 10,
    TABLE_BLOCK_AT = 18,
    WRITE_ALLOWED_AT = 20,
    FIELDS_SIZE = 20, /* the rest of a fresh header is unused */
    ENTRY_SIZE = 4,
    UNUSED = 0xFF,
    ENCODING_MFM = 0,
    ENCODING_FM = 2,
    INTERFACE_SHUGART = 7,
    MAX_SIDE_SIZE = UINT16_MAX / 2,
    FRESH_CYLINDERS = BLOCK_SIZE / ENTRY_SIZE, /* the most that one block of table has */
};

/* The cells that end in an ID mark: what leads up to it, then FE. */
static const struct pattern {
    uint64_t cells, mask;
    unsigned step;
    bool mfm;
} patterns[] = {
    {0x448944895554, 0xFFFFFFFFFFFF, MFM_CELLS, true},
    {0x4444444455111554, UINT64_MAX, 2 * MFM_CELLS, false}, /* FM, at the rate of MFM */
    {0xAAAAF57E, 0xFFFFFFFF, MFM_CELLS, false},
};

struct side {
    size_t offset; /* of its first half block */
    struct ibm_track track;
    uint8_t bytes[MAX_SIDE_SIZE];
};

static size_t chunk_size(size_t size, size_t done)
{
    return size - done < HALF_BLOCK ? size - done : HALF_BLOCK;
}

/* False if the file is too short. A side with no cells has a track of length 0. */
static bool load_side(struct hr_span file, unsigned cylinder, unsigned head, struct side *side)
{
    size_t table = (size_t)hr_u16_at(file, TABLE_BLOCK_AT) * BLOCK_SIZE;
    struct hr_reader entry = hr_reader_at(file, table + cylinder * ENTRY_SIZE);
    side->offset = (size_t)hr_get_u16(&entry) * BLOCK_SIZE + head * HALF_BLOCK;
    size_t size = hr_get_u16(&entry) / 2;
    side->track = (struct ibm_track){side->bytes, size * 8, true};
    for (size_t done = 0; done < size; done += HALF_BLOCK) {
        struct hr_span chunk = hr_span_at(file, side->offset + 2 * done, chunk_size(size, done));
        if (chunk.size == 0)
            return false;
        memcpy(side->bytes + done, chunk.data, chunk.size);
    }
    return !entry.failed;
}

static void store_side(struct patch *patch, const struct side *side)
{
    size_t size = side->track.length / 8;
    for (size_t done = 0; done < size; done += HALF_BLOCK)
        patch_put(patch, side->offset + 2 * done,
                  hr_span_of(side->bytes + done, chunk_size(size, done)));
}

static enum match hfe_identify(struct hr_span file, const struct image_hints *hints)
{
    (void)hints;
    return file_has_magic(file, MAGIC) || file_has_magic(file, MAGIC_3) ? MATCH_SURE : MATCH_NONE;
}

struct cell_scan {
    struct ibm_track track;
    size_t next;     /* the cell to take in next, counted from one revolution before the index */
    uint64_t window; /* the last cells taken in */
};

static bool next_id(struct cell_scan *scan, struct ibm_head *head)
{
    const size_t length = scan->track.length;
    while (scan->next < 2 * length + 2 * MFM_CELLS) {
        size_t at = scan->next++;
        while (at >= length)
            at -= length;
        scan->window = scan->window << 1 | (scan->track.data[at / 8] >> at % 8 & 1U);
        for (size_t i = 0; i < HR_COUNT(patterns); i++) {
            if ((scan->window & patterns[i].mask) != patterns[i].cells)
                continue;
            *head = (struct ibm_head){.track = scan->track,
                                      .at = scan->next - length - patterns[i].step,
                                      .step = patterns[i].step,
                                      .mfm = patterns[i].mfm};
            if (head->at < length)
                return true;
        }
    }
    return false;
}

/* Bad data may have been cut short by a real ID. But MFM data can look like a whole FM ID. */
static bool interrupts(const struct ibm_sector *last, struct ibm_head head)
{
    unsigned flags = last->slot.id.flags;
    return flags & HR_BAD_DATA && (head.mfm || !(flags & HR_DOUBLE_DENSITY)) &&
           ibm_id_is_good(head);
}

static void add_track(struct ibm_track track, unsigned cylinder, unsigned head,
                      struct decoding *decoding)
{
    const size_t window_size = 64;
    if (track.length < window_size)
        return;
    struct cell_scan scan = {.track = track, .next = track.length - window_size};
    struct ibm_sector last = {0};
    for (struct ibm_head at; !decoding->too_large && next_id(&scan, &at);) {
        if (at.at < last.end && !interrupts(&last, at))
            continue;
        ibm_read_sector(at, &last);
        ibm_add_sector(decoding, cylinder, head, &last);
    }
}

static enum status hfe_decode(struct hr_span file, const struct image_hints *hints,
                              struct decoding *decoding, struct error *error)
{
    (void)hints;
    if (file_has_magic(file, MAGIC_3))
        return FAIL(error, STATUS_BAD_IMAGE, "it is of version 3; save it as version 1");
    unsigned cylinders = hr_u8_at(file, CYLINDERS_AT), heads = hr_u8_at(file, HEADS_AT);
    if (!file_has_magic(file, MAGIC) || file.size < BLOCK_SIZE || !heads || heads > DISK_MAX_HEADS)
        return FAIL(error, STATUS_BAD_IMAGE, "it has no " MAGIC " header for one side or two");

    decoding_grow(decoding, cylinders, heads);
    for (unsigned n = 0; n < cylinders * heads; n++) {
        struct side side;
        if (!load_side(file, n / heads, n % heads, &side))
            return FAIL(error, STATUS_BAD_IMAGE, "it is cut short at cylinder %u", n / heads);
        add_track(side.track, n / heads, n % heads, decoding);
    }
    return STATUS_OK;
}

static bool hfe_fit(const struct fitting *fitting, struct hr_id *id)
{
    return fitting->cylinder < FRESH_CYLINDERS && ibm_has_room(fitting, *id, fitting->revolution);
}

static bool has_mfm(const struct disk *disk)
{
    for (unsigned n = 0; n < disk->cylinders * disk->heads; n++) {
        const struct track *track = disk_track(disk, n / disk->heads, n % disk->heads);
        if (track->count && track->sectors[0].id.flags & HR_DOUBLE_DENSITY)
            return true;
    }
    return false;
}

static void put_header(struct hr_writer *file, const struct disk *disk, unsigned cylinders,
                       size_t time)
{
    hr_put_span(file, hr_span_of_text(MAGIC));
    hr_put_u8(file, 0); /* revision */
    hr_put_u8(file, (uint8_t)cylinders);
    hr_put_u8(file, disk->heads < 2 ? 1 : 2);
    hr_put_u8(file, has_mfm(disk) ? ENCODING_MFM : ENCODING_FM);
    hr_put_u16(file, time == IBM_TIME_DOUBLE ? 250 : 500); /* kbit/s */
    hr_put_u16(file, time == IBM_TIME_EIGHT ? 360 : 300);  /* rpm */
    hr_put_u8(file, INTERFACE_SHUGART);
    hr_put_u8(file, 1);  /* unused */
    hr_put_u16(file, 1); /* the table's block */
    hr_put_fill(file, UNUSED, BLOCK_SIZE - FIELDS_SIZE);
}

/* Some tools read whole blocks, so the last gap runs on to the end of its block. */
static void pad_side(struct side *side)
{
    const size_t period = 2 * MFM_CELLS / 8;
    size_t size = side->track.length / 8;
    for (; size % HALF_BLOCK; size++)
        side->bytes[size] = side->bytes[size - period];
    side->track.length = size * 8;
}

static void hfe_encode(const struct disk *disk, const struct fitting *fitting,
                       struct hr_writer *file)
{
    size_t time = fitting->revolution;
    size_t side_size = time * MFM_CELLS / 8, blocks = (side_size + HALF_BLOCK - 1) / HALF_BLOCK;
    unsigned cylinders = disk->cylinders < FRESH_CYLINDERS ? disk->cylinders : FRESH_CYLINDERS;

    struct patch patch = {.writer = file, .start = file->size};
    put_header(file, disk, cylinders, time);
    for (unsigned cylinder = 0; cylinder < cylinders; cylinder++) {
        hr_put_u16(file, (uint16_t)(2 + cylinder * blocks));
        hr_put_u16(file, (uint16_t)(2 * side_size));
    }
    hr_put_fill(file, UNUSED, BLOCK_SIZE - cylinders * ENTRY_SIZE);
    hr_put_fill(file, 0, cylinders * blocks * BLOCK_SIZE);

    for (unsigned n = 0; n < cylinders * DISK_MAX_HEADS; n++) {
        unsigned cylinder = n / DISK_MAX_HEADS, head = n % DISK_MAX_HEADS;
        struct side side;
        if (!load_side(patch_file(&patch), cylinder, head, &side))
            return;
        ibm_format(side.track, disk_track(disk, cylinder, head), NULL);
        pad_side(&side);
        store_side(&patch, &side);
    }
}

static void hfe_patch(struct patch *patch, const struct slot *slot, const struct hr_sector *sector)
{
    struct side side;
    if (!load_side(patch_file(patch), slot->place.cylinder, slot->place.head, &side) ||
        side.track.length == 0)
        return;
    ibm_patch(side.track, slot, sector, false);
    store_side(patch, &side);
}

const struct container hfe_container = {
    .name = "hfe",
    .description = "FM and MFM cells, for Gotek and HxC drives",
    .extension = "hfe",
    .extensions = "hfe",
    .unfit = {HR_LASER, "hfe is written with FM and MFM tracks, which a Laser cannot read"},
    .protect = {.at = WRITE_ALLOWED_AT, .protected = 0, .writable = UNUSED},
    .takes = "sectors of up to 8192 bytes on 128 cylinders",
    .identify = hfe_identify,
    .decode = hfe_decode,
    .revolution = ibm_revolution,
    .fit = hfe_fit,
    .encode = hfe_encode,
    .patch = hfe_patch,
};
