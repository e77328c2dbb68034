/*
 * What a client and its disks know. Each file of libhubring uses only those before it here:
 *
 *     platform, tcp_link, state, events, request, change_list, reopen, reconnect, flush, disks,
 *     the rest
 *
 * Each call of the API is a *step* that assumes a connection and gives HUBRING_OFFLINE if it loses
 * it. client_retry connects again and repeats the step, so a step must be safe to repeat. One
 * request is on the wire at a time, so at most one change is ever applied twice, and every change
 * gives the same disk when it is.
 */
#ifndef HUBRING_STATE_H
#define HUBRING_STATE_H

#include "hubring.h"
#include "platform.h"
#include "tcp_link.h"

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

struct hubring_disk {
    struct hubring *client;
    struct hubring_disk *next;
    struct stored_info seen;
    uint8_t mode, unit;
    bool rescues;
    uint64_t start;  /* the revision that a reader stays at or scratch starts from, or 0 */
    uint16_t handle; /* 0 while the present connection does not have the disk open */
    bool failed;     /* the handle met a storage error, and takes no more changes */
    bool stale;
    struct change_request *held; /* not yet acknowledged, oldest first */
    struct change_request
        *journal;        /* acknowledged changes of a scratch disk, for the next connection */
    size_t rescue_count; /* of held changes in a KEEP that was not answered, or 0 */
    bool without_base;   /* of the rescue whose event waits */
    int refusal;         /* why a held change was dropped, until hubring_flush reports it */
    char refusal_message[MESSAGE_SIZE];
    unsigned events; /* a bit for each kind that waits to be taken */
};

struct watched_drive {
    bool known, swapped;
    uint64_t disk, epoch;
};

struct hubring {
    char *name, *token, *host;
    unsigned port;
    uint64_t instance;
    int reconnect_ms;
    struct hr_identity identity; /* from the last HELLO */
    struct tcp_link link;
    uint32_t tag;
    bool greeted;           /* the link's HELLO was answered */
    deadline hello_expires; /* until then */
    bool silent;            /* the last connection was given up, not lost */
    bool hello_refused;     /* the server refused the last HELLO */
    bool met_busy;          /* so its readers may be awaiting FREE */
    deadline next_attempt;
    struct hubring_disk *disks;
    struct watched_drive drives[UNIT_COUNT];
    char message[MESSAGE_SIZE];
    /* What results point to. */
    struct hubring_event event;
    struct stored_info kept;
    struct hubring_sector track[MAX_TRACK_SECTORS];
};

/* Sets the message, and gives `status`. */
int client_fail(struct hubring *client, int status, const char *format, ...) PRINTF_LIKE(3);
int client_out_of_memory(struct hubring *client);
/* HUBRING_BAD_REQUEST if `text`, which people call `what`, does not fit the wire's `str`. */
int client_check_str(struct hubring *client, const char *what, const char *text);
/* Checks the text as client_check_str does, and puts a copy in the field. */
int client_set_text(struct hubring *client, char **field, const char *what, const char *text);
/* Takes a record that came on the present connection. */
void store_info(const struct hubring *client, struct stored_info *stored,
                const struct hr_info *info);

#endif
