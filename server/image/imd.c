/*
 * imd: ImageDisk. A comment, then a record for each track: five bytes, the sectors' numbers, maps
 * of their cylinders, heads and sizes where needed, and for each sector a type and its data.
 */
#include <string.h>

#include "ibm.h"

#define MAGIC "IMD "
/* ImageDisk wants a date. A fixed one lets the same disk give the same file. */
#define FRESH_COMMENT MAGIC "1.18: 01/01/1980 00:00:00\r\nHubring\r\n"

enum {
    END_OF_COMMENT = 0x1A,
    MODE_FM_500 = 0,
    MODE_FM_250 = 2,
    MODE_MFM_500 = 3,
    MODE_MFM_250 = 5,
    HEAD_MASK = 0x3F,
    HAS_CYLINDER_MAP = 0x80,
    HAS_HEAD_MAP = 0x40,
    MAX_SIZE_CODE = 6,
    HAS_SIZE_MAP = 0xFF,

    /* A sector's type is 0 if it has no data, and otherwise 1 more than these bits. */
    TYPE_FILLED = 1,
    TYPE_DELETED = 2,
    TYPE_ERROR = 4,
    MAX_TYPE = 8,
};

struct record {
    unsigned mode, cylinder, head, count, size;
    struct hr_span numbers, cylinders, heads, sizes;
};

static bool skip_comment(struct hr_reader *reader)
{
    while (hr_left(reader))
        if (hr_get_u8(reader) == END_OF_COMMENT)
            return true;
    return false;
}

/* False at the end of the tracks. Whatever follows them, such as padding, is junk. */
static bool get_record(struct hr_reader *reader, struct record *record)
{
    struct hr_reader ahead = *reader;
    unsigned mode = hr_get_u8(&ahead), cylinder = hr_get_u8(&ahead), head = hr_get_u8(&ahead);
    unsigned count = hr_get_u8(&ahead), size = hr_get_u8(&ahead);
    if (ahead.failed || mode > MODE_MFM_250 || (head & HEAD_MASK) >= DISK_MAX_HEADS)
        return false;
    *reader = ahead;
    *record = (struct record){
        .mode = mode, .cylinder = cylinder, .head = head & HEAD_MASK, .count = count, .size = size};
    record->numbers = hr_get_span(reader, count);
    record->cylinders = hr_get_span(reader, head & HAS_CYLINDER_MAP ? count : 0);
    record->heads = hr_get_span(reader, head & HAS_HEAD_MAP ? count : 0);
    record->sizes = hr_get_span(reader, size == HAS_SIZE_MAP ? 2 * count : 0);
    return true;
}

static unsigned size_code(const struct record *record, unsigned i)
{
    if (record->size != HAS_SIZE_MAP)
        return record->size;
    unsigned code = 0;
    while (code <= MAX_SIZE_CODE && 128U << code != hr_u16_at(record->sizes, 2 * i))
        code++;
    return code;
}

/* The record's sector `i`. `data` is one byte if that fills it. A bad one fails the reader. */
static struct hr_id get_sector(struct hr_reader *reader, const struct record *record, unsigned i,
                               struct hr_span *data)
{
    unsigned type = hr_get_u8(reader), bits = type ? type - 1 : 0, size = size_code(record, i);
    if (type > MAX_TYPE || size > MAX_SIZE_CODE) {
        reader->failed = true;
        size = 0;
    }
    struct hr_id id = {
        .c = record->cylinders.size ? hr_u8_at(record->cylinders, i) : (uint8_t)record->cylinder,
        .h = record->heads.size ? hr_u8_at(record->heads, i) : (uint8_t)record->head,
        .r = hr_u8_at(record->numbers, i),
        .size = (uint8_t)size,
        .flags = (uint8_t)((record->mode >= MODE_MFM_500 ? HR_DOUBLE_DENSITY : 0) |
                           (type ? 0 : HR_NO_DATA) | (bits & TYPE_ERROR ? HR_BAD_DATA : 0)),
        .mark = bits & TYPE_DELETED ? HR_MARK_DELETED : HR_MARK_DATA,
    };
    *data = hr_get_span(reader, bits & TYPE_FILLED ? 1 : hr_data_size(id));
    return id;
}

static enum match imd_identify(struct hr_span file, const struct image_hints *hints)
{
    (void)hints;
    return file_has_magic(file, MAGIC) ? MATCH_SURE : MATCH_NONE;
}

static void add_sectors(struct hr_reader *reader, const struct record *record,
                        struct decoding *decoding)
{
    decoding_grow(decoding, record->cylinder + 1, record->head + 1);
    for (unsigned i = 0; i < record->count; i++) {
        uint8_t filled[128 << MAX_SIZE_CODE];
        struct hr_span data;
        struct hr_id id = get_sector(reader, record, i, &data);
        if (reader->failed)
            return;
        if (data.size == 1)
            data = hr_span_of(memset(filled, data.data[0], hr_data_size(id)), hr_data_size(id));
        decoding_add(decoding, record->cylinder, record->head, (struct slot){.id = id}, data);
    }
}

