/*
 * A backup of the running store, which takes no room on its volume. The log is copied into the
 * database's file, and a view is opened at that very commit. While that lasts SQLite cannot change
 * the file, and later commits wait in the log. So the file itself is the backup.
 */
#ifndef HUBRING_LIVE_BACKUP_H
#define HUBRING_LIVE_BACKUP_H

#include "backup_summary.h"
#include "store.h"

struct live_backup;

/*
 * It reads the whole file once, for the summary. The caller closes what it gets, which holds one of
 * the store's readers until then.
 */
enum status live_backup_open(struct store *store, struct live_backup **opened,
                             struct backup_summary *summary, struct error *error);
/* Appends the next `size` bytes, or what is left. It gives up before its log fills the volume. */
enum status live_backup_read(struct live_backup *backup, size_t size, struct hr_writer *out,
                             struct error *error);
void live_backup_close(struct live_backup *backup);

#endif
