/* Changing a disk. Each call makes one revision, or none if nothing changes. What library.h says of
 * threads and memory holds here. */
#ifndef HUBRING_LIBRARY_EDIT_H
#define HUBRING_LIBRARY_EDIT_H

#include "dos.h"
#include "library/drives.h"

struct library;

/* Who changes which disk, and what they take its newest revision to be. */
struct edit_target {
    uint64_t disk;
    struct actor actor;
    uint64_t if_revision; /* unless this is 0, any other newest revision gives STATUS_STALE */
};

struct outcome {
    uint64_t revision; /* the newest, afterwards */
    bool changed;
    uint64_t restored;        /* by library_rollback and library_undo */
    char file[DOS_NAME_SIZE]; /* by an edit of one file */
    uint64_t disk;            /* that has changed, unless it is new; or 0 */
    struct user displaced;    /* the writer that has lost it, unless its `disk` is 0 */
};

/* Files of any revision of a disk, which may be the target itself or in the bin. */
struct file_copy {
    uint64_t disk, revision;
    const char *name, *pattern; /* one of them */
    const char *new_name;       /* or NULL */
    bool replace;
};

/* Whether a host file is surely the image of a whole disk. */
bool library_is_image(struct hr_span file);

/*
 * The next three give STATUS_BUSY while a writer is in the middle of an episode. `files` is as for
 * dos_edit_files.
 */
enum status library_edit_files(struct library *library, const struct edit_target *target,
                               const struct dos_edit *edits, size_t count,
                               struct edited_files *files, struct outcome *outcome,
                               struct error *error);
enum status library_copy(struct library *library, const struct edit_target *target,
                         const struct file_copy *copy, struct edited_files *files,
                         struct outcome *outcome, struct error *error);
enum status library_edit(struct library *library, const struct edit_target *target,
                         const struct dos_edit *edit, struct outcome *outcome, struct error *error);

enum fork_rule {
    FORK_NEVER,
    FORK_ON_CONFLICT, /* the disk has moved on, is busy, protected or deleted */
    FORK_ALWAYS,
};

struct image_put {
    struct edit_target target;
    struct hr_span file;
    bool keep_sectors;   /* STATUS_LOSSY if the file has fewer sectors than the disk had */
    enum fork_rule fork; /* when the file becomes a new disk instead */
    /*
     * The id of a session, or NULL. Its puts join into episodes, and its own later revisions do not
     * make `if_revision` stale. Any other put is as library_edit: it displaces a writer at rest.
     */
    const uint64_t *session;
    const char *name; /* for the new disk if the old one is purged; with NULL that is refused */
    bool has_system;  /* likewise */
    enum hr_system system;
};

struct put_outcome {
    struct outcome change; /* of the new disk, if there is one */
    const char *reason;    /* why there is, or NULL */
    struct disk_info fork;
};

enum status library_put_image(struct library *library, const struct image_put *put,
                              struct put_outcome *outcome, struct error *error);

enum sector_form {
    SECTOR_WHOLE, /* `data` has exactly the sector's size */
    SECTOR_PART,  /* it goes in at `offset` */
    SECTOR_FILL,  /* every byte becomes `fill` */
};

struct sector_put {
    struct edit_target target;
    struct hr_address address;
    enum sector_form form;
    struct hr_span data;
    size_t offset;
    uint8_t fill, mark;
};

/* As OPEN for writing, WRITE and CLOSE: STATUS_BUSY if the disk has a writer. */
enum status library_put_sector(struct library *library, const struct sector_put *put,
                               struct outcome *outcome, struct error *error);

enum status library_rollback(struct library *library, const struct edit_target *target,
                             uint64_t revision, struct outcome *outcome, struct error *error);
/* Goes back to before the last episode, or the last wipe, if rights_require_undo allows. */
enum status library_undo(struct library *library, const struct edit_target *target, bool wipe,
                         struct outcome *outcome, struct error *error);
/* Whether it allows that for the last episode, or for the wipe that stands. */
bool library_may_undo(struct library *library, struct actor actor, const struct disk_info *disk,
                      bool wipe);

#endif
