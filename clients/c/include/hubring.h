/*
 * libhubring: a blocking client of the Hubring disk server.
 *
 *     struct hubring *client = hubring_new("my emulator");
 *     struct hubring_disk *disk;
 *     struct hubring_sector sector;
 *     if (hubring_connect(client, NULL, 0) || hubring_open(client, "work", HUBRING_READ, &disk) ||
 *         hubring_read(disk, (struct hubring_address){.cylinder = 0, .n = 15}, &sector))
 *         fprintf(stderr, "%s\n", hubring_message(client));
 *     else
 *         fwrite(sector.data, 1, sector.size, stdout);
 *     hubring_free(client);
 *
 * A function that returns int gives an enum hubring_status, or a status of a later server.
 * Whatever a result points to is the library's, and good until the next call with that client or
 * one of its disks. A client is for one thread at a time. The library raises no signal, starts no
 * thread, prints nothing, and never ends the program.
 *
 * A lost connection is made again by the next call, with every disk as it was. If the server then
 * has another library, or a restored backup, the disks that were open turn HUBRING_STALE.
 *
 * Later releases may add statuses, flags and kinds of event, and fields at the end of struct
 * hubring_info and struct hubring_event. The other structs are final.
 */
#ifndef HUBRING_H
#define HUBRING_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined __GNUC__ && !defined _WIN32
#define HUBRING_API __attribute__((visibility("default")))
#else
#define HUBRING_API
#endif

enum hubring_status {
    /* The server's, with the numbers that they have on the wire. */
    HUBRING_OK = 0,
    HUBRING_BAD_REQUEST = 1,
    HUBRING_UNKNOWN_OP = 2,
    HUBRING_DENIED = 3,
    HUBRING_WRITE_PROTECTED = 4,
    HUBRING_NO_DISK = 5,
    HUBRING_IO_ERROR = 6,
    HUBRING_STORAGE_FULL = 7,
    HUBRING_BUSY = 8,
    HUBRING_SECTOR_NOT_FOUND = 9,
    HUBRING_CHECKSUM = 10,
    HUBRING_STALE = 11,
    HUBRING_TOO_LARGE = 12,
    HUBRING_BAD_HANDLE = 13,
    HUBRING_BAD_IMAGE = 14,
    HUBRING_EXISTS = 15,
    /* The library's. */
    HUBRING_OFFLINE = 256,   /* the server cannot be reached, or did not answer in time */
    HUBRING_BAD_REPLY = 257, /* what answered does not keep to the protocol */
    HUBRING_NO_MEMORY = 258,
};

/* The version of the library that is linked, such as "1.0.0". */
HUBRING_API const char *hubring_version(void);
/* "WRITE_PROTECTED" and the like. */
HUBRING_API const char *hubring_status_name(int status);

/* Clients */

struct hubring;

/* `name` is what people see in the history, and what drives belong to. NULL if memory is short. */
HUBRING_API struct hubring *hubring_new(const char *name);
/* Frees its disks too, and drops the changes that they hold: see hubring_flush. Takes NULL. */
HUBRING_API void hubring_free(struct hubring *client);
/* Why the last call failed, for people. Never NULL, and free of control characters. */
HUBRING_API const char *hubring_message(const struct hubring *client);

/* For the connections that are made from now on. NULL is none. */
HUBRING_API int hubring_set_token(struct hubring *client, const char *token);
/*
 * How long the server may stay silent in a call (at first 30 s), and for how long a call goes on
 * trying to connect again (at first 10 s; with 0 it tries once). A negative time is for ever.
 */
HUBRING_API void hubring_set_timeouts(struct hubring *client, int silence_ms, int reconnect_ms);
/*
 * The random number by which the server knows this client again. A program that keeps its unsent
 * changes across its own restart keeps this with them, and sets it before it connects.
 */
HUBRING_API uint64_t hubring_instance(const struct hubring *client);
HUBRING_API void hubring_set_instance(struct hubring *client, uint64_t instance);

/*
 * NULL is 127.0.0.1, and port 0 is 7310. It tries once. Later calls try again, and give
 * HUBRING_OFFLINE whatever keeps them from connecting, a revoked token too.
 */
