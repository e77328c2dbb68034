#include "mount_state.h"

#include "board/board.h"
#include "board/log.h"

enum {
    RETRY_PAUSE = 2 * SECOND
};

void mount_reopen(struct drive_mount *mount, enum open_method method)
{
    mount->phase = MOUNT_CLOSED;
    mount->method = method;
    mount->attempt++;
    mount->replaced = false;
    mount->requested = 0;
    mount->requests = 0;
    mount->disk->online = false;
    queue_rewind(&mount->disk->queue);
}

void mount_fail(struct drive_mount *mount, const struct frame *reply, uint64_t now)
{
    log_line("drive %u: %s: %.*s", mount->disk->unit, hr_status_name(reply->header.status),
             SPAN_TEXT(reply->payload));
    mount->failing = true;
    mount->open_at = now + RETRY_PAUSE;
    mount_reopen(mount, OPEN_UNDECIDED);
}
