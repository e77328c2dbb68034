#include "opening.h"

#include "board/log.h"

static bool is_by_drive(enum open_method method)
{
    return method == OPEN_DRIVE || method == OPEN_FOLLOW;
}

static enum hr_mode mode_of(enum open_method method)
{
    if (method == OPEN_RESCUE)
        return HR_MODE_SCRATCH;
    return method == OPEN_DRIVE || method == OPEN_RESUME ? HR_MODE_WRITE : HR_MODE_READ;
}

struct hr_open opening_request(struct drive_mount *mount)
{
    struct ram_disk *disk = mount->disk;
    if (mount->method == OPEN_UNDECIDED)
        mount->method =
            disk->queue.count > 0 || ram_disk_is_in_use(disk) ? OPEN_RESUME : OPEN_DRIVE;

    struct hr_open open = {.mode = (uint8_t)mode_of(mount->method), .unit = (uint8_t)disk->unit};
    disk->swap_due = !is_by_drive(mount->method);
    if (disk->swap_due) {
        open.disk = disk->number;
        open.revision = disk->revision;
        open.epoch = disk->epoch;
    }
    if (mount->method == OPEN_RESCUE && mount->epoch) {
        open.mode = HR_MODE_RESCUE;
        open.name = hr_span_of(disk->name, disk->name_size);
        open.system = HR_LASER;
        open.cylinders = HR_LASER_TRACKS;
        open.heads = 1;
    }
    return open;
}

static void go_online(struct drive_mount *mount, bool protected)
{
    mount->phase = MOUNT_OPEN;
    mount->failing &= mount->disk->queue.count > 0;
    mount->disk->online = true;
    ram_disk_protect(mount->disk, protected);
}

static bool is_laser_disk(const struct hr_info *info)
{
    return info->system == HR_LASER;
}

static const char *access_text(const struct drive_mount *mount, const struct hr_info *info)
{
    if (!is_laser_disk(info))
        return "protected, as it is not a Laser disk";
    if (info->flags & HR_PROTECTED)
        return "protected";
    if (mount->method == OPEN_FOLLOW)
        return mount->was_busy ? "protected while it has another writer" : "protected by the token";
    return "writable";
}

static void insert(struct drive_mount *mount, const struct hr_info *info)
{
    struct ram_disk *disk = mount->disk;
    log_line("drive %u: \"%.*s\" is %s", disk->unit, SPAN_TEXT(info->name),
             access_text(mount, info));
    if (info->disk != disk->number || info->revision != disk->revision ||
        mount->epoch != disk->epoch)
        disk->loaded = 0;
    /* The writer may have left between the two requests, and then no event will say so. */
    if (mount->method == OPEN_FOLLOW && mount->was_busy && !(info->flags & HR_HAS_WRITER))
        disk->swap_due = true;
}

/* The scratch copy lacks what the writes were made on, so it gets every track that is in RAM. */
static void queue_all_tracks(struct ram_disk *disk)
{
    for (unsigned cylinder = 0; cylinder < HR_LASER_TRACKS; cylinder++) {
        if (disk->loaded & TRACK_BIT(cylinder))
            queue_add(&disk->queue, &(struct dd20_change){DD20_FORMAT, .cylinder = cylinder});
    }
}

static void take_handle(struct drive_mount *mount, const struct frame *reply)
{
    struct ram_disk *disk = mount->disk;
    struct hr_reader reader = hr_reader_at(reply->payload, 0);
    struct hr_info info = hr_get_info(&reader);
    mount->handle = reply->header.handle;
    mount->read_only = mode_of(mount->method) == HR_MODE_READ || !is_laser_disk(&info);
    bool protected = mount->read_only || info.flags & HR_PROTECTED;

    if (mount->method == OPEN_RESCUE) {
        if (info.revision != disk->revision)
            queue_all_tracks(disk);
        mount->phase = MOUNT_OPEN;
    } else if (disk->queue.count > 0 && mount->method != OPEN_RESUME) {
        mount_reopen(mount, OPEN_RESUME); /* a track of the disk in RAM was formatted meanwhile */
    } else if (disk->queue.count > 0 && protected) {
        mount_reopen(mount, OPEN_RESCUE);
    } else if (mount->method == OPEN_DRIVE && !is_laser_disk(&info)) {
        mount->was_busy = false;
        mount_reopen(mount, OPEN_FOLLOW); /* so that its own computer may write */
    } else {
        if (is_by_drive(mount->method))
            insert(mount, &info);
        ram_disk_identify(disk, &info, mount->epoch);
        if (mount->method != OPEN_PIN)
            disk->revision = info.revision;
        go_online(mount, protected);
    }
}

static void eject(struct drive_mount *mount)
{
    if (mount->disk->queue.count > 0) {
        mount_reopen(mount, OPEN_RESUME);
        return;
    }
    log_line("drive %u: empty", mount->disk->unit);
    mount->disk->number = 0;
    go_online(mount, true);
}

static bool is_permanent(unsigned status)
{
    return status == HR_STALE || status == HR_BUSY || status == HR_NO_DISK ||
           status == HR_WRITE_PROTECTED || status == HR_DENIED;
}

void opening_reply(struct drive_mount *mount, const struct frame *reply, uint64_t now)
{
    unsigned status = reply->header.status;
    if (status == HR_OK) {
        take_handle(mount, reply);
    } else if (is_by_drive(mount->method) && status == HR_NO_DISK) {
        eject(mount);
    } else if (mount->method == OPEN_DRIVE && is_permanent(status)) {
        mount->was_busy = status == HR_BUSY;
        mount_reopen(mount, OPEN_FOLLOW);
    } else if (mount->method == OPEN_RESUME && is_permanent(status)) {
        mount_reopen(mount, mount->disk->queue.count > 0 ? OPEN_RESCUE : OPEN_PIN);
    } else if (mount->method == OPEN_PIN) {
        mount_reopen(mount, OPEN_DRIVE);
    } else {
        mount_fail(mount, reply, now);
    }
}
