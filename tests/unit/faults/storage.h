/*
 * Unreliable storage: a SQLite VFS around the real one, which fails on request, and knows what a
 * power cut would leave. It serves only files called STORAGE_DATABASE and its log.
 */
#ifndef HUBRING_STORAGE_H
#define HUBRING_STORAGE_H

#include <stdbool.h>

#define STORAGE_DATABASE "library.db"

/* Takes the real one's name, and forgets the last test. `synchronous` replaces FULL, unless NULL.
 */
void storage_install(const char *synchronous);

/* From the `nth` write or sync on, every one fails with that SQLite result. */
void storage_fail(unsigned nth, int result);
/* Ends that. True if anything had failed. */
bool storage_heal(void);

/*
 * From now on each sync leaves a folder, named by its number from 1, with the files as a power cut
 * would leave them until the next sync: whatever has not been synced is gone. Folder 0 is for now.
 */
void storage_record(void);
unsigned storage_syncs(void);

#endif
