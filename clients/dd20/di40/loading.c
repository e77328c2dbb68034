#include "loading.h"

#include <stdio.h>
#include <string.h>

#include "notices.h"
#include "writes.h"

enum {
    MOST_HELD = 1024, /* more writes than any one command makes */
};

/* Silence is the only way to hold the DOS back. */
static const struct dd20_track *give_track(void *context, unsigned cylinder)
{
    struct di40_drive *drive = context;
    drive->awaits_track = drive->tracks[cylinder].count == 0;
    return drive->held_count < MOST_HELD ? &drive->tracks[cylinder] : NULL;
}

static void take_change(void *context, const struct dd20_change *change)
{
    writes_take(context, change);
}

void drive_init(struct di40_drive *drive, const struct owner *owner, unsigned unit, uint32_t hertz)
{
    drive->owner = owner;
    drive->unit = unit;
    drive->reload = RELOAD_AT_REST;
    STAILQ_INIT(&drive->held);
    dd20_clocked_init(&drive->dd20, hertz, (struct dd20_host){drive, give_track, take_change});
}

void drive_close(struct di40_drive *drive)
{
    writes_drop(drive);
    (void)hubring_close(drive->disk);
    drive->disk = NULL;
    drive->replaced = false;
    memset(drive->tracks, 0, sizeof drive->tracks);
    dd20_end_sector(&drive->dd20.drive); /* the ID that was passing is not of the next disk */
}

void drive_choose(struct di40_drive *drive, const struct hubring_info *info)
{
    drive->chosen = (struct choice){0};
    if (!info)
        return;
    drive->chosen.number = info->number;
    drive->chosen.epoch = info->epoch;
    snprintf(drive->chosen.name, sizeof drive->chosen.name, "%s", info->name);
}

/* In another library the number means nothing, so there the choice goes by its name. */
static int open_chosen(struct di40_drive *drive, unsigned mode)
{
    struct hubring *client = drive->owner->client;
    struct choice *chosen = &drive->chosen;
    int status = hubring_reopen(client, chosen->epoch, chosen->number, 0, mode, &drive->disk);
    if (status == HUBRING_STALE)
        status = hubring_open(client, chosen->name, mode, &drive->disk);
    if (!status)
        drive_choose(drive, hubring_disk_info(drive->disk));
    return status;
}

static int open_as(struct di40_drive *drive, enum access access)
{
    struct hubring *client = drive->owner->client;
    unsigned mode = access == ACCESS_WRITE ? HUBRING_WRITE | HUBRING_RESCUE : HUBRING_READ;
    (void)hubring_close(drive->disk);
    drive->access = access;
    if (drive->chosen.number)
        return open_chosen(drive, mode);
    return hubring_open_drive(client, drive->unit, mode, &drive->disk);
}

static int open_disk(struct di40_drive *drive)
{
    int status = open_as(drive, ACCESS_WRITE);
    if (status == HUBRING_BUSY)
        status = open_as(drive, ACCESS_BUSY);
    else if (status == HUBRING_DENIED)
        status = open_as(drive, ACCESS_DENIED);
    if (!status && hubring_disk_info(drive->disk)->system != HUBRING_LASER)
        status = open_as(drive, ACCESS_FOREIGN);
    return status;
}

static int load_track(struct di40_drive *drive, unsigned cylinder)
{
    const struct hubring_sector *sectors;
    size_t count;
    int status = hubring_read_track(drive->disk, cylinder, 0, &sectors, &count);
    for (unsigned i = 0; !status && i < count; i++) {
        struct hubring_id id = sectors[i].id;
        struct hr_sector sector = {{id.c, id.h, id.r, id.size, id.flags, id.mark}, sectors[i].data};
        dd20_add_sector(&drive->tracks[cylinder], &sector, i);
    }
    return status;
}

static void want_reload(struct di40_drive *drive, enum reload when)
{
    if (drive->reload < when)
        drive->reload = when;
}

/* No event tells of a chosen disk that leaves the bin, or of a writer that left just after BUSY. */
static bool may_change_unseen(const struct di40_drive *drive)
{
    if (!drive->disk)
        return drive->chosen.number != 0;
    bool has_writer = hubring_disk_info(drive->disk)->flags & HUBRING_HAS_WRITER;
    return drive->access == ACCESS_BUSY && !has_writer;
}

static void load(struct di40_drive *drive)
{
    drive_close(drive);
    int status = open_disk(drive);
    for (unsigned cylinder = 0; !status && cylinder < HR_LASER_TRACKS; cylinder++)
        status = load_track(drive, cylinder);
    if (status)
        drive_close(drive);
    if (status && status != HUBRING_NO_DISK) {
        drive->reload = RELOAD_AT_REST;
        drive_back_off(drive);
        notify_unreadable(drive);
        return;
    }
    drive->reload = may_change_unseen(drive) ? RELOAD_AT_USE : RELOAD_NEVER;
    notify_disk(drive);
}

void drive_refresh(struct di40_drive *drive, bool in_use)
{
    bool due = drive->reload == RELOAD_AT_REST || (drive->reload == RELOAD_AT_USE && in_use);
    if (due && !writes_unsaved(drive) && drive_may_call(drive))
        load(drive);
}

static void take_disk_event(struct di40_drive *drive, const struct hubring_event *event)
{
    const char *name = hubring_disk_info(drive->disk)->name;
    switch (event->kind) {
    case HUBRING_EVENT_CHANGED:
        want_reload(drive, RELOAD_AT_USE);
        break;
    case HUBRING_EVENT_PROTECT:
        notify_disk(drive);
        break;
    case HUBRING_EVENT_FREE:
        want_reload(drive, drive->access == ACCESS_BUSY ? RELOAD_AT_REST : RELOAD_NEVER);
        break;
    case HUBRING_EVENT_REPLACED:
        drive->replaced = true;
        drive->notified_disk[0] = '\0';
        want_reload(drive, RELOAD_AT_USE);
        send_notice(drive->owner, HUBRING_DI40_NOTICE_REPLACED, drive->unit,
                    "\"%s\" was rolled back, changed or taken by someone else", name);
        break;
    case HUBRING_EVENT_RESCUED:
        if (event->without_base)
            writes_hold_whole_disk(drive);
        drive->notified_disk[0] = '\0';
        want_reload(drive, RELOAD_AT_REST);
        send_notice(drive->owner, HUBRING_DI40_NOTICE_RESCUED, drive->unit,
                    "refused writes went to the new disk \"%s\"", name);
        break;
    default:
        break;
    }
}

void drive_take_event(struct di40_drive *drive, const struct hubring_event *event)
{
    if (event->kind == HUBRING_EVENT_DRIVE && event->unit == drive->unit && !drive->chosen.number)
        want_reload(drive, RELOAD_AT_REST);
    if (event->disk && event->disk == drive->disk)
        take_disk_event(drive, event);
}
