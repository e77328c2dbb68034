/* Reading and writing through a handle. */
#include "alloc.h"
#include "inner/change.h"
#include "inner/handle.h"
#include "inner/newcomer.h"
#include "text.h"

enum {
    MAX_QUEUED_BYTES = 64 * 1024 /* for one disk, after which its writer waits for the store */
};

enum status handle_look(struct handle *handle, struct sight *sight, struct error *error)
{
    library_lock(handle->client->library);
    const struct state *state = handle_state(handle);
    *sight = (struct sight){&state->version.disk, &state->survey.layout};
    enum status status = handle_require_fresh(handle, error);
    if (status != STATUS_OK)
        handle_look_away(handle);
    return status;
}

void handle_look_away(struct handle *handle)
{
    library_unlock(handle->client->library);
}

static enum status report_failure(const struct handle *handle, struct error *error)
{
    return FAIL(error, handle->failure,
                "%s; this handle takes no more changes, so open \"%s\" again",
                handle->medium->error.message, handle->medium->info.name);
}

/* For a change that fails before its commit. */
static enum status remember_failure(struct handle *handle, enum status status,
                                    const struct error *error)
{
    library_lock(handle->client->library);
    handle->failure = status;
    handle->medium->error = *error;
    library_unlock(handle->client->library);
    return status;
}

static enum status require_writable(const struct handle *handle, struct error *error)
{
    if (handle->mode == HR_MODE_SCRATCH)
        return STATUS_OK;
    if (handle->mode == HR_MODE_READ)
        return FAIL(error, STATUS_WRITE_PROTECTED, "\"%s\" is open for reading only",
                    handle->medium->info.name);
    if (handle->stale)
        return handle_require_fresh(handle, error);
    if (handle->failure != STATUS_OK)
        return report_failure(handle, error);
    return medium_require_writable(handle->medium, error);
}

static enum status require_room(const struct handle *handle, const struct state *from,
                                const struct draft *draft, struct error *error)
{
    size_t before = disk_size(&from->version.disk);
    size_t after = disk_size(&draft->version.disk);
    if (handle->own)
        after += draft->shell.packed.bytes.size;
    if (after <= before)
        return STATUS_OK;
    return library_require_memory(handle->client->library, after - before, error);
}

static void change_own_copy(struct handle *handle, struct draft *draft)
{
    struct own_copy *own = handle->own;
    draft_apply(draft, &own->state);
    if (!shell_is_none(draft->shell.hash)) {
        struct shell old = own->shell;
        own->shell = draft->shell;
        draft->shell = old;
    }
    handle_account(handle);
}

static struct deed deed_of(struct handle *handle)
{
    return (struct deed){.kind = EPISODE_WRITE, .client = handle->client->name, .handle = handle};
}

static enum status write_locked(struct handle *handle, const struct writing *writing,
                                uint64_t *revision, struct error *error)
{
    struct medium *medium = handle->medium;
    if (handle_is_writer(handle) && (medium->acquired || medium->queued_bytes >= MAX_QUEUED_BYTES))
        return STATUS_BUSY;
    enum status status = require_writable(handle, error);
    if (status != STATUS_OK)
        return status;

    const struct state *state = handle->own ? &handle->own->state : &medium->tip;
    struct deed deed = deed_of(handle);
    struct draft draft;
    status = draft_writing(state, writing, &draft, error);
    if (status == STATUS_OK)
        status = require_room(handle, state, &draft, error);
    if (status == STATUS_OK) {
        if (handle->own)
            change_own_copy(handle, &draft);
        else
            change_queue(medium, &draft, &deed);
        *revision = state->version.revision;
        handle->owed++;
    }
    draft_free(&draft);
    return status;
}

enum status handle_write(struct handle *handle, const struct writing *writing, uint64_t *revision,
                         struct error *error)
{
    library_lock(handle->client->library);
    enum status status = write_locked(handle, writing, revision, error);
    library_unlock(handle->client->library);
    return status;
}

void client_flush(struct client *client)
{
    struct handle *handle;
    LIST_FOREACH (handle, &client->handles, of_client) {
        if (!handle->owed || handle->own)
            continue;
        library_lock(client->library);
        struct job *job = change_job(handle->medium);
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
    struct sight sight;
    if (status == STATUS_OK)
        status = handle_look(handle, &sight, error);
    if (status != STATUS_OK)
        return status;
    struct version version = version_copy(&handle_state(handle)->version);
    handle_look_away(handle);

    hr_put_u64(reply, version.revision);
    status = version_export(handle->client->library, &version, unsaved_shell(handle), wanted, false,
                            reply, error);
    disk_free(&version.disk);
    return status;
}

/* The medium is acquired, unless the handle has its own copy. */
static enum status put_image(struct handle *handle, struct hr_span file, uint64_t *revision,
                             struct error *error)
{
    struct library *library = handle->client->library;
    library_lock(library);
    enum status status = require_writable(handle, error);
    library_unlock(library);
    if (status != STATUS_OK)
        return status;

    const struct state *state = handle_state(handle);
    struct draft draft;
    status = draft_image(library, &state->version, unsaved_shell(handle), file, &draft, error);
    library_lock(library);
    if (status == STATUS_OK)
        status = require_room(handle, state, &draft, error);
    if (status == STATUS_OK && handle->own)
        change_own_copy(handle, &draft);
    library_unlock(library);

    struct deed deed = deed_of(handle);
    bool changed;
    if (status == STATUS_OK && !handle->own)
        status = change_commit(handle->medium, &draft, &deed, &changed, error);
    *revision = state->version.revision;
    draft_free(&draft);
    return status;
}

enum status handle_put_image(struct handle *handle, struct hr_span file, uint64_t *revision,
                             struct error *error)
{
    if (handle->mode != HR_MODE_WRITE)
        return put_image(handle, file, revision, error);
    struct medium *medium;
    enum status status =
        medium_acquire(handle->client->library, handle->medium->id, &medium, error);
    if (status == STATUS_NO_DISK)
        return STATUS_STALE;
    if (status != STATUS_OK)
        return remember_failure(handle, status, error);
    status = put_image(handle, file, revision, error);
    medium_release(medium);
    return status;
}

enum status handle_keep(struct handle *handle, struct hr_span name, struct hr_writer *reply,
                        struct error *error)
{
    struct library *library = handle->client->library;
    char source[NAME_SIZE], wanted[NAME_SIZE];
    library_lock(library);
    TEXT_SET(source, handle->medium->info.name);
    enum status status = handle_require_fresh(handle, error);
    library_unlock(library);
    if (status != STATUS_OK)
        return status;
    if (handle->mode != HR_MODE_SCRATCH)
        return FAIL(error, STATUS_BAD_REQUEST, "only a scratch handle can be kept");
    if (!text_is_clean(name))
        return FAIL(error, STATUS_BAD_REQUEST, "a name must be UTF-8, with no control characters");

    text_copy(wanted, sizeof wanted, name);
    struct newcomer newcomer = {handle->client->name, name.size ? wanted : source, !name.size};
    struct disk_info info;
    status = newcomer_copy(library, &newcomer, &handle->own->state.version, &handle->own->shell,
                           "kept from a scratch copy of", source, &info, error);
    library_lock(library);
    if (status == STATUS_OK)
        handles_put_info(library, &info, reply);
    library_unlock(library);
    return status;
}
