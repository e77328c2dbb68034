/*
 * Folders. They have no table of their own: one exists while a disk is in it or below it. A folder
 * matches in any case, and keeps the spelling that it was first given.
 */
#ifndef HUBRING_FOLDER_TABLE_H
#define HUBRING_FOLDER_TABLE_H

#include "db.h"
#include "records.h"

/* Empty for a disk that does not exist. */
void folder_table_get(struct db *db, uint64_t disk, char folder[CLEAN_PATH_SIZE]);
/* These two take clean paths. */
void folder_table_put(struct db *db, uint64_t disk, const char *folder);
/* Moves a folder, with all below it. Gives the disks that moved, which the caller frees. */
uint64_t *folder_table_rename(struct db *db, const char *from, const char *to, size_t *count);

/* Visits each folder that directly holds disks which pass the filter, a parent before its own. */
typedef void folder_visitor(void *context, const char *folder, uint64_t disks);
void folder_table_visit(struct db *db, const struct disk_filter *filter, folder_visitor *visit,
                        void *context);

#endif
