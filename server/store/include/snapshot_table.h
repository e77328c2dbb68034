/* Named revisions. Names match whatever their case. */
#ifndef HUBRING_SNAPSHOT_TABLE_H
#define HUBRING_SNAPSHOT_TABLE_H

#include "db.h"
#include "records.h"

/* The revision, or 0. */
uint64_t snapshot_table_find(struct db *db, uint64_t disk, const char *name);
/* Newest revision first. The caller frees the array. */
struct snapshot *snapshot_table_list(struct db *db, uint64_t disk, size_t *count);
/* False if the name is taken. */
bool snapshot_table_add(struct db *db, uint64_t disk, const struct snapshot *snapshot);
/* False if there is none of that name, or the new one is another's. */
bool snapshot_table_rename(struct db *db, uint64_t disk, const char *name, const char *new_name);
/* False if there is none of that name. */
bool snapshot_table_drop(struct db *db, uint64_t disk, const char *name);
void snapshot_table_discard(struct db *db, uint64_t disk);

#endif
