/* Clients and handles, and the rule of one writer. Call all of these with the library locked. */
#ifndef HUBRING_HANDLE_H
#define HUBRING_HANDLE_H

#include "handle_state.h"
#include "open_disk.h"

/* True if it was opened for writing, by a client that may write the disk, and is not stale. */
struct user handle_user(const struct handle *handle);
bool handle_is_writer(const struct handle *handle);
/* The state that the handle reads. */
const struct disk_state *handle_state(const struct handle *handle);
enum status handle_require_fresh(const struct handle *handle, struct error *error);
/* Brings the library's memory up to date with the handle's own copy. */
void handle_account(struct handle *handle);
void handle_raise(struct handle *handle, enum hr_event_kind kind);
void client_raise_drive(struct client *client, uint8_t unit);
/* What the disk is for that client. */
enum disk_access client_access(const struct client *client, const struct disk_info *disk);
void clients_raise_drive(struct library *library, const char *name, uint8_t unit);

/* The oldest handle that may write, were the disk not protected; or NULL. */
struct handle *handles_writer(const struct open_disk *open_disk);
/* The flags of an `info` record. A disk that is read-only for the client is protected. */
uint8_t handles_flags(const struct client *client, const struct disk_info *info);
/* Appends the `info` record of any disk. */
void handles_put_info(const struct client *client, const struct disk_info *info,
                      struct hr_writer *out);
/* Turns a write handle stale. `why` is a literal that completes "the disk was". */
void handle_revoke(struct handle *handle, const char *why);
/* Does that to every write handle but `spared`, which may be NULL. */
void handles_revoke(struct open_disk *open_disk, const struct handle *spared, const char *why);
/* The open disk has another owner or access. */
void handles_update_access(struct open_disk *open_disk);
/* Tells those who wait for the disk, if it has no writer left. */
void handles_notify_free(struct open_disk *open_disk);
/* The open disk's changes are committed, or have failed. Gives the client to wake, or NULL. */
struct client *handles_committed(struct open_disk *open_disk);
/* Unlocks the library first: woken sooner, the client's thread would only wait for the lock. */
void client_unlock_and_wake(struct client *client);

#endif
