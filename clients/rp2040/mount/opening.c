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
    struct mounted_disk *disk = mount->disk;
    if (mount->method == OPEN_UNDECIDED)
        mount->method = disk->queue->count > 0 || disk_is_in_use(disk) ? OPEN_RESUME : OPEN_DRIVE;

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
        open.system = disk->system;
        open.cylinders = disk->cylinders;
        open.heads = disk->heads;
    }
    return open;
}

static void go_online(struct drive_mount *mount, bool protected)
{
    mount->phase = MOUNT_OPEN;
    mount->failing &= mount->disk->queue->count > 0;
    mount->disk->online = true;
    disk_protect(mount->disk, protected);
}

static const char *access_text(const struct drive_mount *mount, const struct hr_info *info)
{
    if (!disk_takes_system(info->system))
        return "protected, as it is not a Laser disk";
    if (info->flags & HR_PROTECTED)
        return "protected";
    if (mount->method != OPEN_FOLLOW)
        return "writable";
    if (mount->refusal == HR_WRITE_PROTECTED)
        return "protected until it is inserted again, as it was evicted";
    return mount->refusal == HR_BUSY ? "protected while it has another writer"
                                     : "protected by the token";
}

static void insert(struct drive_mount *mount, const struct hr_info *info)
{
    struct mounted_disk *disk = mount->disk;
    log_line("drive %u: \"%.*s\" is %s", disk->unit, SPAN_TEXT(info->name),
             access_text(mount, info));
    if (info->disk != disk->number || info->revision != disk->revision ||
        mount->epoch != disk->epoch)
        disk_forget_tracks(disk);
    /* The writer may have left between the two requests, and then no event will say so. */
    if (mount->method == OPEN_FOLLOW && mount->refusal == HR_BUSY && !(info->flags & HR_HAS_WRITER))
        disk->swap_due = true;
}

static void take_handle(struct drive_mount *mount, const struct frame *reply)
{
    struct mounted_disk *disk = mount->disk;
    struct hr_reader reader = hr_reader_at(reply->payload, 0);
    struct hr_info info = hr_get_info(&reader);
    mount->handle = reply->header.handle;
    mount->read_only = mode_of(mount->method) == HR_MODE_READ || !disk_takes_system(info.system);
    bool protected = mount->read_only || info.flags & HR_PROTECTED;

    if (mount->method == OPEN_RESCUE) {
        /* A scratch copy that lacks what the writes were made on gets all that is in RAM. */
        if (info.revision != disk->revision)
            disk_queue_all_tracks(disk);
        mount->phase = MOUNT_OPEN;
    } else if (disk->queue->count > 0 && mount->method != OPEN_RESUME) {
        mount_reopen(mount, OPEN_RESUME); /* a track of the disk in RAM was formatted meanwhile */
    } else if (disk->queue->count > 0 && protected) {
        mount_reopen(mount, OPEN_RESCUE);
    } else if (mount->method == OPEN_DRIVE && !disk_takes_system(info.system)) {
        mount->refusal = HR_OK;
        mount_reopen(mount, OPEN_FOLLOW); /* a server of version 1.0.0 does not refuse it */
    } else {
        if (is_by_drive(mount->method))
            insert(mount, &info);
        mount_identify(mount, &info);
        if (mount->method != OPEN_PIN)
            disk->revision = info.revision;
        go_online(mount, protected);
    }
}

static void eject(struct drive_mount *mount, const struct frame *reply)
{
    if (mount->disk->queue->count > 0) {
        mount_reopen(mount, OPEN_RESUME);
        return;
    }
    mount->disk->unfit = reply->header.status == HR_BAD_IMAGE;
    if (mount->disk->unfit)
        log_line("drive %u: %.*s", mount->disk->unit, SPAN_TEXT(reply->payload));
    else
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
    } else if (is_by_drive(mount->method) && (status == HR_NO_DISK || status == HR_BAD_IMAGE)) {
        eject(mount, reply);
    } else if (mount->method == OPEN_DRIVE && is_permanent(status)) {
        mount->refusal = (uint8_t)status;
        mount_reopen(mount, OPEN_FOLLOW);
    } else if (mount->method == OPEN_RESUME && is_permanent(status)) {
        mount_reopen(mount, mount->disk->queue->count > 0 ? OPEN_RESCUE : OPEN_PIN);
    } else if (mount->method == OPEN_PIN) {
        mount_reopen(mount, OPEN_DRIVE);
    } else {
        mount_fail(mount, reply, now);
    }
}
