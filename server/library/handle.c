#include "handle.h"

#include <string.h>

#include "alloc.h"
#include "text.h"

bool handle_is_writer(const struct handle *handle)
{
    return handle->mode == HR_MODE_WRITE && !handle->stale && handle->access == ACCESS_OPEN;
}

static bool reads_newest(const struct handle *handle)
{
    return !handle->own && !handle->stale && !handle_is_writer(handle);
}

const struct disk_state *handle_state(const struct handle *handle)
{
    return handle->own ? &handle->own->state : &handle->open_disk->stable;
}

enum status handle_require_fresh(const struct handle *handle, struct error *error)
{
    if (handle->stale && handle->access == ACCESS_HIDDEN) /* it may have another name by now */
        return FAIL(error, STATUS_STALE, "the disk was %s", handle->stale);
    if (handle->stale)
        return FAIL(error, STATUS_STALE, "\"%s\" was %s: open it again",
                    handle->open_disk->info.name, handle->stale);
    return STATUS_OK;
}

void handle_account(struct handle *handle)
{
    struct private_copy *own = handle->own;
    struct library *library = handle->client->library;
    library->memory -= own->memory;
    own->memory = sizeof *own + disk_size(&own->state.version.disk) + own->shell.packed.bytes.size;
    library->memory += own->memory;
}

struct handle *handles_writer(const struct open_disk *open_disk)
{
    struct handle *handle;
    TAILQ_FOREACH (handle, &open_disk->handles, of_disk)
        if (handle_is_writer(handle))
            return handle;
    return NULL;
}

uint8_t handles_flags(const struct client *client, const struct disk_info *info)
{
    const struct open_disk *open_disk = open_disk_find(client->library, info->id);
    bool protected = info->protected || client_access(client, info) != ACCESS_OPEN;
    return (protected ? HR_PROTECTED : 0) |
           (open_disk && handles_writer(open_disk) ? HR_HAS_WRITER : 0);
}

void handles_put_info(const struct client *client, const struct disk_info *info,
                      struct hr_writer *out)
{
    struct hr_info record = {
        .revision = info->revision,
        .disk = info->id,
        .system = (uint8_t)info->system,
        .flags = handles_flags(client, info),
        .cylinders = (uint8_t)info->cylinders,
        .heads = (uint8_t)info->heads,
        .name = hr_span_of_text(info->name),
        .container = hr_span_of_text(info->container),
    };
    hr_put_info(out, &record);
}

static void notify_readers(struct open_disk *open_disk, enum hr_event_kind kind)
{
    struct handle *handle;
    TAILQ_FOREACH (handle, &open_disk->handles, of_disk)
        if (reads_newest(handle))
            handle_raise(handle, kind);
}

void handles_notify_free(struct open_disk *open_disk)
{
    if (!handles_writer(open_disk))
        notify_readers(open_disk, HR_EVENT_FREE);
}

void handle_revoke(struct handle *handle, const char *why)
{
    handle->stale = why;
    handle_raise(handle, HR_EVENT_REPLACED);
    handles_notify_free(handle->open_disk);
    library_notify_locked(handle->client->library, LIBRARY_EVENT_DISK, handle->open_disk->id);
}

void handles_revoke(struct open_disk *open_disk, const struct handle *spared, const char *why)
{
    struct handle *handle;
    TAILQ_FOREACH (handle, &open_disk->handles, of_disk)
        if (handle_is_writer(handle) && handle != spared)
            handle_revoke(handle, why);
}

/* A scratch copy that has been written is its client's own work, which must not be lost. */
static void hide_disk(struct handle *handle)
{
    handle->events = 0;
    if (!handle->own || !handle->own->written)
        handle_revoke(handle, "hidden from this member");
    handle->access = ACCESS_HIDDEN;
}

static void make_read_only(struct handle *handle)
{
    bool was_writer = handle_is_writer(handle);
    handle->access = ACCESS_READ_ONLY;
    handle_raise(handle, HR_EVENT_PROTECT);
    if (was_writer)
        handles_notify_free(handle->open_disk);
}

/* Its DOS may have the allocation map of an earlier revision. A session says which, with each put.
 */
static void make_writable(struct handle *handle)
{
    bool outdated =
        !handle->client->is_session && handle->confirmed != handle_state(handle)->version.revision;
    bool taken = handles_writer(handle->open_disk) != NULL;
    handle->access = ACCESS_OPEN;
    if (handle_is_writer(handle) && (outdated || taken))
        handle_revoke(handle, "changed or taken by someone else while it was read-only");
    else
        handle_raise(handle, HR_EVENT_PROTECT);
}

void handles_update_access(struct open_disk *open_disk)
{
    static void (*const changes[])(struct handle *) = {[ACCESS_OPEN] = make_writable,
                                                       [ACCESS_READ_ONLY] = make_read_only,
                                                       [ACCESS_HIDDEN] = hide_disk};
    struct handle *handle;
    /* Rights are taken before any are given, so that a new owner can follow the old as writer. */
    for (enum disk_access access = ACCESS_COUNT; access-- > 0;)
        TAILQ_FOREACH (handle, &open_disk->handles, of_disk)
            if (handle->access != access && handle->access != ACCESS_HIDDEN &&
                client_access(handle->client, &open_disk->info) == access)
                changes[access](handle);
}

struct client *handles_committed(struct open_disk *open_disk)
{
    struct handle *author = open_disk->author;
    if (open_disk->status == STATUS_OK)
        notify_readers(open_disk, HR_EVENT_CHANGED);
    if (author && open_disk->status == STATUS_OK)
        author->confirmed = open_disk->stable.version.revision;
    else if (author)
        author->failure = open_disk->status;
    else if (open_disk->status == STATUS_OK && open_disk->displaces)
        handles_revoke(open_disk, NULL, open_disk->displaces);
    return author ? author->client : NULL;
}

static enum on_change on_change_of(const struct handle *handle)
{
    if (handle->client->is_session)
        return handle_is_writer(handle) ? ON_CHANGE_FORK : ON_CHANGE_NONE;
    if (!handle_is_writer(handle))
        return reads_newest(handle) ? ON_CHANGE_FOLLOW : ON_CHANGE_NONE;
    return handle->unit ? ON_CHANGE_SWAP : ON_CHANGE_REFUSE;
}

struct user handle_user(const struct handle *handle)
{
    struct user user = {.connection = handle->client->serial,
                        .mode = reads_newest(handle) ? HR_MODE_READ : handle->mode,
                        .protected = handle->open_disk->info.protected,
                        .unit = handle->unit,
                        .disk = handle->open_disk->id,
                        .on_change = on_change_of(handle)};
    TEXT_SET(user.client, *handle->holder ? handle->holder : handle->client->name);
    TEXT_SET(user.member, handle->client->member);
    return user;
}

void library_users(struct library *library, uint64_t disk, struct user **users, size_t *count)
{
    *users = NULL;
    *count = 0;
    library_lock(library);
    const struct open_disk *open_disk;
    const struct handle *handle;
    LIST_FOREACH (open_disk, &library->open_disks, link) {
        if (disk && open_disk->id != disk)
            continue;
        TAILQ_FOREACH (handle, &open_disk->handles, of_disk) {
            if (handle->stale)
                continue;
            *users = xgrow(*users, *count, sizeof **users);
            (*users)[(*count)++] = handle_user(handle);
        }
    }
    library_unlock(library);
}
