#include "disks.h"

#include <stdlib.h>

#include "change_list.h"
#include "flush.h"
#include "reconnect.h"
#include "reopen.h"

struct disk_call {
    struct hubring_disk *disk;
    struct outgoing request;
    struct incoming *reply;
};

static int disk_call_step(struct hubring *client, void *context)
{
    struct disk_call *call = context;
    int status = send_held(client, call->disk);
    if (!status)
        status = disk_attach(call->disk);
    call->request.handle = call->disk->handle;
    return status ? status : client_ask(client, call->request, call->reply);
}

int disk_call(struct hubring_disk *disk, uint8_t op, struct hr_span payload, struct incoming *reply)
{
    struct disk_call call = {disk, {.op = op, .payload = payload}, reply};
    *reply = (struct incoming){0};
    return client_retry(disk->client, disk_call_step, &call);
}

int disk_call_with_str(struct hubring_disk *disk, uint8_t op, const char *what, const char *text,
                       struct incoming *reply)
{
    *reply = (struct incoming){0};
    int status = client_check_str(disk->client, what, text);
    if (status)
        return status;
    uint8_t bytes[STR_SIZE];
    struct hr_writer payload = hr_writer_at(bytes, sizeof bytes, 0);
    hr_put_str(&payload, hr_span_of_text(text));
    return disk_call(disk, op, hr_written(&payload), reply);
}

struct opening {
    struct hr_open open;
    struct hubring_disk *disk;
};

static int open_step(struct hubring *client, void *context)
{
    const struct opening *opening = context;
    struct hubring_disk *disk = opening->disk;
    struct hr_info info = {0};
    int status = open_handle(client, &opening->open, &disk->handle, &info);
    if (disk->unit && (!status || status == HUBRING_NO_DISK))
        client->drives[disk->unit] = (struct watched_drive){
            .known = true, .disk = info.disk, .epoch = client->identity.epoch};
    client->met_busy |= status == HUBRING_BUSY;
    if (status)
        return status;
    store_info(client, &disk->seen, &info);
    if (disk->mode == HR_MODE_SCRATCH && !disk->start)
        disk->start = info.revision;
    return HUBRING_OK;
}

static int open_in_mode(struct hubring *client, struct hr_open open, unsigned mode,
                        struct hubring_disk **result)
{
    bool rescues = mode == (HUBRING_WRITE | HUBRING_RESCUE);
    if (mode > HUBRING_SCRATCH && !rescues)
        return client_fail(client, HUBRING_BAD_REQUEST, "%#x is not a mode", mode);
    struct hubring_disk *disk = malloc(sizeof *disk);
    if (!disk)
        return client_out_of_memory(client);
    open.mode = (uint8_t)(rescues ? HUBRING_WRITE : mode);
    *disk = (struct hubring_disk){.client = client,
                                  .mode = open.mode,
                                  .unit = open.unit,
                                  .rescues = rescues,
                                  .start = open.mode == HR_MODE_WRITE ? 0 : open.revision};
    int status = client_retry(client, open_step, &(struct opening){open, disk});
    if (status) {
        free(disk);
        return status;
    }
    disk->next = client->disks;
    *result = client->disks = disk;
    return HUBRING_OK;
}

int hubring_open(struct hubring *client, const char *name, unsigned mode,
                 struct hubring_disk **disk)
{
    *disk = NULL;
    int status = client_check_str(client, "disk's name", name);
    if (status)
        return status;
    return open_in_mode(client, (struct hr_open){.name = hr_span_of_text(name)}, mode, disk);
}

int hubring_open_drive(struct hubring *client, unsigned unit, unsigned mode,
                       struct hubring_disk **disk)
{
    *disk = NULL;
    if (unit == 0 || unit >= UNIT_COUNT)
        return client_fail(client, HUBRING_BAD_REQUEST, "a drive's unit is 1 to %d, not %u",
                           UNIT_COUNT - 1, unit);
    return open_in_mode(client, (struct hr_open){.unit = (uint8_t)unit}, mode, disk);
}

int hubring_open_number(struct hubring *client, uint64_t number, uint64_t revision, unsigned mode,
                        struct hubring_disk **disk)
{
    return hubring_reopen(client, 0, number, revision, mode, disk);
}

int hubring_reopen(struct hubring *client, uint64_t epoch, uint64_t number, uint64_t revision,
                   unsigned mode, struct hubring_disk **disk)
{
    *disk = NULL;
    if (number == 0)
        return client_fail(client, HUBRING_NO_DISK, "no disk has the number 0");
    return open_in_mode(
        client, (struct hr_open){.disk = number, .revision = revision, .epoch = epoch}, mode, disk);
}

void disk_abandon(struct hubring_disk *disk)
{
    struct hubring_disk **link = &disk->client->disks;
    while (*link != disk)
        link = &(*link)->next;
    *link = disk->next;
    changes_free(&disk->held);
    changes_free(&disk->journal);
    free(disk);
}

int hubring_close(struct hubring_disk *disk)
{
    if (!disk)
        return HUBRING_OK;
    int status = hubring_flush(disk);
    (void)close_handle(disk->client, disk->handle);
    disk_abandon(disk);
    return status;
}

const struct hubring_info *hubring_disk_info(const struct hubring_disk *disk)
{
    return &disk->seen.info;
}

int hubring_keep(struct hubring_disk *disk, const char *name, const struct hubring_info **info)
{
    struct hubring *client = disk->client;
    struct incoming reply;
    int status = disk_call_with_str(disk, HR_KEEP, "disk's name", name, &reply);
    if (status)
        return status;
    struct hr_info kept = hr_get_info(&reply.payload);
    store_info(client, &client->kept, &kept);
    if (info)
        *info = &client->kept.info;
    return client_check_reply(client, &reply);
}
