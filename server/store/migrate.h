/* A database's version is the number of migrations that it has had. */
#ifndef HUBRING_MIGRATE_H
#define HUBRING_MIGRATE_H

#include "db.h"
#include "embedded.h"

/* 0 for an empty file. Refuses one that is not Hubring's, or is too new, and changes nothing. */
unsigned migrate_version(struct db *db, const char *path, const struct embedded_file *migrations);
/* Copies the database to PATH.vVERSION.backup, then runs all that it lacks in one transaction. */
void migrate(struct db *db, const char *path, const struct embedded_file *migrations,
             unsigned version);
/* The same with no copy, for a database that is one itself. */
void migrate_in_place(struct db *db, const struct embedded_file *migrations, unsigned version);

#endif
