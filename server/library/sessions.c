/* Any thread may serve a session, so its handles are touched only with the library locked. */
#include "alloc.h"
#include "handle.h"
#include "opening.h"
#include "text.h"

enum {
    SESSION_MAX_HOLDS = 4096
};

/* A session learns of changes from its event stream. */
static void wake_nobody(void *context)
{
    (void)context;
}

static enum status find_session(struct library *library, struct session_key key,
                                struct client **session, struct error *error)
{
    LIST_FOREACH (*session, &library->clients, link)
        if ((*session)->is_session && (*session)->instance == key.id &&
            (*session)->token == key.token)
            return STATUS_OK;
    return FAIL(error, STATUS_BAD_HANDLE, "there is no such session: POST /session opens one");
}

/* Disk 0 is all of them. */
static void release(struct client *session, uint64_t disk)
{
    for (struct handle *handle = LIST_FIRST(&session->handles), *next; handle; handle = next) {
        next = LIST_NEXT(handle, of_client);
        if (!disk || handle->open_disk->id == disk) {
            handle_detach(handle);
            free(handle);
        }
    }
}

static void retire(struct client *session)
{
    release(session, 0);
    session->is_session = false;
}

struct client *library_begin_session(struct library *library, struct session_key key,
                                     struct actor actor)
{
    struct client_options options = {hr_span_of_text(actor.client),
                                     key.id,
                                     key.token,
                                     .wake = wake_nobody,
                                     .member = actor.member,
                                     .role = actor.role};
    struct client *session = client_join(library, &options), *earlier;
    struct error unused;
    library_lock(library);
    if (find_session(library, key, &earlier, &unused) == STATUS_OK)
        retire(earlier);
    session->is_session = true;
    library_unlock(library);
    return session;
}

void library_end_session(struct client *session)
{
    library_lock(session->library);
    retire(session);
    library_unlock(session->library);
    client_leave(session);
}

enum status library_session_state(struct library *library, struct session_key key,
                                  struct session_state *state, struct error *error)
{
    struct client *session;
    const struct handle *handle;
    library_lock(library);
    *state = (struct session_state){.changes = library->changes};
    enum status status = find_session(library, key, &session, error);
    if (status == STATUS_OK) {
        state->held = xcalloc(session->handle_count + 1, sizeof *state->held);
        LIST_FOREACH (handle, &session->handles, of_client)
            if (!handle->stale)
                state->held[state->held_count++] = handle->open_disk->id;
    }
    library_unlock(library);
    return status;
}

static enum status hold(struct client *session, const char *holder, struct open_disk *open_disk,
                        uint64_t seen, struct error *error)
{
    release(session, open_disk->id);
    if (session->handle_count == SESSION_MAX_HOLDS)
        return FAIL(error, STATUS_TOO_LARGE, "a session may hold %d disks at once",
                    SESSION_MAX_HOLDS);
    struct handle *handle = xcalloc(1, sizeof *handle);
    *handle = (struct handle){.client = session, .open_disk = open_disk, .mode = HR_MODE_WRITE};
    TEXT_SET(handle->holder, holder);
    handle->access = client_access(session, &open_disk->info);
    enum status status = handle_admit_writer(handle, seen, error);
    if (status == STATUS_OK)
        handle_attach(handle);
    else
        free(handle);
    return status;
}

enum status library_hold(struct library *library, struct session_key key, const char *holder,
                         uint64_t disk, uint64_t *revision, struct error *error)
{
    struct open_disk *open_disk;
    enum status status = open_disk_acquire(library, disk, &open_disk, error);
    if (status != STATUS_OK)
        return status;
    struct client *session;
    library_lock(library);
    status = find_session(library, key, &session, error);
    if (status == STATUS_OK)
        status = rights_require(client_actor(session), RIGHT_READ, &open_disk->info, error);
    if (status == STATUS_OK)
        status = open_disk_require_unbinned(open_disk, error);
    if (status == STATUS_OK)
        status = hold(session, holder, open_disk, *revision, error);
    *revision = open_disk->info.revision;
    library_unlock(library);
    open_disk_release(open_disk);
    return status;
}

enum status library_release(struct library *library, struct session_key key, uint64_t disk,
                            struct error *error)
{
    struct client *session;
    library_lock(library);
    enum status status = find_session(library, key, &session, error);
    if (status == STATUS_OK)
        release(session, disk);
    library_unlock(library);
    return status;
}
