#include "entry.h"

#include "names.h"
#include "text.h"

enum {
    ROWS = SLOTS / SLOTS_IN_ROW,
    TRSDOS13_SECTOR_ENTRIES = 5,
    LDOS_HAS_TIMES = 0x08, /* at GAT_CONFIGURATION */
};

/* clang-format off */
static const struct entry_format formats[] = {
    [FAMILY_GDOS] =     {"G-DOS",      32,  4, 1, FLAG_UPDATED, FLAG_KEEPS_SPACE, 0x4296, 0x42E0},
    [FAMILY_NEWDOS] =   {"NEWDOS/80",  32,  4, 1, FLAG_UPDATED, FLAG_KEEPS_SPACE, 0x4296, 0x42E0},
    [FAMILY_TRSDOS] =   {"TRSDOS",     32,  4, 1, 0,            0,                0x4296, 0x42E0},
    [FAMILY_LDOS] =     {"LDOS",       32,  4, 1, LDOS_UPDATED, LDOS_KEEPS_SPACE, 0x4296, 0x42E0},
    [FAMILY_TRSDOS13] = {"TRSDOS 1.3", 48, 13, 0, 0,            0,                0x5CEF, 0x8FD3},
};
/* clang-format on */

const struct entry_format *entry_format(const struct volume *volume)
{
    return &formats[volume->family];
}

bool entry_has_time(const struct volume *volume)
{
    return volume->family == FAMILY_LDOS &&
           hr_u8_at(volume->directory[GAT], GAT_CONFIGURATION) & LDOS_HAS_TIMES;
}

static bool is_trsdos13(const struct volume *volume)
{
    return volume->family == FAMILY_TRSDOS13;
}

unsigned slot_sector(const struct volume *volume, unsigned slot)
{
    return FIRST_ENTRY_SECTOR +
           (is_trsdos13(volume) ? slot / TRSDOS13_SECTOR_ENTRIES : slot % SLOTS_IN_ROW);
}

size_t slot_offset(const struct volume *volume, unsigned slot)
{
    size_t row = is_trsdos13(volume) ? slot % TRSDOS13_SECTOR_ENTRIES : slot / SLOTS_IN_ROW;
    return row * entry_format(volume)->size;
}

unsigned slot_in_order(const struct volume *volume, unsigned index)
{
    return is_trsdos13(volume) ? index : index % ROWS * SLOTS_IN_ROW + index / ROWS;
}

bool slot_is_boot_or_directory(const struct volume *volume, unsigned slot)
{
    return slot <= DIRECTORY_SLOT && !is_trsdos13(volume);
}

struct hr_span entry_at(const struct volume *volume, unsigned slot)
{
    unsigned sector = slot_sector(volume, slot);
    if (sector >= MAX_DIRECTORY_SECTORS)
        return (struct hr_span){0};
    return hr_span_at(volume->directory[sector], slot_offset(volume, slot),
                      entry_format(volume)->size);
}

struct hr_span entry_name(struct hr_span entry)
{
    return hr_span_at(entry, ENTRY_NAME, NAME_SIZE);
}

static uint8_t role(struct hr_span entry)
{
    return hr_u8_at(entry, ENTRY_KIND) & (ENTRY_EXTENSION | ENTRY_IN_USE);
}

bool entry_is_live(struct hr_span entry)
{
    return role(entry) == ENTRY_IN_USE;
}

/* A slot that was never used may hold zeros, or the formatter's filler. */
bool entry_is_deleted(struct hr_span entry)
{
    for (size_t i = 0; i < NAME_SIZE; i++) {
        uint8_t byte = hr_u8_at(entry, ENTRY_NAME + i);
        if (byte < (i ? ' ' : '!') || byte > '~')
            return false;
    }
    return role(entry) == 0;
}

void entry_show_name(struct hr_span entry, char name[DOS_NAME_SIZE])
{
    char stem[DOS_NAME_SIZE], type[DOS_NAME_SIZE];
    name_show(stem, sizeof stem, hr_span_at(entry, ENTRY_NAME, STEM_SIZE));
    name_show(type, sizeof type, hr_span_at(entry, ENTRY_NAME + STEM_SIZE, TYPE_SIZE));
    text_format(name, DOS_NAME_SIZE, "%s%s%s", stem, *type || !*stem ? "/" : "", type);
}

