/* What a connected bridge has said of its drives with DRIVE_STATE, and what follows from that. */
#ifndef HUBRING_DRIVE_STATE_H
#define HUBRING_DRIVE_STATE_H

#include "client.h"

/* Quick. It lasts as long as the connection. */
enum status drive_state_set(struct client *client, uint8_t unit, struct drive_state state,
                            struct error *error);
/* Quick. HR_DRIVE_ANY and HR_DRIVE_READY unless a connection of that client has said otherwise. */
/* `member` is NULL for any. */
struct drive_state drive_state_find(struct library *library, const char *client, const char *member,
                                    unsigned unit);
/* STATUS_BAD_IMAGE, with the disk's name and the cause, if that drive cannot play it. */
enum status drive_state_require_fit(struct library *library, const char *client, const char *member,
                                    unsigned unit, uint64_t disk, struct error *error);

#endif
