/* Waiting for an event, and meanwhile connecting again and sending what is held. */
#include "events.h"
#include "flush.h"
#include "reconnect.h"

enum {
    RETRY_MS = 500,
    CONNECTING_POLL_MS = 10, /* at a connection that is being made */
};

static bool needs_retry(const struct hubring *client)
{
    for (const struct hubring_disk *disk = client->disks; disk; disk = disk->next)
        if (disk->held)
            return true;
    return client->host && !is_connected(client);
}

static void retry(struct hubring *client, deadline until)
{
    if (!is_connected(client))
        (void)client_reconnect(client, until);
    for (struct hubring_disk *disk = client->disks; disk && is_connected(client); disk = disk->next)
        (void)send_held(client, disk);
    bool under_way = client->link.socket >= 0 && !is_connected(client);
    client->next_attempt = deadline_after(under_way ? CONNECTING_POLL_MS : RETRY_MS);
}

const struct hubring_event *hubring_next_event(struct hubring *client, int wait_ms)
{
    deadline until = deadline_after(wait_ms);
    for (bool last_look = false; !take_waiting_event(client, &client->event);) {
        if (client_listen(client, 0))
            continue;
        if (last_look)
            return NULL;
        if (needs_retry(client) && deadline_passed(client->next_attempt)) {
            retry(client, until);
        } else {
            deadline wake = needs_retry(client) ? client->next_attempt : until;
            wake = deadline_earlier(wake, until);
            if (is_connected(client))
                (void)client_listen(client, ms_until(wake));
            else
                sleep_until(wake);
        }
        last_look = deadline_passed(until);
    }
    return &client->event;
}
