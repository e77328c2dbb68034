/* The library's activity: its episodes, all else that was done to it, and what was refused. */
#ifndef HUBRING_ACTIVITY_ENTRY_H
#define HUBRING_ACTIVITY_ENTRY_H

#include "records.h"

/* Databases hold these names. None is that of an episode's kind. */
#define ACTIVITY_KINDS(X)                                   \
    X(PROTECT, "protect")                                   \
    X(UNPROTECT, "unprotect")                               \
    X(RENAME, "rename")                                     \
    X(DELETE, "delete")                                     \
    X(RESTORE, "restore") /* from the bin */                \
    X(PURGE, "purge")                                       \
    X(DISMISS, "dismiss") /* a wipe */                      \
    X(SNAPSHOT, "snapshot")                                 \
    X(FILING, "filing") /* a disk's folder, tags or note */ \
    X(FOLDER, "folder")                                     \
    X(DRIVE, "drive")                                       \
    X(EVICT, "evict")                                       \
    X(OWNER, "owner")                                       \
    X(ACCESS, "access")                                     \
    X(TOKEN, "token")                                       \
    X(PRUNE, "prune")                                       \
    X(BACKUP, "backup")                                     \
    X(RESTORE_BACKUP, "restore-backup")                     \
    X(REFUSAL, "refusal")

enum activity_kind {
#define X(constant, name) ACTIVITY_##constant,
    ACTIVITY_KINDS(X)
#undef X
};

enum {
    ACTIVITY_SUMMARY_SIZE = 768
};

/* For what hubringd does unasked, or is told to on its own command line. */
#define ACTOR_SERVER ((struct actor){.client = "hubringd"})

/* An entry's place in the list, which has the greatest first. */
struct activity_key {
    int64_t time;
    uint64_t source; /* an episode's disk; for other entries, more than any disk's number */
    uint64_t number;
};

struct activity {
    struct activity_key key;
    char kind[SHORT_NAME_SIZE];
    char client[NAME_SIZE], member[NAME_SIZE];
    uint64_t disk; /* 0 for none, or one that is purged */
    char disk_name[NAME_SIZE];
    char summary[ACTIVITY_SUMMARY_SIZE];
    uint64_t first, last; /* an episode's revisions; otherwise 0 */
    uint64_t count;       /* of the like refusals that it stands for; otherwise 1 */
};

/* One page of the list. */
struct activity_query {
    const char *viewer;        /* the member who asks, or NULL for one who sees all */
    const char *member;        /* or NULL for any */
    uint64_t disk;             /* or 0 for any */
    struct activity_key after; /* the last of the page before, or zeroed */
    unsigned limit;
    bool without_members; /* leave out the entries whose words name members or tell of owners */
};

#endif
