#include "change_list.h"

#include <stdlib.h>

enum {
    WRITE_TARGET_SIZE = 6 /* a WRITE's address and mark */
};

struct change_request *changes_take_first(struct change_request **list)
{
    struct change_request *change = *list;
    *list = change->next;
    change->next = NULL;
    return change;
}

void changes_drop_first(struct change_request **list)
{
    struct change_request *change = changes_take_first(list);
    free(change->payload.data);
    free(change);
}

void changes_append(struct change_request **list, struct change_request *change)
{
    while (*list)
        list = &(*list)->next;
    *list = change;
}

void changes_free(struct change_request **list)
{
    while (*list)
        changes_drop_first(list);
}

static struct hr_span target_of(const struct change_request *write)
{
    return hr_span_at(hr_written(&write->payload), 0, WRITE_TARGET_SIZE);
}

void changes_add_to_journal(struct change_request **journal, struct change_request *change)
{
    struct change_request **superseded = NULL;
    if (change->op == HR_PUT_IMAGE)
        changes_free(journal);
    for (struct change_request **at = journal; *at && change->op == HR_WRITE; at = &(*at)->next) {
        if ((*at)->op != HR_WRITE)
            superseded = NULL; /* a new track may give the address another meaning */
        else if (hr_span_equal(target_of(*at), target_of(change)))
            superseded = at;
    }
    if (superseded)
        changes_drop_first(superseded);
    changes_append(journal, change);
}

int send_change(struct hubring *client, uint16_t handle, const struct change_request *change,
                uint64_t *revision)
{
    struct outgoing request = {change->op, handle, hr_written(&change->payload)};
    struct incoming reply;
    int status = client_ask(client, request, &reply);
    if (status)
        return status;
    *revision = hr_get_u64(&reply.payload);
    return client_check_reply(client, &reply);
}

int replay(struct hubring *client, uint16_t handle, const struct change_request *changes)
{
    uint64_t revision;
    int status = HUBRING_OK;
    for (const struct change_request *change = changes; change && !status; change = change->next)
        status = send_change(client, handle, change, &revision);
    return status;
}
