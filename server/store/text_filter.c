#include "text_filter.h"

#include <limits.h>
#include <string.h>

#include "alloc.h"

enum {
    LARGEST = 32 * 1024, /* bytes; all sizes are powers of two */
    SMALLEST = 8,
    TRIGRAM = 3,
    TRIGRAM_MASK = 0xFFFFFF,
    SPARSENESS = 4, /* bits for each that is set */
};

/* Its halves choose the two bits. */
static uint64_t mix(uint32_t trigram)
{
    uint64_t hash = (trigram + 1) * UINT64_C(0x9E3779B97F4A7C15);
    hash = (hash ^ hash >> 32) * UINT64_C(0xD6E8FEB86659FD93);
    return hash ^ hash >> 32;
}

/* Walks a text's trigrams, but for those that cross a line's end. */
struct trigrams {
    struct hr_span text;
    size_t at, in_line;
    uint32_t window;
};

static inline bool next_trigram(struct trigrams *walk, uint64_t *hash)
{
    while (walk->at < walk->text.size) {
        uint8_t byte = walk->text.data[walk->at++];
        walk->window = (walk->window << CHAR_BIT | byte) & TRIGRAM_MASK;
        walk->in_line = byte == '\n' ? 0 : walk->in_line + 1;
        if (walk->in_line >= TRIGRAM) {
            *hash = mix(walk->window);
            return true;
        }
    }
    return false;
}

static void set_bit(uint8_t *bits, uint64_t hash)
{
    bits[hash / CHAR_BIT % LARGEST] |= (uint8_t)(1U << hash % CHAR_BIT);
}

static bool has_bit(struct hr_span filter, uint64_t hash)
{
    return filter.data[hash / CHAR_BIT & (filter.size - 1)] >> hash % CHAR_BIT & 1;
}

struct hr_writer text_filter_new(void)
{
    struct hr_writer filter = buffer_new();
    hr_put_fill(&filter, 0, LARGEST);
    return filter;
}

void text_filter_add(struct hr_writer *filter, struct hr_span lines)
{
    struct trigrams walk = {.text = lines};
    for (uint64_t hash; next_trigram(&walk, &hash);) {
        set_bit(filter->data, hash);
        set_bit(filter->data, hash >> 32);
    }
}

/* A word of the filter as it would be at half its size. */
static uint64_t folded_word(const struct hr_writer *filter, size_t at)
{
    uint64_t low, high;
    memcpy(&low, filter->data + at, sizeof low);
    memcpy(&high, filter->data + filter->size / 2 + at, sizeof high);
    return low | high;
}

void text_filter_finish(struct hr_writer *filter)
{
    for (; filter->size > SMALLEST; filter->size /= 2) {
        size_t half = filter->size / 2, set = 0;
        for (size_t at = 0; at < half; at += sizeof(uint64_t))
            set += (size_t)__builtin_popcountll(folded_word(filter, at));
        if (set * SPARSENESS > half * CHAR_BIT)
            break;
        for (size_t at = 0; at < half; at += sizeof(uint64_t)) {
            uint64_t word = folded_word(filter, at);
            memcpy(filter->data + at, &word, sizeof word);
        }
    }
    filter->data = xrealloc(filter->data, filter->capacity = filter->size);
}

bool text_filter_may_hold(struct hr_span filter, struct hr_span phrase)
{
    struct trigrams walk = {.text = phrase};
    for (uint64_t hash; filter.size && next_trigram(&walk, &hash);)
        if (!has_bit(filter, hash) || !has_bit(filter, hash >> 32))
            return false;
    return true;
}
