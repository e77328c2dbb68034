#include "request.h"

#include "events.h"

static const char no_answer[] = "it does not answer";

bool is_transient(int status)
{
    return status == HUBRING_OFFLINE || status == HUBRING_BAD_REPLY || status == HUBRING_IO_ERROR ||
           status == HUBRING_STORAGE_FULL;
}

static int offline(struct hubring *client, const char *why)
{
    return client_fail(client, HUBRING_OFFLINE, "cannot reach the server at %s port %u: %s",
                       client->host, client->port, why);
}

static int bad_reply(struct hubring *client)
{
    link_close(&client->link);
    return client_fail(client, HUBRING_BAD_REPLY,
                       "what answers at %s port %u does not speak Hubring's wire protocol",
                       client->host, client->port);
}

static int status_of_link(struct hubring *client, enum link_result result)
{
    switch (result) {
    case LINK_DONE:
        return HUBRING_OK;
    case LINK_NOT_YET:
        link_close(&client->link);
        client->silent = true;
        return offline(client, no_answer);
    case LINK_LOST:
        return offline(client, client->link.why);
    default:
        return bad_reply(client);
    }
}

int client_check_reply(struct hubring *client, const struct incoming *reply)
{
    return reply->payload.failed ? bad_reply(client) : HUBRING_OK;
}

static bool take_event(struct hubring *client, struct incoming *frame)
{
    if (frame->header.op != HR_EVENT)
        return false;
    struct hr_event event = hr_get_event(&frame->payload);
    if (!frame->payload.failed)
        note_event(client, frame->header.handle, event);
    return true;
}

static int status_of_reply(struct hubring *client, const struct incoming *reply)
{
    int status = reply->header.status;
    struct hr_span text = reply->payload.bytes;
    if (status == HUBRING_OK)
        return status;
    if (status == HUBRING_CHECKSUM)
        return client_fail(client, status, "the sector's data checksum is bad");
    if (text.size == 0)
        return client_fail(client, status, "the server says %s", hubring_status_name(status));
    return client_fail(client, status, "%.*s", (int)text.size, (const char *)text.data);
}

bool is_connected(const struct hubring *client)
{
    return client->link.up && client->greeted;
}

static int send_request(struct hubring *client, struct outgoing request)
{
    struct hr_header header = {.op = request.op, .handle = request.handle, .tag = ++client->tag};
    return status_of_link(client, link_send(&client->link, header, request.payload));
}

static int match_reply(struct hubring *client, uint8_t op, const struct incoming *reply)
{
    if (reply->header.op != op || reply->header.tag != client->tag)
        return bad_reply(client);
    return status_of_reply(client, reply);
}

int client_ask(struct hubring *client, struct outgoing request, struct incoming *reply)
{
    struct tcp_link *link = &client->link;
    *reply = (struct incoming){0};
    if (!is_connected(client))
        return offline(client, "the connection is lost");
    int status = send_request(client, request);
    while (!status) {
        status = status_of_link(client, link_receive(link, link->silence_ms, reply));
        if (!status && !take_event(client, reply))
            return match_reply(client, request.op, reply);
    }
    return status;
}

bool client_listen(struct hubring *client, int wait_ms)
{
    struct incoming frame;
    if (!is_connected(client) || link_receive(&client->link, wait_ms, &frame) != LINK_DONE)
        return false;
    (void)take_event(client, &frame);
    return true;
}

static int say_hello(struct hubring *client)
{
    uint8_t bytes[HR_MAX_HELLO];
    struct hr_writer payload = hr_writer_at(bytes, sizeof bytes, 0);
    hr_put_hello(&payload, &(struct hr_hello){.version = HR_VERSION,
                                              .instance = client->instance,
                                              .client = hr_span_of_text(client->name),
                                              .token = hr_span_of_text(client->token)});
    client->greeted = false;
    client->hello_expires = deadline_after(client->link.silence_ms);
    return send_request(client, (struct outgoing){HR_HELLO, 0, hr_written(&payload)});
}

static int dial(struct hubring *client, deadline until)
{
    enum link_result result = link_dial(&client->link, client->host, client->port, until);
    if (result == LINK_DONE)
        return say_hello(client);
    return offline(client, result == LINK_LOST ? client->link.why : no_answer);
}

static int take_welcome(struct hubring *client, struct incoming *reply)
{
    struct hr_welcome welcome = hr_get_welcome(&reply->payload);
    if (welcome.version != HR_VERSION)
        return bad_reply(client);
    client->identity = welcome.identity;
    return HUBRING_OK;
}

/* A server that hangs still accepts connections, so this too may be left for a later call. */
static int await_welcome(struct hubring *client, deadline until)
{
    struct incoming reply;
    int wait_ms = ms_until(deadline_earlier(until, client->hello_expires));
    enum link_result result = link_receive(&client->link, wait_ms, &reply);
    if (result == LINK_NOT_YET && !deadline_passed(client->hello_expires))
        return offline(client, no_answer);

    int status = status_of_link(client, result);
    if (!status)
        status = match_reply(client, HR_HELLO, &reply);
    if (!status)
        status = take_welcome(client, &reply);
    if (status)
        link_close(&client->link);
    client->greeted = !status;
    client->hello_refused = status && status != HUBRING_OFFLINE;
    return status;
}

int client_greet(struct hubring *client, deadline until)
{
    client->silent = client->hello_refused = false;
    int status = client->link.up ? HUBRING_OK : dial(client, until);
    return status ? status : await_welcome(client, until);
}
