/*
 * The spool holds what the server may not have yet, in a form that outlives this process. Below
 * $XDG_STATE_HOME/hubring:
 *
 *     spool/XXXXXX/           locked by the hubring that looks after it
 *         record.json         what the file is a copy of
 *         files/              locked by the emulator, which may outlive that hubring
 *             work.dsk        the file that the emulator writes
 *         queue/              its states that could not be sent, in order
 *             0000000001.open, 0000000002.closed
 *     kept/DATE-XXXXXX/       files that the server cannot take, until the user removes them
 *
 * A function that gives false has said why, unless it answers a question.
 */
#ifndef HUBRING_SPOOL_H
#define HUBRING_SPOOL_H

#include <sys/stat.h>

#include "bytes.h"
#include "json.h"

/* A record's "kind". */
#define KIND_COPY "copy"           /* a disk that is open for writing */
#define KIND_TEMPORARY "temporary" /* one whose changes are not meant to last */
#define KIND_NEW_FILE "draft"      /* a file in a mount that is no disk yet */

struct spool {
    char *folder;
    char *file; /* the path of the emulator's file */
    int lock;
    bool unsynced;  /* its record is to outlast this process, but need not outlast a power cut */
    json_t *record; /* "file" and "digest" are the spool's; the other fields are its user's */
};

/* A new folder with an empty file. It takes over the record: save that once the file is whole. */
bool spool_create(struct spool *spool, const char *file_name, json_t *record);
bool spool_save_record(const struct spool *spool);
/* Names the writer of the file for the history, in the record. */
void spool_set_client(struct spool *spool, const char *client);
/* Gives each folder that nobody looks after to `adopt`, which must release or remove it. */
void spool_visit_abandoned(void (*adopt)(struct spool *spool, void *context), void *context);
/* Lets go of the folder, and leaves it for a later hubring. */
void spool_release(struct spool *spool);
/* Removes the folder. Other files beside the emulator's are kept, and the user is told. */
void spool_remove(struct spool *spool);
/* Moves the file to the kept ones as `name`, unless it is empty, and tells the user where. */
bool spool_keep_file(const struct spool *spool, const char *name);

/* As rm -r. */
void remove_tree(const char *path);

/* A descriptor for a child to inherit, or -1. */
int spool_lock_for_child(const struct spool *spool);
/* Whether any process still has that descriptor, or has the file open for writing. */
bool spool_is_in_use(const struct spool *spool);

/* Gives 0 or an errno. `status` is that of the file after it was read. The caller frees `data`. */
int spool_read_file(const struct spool *spool, struct hr_writer *content, struct stat *status);
/* Writes in place, and gives 0 or an errno. */
int spool_write_file(const struct spool *spool, struct hr_span content);
/* Marks a file that lacks a write, which spool_read_file then refuses. This needs no room. */
void spool_mark_damaged(const struct spool *spool, bool damaged);
bool spool_is_full(const struct spool *spool);
/* Puts the file on stable storage. */
void spool_sync_file(const struct spool *spool);

/* Never 0. It only spares the server a file that nobody changed. */
uint64_t digest_of(struct hr_span image);
/* The record's digest. */
uint64_t spool_digest(const struct spool *spool);
void spool_set_digest(struct spool *spool, uint64_t digest);
/* Whether the spool has a file, and that is unreadable or has another digest. */
bool spool_differs(const struct spool *spool, uint64_t digest);

struct queued {
    struct hr_writer image; /* the caller frees its `data` */
    bool closed;            /* the emulator had closed the file */
};

/* A full queue has its last state replaced. */
bool spool_push(const struct spool *spool, struct hr_span image, bool closed);
bool spool_has_queue(const struct spool *spool);
bool spool_read_first(const struct spool *spool, struct queued *first);
bool spool_drop_first(const struct spool *spool);

#endif
