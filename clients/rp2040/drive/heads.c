#include "heads.h"

#include "cable/edges.h"
#include "cable/lines.h"
#include "cable/pulses.h"

void heads_start(struct heads *heads, struct ram_disk disks[DRIVES])
{
    heads->disks = disks;
    pulses_start();
    edges_start();
    lines_start();
}

static void take_edges(struct heads *heads, unsigned mark)
{
    struct dd20 *drive = heads->unit ? &heads->drives[heads->unit - 1] : NULL;
    for (uint32_t interval; edges_next(mark, &interval);) {
        if (drive && drive->writing)
            dd20_write_edge(drive, interval);
    }
}

/* The interrupt has stopped the pulses before, but a sector may have been started since. */
static void stop_sector(struct dd20 *drive, struct ram_disk *disk)
{
    pulses_stop();
    dd20_end_sector(drive);
    disk->mounted.under_head = drive->writing;
}

static void follow(struct dd20 *drive, struct ram_disk *disk, const struct lines *lines)
{
    bool selected = lines->unit == disk->mounted.unit;
    bool writing = selected && lines->writing;
    if (drive->writing && !writing) {
        struct dd20_change change = dd20_end_write(drive);
        ram_disk_change(disk, &change);
        disk->mounted.under_head = false;
    }
    if (selected != disk->selected) {
        ram_disk_select(disk, selected);
        stop_sector(drive, disk);
    }
    if (selected && dd20_step(drive, lines->phases)) {
        disk->cylinder = dd20_cylinder(drive);
        stop_sector(drive, disk);
    }
    if (writing && !drive->writing) {
        dd20_begin_write(drive, lines->position);
        stop_sector(drive, disk);
    }
}

static void turn(struct dd20 *drive, struct ram_disk *disk)
{
    /*
     * In this order. A write that has just begun stops the pulses, which then want a sector too,
     * and to turn now would give that write to the next one.
     */
    if (drive->writing || !pulses_want_sector() || lines_have_changed())
        return;
    const struct dd20_track *track = ram_disk_turn(disk);
    disk->mounted.under_head = track != NULL;
    if (!track) {
        dd20_end_sector(drive);
        return;
    }
    uint8_t sector[HR_LASER_SECTOR_SIZE];
    dd20_next_sector(drive, track, sector);
    pulses_send(sector);
}

void heads_poll(struct heads *heads)
{
    struct lines lines;
    while (lines_next(&lines)) {
        take_edges(heads, lines.mark);
        heads->unit = lines.unit;
        for (int i = 0; i < DRIVES; i++)
            follow(&heads->drives[i], &heads->disks[i], &lines);
    }
    take_edges(heads, lines.mark);
    if (heads->unit)
        turn(&heads->drives[heads->unit - 1], &heads->disks[heads->unit - 1]);
    for (int i = 0; i < DRIVES; i++)
        lines_protect(heads->disks[i].mounted.unit, heads->disks[i].mounted.protected);
}
