#include "refusals.h"

#include "log.h"

static const char *name_of(uint8_t op)
{
    switch (op) {
    case HR_HELLO:
        return "HELLO";
    case HR_OPEN:
        return "OPEN";
    case HR_KEEP:
        return "KEEP";
    case HR_WRITE:
        return "WRITE";
    case HR_FORMAT:
        return "FORMAT";
    case HR_PUT_IMAGE:
        return "PUT_IMAGE";
    default: /* no other needs more than a HELLO */
        return "a request";
    }
}

void refusal_record(const struct session *session, struct actor actor, uint8_t op, uint64_t disk,
                    enum status status, const struct error *error)
{
    const struct refusal refusal = {actor, session->peer, name_of(op), disk, status, error};
    library_note_refusal(session->hub->library, &refusal);
}

void refusal_note(struct session *session, struct hr_header request, enum status status,
                  const struct error *error)
{
    if (status == STATUS_SECTOR_NOT_FOUND) /* a DOS probes for sectors all day */
        return;
    struct client *client = session->client;
    if (client)
        refusal_record(session, client_actor(client), request.op,
                       client_disk(client, request.handle), status, error);
    if (status != session->last_refusal) /* a client that repeats itself must not fill the log */
        log_line("%s: refused with %s: %s", session->peer, hr_status_name(status_on_wire(status)),
                 error->message);
    session->last_refusal = status;
}
