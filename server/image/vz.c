/*
 * vz: the bytes of a Laser disk's tracks, one after another, with nothing to show where one ends.
 * Gaps vary within a file and track lengths between files, so sectors are found by their marks.
 */
#include <string.h>

#include "vtech.h"

enum {
    PACKED_TRACK = HR_LASER_SECTORS * HR_LASER_SECTOR_SIZE,
    PADDED_TRACK = PACKED_TRACK + 16, /* which the VZEM emulator needs */
    MAX_FILE_SIZE = DISK_MAX_CYLINDERS * PADDED_TRACK,
    FIRST_MARK_AT = HR_LASER_ID_FIELD_SIZE - VTECH_ID_SIZE,
    DATA_AND_SUM = HR_LASER_DATA_SIZE + VTECH_SUM_SIZE,
    DATA_LEAD = HR_LASER_DATA_FIELD_SIZE - DATA_AND_SUM, /* gap and mark */
};

struct sector_scan {
    struct hr_span file;
    size_t next;       /* where to look on */
    size_t doubt_ends; /* up to here lies the data of a sector with a bad checksum */
    size_t mark;       /* of the sector found */
    struct slot slot;
    struct hr_span data;
};

static bool has_mark(struct hr_span file, size_t at, uint32_t mark)
{
    return at < file.size && file.data[at] == (uint8_t)mark && hr_u32_at(file, at) == mark;
}

/* The offset of the data that follows an ID, or 0. */
static size_t find_data(struct hr_span file, size_t id_ends)
{
    for (size_t at = id_ends; at <= id_ends + VTECH_MAX_GAP; at++) {
        if (has_mark(file, at, HR_LASER_ID_MARK))
            break;
        if (has_mark(file, at, HR_LASER_DATA_MARK))
            return at + VTECH_MARK_SIZE;
    }
    return 0;
}

static void read_sector(struct sector_scan *scan)
{
    struct hr_span file = scan->file;
    size_t id_ends = scan->mark + VTECH_ID_SIZE, at = find_data(file, id_ends);
    struct hr_id id = vtech_id(hr_span_at(file, scan->mark + VTECH_MARK_SIZE, 3));
    if (at == 0) {
        id.flags |= HR_NO_DATA;
        at = id_ends + DATA_LEAD;
        scan->data = hr_span_of(NULL, 0);
    } else {
        size_t left = file.size - at;
        scan->data = hr_span_at(file, at, left < HR_LASER_DATA_SIZE ? left : HR_LASER_DATA_SIZE);
        if (left < DATA_AND_SUM ||
            hr_laser_sum(scan->data) != hr_u16_at(file, at + HR_LASER_DATA_SIZE))
            id.flags |= HR_BAD_DATA;
    }
    scan->slot = (struct slot){.id = id, .at = (uint32_t)at};
}

/* Moves on to the next ID mark that has room for its ID. */
static bool find_id_mark(struct sector_scan *scan)
{
    struct hr_span file = scan->file;
    for (; scan->next + VTECH_ID_SIZE <= file.size; scan->next++) {
        const uint8_t *first = memchr(file.data + scan->next, (uint8_t)HR_LASER_ID_MARK,
                                      file.size - VTECH_ID_SIZE + 1 - scan->next);
        if (!first)
            break;
        scan->next = (size_t)(first - file.data);
        if (has_mark(file, scan->next, HR_LASER_ID_MARK))
            return true;
    }
    return false;
}

/* Data may hold what looks like a mark. But bad data may have been cut short by a real sector. */
static bool next_sector(struct sector_scan *scan)
{
    for (; find_id_mark(scan); scan->next++) {
        scan->mark = scan->next;
        read_sector(scan);
        unsigned flags = scan->slot.id.flags;
        if (flags && scan->mark < scan->doubt_ends)
            continue;
        size_t end = (size_t)scan->slot.at + HR_LASER_DATA_SIZE;
        if (flags & HR_BAD_DATA)
            scan->doubt_ends = end;
        scan->next = flags & (HR_BAD_DATA | HR_NO_DATA) ? scan->mark + VTECH_MARK_SIZE : end;
        return true;
    }
    return false;
}

/* True if INIT would put an ID mark there, on tracks of that length. */
static bool is_in_step(size_t mark, size_t track_length)
{
    size_t at = mark % track_length;
    return at < PACKED_TRACK && at % HR_LASER_SECTOR_SIZE == FIRST_MARK_AT;
}

/* The length that most sectors are in step with, or 0. */
static size_t find_track_length(struct hr_span file)
{
    size_t all = 0, padded = 0, packed = 0;
    for (struct sector_scan scan = {.file = file}; next_sector(&scan); all++) {
        padded += is_in_step(scan.mark, PADDED_TRACK);
        packed += is_in_step(scan.mark, PACKED_TRACK);
    }
    if (padded >= packed)
        return padded > all / 2 ? PADDED_TRACK : 0;
    return packed > all / 2 ? PACKED_TRACK : 0;
}

