/* Writers that send whole images: sessions, their holds on disks, and the put of an image. */
#include <string.h>

#include "alloc.h"
#include "handlers.h"
#include "identity.h"

enum {
    HEX = 16,
    SESSION_DIGITS = 16,
};

static enum status argument_session(struct call *call, struct session_key *key)
{
    const char *text = argument_text(call, "session");
    size_t digits = strspn(text, "0123456789abcdefABCDEF");
    *key = (struct session_key){strtoull(text, NULL, HEX), call->caller.token.id};
    if (!digits || digits > SESSION_DIGITS || text[digits])
        return FAIL(&call->error, STATUS_BAD_REQUEST,
                    "session must be 1 to %d hex digits, not \"%.60s\"", SESSION_DIGITS, text);
    return STATUS_OK;
}

/* It has no steps, and only ties the session to the life of the reply. */
struct session_stream {
    struct continuation continuation;
    struct client *session;
};

static void end_stream(struct continuation *continuation)
{
    struct session_stream *stream = CONTAINER_OF(continuation, struct session_stream, continuation);
    library_end_session(stream->session);
    free(stream);
}

static enum status post_session(struct call *call)
{
    struct session_key key;
    enum status status = argument_session(call, &key);
    if (status != STATUS_OK)
        return status;
    struct session_stream *stream = xcalloc(1, sizeof *stream);
    stream->continuation = (struct continuation){LANE_LOOP, .done = true, .free = end_stream};
    stream->session = library_begin_session(call->library, key, call_actor(call));
    call->continuation = &stream->continuation;
    return answer_events(call);
}

static enum status get_session(struct call *call)
{
    struct session_key key;
    struct session_state state;
    enum status status = argument_session(call, &key);
    if (status == STATUS_OK)
        status = library_session_state(call->library, key, &state, &call->error);
    if (status != STATUS_OK)
        return status;
    json_t *held = json_array();
    for (size_t i = 0; i < state.held_count; i++)
        json_array_append_new(held, shape_number(state.held[i]));
    free(state.held);
    const struct field fields[] = {
        {"library", json_sprintf(IDENTITY_FORMAT, library_identity(call->library).library)},
        {"epoch", json_sprintf(IDENTITY_FORMAT, library_identity(call->library).epoch)},
        {"changes", shape_number(state.changes)},
        {"held", held},
    };
    return reply_json(&call->reply, SHAPE(fields));
}

static enum status put_hold(struct call *call)
{
    struct session_key key;
    uint64_t revision = argument_number(call, "if_revision", 0);
    enum status status = argument_session(call, &key);
    if (status == STATUS_OK)
        status = library_hold(call->library, key, argument_text(call, "holder"), call->disk,
                              &revision, &call->error);
    if (status != STATUS_OK)
        return status;
    return reply_json(&call->reply, json_pack("{so}", "revision", shape_number(revision)));
}

static enum status delete_hold(struct call *call)
{
    struct session_key key;
    enum status status = argument_session(call, &key);
    if (status == STATUS_OK)
        status = library_release(call->library, key, call->disk, &call->error);
    return answer_done(call, status);
}

static enum status argument_fork(struct call *call, enum fork_rule *rule)
{
    static const char *const names[] = {
        [FORK_NEVER] = "never", [FORK_ON_CONFLICT] = "on-conflict", [FORK_ALWAYS] = "always"};
    const char *text = argument_text(call, "fork");
    for (*rule = FORK_NEVER; *rule <= FORK_ALWAYS; ++*rule)
        if (!text || strcmp(text, names[*rule]) == 0)
            return STATUS_OK;
    return FAIL(&call->error, STATUS_BAD_REQUEST,
                "fork must be never, on-conflict or always, not \"%.60s\"", text);
}

static enum status put_image(struct call *call)
{
    struct session_key key;
    struct image_put put = {.target = argument_target(call),
                            .session = argument_given(call, "session") ? &key.id : NULL,
                            .keep_sectors = argument_flag(call, "keep_sectors"),
                            .name = argument_text(call, "name")};
    struct put_outcome outcome;
    enum status status = argument_fork(call, &put.fork);
    if (status == STATUS_OK && put.session)
        status = argument_session(call, &key);
    if (status == STATUS_OK)
        status = argument_system(call, &put.has_system, &put.system);
    if (status == STATUS_OK)
        status = blob_load(&call->body, &put.file, &call->error);
    if (status == STATUS_OK)
        status = library_put_image(call->library, &put, &outcome, &call->error);
    if (status != STATUS_OK || !outcome.reason)
        return answer_outcome(call, status, &outcome.change);
    json_t *answer = shape_outcome(call->library, &outcome.change);
    json_object_set_new(
        answer, "fork",
        json_pack("{so ss}", "disk", shape_disk(call, &outcome.fork), "reason", outcome.reason));
    call->reply.code = HTTP_CREATED;
    return reply_json(&call->reply, answer);
}

const struct route session_routes[] = {
    {"POST", "/session", ROLE_READ, LANE_LOOP, post_session, "session!", 0},
    {"GET", "/session", ROLE_READ, LANE_LOOP, get_session, "session!", 0},
    {"PUT", ROUTE_DISK "/hold", ROLE_WRITE | DISK_READ, LANE_QUERY, put_hold,
     "session! if_revision holder", 0},
    {"DELETE", ROUTE_DISK "/hold", ROLE_WRITE | DISK_UNCHECKED, LANE_LOOP, delete_hold, "session!",
     0},
    {"PUT", ROUTE_DISK "/image", ROLE_WRITE | DISK_UNCHECKED, LANE_IMAGE, put_image,
     "if_revision keep_sectors fork session name system", IMAGE_MAX_SIZE},
    {0},
};
