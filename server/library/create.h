/* New disks. */
#ifndef HUBRING_CREATE_H
#define HUBRING_CREATE_H

#include "version.h"

/* Its history starts "`how` `source` at revision N". `unsaved` is as for version_shell. */
enum status create_copy(struct library *library, const struct new_disk *new_disk,
                        const struct version *version, const struct shell *unsaved, const char *how,
                        const char *source, struct disk_info *info, struct error *error);

/*
 * Records where a disk's image came from: any text, or NULL. A first origin also gives a folder to
 * a disk that has none. False if there was nothing new to record.
 */
bool create_add_origin(struct db *db, uint64_t disk, const char *origin);

#endif
