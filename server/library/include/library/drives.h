/* Who has which disk open, and what is in each drive. What library.h says of threads and memory
 * holds here. */
#ifndef HUBRING_LIBRARY_DRIVES_H
#define HUBRING_LIBRARY_DRIVES_H

#include "records.h"

struct library;

/* What it means to a handle if someone else changes its disk. */
enum on_change {
    ON_CHANGE_NONE,   /* it has a copy of its own */
    ON_CHANGE_FOLLOW, /* a reader sees the change */
    ON_CHANGE_FORK,   /* a session keeps its image, which becomes a new disk at its next save */
    ON_CHANGE_SWAP,   /* a drive opens the disk again, and rescues the writes that it still had */
    ON_CHANGE_REFUSE, /* any other writer gets STATUS_STALE, and decides for itself */
};

struct user {
    char client[NAME_SIZE], member[NAME_SIZE];
    uint64_t connection; /* no other connection has this number */
    enum hr_mode mode;
    bool protected; /* the disk is, so that it can only read */
    uint8_t unit;   /* or 0 */
    uint64_t disk;
    enum on_change on_change;
};

/* Quick. The handles on a disk, or on every disk if that is 0, but for those that are stale. */
void library_users(struct library *library, uint64_t disk, struct user **users, size_t *count);

/* Whom the caller takes a disk's writer to be. Any other gives STATUS_STALE. */
struct expected_writer {
    const char *client;  /* or NULL for any */
    uint64_t connection; /* or 0 for any */
};

/*
 * Takes the disk from its writer, whose names it gives, or STATUS_NOT_FOUND. A bridge has
 * nobody to stop it from opening the disk again, so it may not until a disk is inserted.
 */
enum status library_evict(struct library *library, struct actor actor, uint64_t disk,
                          struct expected_writer expected, char client[NAME_SIZE],
                          char member[NAME_SIZE], struct error *error);

/* In client and unit order. */
enum status library_drives(struct library *library, struct drive **listed, size_t *count,
                           struct error *error);

/* A drive, and what the caller takes to be in it. Anything else gives STATUS_STALE. */
struct drive_target {
    const char *client;
    unsigned unit;
    bool has_if_disk;
    uint64_t if_disk; /* 0 for nothing */
};

/* Disk 0 ejects. Ends an eviction, even if the disk is the same. */
enum status library_insert(struct library *library, struct actor actor,
                           const struct drive_target *drive, uint64_t disk, struct error *error);
enum status library_forget_drive(struct library *library, struct actor actor,
                                 const struct drive_target *drive, struct error *error);

#endif
