#include "ram_disk.h"

#include <string.h>

#include "board/log.h"

enum {
    /*
     * Some programs never deselect the drive, so a command also counts as over after 5 s with no
     * write. Counting sectors leaves out the time for which the computer was held back.
     */
    IDLE_SECTORS = 8 * HR_LASER_SECTORS,
};

void ram_disk_identify(struct ram_disk *disk, const struct hr_info *info, uint64_t epoch)
{
    disk->number = info->disk;
    disk->epoch = epoch;
    disk->name_size = (uint8_t)info->name.size;
    if (disk->name_size)
        memcpy(disk->name, info->name.data, disk->name_size);
}

void ram_disk_select(struct ram_disk *disk, bool selected)
{
    disk->selected = selected;
    disk->touched = false;
    disk->idle_sectors = 0;
    disk->may_write = selected && !disk->protected;
}

void ram_disk_protect(struct ram_disk *disk, bool protected)
{
    disk->protected = protected;
    disk->may_write |= disk->selected && !protected;
}

bool ram_disk_is_in_use(const struct ram_disk *disk)
{
    return disk->number && disk->touched && disk->idle_sectors < IDLE_SECTORS;
}

const struct dd20_track *ram_disk_turn(struct ram_disk *disk)
{
    static struct dd20_track unformatted;
    if (!disk->online || (disk->swap_due && !ram_disk_is_in_use(disk)))
        return NULL;
    if (!disk->number)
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
    if (!disk->number)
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
    if (disk->number && disk->may_write) {
        disk->touched = true;
        disk->idle_sectors = 0;
        dd20_apply(change, &disk->tracks[change->cylinder]);
    }
    const char *why = why_unsent(disk, change);
    if (why) {
        log_line("drive %u: a write on track %u is not sent: %s", disk->unit, change->cylinder,
                 why);
        return;
    }
    if (change->kind == DD20_FORMAT)
        disk->loaded |= TRACK_BIT(change->cylinder);
    queue_add(&disk->queue, change);
}
