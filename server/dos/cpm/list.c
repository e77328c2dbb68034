/* The catalogue of a CP/M disk. */
#include <string.h>
#include <time.h>

#include "alloc.h"
#include "cpm.h"
#include "names.h"
#include "text.h"

enum {
    DAYS_BEFORE_1978 = 2922, /* since 1970; CP/M's day 1 is the first of that year */
    SECONDS_A_DAY = 24 * 60 * 60,
    DATE_SIZE = CPM_DATES_SIZE / 2,
    LABEL_FLAGS = 12,
    LABEL_DATES_ACCESS = 0x40, /* a file's first date is then not that of its creation */
};

/* A day, then the hour and the minute in BCD. */
static void show_date(char *out, size_t size, struct hr_span date)
{
    unsigned day = hr_u16_at(date, 0), hour = hr_u8_at(date, 2), minute = hr_u8_at(date, 3);
    time_t midnight = (time_t)(DAYS_BEFORE_1978 + day - 1) * SECONDS_A_DAY;
    struct tm utc;
    bool valid = day && hour <= 0x23 && minute <= 0x59 && hour % 16 <= 9 && minute % 16 <= 9;
    if (valid && gmtime_r(&midnight, &utc) && strftime(out, size, "%F", &utc))
        text_append(out, size, "T", "%02x:%02x:00", hour, minute);
}

static void describe(const struct cpm_volume *volume, struct hr_span label, struct dos_file *file)
{
    struct hr_span entry = volume->directory[file->entry];
    const char *type = strrchr(file->name, '.');
    TEXT_SET(file->type, type ? type + 1 : "");
    file->protected = hr_u8_at(entry, CPM_READ_ONLY) & CPM_FLAG;
    file->hidden = hr_u8_at(entry, CPM_SYSTEM) & CPM_FLAG;
    if (hr_u8_at(entry, CPM_ARCHIVED) & CPM_FLAG)
        TEXT_SET(file->detail, "archived");
    for (size_t at = CPM_NAME; at < CPM_EXTENT_LOW; at++)
        listing_digest_entry(file, hr_span_of(&(uint8_t){hr_u8_at(entry, at) & CPM_FLAG}, 1));

    unsigned holder;
    size_t at;
    if (!cpm_dates_of(volume, file->entry, &holder, &at))
        return;
    struct hr_span dates = hr_span_at(volume->directory[holder], at, CPM_DATES_SIZE);
    listing_digest_entry(file, dates);
    if (!(hr_u8_at(label, LABEL_FLAGS) & LABEL_DATES_ACCESS))
        show_date(file->created, sizeof file->created, dates);
    show_date(file->updated, sizeof file->updated, hr_span_at(dates, DATE_SIZE, DATE_SIZE));
}

static void measure_file(const struct cpm_volume *volume, struct hr_span last,
                         struct dos_file *file)
{
    long size = (long)(cpm_entry_start(volume, last) + cpm_entry_bytes(volume, last));
    long last_bytes = hr_u8_at(last, CPM_LAST_BYTES);
    bool exact = size && last_bytes && last_bytes < CPM_RECORD_SIZE;
    file->record_length = CPM_RECORD_SIZE;
    file->records = size / CPM_RECORD_SIZE;
    file->size = exact ? size - CPM_RECORD_SIZE + last_bytes : size;
}

/* A program that writes records out of order leaves gaps. What follows one is not given out. */
static void list_blocks(struct listing *listing, const struct cpm_volume *volume,
                        const unsigned *slots, size_t count, struct dos_file *file)
{
    const struct cpm_format *format = volume->format;
    size_t whole = 0; /* bytes before the first gap */
    file->sectors = 0;
    for (size_t s = 0; s < count; s++) {
        struct hr_span entry = volume->directory[slots[s]];
        size_t at = cpm_entry_start(volume, entry);
        for (unsigned i = 0; i < cpm_pointers(volume); i++, at += format->block_size) {
            unsigned block = cpm_entry_block(volume, entry, i);
            for (unsigned k = 0; block && k < volume->block_sectors; k++) {
                unsigned n = cpm_sector(volume, block, k);
                bool follows = at + (size_t)k * format->sector_size == whole;
                bool holds_data = follows && whole < (size_t)file->size;
                if (!(holds_data ? listing_take : listing_take_spare)(listing, n))
                    break;
                whole += follows ? format->sector_size : 0;
                file->sectors++;
            }
        }
    }
}

