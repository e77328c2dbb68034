/* What an image file holds besides its sectors. A disk keeps each shell once, by its hash. */
#ifndef HUBRING_SHELLS_H
#define HUBRING_SHELLS_H

#include "db.h"
#include "pack.h"

/* A shell on its way into the store. A zeroed one is none. */
struct shell {
    uint8_t hash[HASH_SIZE];
    struct packed packed;
};

/* Takes the buffer. Free the result with buffer_free(&shell.packed.bytes). */
struct shell shell_of(struct hr_writer bytes);
/* Appends the original bytes. False if they are damaged. */
bool shell_unpack(const struct shell *shell, struct hr_writer *bytes);
/* At least as many of the first of them as `room` holds, if there are so many. */
struct hr_span shell_start(const struct shell *shell, uint8_t *room, size_t size);
bool shell_is_none(const uint8_t hash[HASH_SIZE]);

void shells_add(struct db *db, uint64_t disk, const struct shell *shell);
bool shells_has(struct db *db, uint64_t disk, const uint8_t hash[HASH_SIZE]);
/* Refuses one that is missing or damaged. */
struct shell shells_load(struct db *db, uint64_t disk, const uint8_t hash[HASH_SIZE]);
/* The same, keeping none of it in memory. */
void shells_check(struct db *db, uint64_t disk, const uint8_t hash[HASH_SIZE]);
/* Discards those that no revision has. */
void shells_sweep(struct db *db, uint64_t disk);

#endif
