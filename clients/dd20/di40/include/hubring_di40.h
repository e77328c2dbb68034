/*
 * The Laser's DI40 disk controller and its two drives, with disks from a Hubring server.
 *
 *     struct hubring *client = hubring_new("my emulator");
 *     hubring_connect(client, NULL, 0);
 *     struct hubring_di40 *di40 = hubring_di40_new(client, 3546900, show_notice, NULL);
 *
 *     hubring_di40_out(di40, t_states, port, value);     for OUT to ports 10h to 13h
 *     value = hubring_di40_in(di40, t_states, port);     for IN from them
 *     hubring_di40_poll(di40, t_states);                 once a frame
 *
 *     if (hubring_di40_flush(di40))                      before you exit
 *         tell the user, and save hubring_di40_image
 *
 * `now` counts the ticks of the emulated machine, and must be exact to the instruction. It may
 * jump, as after a reset. Only the low byte of `port` counts, and a `unit` is 1 or 2.
 *
 * A disk is read whole when it is inserted, and each write goes to the server before the machine
 * runs on. The drive cannot tell the DOS that a write has failed. So a write that the server does
 * not take stays in memory, and a notice tells you.
 *
 * Later releases may add kinds of notice, flags, and fields at the end of the structs.
 */
#ifndef HUBRING_DI40_H
#define HUBRING_DI40_H

#include <hubring.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    HUBRING_DI40_FIRST_PORT = 0x10,
    HUBRING_DI40_LAST_PORT = 0x13,
    HUBRING_DI40_UNITS = 2,
    HUBRING_DI40_MAX_IMAGE = 110880,
};

enum hubring_di40_notice_kind {
    HUBRING_DI40_NOTICE_DISK = 1, /* another disk or none, or its protection has changed */
    HUBRING_DI40_NOTICE_REPLACED =
        2,                           /* rolled back, edited or taken: it is read anew at next use */
    HUBRING_DI40_NOTICE_OFFLINE = 3, /* while this lasts, hubring_message has the cause */
    HUBRING_DI40_NOTICE_ONLINE = 4,
    HUBRING_DI40_NOTICE_HELD = 5,       /* writes wait in memory, and would end with the process */
    HUBRING_DI40_NOTICE_SAVED = 6,      /* the server has them now */
    HUBRING_DI40_NOTICE_RESCUED = 7,    /* the disk refused writes, which went to a new disk */
    HUBRING_DI40_NOTICE_STRANDED = 8,   /* the server will never take them: see the flag */
    HUBRING_DI40_NOTICE_IGNORED = 9,    /* a write that was garbled, or defied the protection */
    HUBRING_DI40_NOTICE_UNREADABLE = 10 /* the disk could not be read, and is tried again */
};

struct hubring_di40_notice {
    unsigned kind;    /* enum hubring_di40_notice_kind */
    unsigned unit;    /* 0 for OFFLINE and ONLINE */
    const char *text; /* one line for the user, in UTF-8 */
};

/* The notice is good for the call, which may use hubring_di40_drive and no other function. */
typedef void hubring_di40_notify(void *context, const struct hubring_di40_notice *notice);

struct hubring_di40;

/*
 * Its disks are those that the server has in the client's drives 1 and 2, from the first poll or
 * use on. hubring_connect must have been called, but need not have succeeded. The controller takes
 * all of the client's events, and sets its time-outs to 5 s and 0, which you may change afterwards.
 *
 * `hertz` is the rate of `now`, and `notify` may be NULL. NULL if memory is short or `hertz` is 0.
 */
HUBRING_API struct hubring_di40 *hubring_di40_new(struct hubring *client, uint32_t hertz,
                                                  hubring_di40_notify *notify, void *context);
/* Drops unsaved writes: see hubring_di40_flush. Free the client after this. Takes NULL. */
HUBRING_API void hubring_di40_free(struct hubring_di40 *di40);

/* Any port but 10h is ignored. */
HUBRING_API void hubring_di40_out(struct hubring_di40 *di40, uint64_t now, unsigned port,
                                  uint8_t value);
/* Any port but 11h to 13h gives FFh. */
HUBRING_API uint8_t hubring_di40_in(struct hubring_di40 *di40, uint64_t now, unsigned port);
/* Follows the server and sends held writes while the ports are idle. Call it in a pause too. */
HUBRING_API void hubring_di40_poll(struct hubring_di40 *di40, uint64_t now);

/*
 * Uses the disk of that name, whatever the server has in the drive. NULL goes back to that.
 * Gives an enum hubring_status, and hubring_message has the cause. Like every swap, it waits until
 * the running command has ended and the old disk's writes are saved.
 */
HUBRING_API int hubring_di40_insert(struct hubring_di40 *di40, unsigned unit, const char *name);

enum hubring_di40_flag {
    HUBRING_DI40_SELECTED = 1,  /* the drive's lamp */
    HUBRING_DI40_PROTECTED = 2, /* the write-protect line, for whatever reason */
    HUBRING_DI40_UNSAVED = 4,   /* it has writes that the server has not */
    /*
     * And never will, as the token may no longer write, say. The disk stays in the drive,
     * protected, until you have saved hubring_di40_image and called hubring_di40_discard.
     */
    HUBRING_DI40_STRANDED = 8,
};

struct hubring_di40_drive {
    const char *name; /* of its disk, or NULL */
    unsigned flags;   /* enum hubring_di40_flag */
    unsigned cylinder;
};

/* Good until the next call about that drive or the ports. NULL if there is no such unit. */
HUBRING_API const struct hubring_di40_drive *hubring_di40_drive(struct hubring_di40 *di40,
                                                                unsigned unit);

/* Tries once to send what is held. HUBRING_OK if no drive is left HUBRING_DI40_UNSAVED. */
HUBRING_API int hubring_di40_flush(struct hubring_di40 *di40);
/* The disk as the machine sees it, as a `vz` image. Gives its size, or 0 if there is none. */
HUBRING_API size_t hubring_di40_image(struct hubring_di40 *di40, unsigned unit,
                                      uint8_t image[HUBRING_DI40_MAX_IMAGE]);
/* Gives up the drive's unsaved writes, to load what the server has. Wait until it is deselected. */
HUBRING_API void hubring_di40_discard(struct hubring_di40 *di40, unsigned unit);

#ifdef __cplusplus
}
#endif

#endif
