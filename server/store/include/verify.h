/* Checks the database and all history. Both add what they find to the verdict. */
#ifndef HUBRING_VERIFY_H
#define HUBRING_VERIFY_H

#include "db.h"
#include "records.h"

/* SQLite's own check, and that every row belongs to a disk. */
void verify_database(struct db *db, struct verdict *verdict);
void verify_disk(struct db *db, uint64_t disk, struct verdict *verdict);

#endif
