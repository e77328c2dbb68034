/* OPEN, CLOSE and LIST. */
#include "opening.h"

#include <inttypes.h>
#include <string.h>

#include "alloc.h"
#include "drives.h"
#include "eviction.h"
#include "hidden.h"
#include "rescue.h"
#include "text.h"

enum {
    MAX_PAGE = 256
};

struct handle *client_handle(struct client *client, uint16_t number)
{
    struct handle *handle;
    LIST_FOREACH (handle, &client->handles, of_client)
        if (handle->number == number)
            return handle;
    return NULL;
}

uint16_t handle_number(const struct handle *handle)
{
    return handle->number;
}

uint64_t client_disk(struct client *client, uint16_t handle)
{
    library_lock(client->library);
    const struct handle *found = client_handle(client, handle);
    uint64_t disk = found ? found->open_disk->id : 0;
    library_unlock(client->library);
    return disk;
}

enum status client_list(struct client *client, struct hr_span after, unsigned limit,
                        struct hr_writer *page, struct error *error)
{
    char name[NAME_SIZE];
    text_copy(name, sizeof name, after);
    struct disk_query query = {.filter.viewer = rights_viewer(client_actor(client)),
                               .after = name,
                               .limit = limit < MAX_PAGE ? limit : MAX_PAGE};
    struct disk_info *disks;
    size_t count;
    enum status status = library_list(client->library, &query, &disks, &count, error);
    if (status != STATUS_OK)
        return status;

    hr_put_u16(page, (uint16_t)count);
    library_lock(client->library);
    for (size_t i = 0; i < count; i++)
        handles_put_info(client, &disks[i], page);
    library_unlock(client->library);
    free(disks);
    return STATUS_OK;
}

static enum status find_disk(struct client *client, const struct hr_open *open, uint64_t *disk,
                             struct error *error)
{
    *disk = open->disk;
    if (open->disk)
        return STATUS_OK;
    if (open->unit)
        return drives_find_disk(client->library, client_actor(client), open->unit, disk, error);
    char name[NAME_SIZE];
    text_copy(name, sizeof name, open->name);
    if (!text_is_clean(open->name))
        return FAIL(error, STATUS_NO_DISK, "there is no disk named \"%s\"", name);
    return library_lookup(client->library, client_actor(client), name, false, disk, error);
}

bool client_is_instance(const struct client *client, const char *member, uint64_t instance)
{
    return client->instance == instance && member_is(client->member, member);
}

/* True if `handle` is the same user's next attempt at what `old` was opened for. */
static bool takes_over(const struct handle *handle, const struct handle *old)
{
    const struct client *client = handle->client;
    bool same_drive =
        handle->unit && handle->unit == old->unit && strcmp(client->name, old->client->name) == 0;
    if (client == old->client)
        return same_drive || old->failure != STATUS_OK;
    return client->serial > old->client->serial && member_is(client->member, old->client->member) &&
           (same_drive || client->instance == old->client->instance);
}

enum status handle_admit_writer(const struct handle *handle, uint64_t seen, struct error *error)
{
    const struct open_disk *open_disk = handle->open_disk;
    const struct handle *writer = handles_writer(open_disk);
    if (writer && handle_is_writer(handle) && !open_disk->info.protected &&
        !takes_over(handle, writer))
        return FAIL(error, STATUS_BUSY, "\"%s\" is being written by %s", open_disk->info.name,
                    CLIENT_LABEL(writer->client));
    return open_disk_require_unchanged(open_disk, handle->client->member, handle->client->instance,
                                       seen, error);
}

enum status open_disk_require_unchanged(const struct open_disk *open_disk, const char *member,
                                        uint64_t instance, uint64_t seen, struct error *error)
{
    const struct last_author *author = &open_disk->last_author;
    uint64_t newest = open_disk->info.revision;
    const char *last_member =
        open_disk->episode.member; /* none, if it is from before there were any */
    bool only_own = (!*last_member || member_is(last_member, member)) && author->by_wire &&
                    author->instance == instance && author->since <= seen && seen < newest;
    if (seen && seen != newest && !only_own)
        return FAIL(error, STATUS_STALE,
                    "\"%s\" is at revision %" PRIu64
                    ", and someone else has changed it since %" PRIu64,
                    open_disk->info.name, newest, seen);
    return STATUS_OK;
}

