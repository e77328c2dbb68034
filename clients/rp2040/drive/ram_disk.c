#include "ram_disk.h"

#include "board/log.h"

enum {
    /*
     * Some programs never deselect the drive, so a command also counts as over after 5 s with no
     * write. Counting sectors leaves out the time for which the computer was held back.
     */
    IDLE_SECTORS = 8 * HR_LASER_SECTORS,
};

void ram_disk_select(struct ram_disk *disk, bool selected)
{
    disk->selected = selected;
    disk->touched = false;
    disk->idle_sectors = 0;
    disk->may_write = selected && !disk->mounted.protected;
}

void disk_protect(struct mounted_disk *disk, bool protected)
{
    struct ram_disk *ram = ram_disk_of(disk);
    ram->mounted.protected = protected;
    ram->may_write |= ram->selected && !protected;
}

bool disk_is_in_use(const struct mounted_disk *disk)
{
    const struct ram_disk *ram = (const struct ram_disk *)disk;
    return ram->mounted.number && ram->touched && ram->idle_sectors < IDLE_SECTORS;
}

const struct dd20_track *ram_disk_turn(struct ram_disk *disk)
{
    static struct dd20_track unformatted;
    if (!disk->mounted.online || (disk->mounted.swap_due && !disk_is_in_use(&disk->mounted)))
        return NULL;
    if (!disk->mounted.number)
        return &unformatted;
    if (!(disk->loaded & TRACK_BIT(disk->cylinder)) ||
        !queue_admits_write(&disk->queue, disk->cylinder))
        return NULL;
    disk->touched = true;
    if (disk->idle_sectors < IDLE_SECTORS)
        disk->idle_sectors++;
    return &disk->tracks[disk->cylinder];
}

/* Why a change cannot go to the server, or NULL. */
static const char *why_unsent(const struct ram_disk *disk, const struct dd20_change *change)
{
    if (!disk->mounted.number)
        return "the drive is empty";
    if (!disk->may_write)
        return "the disk is protected";
    if (change->kind == DD20_STRAY)
        return "it belongs to no sector";
    return change->kind == DD20_SPOILED ? "it is cut short or has a bad checksum" : NULL;
}

void ram_disk_change(struct ram_disk *disk, const struct dd20_change *change)
{
    if (change->kind == DD20_NOTHING)
        return;
    if (disk->mounted.number && disk->may_write) {
        disk->touched = true;
        disk->idle_sectors = 0;
        dd20_apply(change, &disk->tracks[change->cylinder]);
    }
    const char *why = why_unsent(disk, change);
    if (why) {
        log_line("drive %u: a write on track %u is not sent: %s", disk->mounted.unit,
                 change->cylinder, why);
        return;
    }
    if (change->kind == DD20_FORMAT)
        disk->loaded |= TRACK_BIT(change->cylinder);
    queue_add(&disk->queue, change);
}
