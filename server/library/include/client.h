/*
 * The library as a wire connection sees it: a client, its handles and its events.
 *
 * A client belongs to one thread at a time, except that its events may always be taken. Functions
 * marked "slow" wait for the database, and belong on the pool. The others never wait for it.
 */
#ifndef HUBRING_CLIENT_H
#define HUBRING_CLIENT_H

#include "library.h"

enum {
    CLIENT_MAX_HANDLES = 64
};

struct client;
struct handle;

/* What a bridge says of one of its drives. */
struct drive_state {
    uint8_t kind;  /* an enum hr_drive_kind */
    uint8_t state; /* an enum hr_drive_state */
};

struct client_options {
    struct hr_span name;
    uint64_t instance;
    uint64_t token; /* its number, or 0 */
    /*
     * There may be events, answers for handle_collect, room after STATUS_BUSY, or its token's end.
     * Called as a library_watcher is, and never after client_leave.
     */
    void (*wake)(void *context);
    void *context;
    uint16_t systems;   /* as in struct hr_hello: not 0 for a bridge */
    const char *member; /* the name of its token, or NULL */
    enum role role;
};

struct client *client_join(struct library *library, const struct client_options *options);
/* Closes its handles. Changes that they have made are still committed. */
void client_leave(struct client *client);
const char *client_name(const struct client *client);
/* Empty without a token. */
const char *client_member(const struct client *client);
struct actor client_actor(const struct client *client);
/* NULL, or why it must go: "its token expired". */
const char *client_token_end(const struct client *client);

/* The client has sent a request, so it is reading what it is sent. */
void client_heard(struct client *client);
/*
 * Appends an EVENT frame for each event that is due. Those of a handle wait while it is owed a
 * reply. True if some are held back for a client that is not heard from: ask again in a second.
 */
bool client_take_events(struct client *client, struct hr_writer *frames);

/* Slow. The handle is owed a reply until handle_answered. Appends an `info` record. */
enum status client_open(struct client *client, const struct hr_open *open, struct handle **opened,
                        struct hr_writer *info, struct error *error);
void handle_answered(struct handle *handle);
/* NULL if there is none. */
struct handle *client_handle(struct client *client, uint16_t number);
uint16_t handle_number(const struct handle *handle);
/* The number of the disk that the client has open with that handle, or 0. */
uint64_t client_disk(struct client *client, uint16_t handle);
void handle_close(struct handle *handle);

/* Slow. Appends the count and the `info` records of a page of disks. */
enum status client_list(struct client *client, struct hr_span after, unsigned limit,
                        struct hr_writer *page, struct error *error);

/* What a handle reads, which is only ever what is on stable storage, or its own scratch copy. */
struct disk_view {
    const struct disk *disk;
    const struct layout *layout;
};

/* On success the library stays locked until handle_unlock_view, so be brief. */
enum status handle_lock_view(struct handle *handle, struct disk_view *view, struct error *error);
void handle_unlock_view(struct handle *handle);
/* Gives the sector at the address, or STATUS_SECTOR_NOT_FOUND. */
enum status disk_view_find(struct disk_view view, struct hr_address address, struct place *place,
                           struct error *error);

/* WRITE, or with `sectors` FORMAT, which takes only the cylinder and head of the address. */
struct write_request {
    struct hr_address address;
    uint8_t mark;
    struct hr_span data;
    const struct hr_sector *sectors;
    unsigned count;
};

/*
 * Queues a change, whose outcome handle_collect gives. The handle is owed a reply until
 * handle_answered. A refusal changes nothing. STATUS_BUSY is none: try again when woken.
 */
enum status handle_write(struct handle *handle, const struct write_request *request,
                         uint64_t *revision, struct error *error);
/* Sends the queued changes to the store together. Call it before turning to anything else. */
void client_flush(struct client *client);
/* STATUS_BUSY until that revision is on stable storage, or has failed. Collect them in order. */
enum status handle_collect(struct handle *handle, uint64_t revision, struct error *error);

/* Slow. `container` is empty for the disk's own. Appends the revision and the file. */
enum status handle_get_image(struct handle *handle, struct hr_span container,
                             struct hr_writer *reply, struct error *error);
/* Slow. */
enum status handle_put_image(struct handle *handle, struct hr_span file, uint64_t *revision,
                             struct error *error);
/* Slow. Appends an `info` record. */
enum status handle_keep(struct handle *handle, struct hr_span name, struct hr_writer *reply,
                        struct error *error);

#endif
