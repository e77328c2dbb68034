/* The changes that a disk holds until the server has them, and what becomes of refused ones. */
#include "client.h"

#include <stdlib.h>
#include <string.h>

enum {
    WRITE_TARGET_SIZE = 6 /* a WRITE's address and mark */
};

bool is_passing(int status)
{
    return status == HUBRING_OFFLINE || status == HUBRING_BAD_REPLY || status == HUBRING_IO_ERROR ||
           status == HUBRING_STORAGE_FULL;
}

static struct change *take_first(struct change **list)
{
    struct change *change = *list;
    *list = change->next;
    change->next = NULL;
    return change;
}

static void drop_first(struct change **list)
{
    struct change *change = take_first(list);
    free(change->payload.data);
    free(change);
}

static void append(struct change **list, struct change *change)
{
    while (*list)
        list = &(*list)->next;
    *list = change;
}

void changes_free(struct change **list)
{
    while (*list)
        drop_first(list);
}

static struct hr_span target_of(const struct change *write)
{
    return hr_span_at(hr_written(&write->payload), 0, WRITE_TARGET_SIZE);
}

/* Drops what the change supersedes, so that a long session does not grow without end. */
static void add_to_journal(struct change **journal, struct change *change)
{
    struct change **superseded = NULL;
    if (change->op == HR_PUT_IMAGE)
        changes_free(journal);
    for (struct change **at = journal; *at && change->op == HR_WRITE; at = &(*at)->next) {
        if ((*at)->op != HR_WRITE)
            superseded = NULL; /* a new track may give the address another meaning */
        else if (hr_span_equal(target_of(*at), target_of(change)))
            superseded = at;
    }
    if (superseded)
        drop_first(superseded);
    append(journal, change);
}

static int send_change(struct hubring *client, uint16_t handle, const struct change *change,
                       uint64_t *revision)
{
    struct request request = {change->op, handle, hr_written(&change->payload)};
    struct frame reply;
    int status = client_ask(client, request, &reply);
    if (status)
        return status;
    *revision = hr_get_u64(&reply.payload);
    return client_check_reply(client, &reply);
}

int replay(struct hubring *client, uint16_t handle, const struct change *changes)
{
    uint64_t revision;
    int status = HUBRING_OK;
    for (const struct change *change = changes; change && !status; change = change->next)
        status = send_change(client, handle, change, &revision);
    return status;
}

static void note_refusal(struct hubring_disk *disk, int status)
{
    disk->refusal = status;
    memcpy(disk->refusal_message, disk->client->message, sizeof disk->refusal_message);
}

/* A change that is faulty in itself is left out. If all are, nothing is worth a new disk. */
static int fill_scratch(struct hubring_disk *disk, uint16_t scratch)
{
    uint64_t revision;
    for (struct change **at = &disk->held; *at;) {
        int status = send_change(disk->client, scratch, *at, &revision);
        if (is_passing(status))
            return status;
        if (status) {
            note_refusal(disk, status);
            drop_first(at);
        } else {
            at = &(*at)->next;
        }
    }
    return HUBRING_OK;
}

static int move_to_new_disk(struct hubring_disk *disk, uint16_t scratch)
{
    static const uint8_t no_name[] = {0};
    struct request keep = {HR_KEEP, scratch, hr_span_of(no_name, sizeof no_name)};
    struct frame reply;
    int status = client_ask(disk->client, keep, &reply);
    if (status)
        return status;
    struct hr_info info = hr_get_info(&reply.payload);
    status = client_check_reply(disk->client, &reply);
    if (status)
        return status;

    store_info(&disk->seen, &info);
    changes_free(&disk->held);
    (void)close_handle(disk->client, disk->handle);
    disk->handle = 0;
    disk->unit = 0;
    note_rescue(disk);
    (void)disk_attach(disk);
    return HUBRING_OK;
}

/* Makes a new disk of the last revision that this client saw and all that it holds. */
static int rescue(struct hubring_disk *disk)
{
    struct hr_open open = {.mode = HR_MODE_SCRATCH,
                           .revision = disk->seen.info.revision,
                           .disk = disk->seen.info.number};
    struct hr_info info;
    uint16_t scratch;
    int status = reopen_handle(disk->client, &open, &scratch, &info);
    if (!status)
        status = fill_scratch(disk, scratch);
    if (!status && disk->held)
        status = move_to_new_disk(disk, scratch);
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
    uint64_t revision = 0;
    int status = disk_attach(disk);
    if (!status)
        status = send_change(disk->client, disk->handle, disk->held, &revision);
    if (status == HUBRING_IO_ERROR || status == HUBRING_STORAGE_FULL)
        disk->spoiled = true;
    if (status)
        return disk->rescues && is_conflict(status) ? rescue(disk) : status;

    disk->seen.info.revision = revision;
    if (disk->mode == HR_MODE_SCRATCH)
        add_to_journal(&disk->journal, take_first(&disk->held));
    else
        drop_first(&disk->held);
    return HUBRING_OK;
}

int send_held(struct hubring *client, void *context)
{
    struct hubring_disk *disk = context;
    (void)client;
    while (disk->held) {
        int status = send_first(disk);
        if (is_passing(status))
            return status;
        if (status && disk->held) {
            note_refusal(disk, status);
            drop_first(&disk->held);
        }
    }
    return HUBRING_OK;
}

int hubring_flush(struct hubring_disk *disk)
{
    int status = disk->held ? client_persist(disk->client, send_held, disk) : HUBRING_OK;
    if (status || !disk->refusal)
        return status;
    status = client_fail(disk->client, disk->refusal, "%s", disk->refusal_message);
    disk->refusal = HUBRING_OK;
    return status;
}

int disk_change(struct hubring_disk *disk, uint8_t op, struct hr_writer payload)
{
    struct change *change = payload.failed ? NULL : malloc(sizeof *change);
    if (!change) {
        free(payload.data);
        return client_out_of_memory(disk->client);
    }
    *change = (struct change){.op = op, .payload = payload};
    append(&disk->held, change);
    return hubring_flush(disk);
}