HUBRING_API int hubring_connect(struct hubring *client, const char *host, unsigned port);
HUBRING_API int hubring_ping(struct hubring *client);
/* The id of the library last connected to, which its backups share. 0 if the server has none. */
HUBRING_API uint64_t hubring_library(const struct hubring *client);

/* Disks */

struct hubring_disk;

enum hubring_system {
    HUBRING_OTHER = 0,
    HUBRING_LASER = 1,
    HUBRING_GENIE = 2,
    HUBRING_TI99 = 3,
    HUBRING_DAI = 4,
};

enum hubring_info_flag {
    HUBRING_PROTECTED = 1,
    HUBRING_HAS_WRITER = 2,
};

struct hubring_info {
    uint64_t number;   /* never 0, never changed, never used again */
    uint64_t revision; /* the newest that this client has seen */
    unsigned system;   /* enum hubring_system */
    unsigned flags;    /* enum hubring_info_flag */
    unsigned cylinders, heads;
    const char *name;
    const char *container;
    uint64_t epoch; /* the history in which `number` and `revision` hold: see hubring_reopen */
};

/* Visits the disks in name order, until `visit`, which may call the library, gives other than 0. */
HUBRING_API int hubring_list(struct hubring *client,
                             int (*visit)(void *context, const struct hubring_info *info),
                             void *context);

enum hubring_mode {
    HUBRING_READ = 0,
    HUBRING_WRITE = 1,   /* HUBRING_BUSY if the disk has a writer: read, and await EVENT_FREE */
    HUBRING_SCRATCH = 2, /* changes are private, and end with hubring_close unless they are kept */
    /*
     * Add this to HUBRING_WRITE if your machine takes every write for done. Changes that the disk
     * refuses for good (STALE, BUSY, NO_DISK, WRITE_PROTECTED) then succeed: they become a new
     * disk, the handle moves to that, and HUBRING_EVENT_RESCUED says so. If the revision that they
     * were made on is gone, they go onto the disk's newest, or onto a blank.
     */
    HUBRING_RESCUE = 0x100,
};

/* `*disk` is NULL after a failure. */
HUBRING_API int hubring_open(struct hubring *client, const char *name, unsigned mode,
                             struct hubring_disk **disk);
/* What is in this client's drive `unit`, from 1. An empty drive gives HUBRING_NO_DISK. */
HUBRING_API int hubring_open_drive(struct hubring *client, unsigned unit, unsigned mode,
                                   struct hubring_disk **disk);
/*
 * Reading stays at `revision`, and scratch starts there. Writing gives HUBRING_STALE if another
 * client has changed the disk since. 0 is the newest.
 */
HUBRING_API int hubring_open_number(struct hubring *client, uint64_t number, uint64_t revision,
                                    unsigned mode, struct hubring_disk **disk);
/*
 * The same for a number and revision that were kept, perhaps across a restart, with the `epoch` of
 * their info. HUBRING_STALE if the server now has another library, or a restored backup.
 */
HUBRING_API int hubring_reopen(struct hubring *client, uint64_t epoch, uint64_t number,
                               uint64_t revision, unsigned mode, struct hubring_disk **disk);
/* Gives the status of hubring_flush, and frees the disk whatever that is. Takes NULL. */
HUBRING_API int hubring_close(struct hubring_disk *disk);
/* Follows replies and events, asks the server nothing, and is good until the disk is closed. */
HUBRING_API const struct hubring_info *hubring_disk_info(const struct hubring_disk *disk);
/* Makes a new disk of a scratch one. With no `name` the server picks one. `info` may be NULL. */
HUBRING_API int hubring_keep(struct hubring_disk *disk, const char *name,
                             const struct hubring_info **info);

/* Reading */

enum hubring_by {
    HUBRING_BY_ID = 0,       /* the first sector with a good ID whose number is `n` */
    HUBRING_BY_POSITION = 1, /* the `n`th to pass the head, from 0, modulo their count */
    HUBRING_BY_LOGICAL = 2,  /* the disk's `n`th as its DOS counts, whatever the head's place */
};

struct hubring_address {
    uint8_t cylinder, head; /* where the head is, whatever the IDs there claim */
    uint16_t n;
    uint8_t by; /* enum hubring_by */
};

enum hubring_id_flag {
    HUBRING_DOUBLE_DENSITY = 1,
    HUBRING_BAD_ID = 2,
    HUBRING_BAD_DATA = 4,
    HUBRING_NO_DATA = 8,
};

