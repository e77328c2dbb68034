/* What an entry and a program's load records say of a file. */
#include "genie.h"
#include "names.h"
#include "text.h"

enum {
    /* A program is a list of records: a type, a length, and that many bytes. */
    RECORD_LOAD = 0x01,  /* an address, then 1 to 256 bytes; the length wraps round */
    RECORD_ENTRY = 0x02, /* the address to run, and the last record */
    RECORD_LAST_TYPE = 0x1F,
};

static const char *const levels[] = {"full",  "delete", "rename",  "write",
                                     "write", "read",   "execute", "none"};

static void add_detail(struct dos_file *file, bool applies, const char *words)
{
    if (applies)
        text_append(file->detail, sizeof file->detail, ", ", "%s", words);
}

static bool show_date(char *out, size_t size, unsigned year, unsigned month, unsigned day)
{
    bool valid = month >= 1 && month <= 12 && day >= 1;
    if (valid)
        text_format(out, size, "%u-%02u-%02u", FIRST_YEAR + year, month, day);
    return valid;
}

static void describe_trsdos(const struct volume *volume, struct hr_span entry,
                            struct dos_file *file)
{
    unsigned flags = hr_u8_at(entry, ENTRY_FLAGS);
    unsigned date = hr_u8_at(entry, ENTRY_DATE);
    unsigned stamp = hr_u16be_at(entry, ENTRY_ACCESS_PASSWORD);
    unsigned year = entry_has_time(volume) ? stamp & 0x1F : date & 0x07;
    unsigned hour = stamp >> 11, minute = stamp >> 5 & 0x3F;
    bool dated = show_date(file->updated, sizeof file->updated, year, flags & 0x0F, date >> 3);
    if (dated && entry_has_time(volume) && hour < 24 && minute < 60)
        text_append(file->updated, sizeof file->updated, "T", "%02u:%02u:00", hour, minute);
    add_detail(file, flags & LDOS_UPDATED, "updated");
    add_detail(file, flags & LDOS_KEEPS_SPACE, "keeps its space");
}

/* It keeps only the month and the year. */
static void describe_trsdos13(struct hr_span entry, struct dos_file *file)
{
    unsigned month = hr_u8_at(entry, ENTRY_FLAGS), year = hr_u8_at(entry, ENTRY_DATE);
    char words[DOS_TEXT_SIZE];
    text_format(words, sizeof words, "dated %02u/%02u", month, year);
    add_detail(file, month >= 1 && month <= 12 && year < 100, words);
}

static void describe_genie(const struct volume *volume, struct hr_span entry, struct dos_file *file)
{
    unsigned flags = hr_u8_at(entry, ENTRY_FLAGS);
    unsigned date = hr_u8_at(entry, ENTRY_DATE);
    /* NEWDOS/80 keeps no dates, and its patched versions have formats of their own. */
    if (volume->family == FAMILY_GDOS)
        show_date(file->created, sizeof file->created, date >> 4, date & 0x0F, flags & 0x1F);
    add_detail(file, flags & FLAG_UPDATED, "updated");
    add_detail(file, flags & FLAG_KEEPS_SPACE, "keeps its space");
    add_detail(file, flags & FLAG_CANNOT_GROW, "cannot grow");
}

/* The update password gives full access, and the access password only that of the level. */
static void describe_protection(const struct volume *volume, struct hr_span entry,
                                struct dos_file *file)
{
    unsigned level = hr_u8_at(entry, ENTRY_KIND) & ENTRY_LEVEL;
    uint16_t blank = entry_format(volume)->blank_password;
    bool update = hr_u16_at(entry, ENTRY_UPDATE_PASSWORD) != blank;
    bool access = hr_u16_at(entry, ENTRY_ACCESS_PASSWORD) != blank && !entry_has_time(volume);
    file->protected = update && (access || level >= LEVEL_RENAME);

    char words[DOS_TEXT_SIZE];
    text_format(words, sizeof words, "access level %u (%s)", level, levels[level]);
    add_detail(file, level != 0, words);
    add_detail(file, update, "update password");
    add_detail(file, access, "access password");
}

void genie_describe(const struct volume *volume, struct hr_span entry, struct dos_file *file)
{
    long record_length = hr_u8_at(entry, ENTRY_RECORD_LENGTH);
    file->size = (long)entry_file_size(volume, entry);
    file->record_length = record_length ? record_length : SECTOR_SIZE;
    file->records = (file->size + file->record_length - 1) / file->record_length;
    file->system = hr_u8_at(entry, ENTRY_KIND) & ENTRY_SYSTEM;
    file->hidden = hr_u8_at(entry, ENTRY_KIND) & ENTRY_INVISIBLE;
    name_show(file->type, sizeof file->type, hr_span_at(entry, ENTRY_NAME + STEM_SIZE, TYPE_SIZE));
    describe_protection(volume, entry, file);
    if (volume->family == FAMILY_TRSDOS13)
        describe_trsdos13(entry, file);
    else
        (volume_is_genie(volume) ? describe_genie : describe_trsdos)(volume, entry, file);
}

/* Gives the program's size, or 0. */
static size_t read_program(struct hr_span raw, struct dos_file *file)
{
    struct hr_reader reader = hr_reader_at(raw, 0);
    long start = UINT16_MAX, end = 0;
    unsigned type;
    while ((type = hr_get_u8(&reader)) != RECORD_ENTRY) {
        size_t length = hr_get_u8(&reader);
        if (reader.failed || type > RECORD_LAST_TYPE)
            return 0;
        if (type == RECORD_LOAD) {
            long address = hr_get_u16(&reader);
            length = (uint8_t)(length - 3) + 1U;
            start = address < start ? address : start;
            end = address + (long)length > end ? address + (long)length : end;
        }
        hr_skip(&reader, length ? length : SECTOR_SIZE);
    }
    hr_skip(&reader, 1);
    char words[DOS_TEXT_SIZE];
    text_format(words, sizeof words, "runs from %04Xh", hr_get_u16(&reader));
    if (reader.failed || end == 0)
        return 0;
    file->start = start;
    file->end = end;
    add_detail(file, true, words);
    return reader.at;
}

size_t genie_program_size(struct hr_span raw)
{
    struct dos_file unused = {0};
    return read_program(raw, &unused);
}

bool genie_describe_program(struct hr_span raw, struct dos_file *file)
{
    return read_program(raw, file) > 0;
}
