#include "mount.h"

#include "board/board.h"
#include "board/log.h"
#include "opening.h"

enum {
    /* Gives whoever evicted the bridge time to take the disk, and slows two bridges of one name. */
    REPLACED_PAUSE = SECOND / 4,
};

void mount_start(struct drive_mount *mount, struct mounted_disk *disk, unsigned unit)
{
    *mount = (struct drive_mount){.disk = disk};
    disk->unit = unit;
    disk->protected = true;
}

void mount_lose_link(struct drive_mount *mount)
{
    mount->handle = 0;
    mount->has_reported = false;
    mount_reopen(mount, OPEN_UNDECIDED);
}

/* Requests */

/* The low byte of a tag is free for a track's number. */
static uint32_t tag_of(const struct drive_mount *mount)
{
    return (uint32_t)mount->attempt << 16 | mount->disk->unit << 8;
}

static struct hr_header header_of(const struct drive_mount *mount)
{
    return (struct hr_header){.handle = mount->handle, .tag = tag_of(mount)};
}

static struct hr_writer *begin(const struct drive_mount *mount, struct link *link, enum hr_op op)
{
    struct hr_header header = header_of(mount);
    header.op = (uint8_t)op;
    return link_begin(link, header);
}

/* With a tag of 0 the reply is ignored, which is UNKNOWN_OP from a server of the first release. */
static bool send_state(struct drive_mount *mount, struct link *link)
{
    const struct mounted_disk *disk = mount->disk;
    if (disk->kind == HR_DRIVE_ANY || (mount->has_reported && mount->reported == disk->state))
        return false;
    struct hr_writer *request = link_begin(link, (struct hr_header){.op = HR_DRIVE_STATE});
    hr_put_u8(request, (uint8_t)disk->unit);
    hr_put_u8(request, (uint8_t)disk->kind);
    hr_put_u8(request, (uint8_t)disk->state);
    link_end(link);
    mount->has_reported = true;
    mount->reported = disk->state;
    return true;
}

static bool send_open(struct drive_mount *mount, struct link *link)
{
    if (mount->handle) {
        begin(mount, link, HR_CLOSE);
        link_end(link);
        mount->handle = 0;
    }
    mount->epoch = link->epoch;
    struct hr_open open = opening_request(mount);
    hr_put_open(begin(mount, link, HR_OPEN), &open);
    link_end(link);
    mount->phase = MOUNT_OPENING;
    return true;
}

static bool send_change(struct drive_mount *mount, struct link *link)
{
    disk_send_change(mount->disk, link, header_of(mount));
    return true;
}

/* Scratch writes end with the connection, so the queue keeps them until KEEP has succeeded. */
static bool rescue(struct drive_mount *mount, struct link *link)
{
    const struct queue_counts *queue = mount->disk->queue;
    if (queue->sent < queue->count)
        return send_change(mount, link);
    if (queue->answered < queue->count)
        return false;
    hr_put_str(begin(mount, link, HR_KEEP), hr_span_of_text(""));
    link_end(link);
    mount->phase = MOUNT_KEEPING;
    return true;
}

/* It lets the writes that are on their way be answered first. */
static bool is_due_to_reopen(const struct drive_mount *mount)
{
    const struct mounted_disk *disk = mount->disk;
    if (disk->queue->sent > 0)
        return false;
    if (disk->queue->count > 0)
        return mount->replaced || disk->protected;
    return mount->replaced || (disk->swap_due && !disk_is_in_use(disk) && !disk->under_head);
}

bool mount_poll(struct drive_mount *mount, struct link *link, uint64_t now)
{
    const struct mounted_disk *disk = mount->disk;
    if (!link_can_send(link))
        return false;
    if (send_state(mount, link))
        return true;
    if (mount->phase == MOUNT_OPEN && mount->method == OPEN_RESCUE)
        return rescue(mount, link);
    if (mount->phase == MOUNT_OPEN && is_due_to_reopen(mount))
        mount_reopen(mount, OPEN_UNDECIDED);
    if (mount->phase == MOUNT_CLOSED)
        return now >= mount->open_at && send_open(mount, link);
    if (mount->phase != MOUNT_OPEN || mount->replaced)
        return false;
    if (disk->queue->sent < disk->queue->count && !disk->protected)
        return send_change(mount, link);
    return mount->handle && disk_ask_for_track(mount->disk, link, header_of(mount));
}

