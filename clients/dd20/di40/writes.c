#include "writes.h"

#include <stdlib.h>
#include <string.h>

#include "notices.h"

enum extent {
    EXTENT_SECTOR,
    EXTENT_TRACK,
    EXTENT_DISK, /* as the tracks are when it is sent */
};

struct held_write {
    STAILQ_ENTRY(held_write) link;
    enum extent extent;
    struct hubring_address address;
    unsigned count;
    struct dd20_sector sectors[];
};

bool writes_unsaved(const struct di40_drive *drive)
{
    return drive->held_count > 0 || drive->stranded;
}

static void drop_first(struct di40_drive *drive)
{
    struct held_write *first = STAILQ_FIRST(&drive->held);
    STAILQ_REMOVE_HEAD(&drive->held, link);
    free(first);
    drive->held_count--;
    drive->handed_over = false;
}

void writes_drop(struct di40_drive *drive)
{
    while (!STAILQ_EMPTY(&drive->held))
        drop_first(drive);
    drive->stranded = HUBRING_OK;
    drive->notified_held = false;
}

/* Later writes may build on the refused one, so none is sent. The tracks still have them all. */
static void strand(struct di40_drive *drive, int status, const char *cause)
{
    writes_drop(drive);
    drive->stranded = status;
    send_notice(drive->owner, HUBRING_DI40_NOTICE_STRANDED, drive->unit,
                "writes cannot be saved on the server, and are only in memory: %s", cause);
}

static void notify_held(struct di40_drive *drive, const char *cause)
{
    if (!drive->notified_held)
        send_notice(drive->owner, HUBRING_DI40_NOTICE_HELD, drive->unit,
                    "writes are only in memory until the server takes them: %s", cause);
    drive->notified_held = true;
}

static int send_image(const struct di40_drive *drive)
{
    uint8_t *image = malloc(HUBRING_DI40_MAX_IMAGE);
    int status = image ? hubring_put_image(drive->disk, image, drive_image(drive, image))
                       : HUBRING_NO_MEMORY;
    free(image);
    return status;
}

static int send_write(const struct di40_drive *drive, const struct held_write *write)
{
    struct hubring_disk *disk = drive->disk;
    if (write->extent == EXTENT_DISK)
        return send_image(drive);
    if (write->extent == EXTENT_SECTOR)
        return hubring_write(disk, write->address, HR_MARK_KEEP, write->sectors[0].data,
                             HR_LASER_DATA_SIZE);

    struct hubring_sector sectors[DD20_MAX_SECTORS];
    for (unsigned i = 0; i < write->count; i++) {
        const struct dd20_sector *sector = &write->sectors[i];
        sectors[i] = (struct hubring_sector){
            .id = {.c = sector->c, .r = sector->r, .flags = sector->flags, .mark = HR_MARK_DATA},
            .data = sector->data,
            .size = sector->flags & HR_NO_DATA ? 0 : HR_LASER_DATA_SIZE,
        };
    }
    return hubring_format(disk, write->address.cylinder, 0, sectors, write->count);
}

static bool is_transient(int status)
{
    return status == HUBRING_OFFLINE || status == HUBRING_BAD_REPLY || status == HUBRING_IO_ERROR ||
           status == HUBRING_STORAGE_FULL;
}

static int send_first(struct di40_drive *drive)
{
    const char *cause = hubring_message(drive->owner->client); /* which a failure fills in */
    int status = drive->handed_over ? hubring_flush(drive->disk)
                                    : send_write(drive, STAILQ_FIRST(&drive->held));
    if (!status) {
        drop_first(drive);
    } else if (is_transient(status)) {
        drive->handed_over = true;
        drive_back_off(drive);
        notify_held(drive, cause);
    } else {
        strand(drive, status, cause);
    }
    return status;
}

int writes_send(struct di40_drive *drive)
{
    int status = drive->stranded;
    while (!status && !STAILQ_EMPTY(&drive->held))
        status = send_first(drive);
    if (!status && drive->notified_held) {
        drive->notified_held = false;
        send_notice(drive->owner, HUBRING_DI40_NOTICE_SAVED, drive->unit,
                    "the server has every write");
    }
    return status;
}

/* The tracks must have the change already. */
static bool hold(struct di40_drive *drive, const struct dd20_change *change)
{
    const struct dd20_track *track = &drive->tracks[change->cylinder];
    bool formats = change->kind == DD20_FORMAT;
    unsigned count = formats ? track->count : 1;
    struct held_write *write = malloc(sizeof *write + count * sizeof *write->sectors);
    if (!write)
        return false;
    struct hr_address at = change->target.address;
    write->extent = formats ? EXTENT_TRACK : EXTENT_SECTOR;
    write->address = (struct hubring_address){(uint8_t)change->cylinder, 0, at.n, at.by};
    write->count = count;
    memcpy(write->sectors, &track->sectors[formats ? 0 : change->target.index],
           count * sizeof *write->sectors);
    STAILQ_INSERT_TAIL(&drive->held, write, link);
    drive->held_count++;
    return true;
}

void writes_hold_whole_disk(struct di40_drive *drive)
{
    struct held_write *write = calloc(1, sizeof *write);
    if (!write) {
        strand(drive, HUBRING_NO_MEMORY, "out of memory");
        return;
    }
    write->extent = EXTENT_DISK;
    STAILQ_INSERT_TAIL(&drive->held, write, link);
    drive->held_count++;
}

static void ignore(struct di40_drive *drive, unsigned cylinder, const char *why)
{
    if (!drive->notified_ignored)
        send_notice(drive->owner, HUBRING_DI40_NOTICE_IGNORED, drive->unit,
                    "a write to track %u was not stored, as %s", cylinder, why);
    drive->notified_ignored = true;
}

static void store(struct di40_drive *drive, const struct dd20_change *change)
{
    if (!drive->disk)
        strand(drive, HUBRING_NO_DISK, "the disk was taken out");
    else if (!hold(drive, change))
        strand(drive, HUBRING_NO_MEMORY, "out of memory");
    else if (drive_may_call(drive))
        (void)writes_send(drive);
    else
        notify_held(drive, "it cannot be reached");
}

void writes_take(struct di40_drive *drive, const struct dd20_change *change)
{
    if (!drive->may_write) {
        ignore(drive, change->cylinder, "the drive is write-protected");
        return;
    }
    dd20_apply(change, &drive->tracks[change->cylinder]);
    if (change->kind == DD20_STRAY)
        ignore(drive, change->cylinder, "it followed no sector's ID, or held no sector");
    else if (change->kind == DD20_SPOILED)
        ignore(drive, change->cylinder, "it was cut short or had a bad checksum");
    else if (!drive->stranded)
        store(drive, change);
}
