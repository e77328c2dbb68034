/* Checks the database and all history. Each adds what it finds to the report. */
#ifndef HUBRING_VERIFY_H
#define HUBRING_VERIFY_H

#include "db.h"
#include "records.h"

/* SQLite's own check, and that every row belongs to a disk. */
void verify_database(struct db *db, struct verify_report *report);
void verify_disk(struct db *db, uint64_t disk, struct verify_report *report);
/* It must have every table, column and index that `model` has. */
void verify_schema(struct db *db, struct db *model, struct verify_report *report);
/* Of a file, in hex. Any will do if `expected` is empty. */
void verify_checksum(const char *sha256, const char *expected, bool has_log,
                     struct verify_report *report);

#endif