static void displace_predecessors(const struct handle *handle)
{
    struct handle *old;
    TAILQ_FOREACH (old, &handle->open_disk->handles, of_disk)
        if (old != handle && handle_is_writer(old) && takes_over(handle, old))
            handle_revoke(old, "taken over by a newer connection");
}

void handle_attach(struct handle *handle)
{
    struct client *client = handle->client;
    do
        handle->number = ++client->last_number;
    while (handle->number == 0 || client_handle(client, handle->number));
    LIST_INSERT_HEAD(&client->handles, handle, of_client);
    client->handle_count++;
    TAILQ_INSERT_TAIL(&handle->open_disk->handles, handle, of_disk);
    handle->open_disk->users++;
    handle->confirmed = handle_state(handle)->version.revision;
    if (handle->own)
        handle_account(handle);
    if (handle_is_writer(handle))
        displace_predecessors(handle);
    library_notify_locked(client->library, LIBRARY_EVENT_DISK, handle->open_disk->id);
}

static void describe(const struct handle *handle, struct hr_writer *out)
{
    const struct version *version = &handle_state(handle)->version;
    struct disk_info info = handle->open_disk->info;
    info.revision = version->revision;
    info.cylinders = version->disk.cylinders;
    info.heads = version->disk.heads;
    TEXT_SET(info.container, container_name(version->container));
    handles_put_info(handle->client, &info, out);
}

static void take_copy(struct handle *handle, struct version version)
{
    handle->own = xcalloc(1, sizeof *handle->own);
    handle->own->shell.packed.bytes = buffer_new();
    disk_state_init(&handle->own->state, version);
}

static enum status load(struct handle *handle, uint64_t revision, struct error *error)
{
    struct open_disk *open_disk = handle->open_disk;
    if (handle->mode == HR_MODE_WRITE || (handle->mode == HR_MODE_READ && revision == 0))
        return open_disk_load(open_disk, error);

    struct version version;
    enum status status = library_read(open_disk->library, open_disk->id, revision, &version, error);
    if (status == STATUS_OK)
        take_copy(handle, version);
    return status;
}

/* So that a bridge never counts as the writer of another computer's disk, even for a moment. */
static enum status require_own_system(const struct handle *handle, struct error *error)
{
    const struct disk_info *info = &handle->open_disk->info;
    unsigned systems = handle->client->systems;
    if (!systems || systems >> info->system & 1)
        return STATUS_OK;
    return FAIL(error, STATUS_WRITE_PROTECTED, "\"%s\" is of the system %s, which %s cannot write",
                info->name, hr_system_name(info->system), handle->client->name);
}

static enum status open_acquired(struct handle *handle, uint64_t revision, struct hr_writer *info,
                                 struct error *error)
{
    struct open_disk *open_disk = handle->open_disk;
    bool writes = handle->mode == HR_MODE_WRITE, was_loaded = open_disk->loaded;
    handle->access = client_access(handle->client, &open_disk->info);
    enum status status =
        rights_require(client_actor(handle->client), RIGHT_READ, &open_disk->info, error);
    if (status == STATUS_OK && writes)
        status = open_disk_require_unbinned(open_disk, error);
    if (status == STATUS_OK && writes)
        status = require_own_system(handle, error);
    if (status == STATUS_OK && !handle->own)
        status = load(handle, revision, error);
    if (status != STATUS_OK)
        return status;

    library_lock(open_disk->library);
    if (handle->own || !was_loaded)
        status = library_require_memory(
            open_disk->library, handle->own ? disk_size(&handle->own->state.version.disk) : 0,
            error);
    if (status == STATUS_OK && writes)
        status = handle_admit_writer(handle, revision, error);
    if (status == STATUS_OK) {
        handle_attach(handle);
        describe(handle, info);
    }
    library_unlock(open_disk->library);
    return status;
}

