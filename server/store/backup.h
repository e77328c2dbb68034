/* Copies of the database, and other files beside it. */
#ifndef HUBRING_BACKUP_H
#define HUBRING_BACKUP_H

#include <limits.h>

#include "db.h"

/* A new, private file whose name starts with that of the database. */
enum status backup_create_beside(const char *database, char path[PATH_MAX], int *descriptor,
                                 struct error *error);
/* Copies what `db` sees. The copy gets the path `name` once it is whole and on stable storage. */
void backup_copy(struct db *db, const char *database, const char *name);

#endif
