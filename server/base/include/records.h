/* What the store keeps and the library reports. Times are milliseconds since 1970. */
#ifndef HUBRING_RECORDS_H
#define HUBRING_RECORDS_H

#include "status.h"

enum {
    NAME_MAX_LENGTH = 200, /* bytes, in the name of a disk, snapshot or token */
    NAME_SIZE = HR_MAX_STR + 1,
    CONTAINER_NAME_SIZE = 8,
    SUMMARY_SIZE = 256,
    HASH_SIZE = 32,          /* SHA-256 */
    FOLDER_MAX_LENGTH = 740, /* bytes, which leaves a path room for any file's name */
    CLEAN_PATH_SIZE = 1024,
    TAG_MAX_LENGTH = 64,
    TAG_LIST_SIZE = 1024,
    NOTE_SIZE = 2001,
    SHORT_NAME_SIZE = 16, /* of an extension or a severity */
};

/* Each may do whatever those before it may. */
enum role {
    ROLE_NONE,
    ROLE_READ,
    ROLE_WRITE,
    ROLE_ADMIN,
    ROLE_COUNT,
};

/*
 * A *client* is what a program calls itself, and can be anything. A *member* is the name of its
 * token, and is empty where the server asks for none.
 */
struct actor {
    const char *client, *member; /* NULL is as good as empty */
    enum role role;              /* ROLE_NONE for the server itself */
    bool foreign;                /* a page from one of the allowed origins */
};

/* What members other than a disk's owner and the admins may do with it. */
enum disk_access {
    ACCESS_OPEN, /* whatever their role allows */
    ACCESS_READ_ONLY,
    ACCESS_HIDDEN,
    ACCESS_COUNT,
};

enum {
    ACTOR_LABEL_SIZE = 2 * NAME_SIZE + 4
};

/* For messages: "desk (alice)", or just the client if there is no member or it is the same. */
const char *actor_label(struct actor actor, char room[ACTOR_LABEL_SIZE]);
#define ACTOR_LABEL(name, token_name)                                     \
    actor_label((struct actor){.client = (name), .member = (token_name)}, \
                (char[ACTOR_LABEL_SIZE]){0})

/* The newest wipe, until it is undone or dismissed. */
struct wipe_info {
    uint64_t first; /* its first revision; 0 if there is none */
    int64_t time;
    char client[NAME_SIZE], member[NAME_SIZE];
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
    char owner[NAME_SIZE]; /* a member, or empty */
    enum disk_access access;
    int64_t created, changed;
    int64_t binned; /* 0 unless it is in the bin */
    char volume[NAME_SIZE];
    long files, free_bytes; /* negative where unknown */
    struct wipe_info wipe;

    char extension[SHORT_NAME_SIZE]; /* of its image file */
    uint64_t size;                   /* of its image file */
    char formats[NAME_SIZE];         /* the containers that hold it whole: "vz,hfe" */
    uint64_t faults;                 /* that a check finds */
    char severity[SHORT_NAME_SIZE];  /* of the worst */
    uint8_t sectors_hash[HASH_SIZE]; /* only on its way into the store; zeros for none */

    char folder[CLEAN_PATH_SIZE];
    char origin[CLEAN_PATH_SIZE]; /* the first path that it was imported from, or empty */
    uint64_t origin_count;
    char tags[TAG_LIST_SIZE]; /* parted by commas */
    char note[NOTE_SIZE];     /* clean, but for line feeds and tabs */
};

/* Which disks a list, a count or a search is about. A zeroed one takes all that are not in the bin.
 */
struct disk_filter {
    const char *viewer; /* leaves out what is hidden from this member; or NULL */
    const char *owner;  /* NULL for any; empty for none */
    const char *access; /* its name, or NULL */
    bool binned;
    bool has_system;
    enum hr_system system;
    bool wiped; /* only those whose wipe stands */
    bool damaged;
    const char *folder; /* NULL for any; empty for the top */
    bool subfolders;    /* below the folder too */
    const char *tag;    /* or NULL */
    const char *format; /* a container that must hold it whole, or NULL */
    const char *ids;    /* "1,2,3", or NULL */
};

enum disk_sort {
    DISK_SORT_FOLDED,  /* by name, byte by byte */
    DISK_SORT_NAME,    /* with numbers in their natural order */
    DISK_SORT_CHANGED, /* this and the rest have the greatest first */
    DISK_SORT_ADDED,
    DISK_SORT_SIZE,
    DISK_SORT_BINNED,
};

/* One page of a list. */
struct disk_query {
    struct disk_filter filter;
    enum disk_sort sort;
    bool reverse;
    /* The last disk of the page before: its name or what else is sorted by, and its number. */
    const char *after; /* or NULL */
    uint64_t after_value;
    uint64_t after_id; /* 0 where the name is enough, and for the first page */
    unsigned limit;
};

struct tag {
    char name[TAG_MAX_LENGTH + 1];
    uint64_t disks;
};

struct duplicate_group {
    uint8_t sectors_hash[HASH_SIZE];
    uint64_t *disks; /* oldest first */
    size_t count;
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
    char client[NAME_SIZE], member[NAME_SIZE];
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
    char member[NAME_SIZE]; /* who is connected by that name, if only one is */
    uint8_t unit;           /* 0 stands for a client that is connected and has no drives */
    uint64_t disk;          /* or 0 */
    char disk_name[NAME_SIZE];
    bool connected;
    bool evicted; /* it is a bridge's, and may only read its disk */
};

struct token {
    uint64_t id;
    char name[NAME_SIZE];
    enum role role;
    int64_t created;
    int64_t used, expires; /* 0 for never */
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

/* Either may be NULL, for no member. */
bool member_is(const char *member, const char *other);
bool episode_is_by(const struct episode *episode, const char *client, const char *member);

bool token_has_expired(const struct token *token);

/* The present time. */
int64_t time_now(void);

/* Databases hold these names. */
const char *episode_kind_name(enum episode_kind kind);
const char *role_name(enum role role);
/* EPISODE_WRITE or ROLE_NONE for any other text. */
enum episode_kind episode_kind_named(const char *name);
enum role role_named(const char *name);
const char *access_name(enum disk_access access);
/* Any other text is refused, and gives ACCESS_HIDDEN. */
enum status access_find(const char *name, enum disk_access *access, struct error *error);

#endif
