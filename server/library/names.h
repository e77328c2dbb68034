/* The names that people give to disks, snapshots and tokens. */
#ifndef HUBRING_NAMES_H
#define HUBRING_NAMES_H

#include "db.h"
#include "records.h"

/* `what` is "disk" or the like. */
enum status name_check(const char *name, const char *what, struct error *error);
/* Gives a name that is like `wanted`, passes name_check, and belongs to no disk. */
void name_adapt(struct db *db, const char *wanted, char name[NAME_SIZE]);

#endif
