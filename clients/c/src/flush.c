#include "flush.h"

#include <stdlib.h>
#include <string.h>

#include "change_list.h"
#include "events.h"
#include "reconnect.h"
#include "reopen.h"

static void note_refusal(struct hubring_disk *disk, int status)
{
    disk->refusal = status;
    memcpy(disk->refusal_message, disk->client->message, sizeof disk->refusal_message);
}

/*
 * A change that is faulty in itself is left out. If all are, nothing is worth a new disk.
 * After a KEEP that was not answered, the copy must be the same again, or it would be a second
 * disk.
 */
static int fill_scratch(struct hubring_disk *disk, uint16_t scratch)
{
    uint64_t revision;
    size_t count = 0, limit = disk->rescue_count ? disk->rescue_count : SIZE_MAX;
    for (struct change_request **at = &disk->held; *at && count < limit;) {
        int status = send_change(disk->client, scratch, *at, &revision);
        if (is_transient(status))
            return status;
        if (status == HUBRING_TOO_LARGE && (*at)->op != HR_PUT_IMAGE)
            return HUBRING_IO_ERROR; /* the server is short of memory */
        if (status) {
            note_refusal(disk, status);
            changes_drop_first(at);
        } else {
            at = &(*at)->next;
            count++;
        }
    }
    disk->rescue_count = count;
    return HUBRING_OK;
}

static int move_to_new_disk(struct hubring_disk *disk, uint16_t scratch, bool without_base)
{
    static const uint8_t no_name[] = {0};
    struct outgoing keep = {HR_KEEP, scratch, hr_span_of(no_name, sizeof no_name)};
    struct incoming reply;
    int status = client_ask(disk->client, keep, &reply);
    if (status)
        return status;
    struct hr_info info = hr_get_info(&reply.payload);
    status = client_check_reply(disk->client, &reply);
    if (status)
        return status;

    store_info(disk->client, &disk->seen, &info);
    for (; disk->rescue_count > 0; disk->rescue_count--)
        changes_drop_first(&disk->held);
    (void)close_handle(disk->client, disk->handle);
    disk->handle = 0;
    disk->unit = 0;
    disk->without_base |= without_base;
    note_rescue(disk);
    (void)disk_attach(disk);
    return HUBRING_OK;
}

/* Makes a new disk of the last revision that this client saw and all that it holds. */
static int rescue(struct hubring_disk *disk)
{
    const struct hubring_info *seen = &disk->seen.info;
    struct hr_open open = {
        .mode = disk->client->identity.epoch ? HR_MODE_RESCUE : HR_MODE_SCRATCH,
        .revision = seen->revision,
        .disk = seen->number,
        .name = hr_span_of_text(seen->name),
        .epoch = seen->epoch,
        .system = (uint8_t)seen->system,
        .cylinders = (uint8_t)seen->cylinders,
        .heads = (uint8_t)seen->heads,
    };
    struct hr_info base = {0};
    uint16_t scratch;
    int status = reopen_handle(disk->client, &open, &scratch, &base);
    if (!status)
        status = fill_scratch(disk, scratch);
    if (!status && disk->held)
        status = move_to_new_disk(disk, scratch, base.revision != open.revision);
    if (!is_transient(status))
        disk->rescue_count = 0;
    (void)close_handle(disk->client, scratch);
    return status;
}

static bool is_conflict(int status)
{
    return status == HUBRING_STALE || status == HUBRING_BUSY || status == HUBRING_NO_DISK ||
           status == HUBRING_WRITE_PROTECTED;
}

static int send_first(struct hubring_disk *disk)
{
    if (disk->rescue_count)
        return rescue(disk);
    uint64_t revision = 0;
    int status = disk_attach(disk);
    if (!status)
        status = send_change(disk->client, disk->handle, disk->held, &revision);
    if (status == HUBRING_IO_ERROR || status == HUBRING_STORAGE_FULL)
        disk->failed = true;
    if (status)
        return disk->rescues && is_conflict(status) ? rescue(disk) : status;

    disk->seen.info.revision = revision;
    if (disk->mode == HR_MODE_SCRATCH)
        changes_add_to_journal(&disk->journal, changes_take_first(&disk->held));
    else
        changes_drop_first(&disk->held);
    return HUBRING_OK;
}

int send_held(struct hubring *client, void *context)
{
    struct hubring_disk *disk = context;
    (void)client;
    while (disk->held) {
        int status = send_first(disk);
        if (is_transient(status))
            return status;
        if (status && disk->held) {
            note_refusal(disk, status);
            changes_drop_first(&disk->held);
        }
    }
    return HUBRING_OK;
}

int hubring_flush(struct hubring_disk *disk)
{
    int status = disk->held ? client_retry(disk->client, send_held, disk) : HUBRING_OK;
    if (status || !disk->refusal)
        return status;
    status = client_fail(disk->client, disk->refusal, "%s", disk->refusal_message);
    disk->refusal = HUBRING_OK;
    return status;
}

int disk_change(struct hubring_disk *disk, uint8_t op, struct hr_writer payload)
{
    struct change_request *change = payload.failed ? NULL : malloc(sizeof *change);
    if (!change) {
        free(payload.data);
        return client_out_of_memory(disk->client);
    }
    *change = (struct change_request){.op = op, .payload = payload};
    changes_append(&disk->held, change);
    return hubring_flush(disk);
}
