#include "events.h"

enum {
    RESCUED_BIT = 1 << 0 /* the server's kinds count from 1 */
};

static bool disk_follows(const struct hubring_disk *disk)
{
    return disk->mode == HR_MODE_READ && disk->start == 0;
}

static void raise_event(struct hubring_disk *disk, enum hr_event_kind kind)
{
    disk->events |= 1U << kind;
}

void note_stale(struct hubring_disk *disk)
{
    disk->stale = true;
    raise_event(disk, HR_EVENT_REPLACED);
}

/* What waited was about the disk that was left behind. */
void note_rescue(struct hubring_disk *disk)
{
    disk->stale = false;
    disk->events = RESCUED_BIT;
}

void note_missed(struct hubring_disk *disk, const struct hr_info *info)
{
    const struct hubring_info *seen = &disk->seen.info;
    bool awaits_free = seen->flags & HR_HAS_WRITER || disk->client->met_busy;
    if ((seen->flags ^ info->flags) & HR_PROTECTED)
        raise_event(disk, HR_EVENT_PROTECT);
    if (disk_follows(disk) && seen->revision != info->revision)
        raise_event(disk, HR_EVENT_CHANGED);
    if (disk_follows(disk) && awaits_free && !(info->flags & HR_HAS_WRITER))
        raise_event(disk, HR_EVENT_FREE);
    store_info(disk->client, &disk->seen, info);
}

void note_event(struct hubring *client, uint16_t handle, struct hr_event event)
{
    if (event.kind == HR_EVENT_DRIVE) {
        client->drives[event.unit].swapped = true;
        return;
    }
    struct hubring_disk *disk = client->disks;
    while (disk && disk->handle != handle)
        disk = disk->next;
    if (!disk || !handle || event.kind < HR_EVENT_CHANGED || event.kind > HR_EVENT_FREE)
        return;

    disk->seen.info.flags = event.flags;
    /* A writer keeps the revision that its own changes build on. */
    if (event.kind == HR_EVENT_CHANGED && disk_follows(disk))
        disk->seen.info.revision = event.revision;
    if (event.kind == HR_EVENT_REPLACED)
        note_stale(disk);
    else
        raise_event(disk, event.kind);
}

bool take_waiting_event(struct hubring *client, struct hubring_event *event)
{
    for (struct hubring_disk *disk = client->disks; disk; disk = disk->next) {
        if (!disk->events)
            continue;
        unsigned bit = (unsigned)__builtin_ctz(disk->events);
        disk->events &= ~(1U << bit);
        *event = (struct hubring_event){.kind = bit ? bit : HUBRING_EVENT_RESCUED, .disk = disk};
        if (bit == 0) {
            event->without_base = disk->without_base;
            disk->without_base = false;
        }
        return true;
    }
    for (unsigned unit = 0; unit < UNIT_COUNT; unit++) {
        if (!client->drives[unit].swapped)
            continue;
        client->drives[unit].swapped = false;
        *event = (struct hubring_event){.kind = HUBRING_EVENT_DRIVE, .unit = unit};
        return true;
    }
    return false;
}
