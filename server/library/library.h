/*
 * The library: disks, their history, and the rules for changing them.
 *
 * Any thread may call these functions. They wait for the database, so the event loop must leave
 * them to the pool, except for those marked "quick". A change is on stable storage when its
 * function returns STATUS_OK. Names are checked here; roles are the caller's business.
 * Where a function takes a revision, 0 is the newest. Out-parameters called `info` may be NULL.
 * Arrays that come back are the caller's to free.
 */
#ifndef HUBRING_LIBRARY_H
#define HUBRING_LIBRARY_H

#include "dos.h"
#include "image.h"
#include "records.h"

struct library;

struct library_options {
    const char *path;
    int64_t episode_gap; /* in milliseconds */
};

/* Creates or migrates the database, and refuses one that is in use, or from a later version. */
enum status library_open(const struct library_options *options, struct library **opened,
                         struct error *error);
/* Every client must have left, and every call returned. */
void library_close(struct library *library);
/* Quick. True if library_open made the database. */
bool library_is_new(const struct library *library);
/* Quick. STATUS_OK, or how the latest commit failed. */
enum status library_health(struct library *library, struct error *error);

/* Finding disks */

/* A page of disks, in name order. */
enum status library_list(struct library *library, const struct disk_query *query,
                         struct disk_info **disks, size_t *count, struct error *error);

struct match {
    struct disk_info disk;
    char (*files)[DOS_NAME_SIZE]; /* those whose names hold the text */
    size_t file_count;
};

/*
 * A page of the disks whose own, volume or file names hold `text`, in the order of their numbers.
 */
enum status library_search(struct library *library, const char *text,
                           const struct disk_query *query, struct match **matches, size_t *count,
                           struct error *error);
void matches_free(struct match *matches, size_t count);

/* By name, whatever its case. In the bin, the one that was deleted last. */
enum status library_lookup(struct library *library, const char *name, bool binned, uint64_t *disk,
                           struct error *error);
enum status library_info(struct library *library, uint64_t disk, struct disk_info *info,
                         struct error *error);

/* Reading */

/* `text` is a number or a snapshot's name. NULL or empty gives the newest. */
enum status library_revision(struct library *library, uint64_t disk, const char *text,
                             uint64_t *revision, struct error *error);

/* A disk as it was at one revision. */
struct version {
    uint64_t id;
    struct disk disk;
    enum hr_system system;
    uint64_t revision;
    const struct container *container;
    uint8_t shell[HASH_SIZE];
};

/* Free it with disk_free(&version->disk). */
enum status library_read(struct library *library, uint64_t disk, uint64_t revision,
                         struct version *version, struct error *error);
/* Appends the image file. With no `container`, or the disk's own, it is the file that came in. */
enum status library_export(struct library *library, const struct version *version,
                           const struct container *container, bool force, struct hr_writer *file,
                           struct error *error);
/* Newest first: episodes that start before revision `before`, or all if that is 0. */
enum status library_log(struct library *library, uint64_t disk, uint64_t before, unsigned limit,
                        struct episode **episodes, size_t *count, struct error *error);
enum status library_snapshots(struct library *library, uint64_t disk, struct snapshot **snapshots,
                              size_t *count, struct error *error);

/* New disks */

struct newcomer {
    const char *client;
    const char *name;
    bool adapt_name; /* if it is taken, too long or not clean, find one like it that will do */
};

/* With `skip_known`, bytes that were imported before give STATUS_KNOWN, and that disk's `info`. */
enum status library_import(struct library *library, const struct newcomer *newcomer,
                           struct hr_span file, const struct image_hints *hints, bool skip_known,
                           struct disk_info *info, struct error *error);
/* A blank disk. `geometry` and `container` may be NULL for the system's usual ones. */
enum status library_create(struct library *library, const struct newcomer *newcomer,
                           enum hr_system system, const char *geometry,
                           const struct container *container, struct disk_info *info,
                           struct error *error);
enum status library_fork(struct library *library, const struct newcomer *newcomer, uint64_t disk,
                         uint64_t revision, struct disk_info *info, struct error *error);

/* Changing a disk. Each makes one revision, or none if nothing changes. */

struct outcome {
    uint64_t revision; /* the newest, afterwards */
    bool changed;
    uint64_t restored;        /* by library_rollback and library_undo */
    char file[DOS_NAME_SIZE]; /* by library_edit */
};

/* These two give STATUS_BUSY while a writer is in the middle of an episode. */
enum status library_edit(struct library *library, uint64_t disk, const char *client,
                         const struct dos_edit *edit, struct outcome *outcome, struct error *error);
