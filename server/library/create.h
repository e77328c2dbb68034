/* New disks. */
#ifndef HUBRING_CREATE_H
#define HUBRING_CREATE_H

#include "description.h"
#include "version.h"

/* A disk that is about to be stored. The caller sets the first group of fields, and owns those. */
struct first_revision {
    const struct new_disk *new_disk;
    struct version version;
    struct shell shell;
    const char *note;      /* for its history */
    const char *disk_note; /* or NULL */
    bool protected;
    const uint8_t *file_hash; /* of what was imported, or NULL */
    size_t file_size;         /* of the imported image, or 0 */

    struct revision revision;
    struct description description;
    struct episode episode;
};

enum status create_check_name(const struct new_disk *new_disk, struct error *error);
/* Does all that takes time, so that other writers need not wait for it. */
void first_revision_prepare(struct first_revision *initial);
/* Gives the disk's number. */
uint64_t first_revision_store(struct db *db, struct first_revision *initial);
/* Once that is committed: tells of the new disk, but not those from whom it is hidden. */
void create_announce(struct library *library, const struct disk_info *disk);
/* Frees what first_revision_prepare made, if anything. */
void first_revision_free(struct first_revision *initial);

/* Its history starts "`how` `source` at revision N". `unsaved` is as for version_shell. */
enum status create_copy(struct library *library, const struct new_disk *new_disk,
                        const struct version *version, const struct shell *unsaved, const char *how,
                        const char *source, struct disk_info *info, struct error *error);

/*
 * Records the origin of `new_disk` as one of that disk's. A first origin also gives a folder to a
 * disk that has none, if it has no owner or the actor manages it. False if there was nothing new.
 */
bool create_add_origin(struct db *db, uint64_t disk, const struct new_disk *new_disk);

#endif
