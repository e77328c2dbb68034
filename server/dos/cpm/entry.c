#include "entry.h"

#include <stdlib.h>
#include <string.h>

#include "names.h"
#include "text.h"

enum {
    USER_OF_LABEL = 0x20,
    USER_OF_DATES = 0x21,
    MAX_HIGH_EXTENT = 63,
    DATED_GROUP = 4,
    DATES_STRIDE = 10,
};

void cpm_entry_name(struct hr_span entry, uint8_t name[CPM_NAME_SIZE])
{
    for (size_t i = 0; i < CPM_NAME_SIZE; i++)
        name[i] = hr_u8_at(entry, CPM_NAME + i) & (CPM_FLAG - 1);
}

static bool could_be_file(struct hr_span entry)
{
    uint8_t name[CPM_NAME_SIZE];
    cpm_entry_name(entry, name);
    for (size_t i = 0; i < CPM_NAME_SIZE; i++)
        if (name[i] < ' ' || name[i] > '~')
            return false;
    return hr_u8_at(entry, CPM_EXTENT_LOW) < CPM_LOW_EXTENTS &&
           hr_u8_at(entry, CPM_EXTENT_HIGH) <= MAX_HIGH_EXTENT &&
           hr_u8_at(entry, CPM_RECORDS) <= CPM_EXTENT_RECORDS;
}

enum cpm_kind cpm_entry_kind(struct hr_span entry)
{
    unsigned user = hr_u8_at(entry, CPM_USER);
    if (!entry.size)
        return CPM_UNREAD;
    if (user == CPM_UNUSED)
        return could_be_file(entry) ? CPM_DELETED : CPM_BLANK;
    if (user == USER_OF_LABEL || user == USER_OF_DATES)
        return user == USER_OF_LABEL ? CPM_LABEL : CPM_DATES;
    if (user >= 2 * CPM_USERS)
        return CPM_RUINED;
    return could_be_file(entry) ? CPM_FILE : user >= CPM_USERS ? CPM_PASSWORD : CPM_RUINED;
}

void cpm_entry_show_name(struct hr_span entry, char name[DOS_NAME_SIZE])
{
    uint8_t plain[CPM_NAME_SIZE];
    cpm_entry_name(entry, plain);
    char user[sizeof "255:"] = "", stem[DOS_NAME_SIZE], type[DOS_NAME_SIZE];
    name_show(stem, sizeof stem, hr_span_of(plain, CPM_STEM_SIZE));
    name_show(type, sizeof type, hr_span_of(plain + CPM_STEM_SIZE, CPM_TYPE_SIZE));
    if (cpm_entry_kind(entry) == CPM_FILE && hr_u8_at(entry, CPM_USER))
        text_format(user, sizeof user, "%u:", hr_u8_at(entry, CPM_USER));
    text_format(name, DOS_NAME_SIZE, "%s%s%s%s", user, stem, *type || !*stem ? "." : "", type);
}

bool cpm_entry_same_name(struct hr_span a, struct hr_span b)
{
    uint8_t first[CPM_NAME_SIZE], second[CPM_NAME_SIZE];
    cpm_entry_name(a, first);
    cpm_entry_name(b, second);
    return memcmp(first, second, CPM_NAME_SIZE) == 0;
}

unsigned cpm_pointers(const struct cpm_volume *volume)
{
    return (CPM_ENTRY_SIZE - CPM_BLOCKS) / (volume->blocks > UINT8_MAX + 1 ? 2U : 1U);
}

size_t cpm_entry_capacity(const struct cpm_volume *volume)
{
    return (size_t)cpm_pointers(volume) * volume->format->block_size;
}

unsigned cpm_entry_block(const struct cpm_volume *volume, struct hr_span entry, unsigned index)
{
    return volume->blocks > UINT8_MAX + 1 ? hr_u16_at(entry, CPM_BLOCKS + 2 * (size_t)index)
                                          : hr_u8_at(entry, CPM_BLOCKS + index);
}

static size_t start_of_last_extent(struct hr_span entry)
{
    size_t high = hr_u8_at(entry, CPM_EXTENT_HIGH);
    return (high * CPM_LOW_EXTENTS + hr_u8_at(entry, CPM_EXTENT_LOW)) * CPM_EXTENT_SIZE;
}

size_t cpm_entry_start(const struct cpm_volume *volume, struct hr_span entry)
{
    return start_of_last_extent(entry) / cpm_entry_capacity(volume) * cpm_entry_capacity(volume);
}

size_t cpm_entry_bytes(const struct cpm_volume *volume, struct hr_span entry)
{
    return start_of_last_extent(entry) % cpm_entry_capacity(volume) +
           (size_t)hr_u8_at(entry, CPM_RECORDS) * CPM_RECORD_SIZE;
}

struct file_part {
    size_t start;
    uint16_t slot;
    uint8_t file[1 + CPM_NAME_SIZE]; /* its user and name */
};

static int by_file_and_start(const void *first, const void *second)
{
    const struct file_part *a = first, *b = second;
    int order = memcmp(a->file, b->file, sizeof a->file);
    return order ? order : a->start == b->start ? a->slot - b->slot : a->start < b->start ? -1 : 1;
}

void cpm_link_files(struct cpm_volume *volume)
{
    struct file_part parts[CPM_MAX_ENTRIES];
    size_t count = 0;
    for (unsigned slot = 0; slot < volume->entries; slot++) {
        struct hr_span entry = volume->directory[slot];
        volume->first_slot[slot] = volume->next_slot[slot] = CPM_NO_SLOT;
        if (!could_be_file(entry))
            continue;
        parts[count] = (struct file_part){
            start_of_last_extent(entry), (uint16_t)slot, {hr_u8_at(entry, CPM_USER)}};
        cpm_entry_name(entry, parts[count++].file + 1);
    }
    qsort(parts, count, sizeof *parts, by_file_and_start);
    for (size_t i = 0, first = 0; i < count; i++) {
        if (memcmp(parts[i].file, parts[first].file, sizeof parts->file) != 0)
            first = i;
        volume->first_slot[parts[i].slot] = parts[first].slot;
        if (i > first)
            volume->next_slot[parts[i - 1].slot] = parts[i].slot;
    }
}

size_t cpm_file_slots(const struct cpm_volume *volume, unsigned slot,
                      unsigned slots[CPM_MAX_ENTRIES])
{
    size_t count = 0;
    for (slot = volume->first_slot[slot]; slot != CPM_NO_SLOT; slot = volume->next_slot[slot])
        slots[count++] = slot;
    return count;
}

bool cpm_dates_of(const struct cpm_volume *volume, unsigned slot, unsigned *holder, size_t *offset)
{
    *holder = slot | (DATED_GROUP - 1);
    *offset = 1 + slot % DATED_GROUP * DATES_STRIDE;
    return cpm_entry_kind(volume->directory[*holder]) == CPM_DATES;
}