/* A sector's place in the file counts for more than its ID, if that place can be trusted. */
static unsigned find_cylinder(const struct sector_scan *scan, size_t track_length, unsigned last)
{
    struct hr_id id = scan->slot.id;
    bool sound = !(id.flags & (HR_BAD_ID | HR_NO_DATA)) && id.c < DISK_MAX_CYLINDERS;
    if (!track_length || !is_in_step(scan->mark, track_length))
        return sound ? id.c : last;
    /* Packed tracks stay in step when a sector is left out, and so slip by one. */
    unsigned cylinder = (unsigned)(scan->mark / track_length);
    bool slipped = track_length == PACKED_TRACK && (id.c == cylinder + 1 || id.c + 1U == cylinder);
    return sound && slipped ? id.c : cylinder;
}

static bool has_usual_size(struct hr_span file)
{
    return file.size >= (size_t)HR_LASER_TRACKS * PACKED_TRACK &&
           file.size <= (size_t)HR_LASER_TRACKS * PADDED_TRACK;
}

/* What emulators make for a new disk, before INIT. */
static bool is_unformatted(struct hr_span file)
{
    return has_usual_size(file) && memcmp(file.data, file.data + 1, file.size - 1) == 0;
}

/*
 * Another disk's data may hold some Laser sectors, but here they are most of what is not padding.
 */
static enum match vz_identify(struct hr_span file, const struct image_hints *hints)
{
    (void)hints;
    if (file.size > MAX_FILE_SIZE)
        return MATCH_NONE;
    size_t all = 0, good = 0, used = 0;
    for (struct sector_scan scan = {.file = file}; next_sector(&scan); all++)
        good += scan.slot.id.flags == 0;
    if (good * HR_LASER_SECTOR_SIZE > file.size / 2 && good > all / 4)
        return MATCH_LIKELY;
    for (size_t i = 0; good && i < file.size; i++)
        used += file.data[i] != 0;
    if (good > all / 4 && all * HR_LASER_SECTOR_SIZE > used / 2)
        return MATCH_LIKELY;
    if (has_usual_size(file) && (all > 0 || is_unformatted(file)))
        return MATCH_SIZE;
    return good > 0 ? MATCH_POSSIBLE : MATCH_NONE;
}

static enum status vz_decode(struct hr_span file, const struct image_hints *hints,
                             struct decoding *decoding, struct error *error)
{
    (void)hints;
    size_t track_length = find_track_length(file);
    unsigned cylinder = 0;
    for (struct sector_scan scan = {.file = file}; !decoding->too_large && next_sector(&scan);) {
        cylinder = find_cylinder(&scan, track_length, cylinder);
        decoding_add(decoding, cylinder, 0, scan.slot, scan.data);
    }
    if (decoding->count == 0 && !is_unformatted(file))
        return FAIL(error, STATUS_BAD_IMAGE, "it has no Laser sector marks");
    decoding_grow(decoding, HR_LASER_TRACKS, 1);
    /* The last track of a whole file may lack its padding. */
    size_t length = track_length ? track_length : PACKED_TRACK;
    size_t whole = (HR_LASER_TRACKS - 1) * length + PACKED_TRACK;
    bool ends_early = decoding->counts[HR_LASER_TRACKS - 1][0] < HR_LASER_SECTORS;
    if (decoding->count && ends_early && file.size < whole)
        decoding_cut_short(decoding, file.size, HR_LASER_TRACKS * length, cylinder, 0);
    return STATUS_OK;
}

static void vz_encode(const struct disk *disk, const struct fitting *fitting,
                      struct hr_writer *file)
{
    (void)fitting;
    unsigned cylinders = disk->cylinders;
    while (cylinders > HR_LASER_TRACKS && disk_track(disk, cylinders - 1, 0)->count == 0)
        cylinders--;
    for (unsigned cylinder = 0; cylinder < cylinders || cylinder < HR_LASER_TRACKS; cylinder++) {
        const struct track *track = disk_track(disk, cylinder, 0);
        uint8_t bytes[PACKED_TRACK + HR_LASER_SECTOR_SIZE] = {0};
        struct hr_writer writer = hr_writer_at(bytes, sizeof bytes, 0);
        for (unsigned i = 0; i < track->count; i++)
            hr_laser_put_sector(&writer, &track->sectors[i]);
        hr_put_span(file, hr_span_of(bytes, PADDED_TRACK));
    }
}

static void vz_patch(struct patch *patch, const struct slot *slot, const struct hr_sector *sector)
{
    if (sector->id.size != 0)
        return;
    uint8_t bytes[HR_LASER_SECTOR_SIZE];
    struct hr_writer writer = hr_writer_at(bytes, sizeof bytes, 0);
    hr_laser_put_sector(&writer, sector);
    size_t lead = slot->id.flags & HR_NO_DATA ? DATA_LEAD : 0, size = lead + DATA_AND_SUM;
    patch_put(patch, slot->at - lead, hr_span_at(hr_written(&writer), sizeof bytes - size, size));
}

const struct container vz_container = {
    .name = "vz",
    .description = "Laser and VZ track bytes",
    .extension = "dsk",
    .extensions = "dsk dvz vz",
    .takes = VTECH_TAKES,
    .system = HR_LASER,
    .identify = vz_identify,
    .decode = vz_decode,
    .fit = vtech_fit,
    .encode = vz_encode,
    .patch = vz_patch,
};
