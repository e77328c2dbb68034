#include "reconnect.h"

#include "reopen.h"

enum {
    FIRST_PAUSE_MS = 10,
    LONGEST_PAUSE_MS = 500,
};

/* No event told of a swap while the connection was lost, so this looks into the drive. */
static void check_drive(struct hubring *client, uint8_t unit)
{
    struct watched_drive *drive = &client->drives[unit];
    struct hr_info info = {0};
    uint16_t handle;
    struct hr_open open = {.unit = unit, .epoch = drive->epoch};
    int status = open_handle(client, &open, &handle, &info);
    if (status == HUBRING_STALE) { /* the same number is then another disk */
        drive->swapped = true;
        open.epoch = 0;
        status = open_handle(client, &open, &handle, &info);
    }
    if (status && status != HUBRING_NO_DISK)
        return;
    drive->swapped |= drive->disk != info.disk;
    drive->disk = info.disk;
    drive->epoch = client->identity.epoch;
    (void)close_handle(client, handle);
}

/* A disk that cannot be opened again says so when it is next used. */
static int restore(struct hubring *client)
{
    for (struct hubring_disk *disk = client->disks; disk; disk = disk->next)
        disk->handle = 0;
    for (struct hubring_disk *disk = client->disks; disk && is_connected(client); disk = disk->next)
        (void)disk_attach(disk);
    for (unsigned unit = 1; unit < UNIT_COUNT && is_connected(client); unit++)
        if (client->drives[unit].known)
            check_drive(client, (uint8_t)unit);
    return is_connected(client) ? HUBRING_OK : HUBRING_OFFLINE;
}

int client_reconnect(struct hubring *client, deadline until)
{
    int status = client_greet(client, until);
    return status ? status : restore(client);
}

static int attempt(struct hubring *client, client_step *step, void *context)
{
    /* Whatever keeps a client from its server, its changes are held: the message has the cause. */
    if (!is_connected(client) && client_reconnect(client, deadline_after(-1)))
        return HUBRING_OFFLINE;
    return step(client, context);
}

int client_retry(struct hubring *client, client_step *step, void *context)
{
    if (!client->host)
        return client_fail(client, HUBRING_BAD_REQUEST, "hubring_connect must come first");
    deadline give_up = deadline_after(client->reconnect_ms);
    for (int pause = FIRST_PAUSE_MS;; pause = pause < LONGEST_PAUSE_MS / 2 ? pause * 2 : pause) {
        bool was_up = client->link.up;
        int status = attempt(client, step, context);
        if (status != HUBRING_OFFLINE || client->hello_refused)
            return status;
        if (was_up && !client->silent)
            continue; /* the connection may have died long ago */
        if (deadline_passed(give_up))
            return status;
        sleep_until(deadline_earlier(deadline_after(pause), give_up));
    }
}

struct blocking_call {
    struct outgoing request;
    struct incoming *reply;
};

static int call_step(struct hubring *client, void *context)
{
    struct blocking_call *call = context;
    return client_ask(client, call->request, call->reply);
}

int client_call(struct hubring *client, struct outgoing request, struct incoming *reply)
{
    *reply = (struct incoming){0};
    return client_retry(client, call_step, &(struct blocking_call){request, reply});
}
