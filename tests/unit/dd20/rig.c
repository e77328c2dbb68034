#include "rig.h"

#include <stdlib.h>

enum {
    /* In T-states. */
    POLL = 22,
    SAMPLE = 66,
    CLOCK_TO_DATA = 28,
    DATA_TO_CLOCK = 87,
    TWO_PHASES = 7389,
    ONE_PHASE = 50821,

    TWO_REVOLUTIONS = 2 * DD20_MAX_SECTORS * HR_LASER_SECTOR_SIZE * 8, /* in bits */
};

static const struct dd20_track *give_track(void *context, unsigned cylinder)
{
    struct rig *rig = context;
    assert_in_range(cylinder, 0, HR_LASER_TRACKS - 1);
    return rig->held ? NULL : &rig->tracks[cylinder];
}

static void take_change(void *context, const struct dd20_change *change)
{
    struct rig *rig = context;
    rig->counts[change->kind]++;
    rig->request.size = 0;
    rig->op = dd20_put_change(&rig->request, change);
    assert_in_range(rig->request.size, 0, DD20_MAX_CHANGE);
    dd20_apply(change, &rig->tracks[change->cylinder]);
}

int rig_setup(void **state)
{
    struct rig *rig = *state = calloc(1, sizeof *rig);
    if (!rig)
        return -1;
    struct dice dice = {1};
    for (unsigned c = 0; c < HR_LASER_TRACKS; c++) {
        for (unsigned i = 0; i < HR_LASER_SECTORS; i++) {
            uint8_t data[HR_LASER_DATA_SIZE];
            dice_fill(&dice, data, sizeof data);
            struct hr_sector sector = {{.c = (uint8_t)c, .r = hr_laser_interleave(i)}, data};
            dd20_add_sector(&rig->tracks[c], &sector, i);
        }
    }
    rig->request = buffer_new();
    dd20_clocked_init(&rig->clocked, RIG_HERTZ, (struct dd20_host){rig, give_track, take_change});
    rig_out(rig, 0, LATCH_DRIVE_1 | LATCH_READ | 1);
    return 0;
}

int rig_teardown(void **state)
{
    struct rig *rig = *state;
    buffer_free(&rig->request);
    free(rig);
    return 0;
}

void rig_out(struct rig *rig, unsigned wait, unsigned latch)
{
    rig->now += wait;
    rig->latch = latch;
    struct dd20_lines lines = {
        .phases = latch & LATCH_PHASES,
        .selected = latch & LATCH_DRIVE_1,
        .write_request = !(latch & LATCH_READ),
        .write_data = latch & LATCH_DATA,
    };
    dd20_clocked_set(&rig->clocked, rig->now, lines);
}

void rig_step(struct rig *rig, int tracks)
{
    for (int i = 0; i < 2 * abs(tracks); i++) {
        unsigned from = rig->latch & LATCH_PHASES;
        unsigned to = (tracks > 0 ? from << 1 | from >> 3 : from >> 1 | from << 3) & LATCH_PHASES;
        rig_out(rig, ONE_PHASE, rig->latch | to);
        rig_out(rig, TWO_PHASES, rig->latch & ~from);
    }
}

static bool flip_flop_after(struct rig *rig, unsigned wait)
{
    rig->now += wait;
    rig->flip_flop ^= dd20_clocked_pulses(&rig->clocked, rig->now) & 1;
    return rig->flip_flop;
}

/* Waits for a clock pulse, and then looks whether a second pulse has undone it. */
static unsigned read_bit(struct rig *rig)
{
    for (int polls = 0; !flip_flop_after(rig, POLL); polls++)
        assert_in_range(polls, 0, RIG_HERTZ / POLL);
    bool one = !flip_flop_after(rig, SAMPLE - POLL);
    rig->flip_flop = false;
    return one;
}

static unsigned read_byte(struct rig *rig)
{
    unsigned byte = 0;
    for (int i = 0; i < 8; i++)
        byte = byte << 1 | read_bit(rig);
    return byte;
}

static bool find_bits(struct rig *rig, uint64_t wanted, uint64_t mask)
{
    uint64_t bits = 0;
    for (int i = 0; i < TWO_REVOLUTIONS; i++) {
        bits = bits << 1 | read_bit(rig);
        if ((bits & mask) == wanted)
            return true;
    }
    return false;
}

bool rig_find(struct rig *rig, unsigned c, unsigned r)
{
    return find_bits(rig, UINT64_C(0xFEE718C3000000) | c << 16 | r << 8 | (c + r), UINT64_MAX);
}

bool rig_read_data(struct rig *rig, uint8_t data[HR_LASER_DATA_SIZE])
{
    assert_true(find_bits(rig, UINT64_C(0x8000C318E7FE), UINT64_C(0xFFFFFFFFFFFF)));
    unsigned sum = 0;
    for (int i = 0; i < HR_LASER_DATA_SIZE; i++) {
        data[i] = (uint8_t)read_byte(rig);
        sum += data[i];
    }
    unsigned stored = read_byte(rig);
    stored |= read_byte(rig) << 8;
    read_bit(rig); /* the DOS waits for one more clock */
    return stored == sum;
}

void rig_write(struct rig *rig, struct hr_span bytes)
{
    rig_out(rig, DATA_TO_CLOCK, rig->latch & ~(unsigned)LATCH_READ);
    for (size_t i = 0; i < bytes.size * 8; i++) {
        rig_out(rig, DATA_TO_CLOCK, rig->latch ^ LATCH_DATA);
        bool one = bytes.data[i / 8] & 0x80U >> i % 8;
        rig_out(rig, CLOCK_TO_DATA, one ? rig->latch ^ LATCH_DATA : rig->latch);
    }
    rig_out(rig, DATA_TO_CLOCK, rig->latch | LATCH_READ);
}
