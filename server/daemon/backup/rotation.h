/*
 * hubringd --backup-to, which the timer runs. A backup is named hubring-LIBRARY-TIME.db, where
 * LIBRARY is from the library's id. So a new, empty library never displaces an old one's backups.
 */
#ifndef HUBRING_ROTATION_H
#define HUBRING_ROTATION_H

#include "options.h"

/* Adds a backup to the folder. Only once that has verified does it remove the oldest ones. */
enum status rotate_backups(const struct options *options, struct error *error);

#endif
