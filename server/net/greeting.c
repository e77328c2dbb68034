#include "greeting.h"

#include <string.h>

#include "log.h"
#include "refusals.h"
#include "text.h"

static enum status serve_challenge(struct session *session, struct request *request)
{
    struct hr_challenge *challenge = &session->challenge;
    struct hr_span nonce = hr_get_span(&request->payload, HR_NONCE_SIZE);
    if (request->payload.failed)
        return FAIL(&request->error, STATUS_BAD_REQUEST, "CHALLENGE must hold a nonce of %d bytes",
                    HR_NONCE_SIZE);
    memcpy(challenge->client_nonce, nonce.data, HR_NONCE_SIZE);
    if (uv_random(NULL, NULL, challenge->server_nonce, HR_NONCE_SIZE, 0, NULL) != 0)
        return FAIL(&request->error, STATUS_IO_ERROR, "the system gives no random numbers");
    session->challenged = true;
    hr_put_span(request->reply, hr_span_of(challenge->server_nonce, HR_NONCE_SIZE));
    return STATUS_OK;
}

static enum status serve_hello(struct session *session, struct request *request)
{
    struct hub *hub = session->hub;
    struct hr_hello hello = hr_get_hello(&request->payload); /* a later version may send more */
    if (request->payload.failed || hello.version == 0)
        return FAIL(&request->error, STATUS_BAD_REQUEST,
                    "HELLO must hold \"HUBR\", a version from 1, an instance, a name and a token");

    /* A server that needs no token still signs if it can, since the client may insist. */
    struct token token = {0};
    uint8_t signature[HR_SHA256_SIZE];
    enum status status =
        session->challenged ? library_check_proof(hub->library, &session->challenge, &hello, &token,
                                                  signature, &request->error)
                            : library_authorize(hub->library, hello.token, &token, &request->error);
    if (!hub->require_token) {
        token = (struct token){.role = ROLE_ADMIN};
    } else if (status != STATUS_OK) {
        char name[NAME_SIZE];
        text_copy(name, sizeof name, hello.client);
        refusal_record(session, (struct actor){.client = name, .member = token.name}, HR_HELLO, 0,
                       status, &request->error);
        return status;
    }

    session->role = token.role < session->transport.limit ? token.role : session->transport.limit;
    struct client_options options = {hello.client, hello.instance, token.id,   hub_wake,
                                     session,      hello.systems,  token.name, session->role};
    session->client = client_join(hub->library, &options);
    log_line("%s: \"%s\" connected, with the %s role", session->peer,
             ACTOR_LABEL(client_name(session->client), token.name), role_name(session->role));

    struct hr_welcome welcome = {
        .version = hello.version < HR_VERSION ? hello.version : HR_VERSION,
        .largest_payload = HR_MAX_PAYLOAD,
        .server = hr_span_of_text("hubringd " HUBRING_VERSION),
        .identity = library_identity(hub->library),
    };
    hr_put_welcome(request->reply, &welcome);
    if (session->challenged)
        hr_put_str(request->reply,
                   hr_span_of(signature, status == STATUS_OK ? sizeof signature : 0));
    return STATUS_OK;
}

enum status greeting_serve(struct session *session, struct request *request)
{
    if (request->header.op == HR_HELLO)
        return serve_hello(session, request);
    if (session->challenged)
        return FAIL(&request->error, STATUS_BAD_REQUEST, "HELLO must follow CHALLENGE, not op %02X",
                    request->header.op);
    if (request->header.op == HR_CHALLENGE)
        return serve_challenge(session, request);
    return FAIL(&request->error, STATUS_BAD_REQUEST, "the first request must be HELLO, not op %02X",
                request->header.op);
}
