/* Which disk is in which client's drive. Disk 0 is none. */
#ifndef HUBRING_DRIVE_TABLE_H
#define HUBRING_DRIVE_TABLE_H

#include "db.h"
#include "records.h"

/* False if the drive is not known. */
bool drive_table_get(struct db *db, const char *client, unsigned unit, uint64_t *disk);
/* Those that hold `disk`, or with 0 all, in client and unit order. The caller frees the array. */
struct drive *drive_table_list(struct db *db, uint64_t disk, size_t *count);
/* Makes the drive known, with no disk, unless it is already. Refuses one too many. */
void drive_table_add(struct db *db, const char *client, unsigned unit);
/* Also ends the drive's eviction. */
void drive_table_insert(struct db *db, const char *client, unsigned unit, uint64_t disk);
/* Notes that `disk` was taken from that drive, and from any other of the client's that holds it. */
void drive_table_evict(struct db *db, const char *client, const char *member, unsigned unit,
                       uint64_t disk);
/* The disk that was taken from the drive, if that was from the member's client; NULL is any. */
uint64_t drive_table_evicted(struct db *db, const char *client, const char *member, unsigned unit);
void drive_table_eject_everywhere(struct db *db, uint64_t disk);
void drive_table_forget(struct db *db, const char *client, unsigned unit);

#endif