struct hubring_id {
    uint8_t c, h, r;
    uint8_t size;  /* the data is 128 << size bytes */
    uint8_t flags; /* enum hubring_id_flag */
    uint8_t mark;  /* the data mark: 0xF8 to 0xFB */
};

struct hubring_sector {
    struct hubring_id id;
    const uint8_t *data;
    size_t size; /* 0 with HUBRING_NO_DATA */
};

/* The ID, its position on the track, and the track's sector count. The last two may be NULL. */
HUBRING_API int hubring_idam(struct hubring_disk *disk, struct hubring_address address,
                             struct hubring_id *id, unsigned *position, unsigned *count);
/* HUBRING_CHECKSUM still gives the sector. */
HUBRING_API int hubring_read(struct hubring_disk *disk, struct hubring_address address,
                             struct hubring_sector *sector);
/* In physical order. An unformatted track has none. */
HUBRING_API int hubring_read_track(struct hubring_disk *disk, unsigned cylinder, unsigned head,
                                   const struct hubring_sector **sectors, size_t *count);
/* The image file, in the disk's own container if that is NULL. Its revision is in the info. */
HUBRING_API int hubring_get_image(struct hubring_disk *disk, const char *container,
                                  const uint8_t **image, size_t *size);

/*
 * Changing
 *
 * HUBRING_OK means that the change is on the server's stable storage. After HUBRING_OFFLINE,
 * HUBRING_BAD_REPLY, HUBRING_IO_ERROR or HUBRING_STORAGE_FULL the disk *holds* the change, so there
 * is no need to repeat it. It goes before any later change or read, which fails while it cannot.
 * Any other status means that a change was dropped: this one, or one that was held.
 */

/* `size` must be the sector's. Mark 0 keeps the present mark. */
HUBRING_API int hubring_write(struct hubring_disk *disk, struct hubring_address address,
                              unsigned mark, const void *data, size_t size);
/* Replaces one track, or adds it. */
HUBRING_API int hubring_format(struct hubring_disk *disk, unsigned cylinder, unsigned head,
                               const struct hubring_sector *sectors, size_t count);
/* Stores the difference between the disk and an image file, in any container, as one revision. */
HUBRING_API int hubring_put_image(struct hubring_disk *disk, const void *image, size_t size);
/* Sends the changes that the disk holds. HUBRING_OK if none is left, and none was refused. */
HUBRING_API int hubring_flush(struct hubring_disk *disk);

/* Events */

enum hubring_event_kind {
    HUBRING_EVENT_CHANGED = 1,   /* to a reader: drop cached sectors */
    HUBRING_EVENT_PROTECT = 2,   /* the tab moved: see the disk's info */
    HUBRING_EVENT_REPLACED = 3,  /* the disk is STALE: close it, and open it again */
    HUBRING_EVENT_DRIVE = 4,     /* `unit` holds another disk, or none */
    HUBRING_EVENT_FREE = 5,      /* to a reader: the writer has left */
    HUBRING_EVENT_RESCUED = 256, /* see HUBRING_RESCUE: the disk's info has the new name */
};

struct hubring_event {
    unsigned kind;             /* enum hubring_event_kind; ignore those that you do not know */
    unsigned unit;             /* for HUBRING_EVENT_DRIVE */
    struct hubring_disk *disk; /* NULL for HUBRING_EVENT_DRIVE */
    /* For HUBRING_EVENT_RESCUED: the base was gone. If you have the whole disk, write it all. */
    int without_base;
};

/*
 * The next event, or NULL if none comes within `wait_ms` (0: at once; negative: for ever). What
 * happened while the connection was lost comes as events too. This call also connects again from
 * time to time, and then sends the changes that are held.
 */
HUBRING_API const struct hubring_event *hubring_next_event(struct hubring *client, int wait_ms);
/*
 * A descriptor to poll for reading, in place of waiting in hubring_next_event. Before each poll
 * take the events that are there, and ask for the descriptor again. It is -1 while the connection
 * is lost: then poll with a time-out of a second or less. On Windows, cast it to SOCKET.
 */
HUBRING_API int hubring_descriptor(const struct hubring *client);

#ifdef __cplusplus
}
#endif

#endif
