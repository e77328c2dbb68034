#include "mount_state.h"

#include <string.h>

#include "board/board.h"
#include "board/log.h"

enum {
    RETRY_PAUSE = 2 * SECOND
};

void mount_identify(struct drive_mount *mount, const struct hr_info *info)
{
    struct mounted_disk *disk = mount->disk;
    disk->number = info->disk;
    disk->epoch = mount->epoch;
    disk->system = info->system;
    disk->cylinders = info->cylinders;
    disk->heads = info->heads;
    disk->name_size = (uint8_t)info->name.size;
    if (disk->name_size)
        memcpy(disk->name, info->name.data, disk->name_size);
}

void mount_reopen(struct drive_mount *mount, enum open_method method)
{
    mount->phase = MOUNT_CLOSED;
    mount->method = method;
    mount->attempt++;
    mount->replaced = false;
    mount->disk->online = false;
    disk_rewind(mount->disk);
}

void mount_fail(struct drive_mount *mount, const struct frame *reply, uint64_t now)
{
    log_line("drive %u: %s: %.*s", mount->disk->unit, hr_status_name(reply->header.status),
             SPAN_TEXT(reply->payload));
    mount->failing = true;
    mount->open_at = now + RETRY_PAUSE;
    mount_reopen(mount, OPEN_UNDECIDED);
}
