/*
 * jv3: one or two blocks, each of 2901 sector headers, one more byte, and the sectors' data in the
 * headers' order. A header is the cylinder, the sector number and flags. A free header still has
 * its room among the data.
 */
#include "ibm.h"

enum {
    HEADERS = 2901,
    HEADER_SIZE = 3,
    FLAGS_AT = 2,
    PROTECT_AT = HEADERS * HEADER_SIZE,
    TABLE_SIZE = PROTECT_AT + 1,
    BLOCKS = 2,
    WRITABLE = 0xFF,
    FREE = 0xFF,
    LIKELY_CYLINDERS = 100,
    LIKELY_NUMBERS = 32,
    ODD_SHARE = 4, /* one header in so many may be malformed or repeated */

    FLAG_DOUBLE_DENSITY = 0x80,
    FLAG_MARK = 0x60,
    FLAG_MARK_SHIFT = 5,
    FLAG_SIDE = 0x10,
    FLAG_BAD_CRC = 0x08,
    FLAG_SIZE = 0x03,
    USED_SIZE_XOR = 1,
    FREE_SIZE_XOR = 2,
};

struct header_cursor {
    struct hr_span file;
    size_t block, next_data;
    unsigned index; /* of the next header, counting both blocks */

    bool used, malformed;
    struct slot slot;
    struct hr_span data; /* empty where the file is cut short */
};

static struct hr_id read_id(uint8_t cylinder, uint8_t number, uint8_t flags)
{
    unsigned mark = (flags & FLAG_MARK) >> FLAG_MARK_SHIFT;
    struct hr_id id = {.c = cylinder,
                       .h = (flags & FLAG_SIDE) != 0,
                       .r = number,
                       .size = (flags & FLAG_SIZE) ^ USED_SIZE_XOR,
                       .flags = flags & FLAG_BAD_CRC ? HR_BAD_DATA : 0,
                       .mark = (uint8_t)(HR_MARK_DATA - mark)};
    if (flags & FLAG_DOUBLE_DENSITY) {
        id.flags |= HR_DOUBLE_DENSITY;
        id.mark = mark ? HR_MARK_DELETED : HR_MARK_DATA;
    }
    return id;
}

static uint8_t flags_of(struct hr_id id)
{
    bool double_density = id.flags & HR_DOUBLE_DENSITY;
    int mark = double_density ? id.mark != HR_MARK_DATA : HR_MARK_DATA - id.mark;
    return (uint8_t)((double_density ? FLAG_DOUBLE_DENSITY : 0) | mark << FLAG_MARK_SHIFT |
                     (id.h ? FLAG_SIDE : 0) | (id.flags & HR_BAD_DATA ? FLAG_BAD_CRC : 0) |
                     ((id.size ^ USED_SIZE_XOR) & FLAG_SIZE));
}

static bool next_header(struct header_cursor *walk)
{
    if (walk->index % HEADERS == 0) {
        walk->block = walk->next_data;
        walk->next_data += TABLE_SIZE;
        if (walk->index == BLOCKS * HEADERS || walk->next_data > walk->file.size)
            return false;
    }
    size_t at = walk->block + (size_t)(walk->index++ % HEADERS) * HEADER_SIZE;
    struct hr_reader reader = hr_reader_at(walk->file, at);
    uint8_t cylinder = hr_get_u8(&reader), number = hr_get_u8(&reader), flags = hr_get_u8(&reader);
    struct hr_id id = read_id(cylinder, number, flags);

    walk->used = cylinder != FREE;
    walk->malformed = walk->used ? cylinder >= LIKELY_CYLINDERS : number != FREE;
    if (!walk->used)
        id.size = (flags & FLAG_SIZE) ^ FREE_SIZE_XOR;
    walk->slot = (struct slot){.id = id, .at = (uint32_t)walk->next_data, .how = (uint32_t)at};
    walk->data = hr_span_at(walk->file, walk->next_data, hr_data_size(id));
    walk->next_data += hr_data_size(id);
    return true;
}

