/* Copies of the database, and other files beside it. */
#ifndef HUBRING_BACKUP_H
#define HUBRING_BACKUP_H

#include <limits.h>

#include "backup_summary.h"
#include "db.h"

/* A new, private file whose name starts with that of the database. */
enum status backup_create_beside(const char *database, char path[PATH_MAX], int *descriptor,
                                 struct error *error);
/* Copies what `db` sees. The copy gets the path `name` once it is whole and on stable storage. */
void backup_copy(struct db *db, const char *database, const char *name);

typedef enum status backup_reader(void *source, uint64_t offset, uint8_t *bytes, size_t size,
                                  struct error *error);
/* Fills in a summary that has its size: the SHA-256 from `read`, and the rest from `db`. */
enum status backup_summarise(struct db *db, backup_reader *read, void *source,
                             struct backup_summary *summary, struct error *error);

#endif