static void destroy(struct handle *handle)
{
    if (handle->own) {
        disk_free(&handle->own->state.version.disk);
        buffer_free(&handle->own->shell.packed.bytes);
    }
    free(handle->own);
    free(handle);
}

static enum status acquire_named(struct handle *handle, const struct hr_open *open,
                                 struct error *error)
{
    struct library *library = handle->client->library;
    uint64_t disk;
    enum status status = library_require_epoch(library, open->epoch, error);
    if (status == STATUS_OK)
        status = find_disk(handle->client, open, &disk, error);
    if (status == STATUS_OK)
        status = eviction_admit(handle, disk, error);
    if (status == STATUS_OK)
        status = open_disk_acquire(library, disk, &handle->open_disk, error);
    return status;
}

static enum status acquire_for_rescue(struct handle *handle, const struct hr_open *open,
                                      struct error *error)
{
    struct library *library = handle->client->library;
    struct version base;
    enum status status = rescue_base(library, client_actor(handle->client), open, &base, error);
    if (status != STATUS_OK)
        return status;
    handle->mode = HR_MODE_SCRATCH;
    handle->rescues = !base.id || base.revision != open->revision;
    take_copy(handle, base);
    if (base.id)
        status = open_disk_acquire(library, base.id, &handle->open_disk, error);
    if (base.id && status != STATUS_NO_DISK)
        return status;
    handle->open_disk = open_disk_acquire_missing(library, open->name, base.system);
    if (hidden_has(library, open->disk)) { /* what is rescued of it must not be shown either */
        handle->open_disk->info.access = ACCESS_HIDDEN;
        TEXT_SET(handle->open_disk->info.owner, handle->client->member);
    }
    return STATUS_OK;
}

enum status client_open(struct client *client, const struct hr_open *open, struct handle **opened,
                        struct hr_writer *info, struct error *error)
{
    if (open->mode > HR_MODE_SCRATCH && open->mode != HR_MODE_RESCUE)
        return FAIL(error, STATUS_BAD_REQUEST, "the mode is 0, 1, 2 or 130, not %u", open->mode);
    if (client->handle_count == CLIENT_MAX_HANDLES)
        return FAIL(error, STATUS_TOO_LARGE, "a connection may have %d disks open at once",
                    CLIENT_MAX_HANDLES);
    struct handle *handle = xcalloc(1, sizeof *handle);
    *handle = (struct handle){
        .client = client, .unit = open->unit, .mode = open->mode, .pending_replies = 1};
    enum status status =
        (open->mode == HR_MODE_RESCUE ? acquire_for_rescue : acquire_named)(handle, open, error);
    if (status == STATUS_OK) {
        status = open_acquired(handle, open->revision, info, error);
        open_disk_release(handle->open_disk);
    }
    if (status == STATUS_OK)
        *opened = handle;
    else
        destroy(handle);
    return status;
}

void handle_answered(struct handle *handle)
{
    handle->pending_replies--;
}

void handle_detach(struct handle *handle)
{
    struct open_disk *open_disk = handle->open_disk;
    struct library *library = open_disk->library;
    LIST_REMOVE(handle, of_client);
    handle->client->handle_count--;
    TAILQ_REMOVE(&open_disk->handles, handle, of_disk);
    if (open_disk->author == handle)
        open_disk->author = NULL;
    if (handle_is_writer(handle))
        handles_notify_free(open_disk);
    if (handle->own)
        library->memory -= handle->own->memory;
    library_notify_locked(library, LIBRARY_EVENT_DISK, open_disk->id);
    open_disk_drop(open_disk);
}

void handle_close(struct handle *handle)
{
    struct library *library = handle->client->library;
    library_lock(library);
    handle_detach(handle);
    library_unlock(library);
    destroy(handle);
}
