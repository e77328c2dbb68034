/* Checks the database and all history. Both add what they find to the report. */
#ifndef HUBRING_VERIFY_H
#define HUBRING_VERIFY_H

#include "db.h"
#include "records.h"

/* SQLite's own check, and that every row belongs to a disk. */
void verify_database(struct db *db, struct verify_report *report);
void verify_disk(struct db *db, uint64_t disk, struct verify_report *report);

#endif