uint8_t entry_hash(struct hr_span name)
{
    uint8_t hash = 0;
    for (size_t i = 0; i < name.size; i++) {
        hash ^= hr_u8_at(name, i);
        hash = (uint8_t)(hash << 1 | hash >> 7);
    }
    return hash ? hash : 1;
}

/* TRSDOS 1.3 counts only full sectors, and the others count the last one too. */
size_t entry_file_size(const struct volume *volume, struct hr_span entry)
{
    size_t sectors = hr_u16_at(entry, ENTRY_SECTORS);
    size_t last_bytes = hr_u8_at(entry, ENTRY_LAST_BYTES);
    bool counts_last = sectors && last_bytes && !is_trsdos13(volume);
    return (sectors - counts_last) * SECTOR_SIZE + last_bytes;
}

void entry_put_head(struct hr_writer *entry, const struct volume *volume, uint8_t kind,
                    uint8_t flags, const char *name, size_t size)
{
    uint16_t blank = entry_format(volume)->blank_password;
    hr_put_u8(entry, kind);
    hr_put_u8(entry, flags);
    hr_put_u8(entry, 0); /* no date */
    hr_put_u8(entry, (uint8_t)(size % SECTOR_SIZE));
    hr_put_u8(entry, 0); /* records of 256 bytes */
    name_put_typed(entry, name, '/');
    hr_put_u16(entry, blank);
    hr_put_u16(entry, entry_has_time(volume) ? 0 : blank);
    hr_put_u16(entry,
               (uint16_t)((size + (is_trsdos13(volume) ? 0 : SECTOR_SIZE - 1)) / SECTOR_SIZE));
}

void entry_put_extent(struct hr_writer *entry, const struct volume *volume, struct extent extent)
{
    unsigned within = extent.first % volume->lump_granules;
    unsigned count = extent.count - entry_format(volume)->count_bias;
    hr_put_u8(entry, (uint8_t)(extent.first / volume->lump_granules));
    hr_put_u8(entry, (uint8_t)(within * EXTENT_MAX_GRANULES + count));
}

void entry_put_end(struct hr_writer *entry, const struct volume *volume)
{
    hr_put_fill(entry, PAIR_END, entry_format(volume)->size - entry->size);
}

bool extent_of_pair(const struct volume *volume, unsigned lump, unsigned rest,
                    struct extent *extent)
{
    unsigned within = rest / EXTENT_MAX_GRANULES;
    extent->first = lump * volume->lump_granules + within;
    extent->count = rest % EXTENT_MAX_GRANULES + entry_format(volume)->count_bias;
    return within < volume->lump_granules &&
           extent->first + extent->count <= MAX_LUMPS * volume->lump_granules;
}

struct walk walk_begin(const struct volume *volume, unsigned slot)
{
    struct walk walk = {.volume = volume, .head = slot, .slot = slot};
    walk.visited[slot] = true;
    return walk;
}

static bool stop(struct walk *walk, const char *fault)
{
    walk->fault = fault;
    return false;
}

/* An extension must be as live as its file, and point back: else it now belongs to another. */
static bool follow(struct walk *walk, unsigned slot)
{
    struct hr_span next = entry_at(walk->volume, slot);
    unsigned previous = hr_u8_at(next, ENTRY_PREVIOUS);
    if (walk->visited[slot])
        return stop(walk, "its extension entries loop");
    if (role(next) != (ENTRY_EXTENSION | role(entry_at(walk->volume, walk->head))) ||
        (previous != walk->slot && previous != walk->head))
        return stop(walk, "one of its extension entries is gone");
    walk->visited[slot] = true;
    walk->slot = slot;
    walk->pair = 0;
    return true;
}

bool walk_next(struct walk *walk, struct extent *extent)
{
    while (ENTRY_EXTENTS + 2 * walk->pair < entry_format(walk->volume)->size) {
        struct hr_reader pair =
            hr_reader_at(entry_at(walk->volume, walk->slot), ENTRY_EXTENTS + 2 * walk->pair++);
        unsigned lump = hr_get_u8(&pair);
        unsigned rest = hr_get_u8(&pair);
        if (lump == PAIR_END || (lump == PAIR_LINK && !follow(walk, rest)))
            return false;
        if (lump == PAIR_LINK)
            continue;
        return extent_of_pair(walk->volume, lump, rest, extent) ||
               stop(walk, "one of its extents names a granule that cannot exist");
    }
    return false;
}
