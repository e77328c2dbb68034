/*
 * The library as a FUSE file system.
 *
 * One thread serves it. The kernel is allowed to cache neither names, sizes nor data, and each
 * request asks the server, so a change that was made elsewhere shows at once. While the server is
 * away, what was last seen stands in.
 */
#ifndef HUBRING_MOUNT_H
#define HUBRING_MOUNT_H

#include <fuse_lowlevel.h>

#include "copy.h"

/* Inode numbers. A file's is the address of its node. */
enum {
    FOLDER_ROOT = FUSE_ROOT_ID,
    FOLDER_AS,
    FOLDER_FIRST_FORMAT,
};

/* A disk's image at one revision. */
struct view {
    uint64_t revision; /* 0 if not even the size is known */
    size_t size;
    struct hr_writer image; /* may have been dropped */
    moment opened;          /* 0 if it was only measured */
};

/* A file: a disk in one folder's format, or else a draft. */
struct node {
    struct node *next;
    fuse_ino_t folder;
    uint64_t references; /* the kernel's, and those of other nodes */
    unsigned readers, writers;
    pid_t writer;  /* the thread that last opened it for writing */
    pid_t author;  /* the process that wrote to `copy`, or 0 */
    int file;      /* the spool's file of `copy` or `draft`, or -1 */
    bool nameless; /* no lookup finds it any more */

    json_t *disk; /* the API's, as last seen */
    char *extension;
    uint64_t extension_revision;
    struct view view;
    struct hubring_disk *follower; /* while it is being read */
    struct copy *copy;             /* while it is being written, or has unsent changes */
    uint64_t taken_at;             /* the revision that `copy` began with */
    bool newborn;                  /* a draft of this mount was imported as this disk */

    struct spool draft;
    char *draft_name;
    bool draft_changed;     /* since it was last offered for import */
    moment import_due;      /* while it waits for the server */
    struct node *successor; /* the disk that it became, where its requests now go */
};

/* An fsync that waits for the server. */
struct parked {
    struct parked *next;
    fuse_req_t request;
    fuse_ino_t inode;
    moment deadline;
};

/* What a program believes a file to hold. */
struct picture {
    struct picture *next;
    pid_t process;
    long long named;           /* the disk whose file it opens */
    uint64_t number, revision; /* of that disk, or of the new one that its writes went to */
};

struct mount {
    struct session session;
    json_t *formats; /* the API's containers */
    struct node *nodes;
    struct parked *parked;
    struct picture *pictures;
};

/* Serves until it is unmounted or told to stop, and gives the exit status. */
int mount_library(struct server *server, const char *path);

/* Functions that give an int give 0 or an errno. */

/* nodes.c */

struct node *node_new(struct mount *mount, fuse_ino_t folder);
/* NULL for a folder. */
struct node *node_at(const struct mount *mount, fuse_ino_t inode);
/* Likewise, but for a draft that became a disk it gives that disk. */
struct node *node_of(const struct mount *mount, fuse_ino_t inode);
fuse_ino_t inode_of(const struct node *node);
/* NULL for the root, whose disks are in their own containers. */
const char *folder_format(const struct mount *mount, fuse_ino_t folder);
void describe_folder(fuse_ino_t folder, struct stat *status);
void describe_node(const struct node *node, struct stat *status);
/* Ends the copies that are done, retries imports, and frees what nobody needs. */
void nodes_tidy(struct mount *mount);
void nodes_free(struct mount *mount);

/* names.c */

/* The file of that name, brought up to date. NULL if there is none. */
struct node *find_file(struct mount *mount, fuse_ino_t folder, const char *name);
/* A draft, or one that was imported and may still be called by its name. */
struct node *find_draft(const struct mount *mount, fuse_ino_t folder, const char *name);
/* Asks the server how the disk is now. False if it is known to be gone. */
bool refresh_node(struct mount *mount, struct node *node);
struct node *node_for_disk(struct mount *mount, fuse_ino_t folder, json_t *disk);
/* The names of the folder's files, as a JSON array that the caller owns. */
json_t *list_files(struct mount *mount, fuse_ino_t folder);
/* What comes before the extension, as a disk's name; or NULL. The caller frees it. */
char *disk_name_of(const char *file_name);
/* A request that says nothing when it fails. `missing` may be NULL. */
json_t *ask_quietly(struct mount *mount, const struct request *request, bool *missing);

/* views.c */

/* Makes the size that of the revision in `node->disk`, if the server is there. */
void view_measure(struct mount *mount, struct node *node);
/* The newest image, or the last one seen. */
int view_read(struct mount *mount, struct node *node, struct hr_span *image);
void view_set(struct mount *mount, struct node *node, struct hr_span image, uint64_t revision);

/* writing.c */

bool node_is_writable(const struct mount *mount, const struct node *node);
/* Makes sure that the node has a `file` to write to. */
int node_take(struct mount *mount, struct node *node);
/* Likewise, for a thread that is about to change the file. */
int node_take_for(struct mount *mount, struct node *node, pid_t thread);
void node_note_write(struct node *node);
/* For when a writer has gone, or a node was written with none. */
void node_note_close(struct mount *mount, struct node *node);
int node_replace(struct mount *mount, struct node *node, struct hr_span content, pid_t thread);
/* Ends the copy, and keeps what it sent as the view. */
void node_retire(struct mount *mount, struct node *node);

/* pictures.c */

/* The thread has read the node's `file`, or else its view. */
void picture_note_read(struct mount *mount, const struct node *node, pid_t thread, bool from_file);
/* For a copy that is about to end. */
void picture_note_sent(struct mount *mount, const struct node *node);
/* For a node that is taken: turns its copy aside, if the writer has missed a rollback. */
int picture_before_write(struct mount *mount, struct node *node, pid_t thread);
void pictures_free(struct mount *mount);

/* drafts.c */

int node_new_draft(struct mount *mount, fuse_ino_t folder, const char *name, struct node **result);
/* Imports a draft that has changed, and is named like an image. */
void node_import(struct mount *mount, struct node *draft);
/* Gives the draft's open handles to `disk`, and removes its spool. */
void node_succeed(struct node *draft, struct node *disk);

/* folders.c, renaming.c and files.c: the requests. */

void add_folder_operations(struct fuse_lowlevel_ops *operations);
void add_renaming_operations(struct fuse_lowlevel_ops *operations);
void add_file_operations(struct fuse_lowlevel_ops *operations);
/* Answers with as much of that part of `content` as there is. */
void reply_part(fuse_req_t request, struct hr_span content, off_t offset, size_t size);
/* Answers each fsync whose change has arrived, or all of them. Gives the next deadline. */
moment answer_parked(struct mount *mount, bool all);

#endif