/* Replies and events */

static void take_track(struct drive_mount *mount, const struct frame *reply)
{
    struct mounted_disk *disk = mount->disk;
    bool whole = disk_take_track(disk, (uint8_t)reply->header.tag, reply->payload);
    if (whole && mount->method == OPEN_DRIVE)
        log_line("drive %u: all tracks are loaded", disk->unit);
}

/* A write that is sent again may find that a later format has removed or resized its sector. */
static bool missed_its_sector(const struct frame *reply)
{
    unsigned status = reply->header.status;
    return reply->header.op == HR_WRITE &&
           (status == HR_SECTOR_NOT_FOUND || status == HR_BAD_REQUEST);
}

static void take_acknowledgement(struct drive_mount *mount, const struct frame *reply)
{
    struct queue_counts *queue = mount->disk->queue;
    if (queue->answered == queue->sent)
        return;
    if (missed_its_sector(reply))
        disk_miss_sector(mount->disk);
    queue->answered++;
    if (mount->method == OPEN_RESCUE)
        return;
    struct hr_reader reader = hr_reader_at(reply->payload, 0);
    if (!missed_its_sector(reply))
        mount->disk->revision = hr_get_u64(&reader);
    mount->failing = false;
    disk_release(mount->disk);
}

static void take_kept_disk(struct drive_mount *mount, const struct frame *reply)
{
    struct hr_reader reader = hr_reader_at(reply->payload, 0);
    struct hr_info info = hr_get_info(&reader);
    log_line("drive %u: the refused writes are kept as the disk \"%.*s\"", mount->disk->unit,
             SPAN_TEXT(info.name));
    mount_identify(mount, &info);
    mount->disk->revision = info.revision;
    mount->failing = false;
    disk_release(mount->disk);
    mount_reopen(mount, OPEN_UNDECIDED);
}

static void take_reply(struct drive_mount *mount, const struct frame *reply, uint64_t now)
{
    unsigned op = reply->header.op;
    unsigned status = reply->header.status;
    if (op == HR_OPEN)
        opening_reply(mount, reply, now);
    else if (status == HR_STALE || status == HR_WRITE_PROTECTED)
        mount_reopen(mount, OPEN_UNDECIDED);
    else if (status != HR_OK && !missed_its_sector(reply))
        mount_fail(mount, reply, now);
    else if (op == HR_READ_TRACK)
        take_track(mount, reply);
    else if (op == HR_KEEP)
        take_kept_disk(mount, reply);
    else
        take_acknowledgement(mount, reply);
}

static void take_handle_event(struct drive_mount *mount, struct hr_event event, uint64_t now)
{
    struct mounted_disk *disk = mount->disk;
    if (event.kind == HR_EVENT_PROTECT) {
        disk_protect(disk, mount->read_only || event.flags & HR_PROTECTED);
    } else if (event.kind == HR_EVENT_REPLACED) {
        mount->replaced = true;
        mount->open_at = now + REPLACED_PAUSE;
    } else if (event.kind == HR_EVENT_FREE) {
        disk->swap_due |= mount->refusal == HR_BUSY;
    } else if (event.kind == HR_EVENT_CHANGED && disk->queue->count == 0) {
        disk_forget_tracks(disk);
        disk->revision = event.revision;
    }
}

static void take_event(struct drive_mount *mount, const struct frame *frame, uint64_t now)
{
    struct hr_reader reader = hr_reader_at(frame->payload, 0);
    struct hr_event event = hr_get_event(&reader);
    if (event.kind == HR_EVENT_DRIVE)
        mount->disk->swap_due |= event.unit == mount->disk->unit;
    else if (mount->disk->online && frame->header.handle == mount->handle)
        take_handle_event(mount, event, now);
}

void mount_receive(struct drive_mount *mount, const struct frame *frame, uint64_t now)
{
    if (frame->header.op == HR_EVENT)
        take_event(mount, frame, now);
    else if (frame->header.op != HR_CLOSE && frame->header.tag >> 8 == tag_of(mount) >> 8)
        take_reply(mount, frame, now);
}
