#include "dd20_clocked.h"

#define SECOND UINT64_C(1000000000)

enum {
    CELLS = HR_LASER_SECTOR_SIZE * 8,
    REVOLUTION = HR_LASER_SECTORS * CELLS * DD20_CELL,
};

void dd20_clocked_init(struct dd20_clocked *clocked, uint32_t hertz, struct dd20_host host)
{
    *clocked = (struct dd20_clocked){.host = host, .hertz = hertz};
}

static void stop_sending(struct dd20_clocked *clocked)
{
    clocked->sending = false;
    dd20_end_sector(&clocked->drive);
}

static void begin_cell(struct dd20_clocked *clocked, unsigned cell, uint64_t start)
{
    clocked->cell = cell;
    clocked->cell_start = start;
    clocked->data_pulse_due = clocked->bytes[cell / 8] & 0x80U >> cell % 8;
    clocked->pulses++;
}

static void begin_sector(struct dd20_clocked *clocked, uint64_t start)
{
    stop_sending(clocked);
    if (!clocked->lines.selected || clocked->drive.writing)
        return;
    const struct dd20_track *track =
        clocked->host.track(clocked->host.context, dd20_cylinder(&clocked->drive));
    if (!track)
        return;
    dd20_next_sector(&clocked->drive, track, clocked->bytes);
    clocked->sending = true;
    begin_cell(clocked, 0, start);
}

static void turn_until(struct dd20_clocked *clocked, uint64_t time)
{
    while (clocked->sending) {
        if (clocked->data_pulse_due && time >= clocked->cell_start + DD20_DATA_PULSE) {
            clocked->data_pulse_due = false;
            clocked->pulses++;
        }
        uint64_t next = clocked->cell_start + DD20_CELL;
        if (time < next)
            return;
        if (clocked->cell + 1 < CELLS)
            begin_cell(clocked, clocked->cell + 1, next);
        else
            begin_sector(clocked, next);
    }
}

static void advance(struct dd20_clocked *clocked, uint64_t now)
{
    uint64_t time = now / clocked->hertz * SECOND + now % clocked->hertz * SECOND / clocked->hertz;
    if (time < clocked->time || time - clocked->time > REVOLUTION)
        stop_sending(clocked); /* nobody was listening, so any sector will do next */
    clocked->time = time;
    turn_until(clocked, time);
}

unsigned dd20_clocked_pulses(struct dd20_clocked *clocked, uint64_t now)
{
    advance(clocked, now);
    if (!clocked->sending)
        begin_sector(clocked, clocked->time);
    unsigned pulses = clocked->pulses;
    clocked->pulses = 0;
    return pulses;
}

static void take_edge(struct dd20_clocked *clocked)
{
    uint64_t interval = clocked->time - clocked->last_edge;
    clocked->last_edge = clocked->time;
    dd20_write_edge(&clocked->drive, interval < UINT32_MAX ? (uint32_t)interval : UINT32_MAX);
}

static void end_write(struct dd20_clocked *clocked)
{
    struct dd20_change change = dd20_end_write(&clocked->drive);
    if (change.kind != DD20_NOTHING)
        clocked->host.changed(clocked->host.context, &change);
}

void dd20_clocked_set(struct dd20_clocked *clocked, uint64_t now, struct dd20_lines lines)
{
    advance(clocked, now);
    bool edge = lines.write_data != clocked->lines.write_data;
    bool writing = lines.selected && lines.write_request;
    clocked->lines = lines;

    if (writing && !clocked->drive.writing) {
        dd20_begin_write(&clocked->drive, clocked->cell / 8);
        stop_sending(clocked);
    }
    if (writing && edge)
        take_edge(clocked);
    if (!writing && clocked->drive.writing)
        end_write(clocked);
    if (!lines.selected || dd20_step(&clocked->drive, lines.phases))
        stop_sending(clocked);
}
