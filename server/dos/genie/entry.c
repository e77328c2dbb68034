#include "entry.h"

#include <string.h>

#include "names.h"
#include "text.h"

enum {
    ROWS = SLOTS / SLOTS_IN_ROW
};

unsigned slot_sector(unsigned slot)
{
    return FIRST_ENTRY_SECTOR + slot % SLOTS_IN_ROW;
}

size_t slot_offset(unsigned slot)
{
    return slot / SLOTS_IN_ROW * ENTRY_SIZE;
}

unsigned slot_in_order(unsigned index)
{
    return index % ROWS * SLOTS_IN_ROW + index / ROWS;
}

struct hr_span entry_at(const struct volume *volume, unsigned slot)
{
    return hr_span_at(volume->directory[slot_sector(slot)], slot_offset(slot), ENTRY_SIZE);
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

void entry_put_name(struct hr_writer *entry, const char *name)
{
    size_t stem = strcspn(name, "/");
    hr_put_span(entry, hr_span_of(name, stem));
    hr_put_fill(entry, ' ', STEM_SIZE - stem);
    name_put(entry, name[stem] ? name + stem + 1 : "", TYPE_SIZE);
}

void entry_put_head(struct hr_writer *entry, uint8_t kind, uint8_t flags, const char *name,
                    size_t size)
{
    hr_put_u8(entry, kind);
    hr_put_u8(entry, flags);
    hr_put_u8(entry, 0); /* no date */
    hr_put_u8(entry, (uint8_t)(size % SECTOR_SIZE));
    hr_put_u8(entry, 0); /* records of 256 bytes */
    entry_put_name(entry, name);
    hr_put_u16(entry, PASSWORD_BLANK);
    hr_put_u16(entry, PASSWORD_BLANK);
    hr_put_u16(entry, (uint16_t)((size + SECTOR_SIZE - 1) / SECTOR_SIZE));
}

void entry_put_extent(struct hr_writer *entry, unsigned lump_granules, struct extent extent)
{
    unsigned within = extent.first % lump_granules;
    hr_put_u8(entry, (uint8_t)(extent.first / lump_granules));
    hr_put_u8(entry, (uint8_t)(within * EXTENT_MAX_GRANULES + extent.count - 1));
}

void entry_put_end(struct hr_writer *entry)
{
    hr_put_fill(entry, PAIR_END, ENTRY_SIZE - entry->size);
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
    unsigned lump_granules = walk->volume->lump_granules;
    while (walk->pair < ENTRY_PAIRS) {
        struct hr_reader pair =
            hr_reader_at(entry_at(walk->volume, walk->slot), ENTRY_EXTENTS + 2 * walk->pair++);
        unsigned lump = hr_get_u8(&pair);
        unsigned rest = hr_get_u8(&pair);
        if (lump == PAIR_END || (lump == PAIR_LINK && !follow(walk, rest)))
            return false;
        if (lump == PAIR_LINK)
            continue;
        unsigned within = rest / EXTENT_MAX_GRANULES;
        *extent = (struct extent){lump * lump_granules + within, rest % EXTENT_MAX_GRANULES + 1};
        if (within >= lump_granules || extent->first + extent->count > MAX_LUMPS * lump_granules)
            return stop(walk, "one of its extents names a granule that cannot exist");
        return true;
    }
    return false;
}
