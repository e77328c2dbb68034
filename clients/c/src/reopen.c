#include "reopen.h"

#include "change_list.h"
#include "events.h"

enum {
    OPEN_SIZE = 5 * sizeof(uint8_t) + 3 * sizeof(uint64_t) + STR_SIZE
};

int open_handle(struct hubring *client, const struct hr_open *open, uint16_t *handle,
                struct hr_info *info)
{
    *handle = 0;
    if (open->epoch && !client->identity.epoch) /* it could not have opened the newer database */
        return client_fail(client, HUBRING_STALE, "the server now has another library");
    uint8_t bytes[OPEN_SIZE];
    struct hr_writer payload = hr_writer_at(bytes, sizeof bytes, 0);
    hr_put_open(&payload, open);
    struct incoming reply;
    int status = client_ask(client, (struct outgoing){HR_OPEN, 0, hr_written(&payload)}, &reply);
    *handle = status ? 0 : reply.header.handle;
    if (status)
        return status;
    *info = hr_get_info(&reply.payload);
    return client_check_reply(client, &reply);
}

int reopen_handle(struct hubring *client, const struct hr_open *open, uint16_t *handle,
                  struct hr_info *info)
{
    int status = open_handle(client, open, handle, info);
    return status == HUBRING_TOO_LARGE ? HUBRING_IO_ERROR : status;
}

int close_handle(struct hubring *client, uint16_t handle)
{
    struct incoming reply;
    if (!handle || !is_connected(client))
        return HUBRING_OK;
    return client_ask(client, (struct outgoing){.op = HR_CLOSE, .handle = handle}, &reply);
}

static int reopen(struct hubring_disk *disk)
{
    bool writes = disk->mode == HR_MODE_WRITE;
    struct hr_open open = {.mode = disk->mode,
                           .unit = disk->unit,
                           .revision = writes ? disk->seen.info.revision : disk->start,
                           .disk = disk->seen.info.number,
                           .epoch = disk->seen.info.epoch};
    struct hr_info info;
    int status = reopen_handle(disk->client, &open, &disk->handle, &info);
    if (status == HUBRING_STALE || (status && writes && !is_transient(status)))
        note_stale(disk);
    if (status)
        return status;
    note_missed(disk, &info);
    status = replay(disk->client, disk->handle, disk->journal);
    disk->failed = status != HUBRING_OK;
    return status;
}

int disk_attach(struct hubring_disk *disk)
{
    if (disk->stale)
        return client_fail(disk->client, HUBRING_STALE,
                           "\"%s\" was changed, taken or deleted by someone else: open it again",
                           disk->seen.name);
    if (disk->failed) {
        (void)close_handle(disk->client, disk->handle);
        disk->handle = 0;
    }
    return disk->handle ? HUBRING_OK : reopen(disk);
}
