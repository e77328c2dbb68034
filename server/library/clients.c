/* Clients come and go, and collect their events. */
#include <string.h>

#include "alloc.h"
#include "handle.h"
#include "recorder.h"
#include "text.h"

enum {
    /*
     * A paused client reads nothing, and once its socket is full the kernel takes it for dead.
     * So after this many events with no request, the frequent kinds wait twice as long each time.
     */
    PROMPT_EVENTS = 64,
    FIRST_DELAY = 1000, /* milliseconds */
    MAX_DOUBLINGS = 24,
    FREQUENT_EVENTS = 1 << HR_EVENT_CHANGED | 1 << HR_EVENT_FREE,
};

struct client *client_join(struct library *library, const struct client_options *options)
{
    struct client *client = xcalloc(1, sizeof *client);
    client->library = library;
    text_copy(client->name, sizeof client->name,
              options->name.size ? options->name : hr_span_of_text("unnamed"));
    TEXT_SET(client->member, options->member);
    client->role = options->role;
    client->instance = options->instance;
    client->token = options->token;
    client->systems = options->systems;
    client->wake = options->wake;
    client->context = options->context;

    library_lock(library);
    if (!library->clients_seen) /* so that no number means another client after a restart */
        library->clients_seen = (uint64_t)time_now();
    client->serial = ++library->clients_seen;
    LIST_INSERT_HEAD(&library->clients, client, link);
    library_notify_locked(library, LIBRARY_EVENT_DRIVES, 0);
    recorder_check_client(client);
    library_unlock(library);
    return client;
}

void client_leave(struct client *client)
{
    client_flush(client);
    for (struct handle *handle = LIST_FIRST(&client->handles), *next; handle; handle = next) {
        next = LIST_NEXT(handle, of_client);
        handle_close(handle);
    }
    library_lock(client->library);
    recorder_check_client(client);
    LIST_REMOVE(client, link);
    library_notify_locked(client->library, LIBRARY_EVENT_DRIVES, 0);
    library_unlock(client->library);
    pthread_mutex_lock(&client->library->waking);
    pthread_mutex_unlock(&client->library->waking);
    free(client);
}

void client_unlock_and_wake(struct client *client)
{
    struct library *library = client->library;
    pthread_mutex_lock(&library->waking);
    library_unlock(library);
    client->wake(client->context);
    pthread_mutex_unlock(&library->waking);
}

const char *client_name(const struct client *client)
{
    return client->name;
}

const char *client_member(const struct client *client)
{
    return client->member;
}

struct actor client_actor(const struct client *client)
{
    return (struct actor){client->name, client->member, .role = client->role};
}

enum disk_access client_access(const struct client *client, const struct disk_info *disk)
{
    return rights_access(client_actor(client), disk->owner, disk->access);
}

const char *client_token_end(const struct client *client)
{
    return client->token_end;
}

void handle_raise(struct handle *handle, enum hr_event_kind kind)
{
    if (handle->events & 1U << kind || handle->access == ACCESS_HIDDEN)
        return;
    handle->events |= 1U << kind;
    handle->client->has_events = true;
    handle->client->wake(handle->client->context);
}

void client_raise_drive(struct client *client, uint8_t unit)
{
    client->swapped[unit] = client->has_swaps = true;
    client->has_events = true;
    client->wake(client->context);
}

void clients_raise_drive(struct library *library, const char *name, uint8_t unit)
{
    struct client *client;
    LIST_FOREACH (client, &library->clients, link)
        if (strcmp(client->name, name) == 0)
            client_raise_drive(client, unit);
    library_notify_locked(library, LIBRARY_EVENT_DRIVES, 0);
}

void client_heard(struct client *client)
{
    struct handle *handle;
    LIST_FOREACH (handle, &client->handles, of_client)
        handle->unheard = 0;
}

static void put_event(struct hr_writer *frames, uint16_t handle, struct hr_event event)
{
    size_t start = hr_begin_frame(frames, (struct hr_header){.op = HR_EVENT, .handle = handle});
    hr_put_event(frames, event);
    hr_end_frame(frames, start);
}

/* False if the handle's events must wait. */
static bool may_send_events(struct handle *handle)
{
    if (handle->unheard < PROMPT_EVENTS) {
        handle->unheard++;
        handle->quiet_until = 0;
        return true;
    }
    int64_t now = time_now();
    if (now < handle->quiet_until && !(handle->events & ~(unsigned)FREQUENT_EVENTS))
        return false;
    handle->quiet_until = now + ((int64_t)FIRST_DELAY << (handle->unheard - PROMPT_EVENTS));
    handle->unheard += handle->unheard < PROMPT_EVENTS + MAX_DOUBLINGS;
    return true;
}

static void put_handle_events(struct handle *handle, struct hr_writer *frames)
{
    struct hr_event event = {.unit = handle->unit};
    if (handle->access != ACCESS_HIDDEN) {
        event.flags = handles_flags(handle->client, &handle->open_disk->info);
        event.revision = handle_state(handle)->version.revision;
    }
    for (event.kind = HR_EVENT_CHANGED; event.kind <= HR_EVENT_FREE; event.kind++)
        if (handle->events & 1U << event.kind)
            put_event(frames, handle->number, event);
    handle->events = 0;
}

bool client_take_events(struct client *client, struct hr_writer *frames)
{
    if (!client->has_events)
        return false;
    library_lock(client->library);
    for (unsigned unit = 0; client->has_swaps && unit <= UINT8_MAX; unit++) {
        if (client->swapped[unit])
            put_event(frames, 0, (struct hr_event){.kind = HR_EVENT_DRIVE, .unit = (uint8_t)unit});
        client->swapped[unit] = false;
    }
    client->has_swaps = false;

    bool left = false;
    struct handle *handle;
    LIST_FOREACH (handle, &client->handles, of_client) {
        if (handle->events && !handle->pending_replies && may_send_events(handle))
            put_handle_events(handle, frames);
        left |= handle->events != 0;
    }
    client->has_events = left;
    library_unlock(client->library);
    return left;
}
