/*
 * The folders and files that the mount knows of. An inode number is the address of a node, or that
 * of a folder plus one. In all of the mount, a function that gives an int gives 0 or an errno.
 */
#ifndef HUBRING_MOUNT_NODES_H
#define HUBRING_MOUNT_NODES_H

#include <fuse_lowlevel.h>
#include <sys/queue.h>

#include "copy.h"
#include "relay.h"

/* One of the library's folders, as one container shows it. */
struct folder {
    struct folder *next;
    const char *format; /* NULL for the disks' own containers */
    char *path;         /* empty for the top */
    bool made_here;     /* so it exists even with no disk in it */
    bool has_disks;     /* as of the session's count of changes... */
    long long checked;  /* ...when it was this */
};

/* A disk's image at one revision. */
struct image {
    long long revision;
    struct hr_writer bytes; /* may have been dropped */
    json_t *seen_in;        /* the session's state then */
    bool written_here;
    moment used;
};

/* A file: a disk in one container, or else a new file. */
struct node {
    LIST_ENTRY(node) of_all, of_active;
    bool active;         /* nodes_tidy looks only at these */
    bool named;          /* a lookup can find it */
    uint64_t references; /* the kernel's, and those of other nodes */
    unsigned readers, writers;
    pid_t writer;             /* the process that last opened it for writing */
    pid_t author;             /* the one that wrote to `copy`, or 0 */
    int file;                 /* the spool's file of `copy` or `spool`, or -1 */
    off_t gap_start, gap_end; /* what failed writes have left out of that file */

    const char *format;
    long long number, created; /* the latter in ms */
    json_t *record;            /* for node_disk, as of the session's count of changes... */
    long long checked;         /* ...when it was this */
    bool gone;                 /* into the bin, or altogether */
    long long size, measured;  /* of the image at that revision, which is 0 if none is known */
    struct image image;        /* the last that was read or written */
    struct copy *copy;         /* while it is being written, or has unsent changes */
    long long taken_at;        /* the revision that `copy` began with */
    bool imported_here;        /* from a new file */
    moment hidden_until;       /* see relay.h */

    const struct folder *folder; /* these are a new file's */
    char *name;
    struct spool spool;
    bool changed;        /* since it was last offered for import */
    moment import_due;   /* while it waits for the server, or to stay closed */
    struct node *became; /* the disk where its requests now go */
};

struct missing_name {
    const struct folder *folder;
    struct phrase name;
    uint64_t request; /* the mount's count of them */
    moment at;
};

struct mount {
    struct session session;
    const json_t *containers; /* the API's */
    bool show_folders;        /* otherwise the top has all disks */
    struct relay *relay;      /* or NULL */
    struct folder top, as, *folders;
    LIST_HEAD(, node) nodes, active;
    void *folder_index, *node_index; /* for tsearch */
    struct pending_sync *pending_syncs;
    uint64_t requests;
    moment answered_at; /* the last of them */
    json_t *last_seen;
    json_t *listed;               /* disks from listings, by name, as JSON text... */
    long long listed_at;          /* ...and the count of changes that they hold for */
    struct missing_name missing;  /* at the last lookup that found none */
    const struct node *looked_up; /* by the last lookup... */
    moment looked_up_at;          /* ...at this time */
};

/* The count of changes, as of the last time that the server was there. */
long long mount_changes(const struct mount *mount);
/* For how long the kernel may keep what relay.h allows it to. */
double mount_cache_seconds(const struct mount *mount);
/* An empty entry that lasts for that long. */
struct fuse_entry_param cached_entry(const struct mount *mount);

/* NULL if the mount has never seen it, unless it is to `add` it. */
struct folder *folder_at(struct mount *mount, const char *format, const char *path, bool add);
/* Moves it and all below it, in every container. */
void folders_rename(struct mount *mount, const char *from, const char *to);
/* In any case, as the library does. */
int compare_paths(const char *a, const char *b);
/* What follows `parent` in the path, or NULL if that is not below it. */
const char *path_below(const char *path, const char *parent);
/* NULL for a file. */
struct folder *folder_of(struct mount *mount, fuse_ino_t inode);
void describe_folder(const struct mount *mount, const struct folder *folder, struct stat *status);

/* The API's disk, or NULL for a new file. It lasts until the next nodes_tidy. */
json_t *node_disk(const struct node *node);
/* The node of that disk, which is added or brought up to date. */
struct node *node_for_disk(struct mount *mount, const char *format, const json_t *disk);
/* Gives a node the newer record of its disk. False if that is another disk's. */
bool node_update(const struct mount *mount, struct node *node, const json_t *disk);
/* A node with no name, no disk and no file. */
struct node *node_new(struct mount *mount);
/* Of a new file. Another file of that name loses it. */
void node_set_name(struct mount *mount, struct node *node, const struct folder *folder,
                   const char *name);
/* A new file, or one that was imported and may still be called by its name. Or NULL. */
struct node *node_named(const struct mount *mount, const struct folder *folder, const char *name);
void node_unname(struct mount *mount, struct node *node);
bool node_is_hidden(const struct node *node);
/* Call it when a node gets something that nodes_tidy must end, or loses a reference. */
void node_activate(struct mount *mount, struct node *node);
/* The kernel may keep a node for every disk of the library, so an inactive one is made small. */
void node_deactivate(struct node *node);
/* Its spool must be dealt with first. */
void node_free(struct mount *mount, struct node *node);

/* NULL for a folder. */
struct node *node_at(fuse_ino_t inode);
/* Likewise, but for a new file that became a disk it gives that disk. */
struct node *node_of(fuse_ino_t inode);
void describe_node(const struct node *node, struct stat *status);
/* The answer to a lookup. The kernel is to ask again about a disk each time. */
struct fuse_entry_param node_entry(const struct mount *mount, const struct node *node);
/* Once every node is freed. */
void folders_free(struct mount *mount);

#endif
