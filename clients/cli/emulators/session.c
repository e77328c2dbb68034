#include "session.h"

#include <inttypes.h>
#include <sys/random.h>

#include "signals.h"

enum {
    LONGEST_PROGRAM = 40,
    HTTP_NOT_FOUND = 404,
    HTTP_CONFLICT = 409,
    HTTP_TOO_LARGE = 413,
    HTTP_UNPROCESSABLE = 422,
};

char *session_name(struct server *server, const char *program)
{
    const struct settings *settings = server_settings(server);
    if (!settings)
        return NULL;
    char *shown = format_text("%.*s", LONGEST_PROGRAM, program);
    make_printable(shown);
    char *name = format_text("%s (%s)", settings->values[SETTING_CLIENT], shown);
    free(shown);
    return name;
}

static char *new_id(void)
{
    uint64_t number;
    if (getrandom(&number, sizeof number, 0) != sizeof number)
        abort(); /* it does not fail for so few bytes */
    return format_text("%" PRIx64, number);
}

bool session_open(struct session *session, struct server *server, const char *name, const char *id)
{
    struct settings settings = {0};
    settings_offer(&settings, SETTING_CLIENT, name);
    for (enum setting which = 0; which < SETTING_COUNT; which++)
        settings_offer(&settings, which, server_settings(server)->values[which]);
    *session = (struct session){
        .server = server_new(settings), .id = id ? copy_text(id) : new_id(), .check_due = NEVER};
    if (!server_http(session->server))
        return false;
    http_set_timeout(server_http(session->server), server_timeout_ms);
    if (!session_is_online(session))
        server_explain(session->server, &(struct request){0}, &session->reply);
    return session->online;
}

void session_close(struct session *session)
{
    server_free(session->server);
    reply_free(&session->reply);
    json_decref(session->state);
    free(session->id);
}

bool session_send(struct session *session, struct request request)
{
    reply_free(&session->reply);
    if (server_try(session->server, &request, &session->reply))
        return true;
    session->online &= session->reply.code != 0;
    return false;
}

json_t *session_ask(struct session *session, struct request request)
{
    return session_send(session, request) ? reply_json(&session->reply) : NULL;
}

bool session_was_refused(const struct session *session)
{
    long code = session->reply.code;
    return !reply_is(&session->reply, STATUS_BROKEN) &&
           (code == HTTP_NOT_FOUND || code == HTTP_CONFLICT || code == HTTP_TOO_LARGE ||
            code == HTTP_UNPROCESSABLE);
}

static bool connect_again(struct session *session, struct request request)
{
    request.method = "POST";
    session->connection++;
    reply_free(&session->reply);
    return http_open_stream(server_http(session->server), request, &session->reply);
}

/* An outage may end by itself, but this needs the user, who may have been told only of an outage.
 */
static void report_untrusted(struct session *session)
{
    if (!session->state || session->untrusted || !reply_is(&session->reply, STATUS_UNTRUSTED))
        return;
    complain("%s", session->reply.message);
    session->untrusted = true;
}

bool session_is_online(struct session *session)
{
    struct request request = {.path = "/session", .query = PAIRS({"session", session->id})};
    bool open = http_has_stream(server_http(session->server));
    json_t *state = open ? session_ask(session, request) : NULL;
    if ((!open || reply_is(&session->reply, "BAD_HANDLE")) && connect_again(session, request))
        state = session_ask(session, request);
    if (state) {
        json_decref(session->state);
        session->state = state;
        session->untrusted = false;
    }
    report_untrusted(session);
    return session->online = state != NULL;
}

bool session_has_library(const struct session *session, const json_t *record)
{
    return field_is(session->state, "library", text_field(record, "library"));
}