enum status library_replace(struct library *library, uint64_t disk, const char *client,
                            struct hr_span file, struct outcome *outcome, struct error *error);

enum status library_rollback(struct library *library, uint64_t disk, const char *client,
                             uint64_t revision, struct outcome *outcome, struct error *error);
/* Goes back to before the last episode, or the last wipe. */
enum status library_undo(struct library *library, uint64_t disk, const char *client, bool wipe,
                         struct outcome *outcome, struct error *error);

/* Labels and the bin */

enum status library_rename(struct library *library, uint64_t disk, const char *name,
                           struct error *error);
enum status library_protect(struct library *library, uint64_t disk, bool on, struct error *error);
enum status library_dismiss_wipe(struct library *library, uint64_t disk, struct error *error);
enum status library_snapshot(struct library *library, uint64_t disk, const char *name,
                             uint64_t revision, struct error *error);
enum status library_drop_snapshot(struct library *library, uint64_t disk, const char *name,
                                  struct error *error);
/* Moves a disk that is not protected to the bin, and out of every drive. */
enum status library_delete(struct library *library, uint64_t disk, struct error *error);
/* `name` is NULL to keep the old one. */
enum status library_restore(struct library *library, uint64_t disk, const char *name,
                            struct error *error);
/* Discards a disk that is in the bin, with all its history. */
enum status library_purge(struct library *library, uint64_t disk, struct error *error);

/* Who has what */

struct user {
    char client[NAME_SIZE];
    enum hr_mode mode;
    uint8_t unit; /* or 0 */
    uint64_t disk;
};

/* Quick. The handles on a disk, or on every disk if that is 0, but for those that are stale. */
void library_users(struct library *library, uint64_t disk, struct user **users, size_t *count);
/* Quick. Takes the disk from its writer, whose name goes into `client`, or STATUS_NOT_FOUND. */
enum status library_evict(struct library *library, uint64_t disk, char client[NAME_SIZE],
                          struct error *error);

/* In client and unit order. */
enum status library_drives(struct library *library, struct drive **listed, size_t *count,
                           struct error *error);
/* Disk 0 ejects. */
enum status library_insert(struct library *library, const char *client, unsigned unit,
                           uint64_t disk, struct error *error);
enum status library_forget_drive(struct library *library, const char *client, unsigned unit,
                                 struct error *error);

/* Tokens */

enum {
    TOKEN_SECRET_SIZE = 48
};

enum status library_add_token(struct library *library, const char *name, enum role role,
                              char secret[TOKEN_SECRET_SIZE], struct error *error);
/* Ends the wire connections that used it. */
enum status library_revoke_token(struct library *library, const char *name, struct error *error);
/* Quick. In the order that they were made. */
void library_tokens(struct library *library, struct token **tokens, size_t *count);
/* Quick. STATUS_NO_TOKEN unless the secret is that of a token. */
enum status library_authorize(struct library *library, struct hr_span secret, struct token *token,
                              struct error *error);
/* Quick. */
bool library_has_token(struct library *library, uint64_t id);

/* Upkeep */

/*
 * A whole, consistent copy of the database, in a nameless file whose descriptor the caller closes.
 */
enum status library_backup(struct library *library, int *descriptor, uint64_t *size,
                           struct error *error);
/* An empty, nameless, private file beside the database, for an upload too large for memory. */
enum status library_temporary_file(struct library *library, int *descriptor, struct error *error);

/* Flaws are no failure: they go into the verdict. */
enum status library_verify(struct library *library, struct verdict *verdict, struct error *error);

enum {
    PRUNE_MIN_DAYS = 7
};

struct pruning {
    uint64_t disk; /* 0 for all */
    unsigned days; /* revisions newer than this are kept; at least PRUNE_MIN_DAYS */
    bool dry_run;
    uint64_t disks, removed; /* results: disks thinned, and revisions that went */
};

/*
 * Of older revisions it keeps the end of each episode, and every snapshot. If a disk cannot be
 * pruned, the others still are, and the error names the first such.
 */
enum status library_prune(struct library *library, struct pruning *pruning, struct error *error);

/* News */

enum news {
    NEWS_DISK,   /* anything about one disk, down to who has it open */
    NEWS_DRIVES, /* drives, or who is connected */
    NEWS_TOKENS,
};

/*
 * Called on any thread, with the library locked, as often as once a write. So it must only take
 * a note and wake its own thread, and never call the library.
 */
typedef void library_watcher(void *context, enum news news, uint64_t disk);

/* Quick. There is one watcher, or none. */
void library_watch(struct library *library, library_watcher *watcher, void *context);

#endif