/* There is no magic number, but other bytes do not make headers that differ and fit the file. */
static enum match jv3_identify(struct hr_span file, const struct image_hints *hints)
{
    (void)hints;
    bool seen[LIKELY_CYLINDERS][DISK_MAX_HEADS][UINT8_MAX + 1] = {{{false}}};
    size_t used = 0, present = 0, odd = 0, high = 0, end = TABLE_SIZE;
    for (struct header_cursor walk = {.file = file}; next_header(&walk);) {
        struct hr_id id = walk.slot.id;
        odd += walk.malformed || (walk.used && seen[id.c][id.h][id.r]);
        if (odd > BLOCKS * HEADERS / ODD_SHARE)
            return MATCH_NONE; /* whatever the rest is */
        if (!walk.used)
            continue;
        if (!walk.malformed)
            seen[id.c][id.h][id.r] = true;
        used++;
        high += id.r >= LIKELY_NUMBERS;
        present += walk.data.size > 0;
        end = walk.next_data;
    }
    if (file.size < TABLE_SIZE || odd > used / ODD_SHARE || present < used - used / 2)
        return MATCH_NONE;
    if (used == 0)
        return file.size == TABLE_SIZE ? MATCH_SIZE : MATCH_NONE;
    if (end == file.size)
        return MATCH_SURE;
    return high > used / 4 ? MATCH_NONE : MATCH_LIKELY;
}

static enum status jv3_decode(struct hr_span file, const struct image_hints *hints,
                              struct decoding *decoding, struct error *error)
{
    (void)hints;
    if (file.size < TABLE_SIZE)
        return FAIL(error, STATUS_BAD_IMAGE, "it is shorter than its table of sectors");
    size_t whole = 0;
    struct hr_id last = {0}; /* that starts within the file */
    for (struct header_cursor walk = {.file = file}; next_header(&walk);) {
        if (!walk.used)
            continue;
        if (walk.data.size == 0)
            walk.slot.id.flags |= HR_NO_DATA;
        if (walk.slot.at <= file.size)
            last = walk.slot.id;
        whole = walk.next_data;
        decoding_add(decoding, walk.slot.id.c, walk.slot.id.h, walk.slot, walk.data);
    }
    if (whole > file.size)
        decoding_cut_short(decoding, file.size, whole, last.c, last.h);
    decoding->system = ibm_implied_system(decoding);
    return STATUS_OK;
}

static bool jv3_fit(const struct fitting *fitting, struct hr_id *id)
{
    id->c = (uint8_t)fitting->cylinder;
    id->h = (uint8_t)fitting->head;
    if (id->flags & HR_DOUBLE_DENSITY && id->mark != HR_MARK_DATA)
        id->mark = HR_MARK_DELETED;
    return !(id->flags & (HR_BAD_ID | HR_NO_DATA)) && id->size <= FLAG_SIZE &&
           fitting->total < (size_t)BLOCKS * HEADERS;
}

static void jv3_encode(const struct disk *disk, const struct fitting *fitting,
                       struct hr_writer *file)
{
    (void)fitting;
    size_t table = file->size, count = 0;
    hr_put_fill(file, FREE, TABLE_SIZE);
    for (unsigned n = 0; n < disk->cylinders * disk->heads; n++) {
        const struct track *track = disk_track(disk, n / disk->heads, n % disk->heads);
        for (unsigned i = 0; i < track->count; i++, count++) {
            const struct hr_sector *sector = &track->sectors[i];
            if (count == HEADERS) {
                table = file->size;
                hr_put_fill(file, FREE, TABLE_SIZE);
            }
            struct hr_writer header =
                hr_writer_at(file->data, file->size, table + count % HEADERS * HEADER_SIZE);
            hr_put_u8(&header, sector->id.c);
            hr_put_u8(&header, sector->id.r);
            hr_put_u8(&header, flags_of(sector->id));
            hr_put_span(file, hr_sector_data(sector));
        }
    }
}

static void jv3_patch(struct patch *patch, const struct slot *slot, const struct hr_sector *sector)
{
    const unsigned written = FLAG_MARK | FLAG_BAD_CRC;
    size_t flags_at = (size_t)slot->how + FLAGS_AT;
    uint8_t flags = (uint8_t)((hr_u8_at(patch_file(patch), flags_at) & ~written) |
                              (flags_of(sector->id) & written));
    patch_put(patch, flags_at, hr_span_of(&flags, 1));
    patch_put(patch, slot->at, hr_sector_data(sector));
}

const struct container jv3_container = {
    .name = "jv3",
    .description = "TRS-80 and Genie sectors, with their marks and densities",
    .extension = "dsk",
    .extensions = "dsk jv3",
    .protect = {PROTECT_AT, 0, WRITABLE, .any_other_protects = true},
    .takes = "readable sectors of up to 1024 bytes",
    .identify = jv3_identify,
    .decode = jv3_decode,
    .fit = jv3_fit,
    .encode = jv3_encode,
    .patch = jv3_patch,
};
