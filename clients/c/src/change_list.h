/* Lists of WRITE, FORMAT and PUT_IMAGE requests, oldest first. */
#ifndef HUBRING_CHANGE_LIST_H
#define HUBRING_CHANGE_LIST_H

#include "request.h"

struct change_request {
    struct change_request *next;
    uint8_t op;
    struct hr_writer payload;
};

void changes_append(struct change_request **list, struct change_request *change);
struct change_request *changes_take_first(struct change_request **list);
void changes_drop_first(struct change_request **list);
void changes_free(struct change_request **list);
/* Appends it, and drops what it supersedes, so that a long session does not grow without end. */
void changes_add_to_journal(struct change_request **journal, struct change_request *change);

int send_change(struct hubring *client, uint16_t handle, const struct change_request *change,
                uint64_t *revision);
/* Sends a whole list to a scratch handle. */
int replay(struct hubring *client, uint16_t handle, const struct change_request *changes);

#endif
