/*
 * The inside of libhubring.
 *
 * Each call of the API is a *step* that assumes a connection and gives HUBRING_OFFLINE if it loses
 * it. client_persist connects again and repeats the step, so a step must be safe to repeat. One
 * request is on the wire at a time, so at most one change is ever applied twice, and every change
 * gives the same disk when it is.
 */
#ifndef HUBRING_CLIENT_H
#define HUBRING_CLIENT_H

#include "hubring.h"
#include "link.h"

enum {
    STR_SIZE = HR_MAX_STR + 1,
    MESSAGE_SIZE = 640,
    UNIT_COUNT = UINT8_MAX + 1,
    MAX_TRACK_SECTORS = UINT8_MAX,
};

/* A hubring_info with room for its texts. It points into itself, so it must not be copied. */
struct stored_info {
    struct hubring_info info;
    char name[STR_SIZE], container[STR_SIZE];
};

/* A WRITE, FORMAT or PUT_IMAGE request. */
struct change {
    struct change *next;
    uint8_t op;
    struct hr_writer payload;
};

struct hubring_disk {
    struct hubring *client;
    struct hubring_disk *next;
    struct stored_info seen;
    uint8_t mode, unit;
    bool rescues;
    uint64_t start;  /* the revision that a reader stays at or scratch starts from, or 0 */
    uint16_t handle; /* 0 while the present connection does not have the disk open */
    bool spoiled;    /* the handle met a storage error, and takes no more changes */
    bool stale;
    struct change *held;    /* not yet acknowledged, oldest first */
    struct change *journal; /* acknowledged changes of a scratch disk, for the next connection */
    int refusal;            /* why a held change was dropped, until hubring_flush reports it */
    char refusal_message[MESSAGE_SIZE];
    unsigned events; /* a bit for each kind that waits to be taken */
};

struct drive {
    bool known, swapped;
    uint64_t disk;
};

struct hubring {
    char *name, *token, *host;
    unsigned port;
    uint64_t instance;
    int reconnect_ms;
    struct link link;
    uint32_t tag;
    bool greeted;         /* the link's HELLO was answered */
    moment hello_expires; /* until then */
    bool silent;          /* the last connection was given up, not lost */
    bool turned_away;     /* the server refused the last HELLO */
    bool met_busy;        /* so its readers may be awaiting FREE */
    moment next_attempt;
    struct hubring_disk *disks;
    struct drive drives[UNIT_COUNT];
    char message[MESSAGE_SIZE];
    /* What results point to. */
    struct hubring_event event;
    struct stored_info kept;
    struct hubring_sector track[MAX_TRACK_SECTORS];
};

struct request {
    uint8_t op;
    uint16_t handle;
    struct hr_span payload;
};

/* client.c */

/* Sets the message, and gives `status`. */
__attribute__((format(printf, 3, 4))) int client_fail(struct hubring *client, int status,
                                                      const char *format, ...);
int client_out_of_memory(struct hubring *client);
/* HUBRING_BAD_REQUEST if `text`, which people call `what`, does not fit the wire's `str`. */
int client_check_str(struct hubring *client, const char *what, const char *text);
void store_info(struct stored_info *stored, const struct hr_info *info);

/* session.c */

typedef int client_step(struct hubring *client, void *context);

int client_persist(struct hubring *client, client_step *step, void *context);
bool is_connected(const struct hubring *client);
/*
 * Connects and opens every disk again. If no server has answered by `until`, a later call goes on.
 */
int client_reconnect(struct hubring *client, moment until);
/* Sends a request, notes the events that come before its reply, and gives the reply's status. */
int client_ask(struct hubring *client, struct request request, struct frame *reply);
/* The same for a request that names no disk, made through client_persist. */
int client_call(struct hubring *client, struct request request, struct frame *reply);
/* Ends the connection and gives HUBRING_BAD_REPLY if the payload was too short for its fields. */
int client_check_reply(struct hubring *client, const struct frame *reply);
/* Notes one event, if one comes in time. */
bool client_listen(struct hubring *client, int wait_ms);

/* disk.c */

/* `handle` is 0 after a refusal. `info` points into the reply. */
int open_handle(struct hubring *client, const struct hr_open *open, uint16_t *handle,
                struct hr_info *info);
/* The same for held changes, which must outlast a server that has too many disks open. */
int reopen_handle(struct hubring *client, const struct hr_open *open, uint16_t *handle,
                  struct hr_info *info);
/* Does nothing for handle 0, or without a connection. */
int close_handle(struct hubring *client, uint16_t handle);
/* Makes sure that the disk has a handle that can be used. */
int disk_attach(struct hubring_disk *disk);
/* A request about the disk, after the changes that it holds, made through client_persist. */
int disk_call(struct hubring_disk *disk, uint8_t op, struct hr_span payload, struct frame *reply);
bool disk_follows(const struct hubring_disk *disk);
void disk_free(struct hubring_disk *disk);

/* changes.c */

/* Holds a change and sends all that is held. It takes over the payload's memory. */
int disk_change(struct hubring_disk *disk, uint8_t op, struct hr_writer payload);
/* A step. It fails only if changes are still held, and notes refusals in the disk. */
int send_held(struct hubring *client, void *context);
/* Sends a list of changes to a scratch handle. */
int replay(struct hubring *client, uint16_t handle, const struct change *changes);
/* True for a failure that may pass by itself. */
bool is_passing(int status);
void changes_free(struct change **list);

/* events.c */

void note_event(struct hubring *client, uint16_t handle, struct hr_event event);
/* Notes the events that a disk missed, from its info when it is opened again. */
void note_missed(struct hubring_disk *disk, const struct hr_info *info);
void note_stale(struct hubring_disk *disk);
void note_rescue(struct hubring_disk *disk);

#endif
