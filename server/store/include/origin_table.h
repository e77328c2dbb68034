/* The paths that each disk's image was imported from. */
#ifndef HUBRING_ORIGIN_TABLE_H
#define HUBRING_ORIGIN_TABLE_H

#include "db.h"
#include "records.h"

bool origin_table_has(struct db *db, uint64_t disk, const char *path);
/* Adds a clean path that the disk does not have yet, and indexes it. */
void origin_table_add(struct db *db, uint64_t disk, const char *path, int64_t time);
/* Oldest first. The path lasts until the visitor returns. */
typedef void origin_visitor(void *context, const char *path, int64_t imported);
void origin_table_visit(struct db *db, uint64_t disk, origin_visitor *visit, void *context);
void origin_table_discard(struct db *db, uint64_t disk);

#endif