static void list_file(struct listing *listing, const struct cpm_volume *volume, unsigned slot,
                      struct hr_span label)
{
    unsigned slots[CPM_MAX_ENTRIES];
    size_t count = cpm_file_slots(volume, slot, slots);
    struct hr_span last = volume->directory[slots[count - 1]];
    struct dos_file *file = listing_add(listing, slot);
    cpm_entry_show_name(last, file->name);
    file->deleted = cpm_entry_kind(last) == CPM_DELETED;
    describe(volume, label, file);
    measure_file(volume, last, file);
    list_blocks(listing, volume, slots, count, file);

    if (count > cpm_entry_start(volume, last) / cpm_entry_capacity(volume) + 1)
        listing_flag(listing, file->deleted ? HEALTH_DAMAGED : HEALTH_SUSPECT, "directory",
                     "two of its entries are for the same part of it");
    else if (file->deleted && cpm_entry_bytes(volume, last) == cpm_entry_capacity(volume))
        listing_flag(listing, HEALTH_SUSPECT, "directory",
                     "its last entry is full, so a further one may be lost");
}

/* Gives the label's entry, or an empty span. */
static struct hr_span check_directory(struct listing *listing, const struct cpm_volume *volume)
{
    struct hr_span label = {0};
    unsigned unsound = 0;
    for (unsigned slot = 0; slot < volume->entries; slot++) {
        enum cpm_kind kind = cpm_entry_kind(volume->directory[slot]);
        if (cpm_entry_offset(volume, slot) == 0)
            listing_reserve(listing, cpm_entry_sector(volume, slot));
        unsound += kind == CPM_UNREAD || kind == CPM_RUINED;
        if (kind == CPM_LABEL && !label.size)
            label = volume->directory[slot];
    }
    if (unsound) {
        listing_fault(listing, SEVERITY_DATA_LOST, "directory",
                      "%u of the directory's entries cannot be read, so files may be missing",
                      unsound);
        listing_refuse(listing, "its directory has entries that cannot be read");
    }
    return label;
}

/*
 * A format of two sides may have the very same directory, and its blocks then lie elsewhere. So a
 * file that is put by the one-sided format could land on another.
 */
static void check_second_side(struct listing *listing, const struct cpm_format *format)
{
    bool formatted = false, holds_data = false;
    for (unsigned cylinder = format->layout.first_cylinder;
         format->layout.heads == 1 && cylinder < listing->disk->cylinders; cylinder++) {
        const struct track *track = disk_track(listing->disk, cylinder, 1);
        for (unsigned i = 0; i < track->count; i++) {
            bool alike = hr_data_size(track->sectors[i].id) == format->sector_size;
            formatted |= alike;
            holds_data |= alike && !sector_is_blank(&track->sectors[i]);
        }
    }
    if (holds_data)
        listing_fault(listing, SEVERITY_AT_RISK, "directory",
                      "it is read as a format of one side, but the other has data too, so its "
                      "files may come out wrong");
    if (formatted)
        listing_refuse(listing, "both of its sides are formatted, and only the one-sided form of "
                                "its format is known");
}

bool cpm_is_free(const struct listing *listing, unsigned block)
{
    const struct cpm_volume *volume = listing->state;
    for (unsigned k = 0; k < volume->block_sectors; k++)
        if (!listing_is_free(listing, cpm_sector(volume, block, k)))
            return false;
    return true;
}

static void map_blocks(struct listing *listing, const struct cpm_volume *volume)
{
    const struct cpm_format *format = volume->format;
    for (unsigned i = 0; i < volume->blocks * volume->block_sectors; i++) {
        unsigned n = cpm_sector(volume, 0, i);
        bool used = listing->uses[n].users || listing->uses[n].reserved;
        listing_map(listing, n, used ? MAP_USED : MAP_FREE);
    }
    long available = 0;
    for (unsigned block = 0; block < volume->blocks; block++)
        available += cpm_is_free(listing, block);
    listing->catalogue->free_bytes = available * format->block_size;
    listing->catalogue->total_bytes =
        (long)(volume->blocks - format->directory_blocks) * format->block_size;
}

void cpm_list(struct listing *listing)
{
    struct cpm_volume *volume = listing->state = xcalloc(1, sizeof *volume);
    if (!cpm_volume_find(listing->disk, volume))
        return;
    cpm_link_files(volume);
    const struct cpm_format *format = volume->format;
    listing_begin(listing, format->name, format->layout, format->sector_size, format->sector_size);
    check_second_side(listing, format);

    struct hr_span label = check_directory(listing, volume);
    if (label.size)
        cpm_entry_show_name(label, listing->catalogue->volume);
    for (unsigned slot = 0; slot < volume->entries; slot++) {
        enum cpm_kind kind = cpm_entry_kind(volume->directory[slot]);
        if ((kind == CPM_FILE || kind == CPM_DELETED) && volume->first_slot[slot] == slot)
            list_file(listing, volume, slot, label);
    }
    map_blocks(listing, volume);
}
