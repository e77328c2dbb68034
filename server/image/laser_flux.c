#include "laser_flux.h"

#include "alloc.h"

enum {
    REVOLUTION = 200000000,
    BIT_TIME = 9187,
    PULSE_TIME = 2237,
    TOLERANCE = BIT_TIME / 16,
    TIME_MASK = 0x0FFFFFFF, /* the other bits are 0 for a flux change */
    MARK_BITS = 8 * VTECH_MARK_SIZE,
    LAST_SUM_BIT = 0x0100,

    /* What is known of each bit. */
    BIT_ONE = 1,
    BIT_SPLICED = 2, /* it has not the usual length */
};

/* One revolution, whose end joins its start. */
struct bits {
    uint8_t *items;
    size_t count;
};

static bool is_near(uint64_t time, uint64_t usual)
{
    return time + TOLERANCE >= usual && time <= usual + TOLERANCE;
}

/* Takes the time from one change to the next. `elapsed` is that since the bit began. */
static void add_interval(struct bits *bits, uint64_t *elapsed, uint64_t time)
{
    *elapsed += time;
    if (*elapsed < BIT_TIME / 2) {
        bits->items[bits->count] |= BIT_ONE;
        return;
    }
    bits->items[bits->count++] |= is_near(*elapsed, BIT_TIME) ? 0 : BIT_SPLICED;
    *elapsed = 0;
}

static struct bits bits_of(struct hr_span times)
{
    struct bits bits = {xcalloc(times.size / 4 + 2, 1), 0};
    uint64_t now = 0, first = 0, last = 0, elapsed = 0;
    bool started = false;
    for (struct hr_reader reader = hr_reader_at(times, 0); hr_left(&reader) >= 4;) {
        uint32_t value = hr_get_u32(&reader);
        now += value & TIME_MASK;
        if (value > TIME_MASK)
            continue;
        if (started)
            add_interval(&bits, &elapsed, now - last);
        else
            first = now;
        started = true;
        last = now;
    }
    add_interval(&bits, &elapsed, first + (last < REVOLUTION ? REVOLUTION - last : 0));
    if (elapsed) /* the first change was the pulse of a bit that began before the index */
        bits.items[0] = BIT_ONE;
    return bits;
}

static uint8_t bit_at(const struct bits *bits, size_t at)
{
    return bits->items[at < bits->count ? at : at % bits->count];
}

static struct hr_span get_bytes(const struct bits *bits, size_t at, uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        unsigned byte = 0;
        for (unsigned bit = 0; bit < 8; bit++)
            byte = byte << 1 | (bit_at(bits, at++) & BIT_ONE);
        bytes[i] = (uint8_t)byte;
    }
    return hr_span_of(bytes, size);
}

/* Moves `at` on to the start of the next mark before `limit`, and gives that mark, or 0. */
static uint32_t find_mark(const struct bits *bits, size_t *at, size_t limit)
{
    uint32_t window = 0;
    for (size_t next = *at; next + 1 < limit + MARK_BITS; next++) {
        window = window << 1 | (bit_at(bits, next) & BIT_ONE);
        uint32_t mark = __builtin_bswap32(window);
        if (mark == HR_LASER_ID_MARK || mark == HR_LASER_DATA_MARK) {
            *at = next + 1 - MARK_BITS;
            return mark;
        }
    }
    return 0;
}

/* Reads the sector whose ID mark is at `at` into `data`, and gives the end of that data. */
static size_t read_sector(const struct bits *bits, size_t at, struct hr_id *id, uint8_t *data)
{
    uint8_t bytes[3];
    *id = vtech_id(get_bytes(bits, at + MARK_BITS, bytes, sizeof bytes));
    at += 8 * VTECH_ID_SIZE;
    if (find_mark(bits, &at, at + 8 * VTECH_MAX_GAP) != HR_LASER_DATA_MARK) {
        id->flags |= HR_NO_DATA;
        return 0;
    }
    uint16_t sum = hr_laser_sum(get_bytes(bits, at + MARK_BITS, data, HR_LASER_DATA_SIZE));
    size_t end = at + MARK_BITS + 8 * HR_LASER_DATA_SIZE;
    unsigned wrong = sum ^ hr_u16_at(get_bytes(bits, end, bytes, VTECH_SUM_SIZE), 0);
    /* The DOS stops writing so promptly that the splice can fall in the last bit. */
    size_t last = end + 8 * VTECH_SUM_SIZE - 1;
    if ((bit_at(bits, last - 1) | bit_at(bits, last)) & BIT_SPLICED)
        wrong &= ~(unsigned)LAST_SUM_BIT;
    if (wrong)
        id->flags |= HR_BAD_DATA;
    return end;
}

void laser_flux_decode(struct hr_span times, unsigned cylinder, struct decoding *decoding)
{
    struct bits bits = bits_of(times);
    size_t at = 0, doubt_ends = 0;
    for (uint32_t mark;
         at < bits.count && !decoding->too_large && (mark = find_mark(&bits, &at, bits.count)) != 0;
         at++) {
        if (mark != HR_LASER_ID_MARK)
            continue;
        uint8_t data[HR_LASER_DATA_SIZE];
        struct hr_id id;
        size_t end = read_sector(&bits, at, &id, data);
        /* As in a vz file: within bad data, only a wholly good sector counts. */
        if (id.flags && at < doubt_ends)
            continue;
        decoding_add(decoding, cylinder, 0, (struct slot){.id = id},
                     hr_span_of(data, hr_data_size(id)));
        if (id.flags & HR_BAD_DATA)
            doubt_ends = end;
        else if (end)
            at = end;
    }
    free(bits.items);
}

void laser_flux_encode(const struct track *track, struct hr_writer *times)
{
    struct hr_writer bytes = buffer_new();
    for (unsigned i = 0; i < track->count; i++)
        hr_laser_put_sector(&bytes, &track->sectors[i]);
    hr_put_u8(&bytes, HR_LASER_GAP_BYTE);

    hr_put_u32(times, BIT_TIME);
    for (size_t bit = 0; bit < 8 * bytes.size; bit++) {
        bool one = bytes.data[bit / 8] << bit % 8 & 0x80;
        if (one)
            hr_put_u32(times, PULSE_TIME);
        hr_put_u32(times, one ? BIT_TIME - PULSE_TIME : BIT_TIME);
    }
    buffer_free(&bytes);
}
