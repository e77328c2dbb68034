/* Connecting, leaving, and the calls that name no disk. */
#include <stdlib.h>

#include "disks.h"
#include "reconnect.h"

enum {
    LIST_PAGE = 256
};

int hubring_connect(struct hubring *client, const char *host, unsigned port)
{
    if (!client)
        return HUBRING_NO_MEMORY;
    if (port > UINT16_MAX)
        return client_fail(client, HUBRING_BAD_REQUEST, "%u is not a port number", port);
    int status = client_check_str(client, "client's name", client->name);
    if (!status)
        status = client_set_text(client, &client->host, "host's name", host ? host : "127.0.0.1");
    if (status)
        return status;
    client->port = port ? port : HR_TCP_PORT;
    link_close(&client->link);
    return client_reconnect(client, deadline_after(-1));
}

void hubring_free(struct hubring *client)
{
    if (!client)
        return;
    while (client->disks)
        disk_abandon(client->disks);
    link_free(&client->link);
    free(client->name);
    free(client->token);
    free(client->host);
    free(client);
}

int hubring_descriptor(const struct hubring *client)
{
    return is_connected(client) ? client->link.socket : -1;
}

int hubring_ping(struct hubring *client)
{
    struct incoming reply;
    return client_call(client, (struct outgoing){.op = HR_PING}, &reply);
}

/* The page is a copy, because a visitor may call the library. */
static int fetch_page(struct hubring *client, const char *after, struct hr_writer *page)
{
    uint8_t bytes[sizeof(uint16_t) + STR_SIZE];
    struct hr_writer payload = hr_writer_at(bytes, sizeof bytes, 0);
    hr_put_u16(&payload, LIST_PAGE);
    hr_put_str(&payload, hr_span_of_text(after));
    struct incoming reply;
    int status = client_call(client, (struct outgoing){HR_LIST, 0, hr_written(&payload)}, &reply);
    if (status)
        return status;

    page->size = 0;
    hr_put_span(page, reply.payload.bytes);
    for (unsigned count = hr_get_u16(&reply.payload); count > 0; count--)
        (void)hr_get_info(&reply.payload);
    return page->failed ? client_out_of_memory(client) : client_check_reply(client, &reply);
}

int hubring_list(struct hubring *client, int (*visit)(void *, const struct hubring_info *),
                 void *context)
{
    struct hr_writer page = {.resize = realloc};
    struct stored_info last = {0};
    int status = HUBRING_OK;
    for (bool more = true; more && !(status = fetch_page(client, last.name, &page));) {
        struct hr_reader reader = hr_reader_at(hr_written(&page), 0);
        unsigned count = hr_get_u16(&reader);
        for (more = count > 0; more && count > 0; count--) {
            struct hr_info info = hr_get_info(&reader);
            store_info(client, &last, &info);
            more = visit(context, &last.info) == 0;
        }
    }
    free(page.data);
    return status;
}
