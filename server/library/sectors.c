/* Reading and writing through a handle. */
#include "alloc.h"
#include "change.h"
#include "handle.h"
#include "rescue.h"
#include "text.h"

enum {
    MAX_QUEUED_BYTES = 64 * 1024 /* for one disk, after which its writer waits for the store */
};

enum status handle_lock_view(struct handle *handle, struct disk_view *view, struct error *error)
{
    library_lock(handle->client->library);
    const struct disk_state *state = handle_state(handle);
    *view = (struct disk_view){&state->version.disk, &state->scan.layout};
    enum status status = handle_require_fresh(handle, error);
    if (status != STATUS_OK)
        handle_unlock_view(handle);
    return status;
}

void handle_unlock_view(struct handle *handle)
{
    library_unlock(handle->client->library);
}

static enum status report_failure(const struct handle *handle, struct error *error)
{
    return FAIL(error, handle->failure,
                "%s; this handle takes no more changes, so open \"%s\" again",
                handle->open_disk->error.message, handle->open_disk->info.name);
}

/* For a change that fails before its commit. */
static enum status remember_failure(struct handle *handle, enum status status,
                                    const struct error *error)
{
    library_lock(handle->client->library);
    handle->failure = status;
    handle->open_disk->error = *error;
    library_unlock(handle->client->library);
    return status;
}

static enum status require_writable(const struct handle *handle, struct error *error)
{
    if (handle->stale)
        return handle_require_fresh(handle, error);
    if (handle->mode == HR_MODE_SCRATCH)
        return STATUS_OK;
    if (handle->mode == HR_MODE_READ)
        return FAIL(error, STATUS_WRITE_PROTECTED, "\"%s\" is open for reading only",
                    handle->open_disk->info.name);
    if (handle->access != ACCESS_OPEN) {
        rights_require(client_actor(handle->client), RIGHT_WRITE, &handle->open_disk->info, error);
        return STATUS_WRITE_PROTECTED;
    }
    if (handle->failure != STATUS_OK)
        return report_failure(handle, error);
    return open_disk_require_writable(handle->open_disk, error);
}

static enum status require_room(const struct handle *handle, const struct disk_state *from,
                                const struct staged_version *staged, struct error *error)
{
    size_t before = disk_size(&from->version.disk);
    size_t after = disk_size(&staged->version.disk);
    if (handle->own)
        after += staged->shell.packed.bytes.size;
    if (after <= before)
        return STATUS_OK;
    return library_require_memory(handle->client->library, after - before, error);
}

static void change_own_copy(struct handle *handle, struct staged_version *staged)
{
    struct private_copy *own = handle->own;
    staged_apply(staged, &own->state);
    own->written = true;
    if (!shell_is_none(staged->shell.hash)) {
        struct shell old = own->shell;
        own->shell = staged->shell;
        staged->shell = old;
    }
    handle_account(handle);
}

static struct change_cause cause_of(struct handle *handle)
{
    return (struct change_cause){.kind = EPISODE_WRITE,
                                 .client = handle->client->name,
                                 .member = handle->client->member,
                                 .handle = handle};
}

static enum status write_locked(struct handle *handle, const struct write_request *request,
                                uint64_t *revision, struct error *error)
{
    struct open_disk *open_disk = handle->open_disk;
    if (handle_is_writer(handle) &&
        (open_disk->acquired || open_disk->queued_bytes >= MAX_QUEUED_BYTES))
        return STATUS_BUSY;
    enum status status = require_writable(handle, error);
    if (status != STATUS_OK)
        return status;

    const struct disk_state *state = handle->own ? &handle->own->state : &open_disk->tip;
    struct change_cause cause = cause_of(handle);
    struct staged_version staged;
    status = (handle->rescues ? rescue_write : stage_write)(state, request, &staged, error);
    if (status == STATUS_OK)
        status = require_room(handle, state, &staged, error);
    if (status == STATUS_OK) {
        if (handle->own)
            change_own_copy(handle, &staged);
        else
            change_queue(open_disk, &staged, &cause);
        *revision = state->version.revision;
        handle->pending_replies++;
    }
    staged_free(&staged);
    return status;
}

enum status handle_write(struct handle *handle, const struct write_request *request,
                         uint64_t *revision, struct error *error)
{
    library_lock(handle->client->library);
    enum status status = write_locked(handle, request, revision, error);
    library_unlock(handle->client->library);
    return status;
}

void client_flush(struct client *client)
{
    struct handle *handle;
    LIST_FOREACH (handle, &client->handles, of_client) {
        if (!handle->pending_replies || handle->own)
            continue;
        library_lock(client->library);
        struct commit_job *job = change_job(handle->open_disk);
        library_unlock(client->library);
        if (job)
            store_submit(client->library->store, job);
    }
}

enum status handle_collect(struct handle *handle, uint64_t revision, struct error *error)
{
    library_lock(handle->client->library);
    enum status status = revision <= handle->confirmed  ? STATUS_OK
                         : handle->failure != STATUS_OK ? report_failure(handle, error)
                                                        : STATUS_BUSY;
    library_unlock(handle->client->library);
    return status;
}

static const struct shell *unsaved_shell(const struct handle *handle)
{
    return handle->own ? &handle->own->shell : NULL;
}

enum status handle_get_image(struct handle *handle, struct hr_span container,
                             struct hr_writer *reply, struct error *error)
{
    char text[NAME_SIZE];
    text_copy(text, sizeof text, container);
    const struct container *wanted = NULL;
    enum status status = container.size ? container_find(text, &wanted, error) : STATUS_OK;
    struct disk_view view;
    if (status == STATUS_OK)
        status = handle_lock_view(handle, &view, error);
    if (status != STATUS_OK)
        return status;
    struct version version = version_copy(&handle_state(handle)->version);
    handle_unlock_view(handle);

    hr_put_u64(reply, version.revision);
    status = version_export(handle->client->library, &version, unsaved_shell(handle), wanted, false,
                            reply, error);
    disk_free(&version.disk);
    return status;
}

/* The open disk is acquired, unless the handle has its own copy. */
static enum status put_image(struct handle *handle, struct hr_span file, uint64_t *revision,
                             struct error *error)
{
    struct library *library = handle->client->library;
    library_lock(library);
    enum status status = require_writable(handle, error);
    library_unlock(library);
    if (status != STATUS_OK)
        return status;

    const struct disk_state *state = handle_state(handle);
    struct staged_version staged;
    status = stage_image(library, &state->version, unsaved_shell(handle), file, &staged, error);
    library_lock(library);
    if (status == STATUS_OK)
        status = require_room(handle, state, &staged, error);
    if (status == STATUS_OK && handle->own)
        change_own_copy(handle, &staged);
    library_unlock(library);

    struct change_cause cause = cause_of(handle);
    bool changed;
    if (status == STATUS_OK && !handle->own)
        status = change_commit(handle->open_disk, &staged, &cause, &changed, error);
    *revision = state->version.revision;
    staged_free(&staged);
    return status;
}

enum status handle_put_image(struct handle *handle, struct hr_span file, uint64_t *revision,
                             struct error *error)
{
    if (handle->mode != HR_MODE_WRITE)
        return put_image(handle, file, revision, error);
    struct open_disk *open_disk;
    enum status status =
        open_disk_acquire(handle->client->library, handle->open_disk->id, &open_disk, error);
    if (status == STATUS_NO_DISK)
        return STATUS_STALE;
    if (status != STATUS_OK)
        return remember_failure(handle, status, error);
    status = put_image(handle, file, revision, error);
    open_disk_release(open_disk);
    return status;
}
