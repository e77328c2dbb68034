#include "cable.h"

#include "server.h"
#include "shugart/drive/head.h"

#define CELL (2 * US)
#define SLOT (MFM_CELLS * CELL)
#define POLL_PERIOD (2 * MS)
#define POLL_AFTER_CHANGE (200 * US)

enum {
    RING_SLOTS = 512,
    STAMP_TICK = 64,
};

static struct head head;
static struct connector connector;
static unsigned inputs, indexes;
static uint64_t now, poll_at, slot_end, stood_still, last_write_tick;
static uint32_t ring[RING_SLOTS], added, played;
static uint16_t cells; /* that are yet to pass, of the present slot */
static bool at_index;

void cable_start(uint16_t port)
{
    head_start(&head);
    server_start(port, (struct mounted_disk *[]){&head.units[0].mounted, &head.units[1].mounted});
}

static void poll(void)
{
    head_poll(&head, played, server_is_connected(), now / MS);
    while (added - played < RING_SLOTS && head_play(&head, &ring[added % RING_SLOTS]))
        added++;
    for (int i = 0; i < DRIVES; i++)
        connector_show(&connector, &head.units[i]);
    server_poll(now / MS);
    poll_at = now + POLL_PERIOD;
}

static void begin_slot(void)
{
    now = slot_end;
    slot_end += SLOT;
    if (now >= poll_at)
        poll();
    bool selected = cable_outputs() & OUT_SELECTED;
    cells = 0;
    if (played == added) {
        stood_still += selected && inputs & IN_MOTOR ? SLOT : 0;
        return;
    }
    uint32_t slot = ring[played++ % RING_SLOTS];
    cells = selected ? (uint16_t)slot : 0;
    indexes += selected && slot & SLOT_INDEX && !at_index;
    at_index = slot & SLOT_INDEX;
}

uint64_t cable_now(void)
{
    return now;
}

void cable_pass_to(uint64_t time)
{
    while (slot_end <= time)
        begin_slot();
    now = time > now ? time : now;
}

static void sense(bool stepped)
{
    if (!connector_sense(&connector, inputs, stepped))
        return;
    if (connector.lines.cut) {
        added = played;
        cells = 0;
    }
    head_follow(&head, connector.lines, played);
    if (poll_at > now + POLL_AFTER_CHANGE)
        poll_at = now + POLL_AFTER_CHANGE;
}

void cable_set(unsigned mask, unsigned active)
{
    inputs = (inputs & ~mask) | active;
    sense(false);
}

void cable_step(void)
{
    sense(true);
}

unsigned cable_outputs(void)
{
    return connector_outputs(&connector);
}

unsigned cable_indexes(void)
{
    return indexes;
}

uint64_t cable_stood_still(void)
{
    return stood_still;
}

unsigned cable_unsaved(void)
{
    return head.units[0].queue.counts.count + head.units[1].queue.counts.count;
}

bool cable_read_pulse(void)
{
    while (cells) {
        unsigned bit = 31 - (unsigned)__builtin_clz(cells);
        uint64_t time = slot_end - (bit + 1) * CELL;
        cells &= (uint16_t) ~(1U << bit);
        if (time >= now) {
            now = time;
            return true;
        }
    }
    begin_slot();
    return false;
}

void cable_write_pulse(uint64_t time)
{
    cable_pass_to(time);
    uint64_t tick = time / STAMP_TICK;
    head_take_pulse(&head, (uint16_t)(tick - last_write_tick) * (uint32_t)STAMP_TICK);
    last_write_tick = tick;
}
