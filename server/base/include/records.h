/* What the store keeps and the library reports. Times are milliseconds since 1970. */
#ifndef HUBRING_RECORDS_H
#define HUBRING_RECORDS_H

#include "status.h"

enum {
    NAME_MAX_LENGTH = 200, /* bytes, in the name of a disk, snapshot or token */
    NAME_SIZE = HR_MAX_STR + 1,
    CONTAINER_NAME_SIZE = 8,
    SUMMARY_SIZE = 256,
    HASH_SIZE = 32, /* SHA-256 */
};

/* The newest wipe, until it is undone or dismissed. */
struct wipe_info {
    uint64_t first; /* its first revision; 0 if there is none */
    int64_t time;
    char client[NAME_SIZE];
    long lost;        /* files that the disk had before it, and has no longer */
    long saved_since; /* files that going back to before it would take away or alter */
};

struct disk_info {
    uint64_t id;
    char name[NAME_SIZE];
    enum hr_system system;
    char container[CONTAINER_NAME_SIZE];
    unsigned cylinders, heads;
    uint64_t revision;
    bool protected;
    int64_t created, changed;
    int64_t binned; /* 0 unless it is in the bin */
    char volume[NAME_SIZE];
    long files, free_bytes; /* negative where unknown */
    struct wipe_info wipe;
};

struct disk_query {
    const char *after; /* a name, or NULL */
    uint64_t after_id; /* in place of `after` for the bin, newest first, and for library_search */
    bool has_system;
    enum hr_system system;
    bool binned;
    bool wiped; /* only those whose wipe stands; not with `binned`, nor in a search */
    unsigned limit;
};

enum episode_kind {
    EPISODE_IMPORT,
    EPISODE_WRITE,
    EPISODE_WIPE,
    EPISODE_EDIT,
    EPISODE_ROLLBACK,
    EPISODE_KIND_COUNT,
};

struct episode {
    uint64_t first, last;
    enum episode_kind kind;
    char client[NAME_SIZE];
    int64_t started, ended;
    char summary[SUMMARY_SIZE];
    bool described; /* the summary covers its last revision */
    bool settled;   /* it is over, and its summary is final */
};

struct snapshot {
    char name[NAME_SIZE];
    uint64_t revision;
    int64_t created;
};

struct drive {
    char client[NAME_SIZE];
    uint8_t unit;  /* 0 stands for a client that is connected and has no drives */
    uint64_t disk; /* or 0 */
    char disk_name[NAME_SIZE];
    bool connected;
};

/* Each may do whatever those before it may. */
enum role {
    ROLE_NONE,
    ROLE_READ,
    ROLE_WRITE,
    ROLE_ADMIN,
    ROLE_COUNT,
};

struct token {
    uint64_t id;
    char name[NAME_SIZE];
    enum role role;
    int64_t created;
    uint8_t hash[HASH_SIZE];
};

struct flaw {
    uint64_t disk, revision; /* 0 where the flaw is not in one */
    char name[NAME_SIZE];
    struct error what;
};

struct verify_report {
    uint64_t disks, revisions; /* that were checked */
    struct flaw *flaws;        /* the first thousand at most */
    size_t flaw_count;
};

/* The present time. */
int64_t time_now(void);

/* Databases hold these names. */
const char *episode_kind_name(enum episode_kind kind);
const char *role_name(enum role role);
/* EPISODE_WRITE or ROLE_NONE for any other text. */
enum episode_kind episode_kind_named(const char *name);
enum role role_named(const char *name);

#endif
