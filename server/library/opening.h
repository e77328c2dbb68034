/* The steps of OPEN and CLOSE that a session shares. Call them with the library locked. */
#ifndef HUBRING_OPENING_H
#define HUBRING_OPENING_H

#include "handle.h"

/* A client chooses its instance, so only among one member's clients does that tell who it is. */
bool client_is_instance(const struct client *client, const char *member, uint64_t instance);
/* For an acquired open disk: STATUS_STALE if any other instance has changed it since `seen`. */
enum status open_disk_require_unchanged(const struct open_disk *open_disk, const char *member,
                                        uint64_t instance, uint64_t seen, struct error *error);
/* That, and STATUS_BUSY if it has a writer that the handle may not take over from. */
enum status handle_admit_writer(const struct handle *handle, uint64_t seen, struct error *error);
void handle_attach(struct handle *handle);
/* The caller frees the handle. */
void handle_detach(struct handle *handle);

#endif
