#include "mount_state.h"

#include "board/board.h"
#include "board/log.h"

enum {
    RETRY_PAUSE = 2 * SECOND
};

void mount_reopen(struct mount *mount, enum mount_way way)
{
    mount->phase = MOUNT_CLOSED;
    mount->way = way;
    mount->attempt++;
    mount->replaced = false;
    mount->requested = 0;
    mount->requests = 0;
    mount->disk->online = false;
    queue_rewind(&mount->disk->queue);
}

void mount_fail(struct mount *mount, const struct frame *reply, uint64_t now)
{
    log_line("drive %u: %s: %.*s", mount->disk->unit, hr_status_name(reply->header.status),
             SPAN_TEXT(reply->payload));
    mount->failing = true;
    mount->open_at = now + RETRY_PAUSE;
    mount_reopen(mount, WAY_UNDECIDED);
}
