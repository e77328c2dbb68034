/* The ways of opening a disk, and what follows when one is refused. mount.h has the map. */
#include "mount.h"

#include "board/log.h"

static bool is_by_drive(enum mount_way way)
{
    return way == WAY_DRIVE || way == WAY_FOLLOW;
}

static enum hr_mode mode_of(enum mount_way way)
{
    if (way == WAY_RESCUE)
        return HR_MODE_SCRATCH;
    return way == WAY_DRIVE || way == WAY_RESUME ? HR_MODE_WRITE : HR_MODE_READ;
}

struct hr_open opening_request(struct mount *mount)
{
    struct disk *disk = mount->disk;
    if (mount->way == WAY_UNDECIDED)
        mount->way = disk->queue.count > 0 || disk_is_in_use(disk) ? WAY_RESUME : WAY_DRIVE;

    struct hr_open open = {.mode = (uint8_t)mode_of(mount->way), .unit = (uint8_t)disk->unit};
    disk->swap_due = !is_by_drive(mount->way);
    if (disk->swap_due) {
        open.disk = disk->number;
        open.revision = mount->way == WAY_RESCUE && mount->pruned ? 0 : disk->revision;
    }
    return open;
}

static void go_online(struct mount *mount, bool protected)
{
    mount->state = MOUNT_OPEN;
    mount->pruned = false;
    mount->failing &= mount->disk->queue.count > 0;
    mount->disk->online = true;
    disk_protect(mount->disk, protected);
}

static bool suits_a_laser(const struct hr_info *info)
{
    return info->system == HR_LASER || info->system == HR_OTHER;
}

static const char *remark(const struct mount *mount, const struct hr_info *info)
{
    if (!suits_a_laser(info))
        return "protected, as it is not a Laser disk";
    if (info->flags & HR_PROTECTED)
        return "protected";
    if (mount->way == WAY_FOLLOW)
        return mount->was_busy ? "protected while it has another writer" : "protected by the token";
    return "writable";
}

static void insert(struct mount *mount, const struct hr_info *info)
{
    struct disk *disk = mount->disk;
    log_line("drive %u: \"%.*s\" is %s", disk->unit, SPAN_TEXT(info->name), remark(mount, info));
    if (info->disk != disk->number || info->revision != disk->revision)
        disk->loaded = 0;
    disk->number = info->disk;
    /* The writer may have left between the two requests, and then no event will say so. */
    if (mount->way == WAY_FOLLOW && mount->was_busy && !(info->flags & HR_HAS_WRITER))
        disk->swap_due = true;
}

static void take_handle(struct mount *mount, const struct frame *reply)
{
    struct disk *disk = mount->disk;
    struct hr_reader reader = hr_reader_at(reply->payload, 0);
    struct hr_info info = hr_get_info(&reader);
    mount->handle = reply->header.handle;
    mount->read_only = mode_of(mount->way) == HR_MODE_READ || !suits_a_laser(&info);
    bool protected = mount->read_only || info.flags & HR_PROTECTED;

    if (mount->way == WAY_RESCUE) {
        mount->state = MOUNT_OPEN;
    } else if (disk->queue.count > 0 && mount->way != WAY_RESUME) {
        mount_reopen(mount, WAY_RESUME); /* a track of the disk in RAM was formatted meanwhile */
    } else if (disk->queue.count > 0 && protected) {
        mount_reopen(mount, WAY_RESCUE);
    } else {
        if (is_by_drive(mount->way))
            insert(mount, &info);
        if (mount->way != WAY_PIN)
            disk->revision = info.revision;
        go_online(mount, protected);
    }
}

static void eject(struct mount *mount)
{
    if (mount->disk->queue.count > 0) {
        mount_reopen(mount, WAY_RESUME);
        return;
    }
    log_line("drive %u: empty", mount->disk->unit);
    mount->disk->number = 0;
    go_online(mount, true);
}

/* The revision has been pruned, or the whole disk purged. */
static void take_missing_base(struct mount *mount)
{
    struct disk *disk = mount->disk;
    if (!mount->pruned) {
        mount->pruned = true;
        mount_reopen(mount, WAY_RESCUE);
        return;
    }
    log_line("drive %u: the disk was purged, and its unsent writes (%u) go with it", disk->unit,
             disk->queue.count);
    queue_clear(&disk->queue);
    disk->number = 0;
    mount_reopen(mount, WAY_DRIVE);
}

static bool is_for_good(unsigned status)
{
    return status == HR_STALE || status == HR_BUSY || status == HR_NO_DISK ||
           status == HR_WRITE_PROTECTED || status == HR_DENIED;
}

void opening_reply(struct mount *mount, const struct frame *reply, uint64_t now)
{
    unsigned status = reply->header.status;
    if (status == HR_OK) {
        take_handle(mount, reply);
    } else if (is_by_drive(mount->way) && status == HR_NO_DISK) {
        eject(mount);
    } else if (mount->way == WAY_DRIVE && is_for_good(status)) {
        mount->was_busy = status == HR_BUSY;
        mount_reopen(mount, WAY_FOLLOW);
    } else if (mount->way == WAY_RESUME && is_for_good(status)) {
        mount_reopen(mount, mount->disk->queue.count > 0 ? WAY_RESCUE : WAY_PIN);
    } else if (mount->way == WAY_PIN) {
        mount_reopen(mount, WAY_DRIVE);
    } else if (mount->way == WAY_RESCUE && status == HR_NO_DISK) {
        take_missing_base(mount);
    } else {
        mount_fail(mount, reply, now);
    }
}
