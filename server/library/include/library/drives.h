/* Who has which disk open, and what is in each drive. What library.h says of threads and memory
 * holds here. */
#ifndef HUBRING_LIBRARY_DRIVES_H
#define HUBRING_LIBRARY_DRIVES_H

#include "records.h"

struct library;

struct user {
    char client[NAME_SIZE];
    enum hr_mode mode;
    uint8_t unit; /* or 0 */
    uint64_t disk;
};

/* Quick. The handles on a disk, or on every disk if that is 0, but for those that are stale. */
void library_users(struct library *library, uint64_t disk, struct user **users, size_t *count);
/* Quick. Takes the disk from its writer, whose name goes into `client`, or STATUS_NOT_FOUND. */
enum status library_evict(struct library *library, uint64_t disk, char client[NAME_SIZE],
                          struct error *error);

/* In client and unit order. */
enum status library_drives(struct library *library, struct drive **listed, size_t *count,
                           struct error *error);
/* Disk 0 ejects. */
enum status library_insert(struct library *library, const char *client, unsigned unit,
                           uint64_t disk, struct error *error);
enum status library_forget_drive(struct library *library, const char *client, unsigned unit,
                                 struct error *error);

#endif