static enum status imd_decode(struct hr_span file, const struct image_hints *hints,
                              struct decoding *decoding, struct error *error)
{
    (void)hints;
    struct hr_reader reader = hr_reader_at(file, 0);
    if (!file_has_magic(file, MAGIC) || !skip_comment(&reader))
        return FAIL(error, STATUS_BAD_IMAGE, "it does not start with ImageDisk's comment");
    for (struct record record; !decoding->too_large && get_record(&reader, &record);) {
        add_sectors(&reader, &record, decoding);
        if (reader.failed)
            return FAIL(error, STATUS_BAD_IMAGE,
                        "it is cut short or damaged at cylinder %u, head %u", record.cylinder,
                        record.head);
    }
    if (decoding->count == 0 && hr_left(&reader))
        return FAIL(error, STATUS_BAD_IMAGE, "no track follows its comment");
    return STATUS_OK;
}

/* A track has one density and one size, which its first sector sets. */
static bool imd_fit(const struct fitting *fitting, struct hr_id *id)
{
    struct hr_id first = fitting->count ? fitting->kept[0].id : *id;
    id->flags = (uint8_t)((id->flags & ~HR_DOUBLE_DENSITY) | (first.flags & HR_DOUBLE_DENSITY));
    if (id->mark != HR_MARK_DATA)
        id->mark = HR_MARK_DELETED;
    return !(id->flags & HR_BAD_ID) && id->size == first.size && id->size <= MAX_SIZE_CODE;
}

static void put_sector(struct hr_writer *file, const struct hr_sector *sector, bool may_shorten)
{
    if (sector->id.flags & HR_NO_DATA) {
        hr_put_u8(file, 0);
        return;
    }
    bool filled = may_shorten && sector_is_blank(sector);
    hr_put_u8(file, (uint8_t)(1 + (filled ? TYPE_FILLED : 0) +
                              (sector->id.mark == HR_MARK_DATA ? 0 : TYPE_DELETED) +
                              (sector->id.flags & HR_BAD_DATA ? TYPE_ERROR : 0)));
    hr_put_span(file, filled ? hr_span_of(sector->data, 1) : hr_sector_data(sector));
}

static void put_track(struct hr_writer *file, const struct track *track, unsigned cylinder,
                      unsigned head, bool fast)
{
    const struct hr_sector *sectors = track->sectors;
    unsigned maps = 0;
    for (unsigned i = 0; i < track->count; i++)
        maps |= (sectors[i].id.c != cylinder ? HAS_CYLINDER_MAP : 0U) |
                (sectors[i].id.h != head ? HAS_HEAD_MAP : 0U);
    if (sectors[0].id.flags & HR_DOUBLE_DENSITY)
        hr_put_u8(file, fast ? MODE_MFM_500 : MODE_MFM_250);
    else
        hr_put_u8(file, fast ? MODE_FM_500 : MODE_FM_250);
    hr_put_u8(file, (uint8_t)cylinder);
    hr_put_u8(file, (uint8_t)(head | maps));
    hr_put_u8(file, (uint8_t)track->count);
    hr_put_u8(file, sectors[0].id.size);

    for (unsigned i = 0; i < track->count; i++)
        hr_put_u8(file, sectors[i].id.r);
    for (unsigned i = 0; maps & HAS_CYLINDER_MAP && i < track->count; i++)
        hr_put_u8(file, sectors[i].id.c);
    for (unsigned i = 0; maps & HAS_HEAD_MAP && i < track->count; i++)
        hr_put_u8(file, sectors[i].id.h);
    for (unsigned i = 0; i < track->count; i++)
        put_sector(file, &sectors[i], true);
}

static void imd_encode(const struct disk *disk, const struct fitting *fitting,
                       struct hr_writer *file)
{
    (void)fitting;
    bool fast = ibm_revolution(disk) > IBM_TIME_DOUBLE;
    hr_put_span(file, hr_span_of_text(FRESH_COMMENT));
    hr_put_u8(file, END_OF_COMMENT);
    for (unsigned cylinder = 0; cylinder < disk->cylinders; cylinder++)
        for (unsigned head = 0; head < disk->heads; head++)
            if (disk_track(disk, cylinder, head)->count)
                put_track(file, disk_track(disk, cylinder, head), cylinder, head, fast);
}

/* A sector that was stored whole stays so, and then nothing after it moves. */
static bool imd_rewrite(struct hr_span old, const struct disk *disk, struct hr_writer *file)
{
    unsigned positions[UINT8_MAX + 1][DISK_MAX_HEADS] = {{0}};
    struct hr_reader reader = hr_reader_at(old, 0);
    size_t copied = 0;
    skip_comment(&reader);
    for (struct record record; get_record(&reader, &record);) {
        const struct track *track = disk_track(disk, record.cylinder, record.head);
        for (unsigned i = 0; i < record.count; i++) {
            hr_put_span(file, hr_span_at(old, copied, reader.at - copied));
            struct hr_span data;
            struct hr_id id = get_sector(&reader, &record, i, &data);
            unsigned position = positions[record.cylinder][record.head]++;
            if (reader.failed || position >= track->count ||
                track->sectors[position].id.size != id.size)
                return false;
            put_sector(file, &track->sectors[position], data.size <= 1);
            copied = reader.at;
        }
    }
    hr_put_span(file, hr_span_at(old, copied, old.size - copied));
    return true;
}

const struct container imd_container = {
    .name = "imd",
    .description = "ImageDisk, for any system",
    .extension = "imd",
    .extensions = "imd",
    .takes = "sectors of up to 8192 bytes with good IDs",
    .identify = imd_identify,
    .decode = imd_decode,
    .fit = imd_fit,
    .encode = imd_encode,
    .rewrite = imd_rewrite,
};
