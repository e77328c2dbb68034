/* Backup, verify and prune. What library.h says of threads and memory holds here. */
#ifndef HUBRING_LIBRARY_UPKEEP_H
#define HUBRING_LIBRARY_UPKEEP_H

#include "backup_summary.h"

struct library;
struct live_backup;

/*
 * A whole, consistent copy of the database, to be read in pieces and then closed, which is quick.
 * It verifies the library first, and refuses a damaged one, unless it is forced.
 */
enum status library_backup(struct library *library, bool force, struct live_backup **backup,
                           struct backup_summary *summary, struct error *error);
/* Appends the next `size` bytes, or what is left. */
enum status library_backup_read(struct live_backup *backup, size_t size, struct hr_writer *out,
                                struct error *error);
void library_backup_close(struct live_backup *backup);
/*
 * For the activity: before the first piece leaves, since a part of a backup tells secrets too, and
 * with the entry that this gives after the last. A backup is good even if neither can be stored.
 */
uint64_t library_record_backup_start(struct library *library, struct actor actor);
void library_record_backup(struct library *library, struct actor actor, uint64_t entry,
                           const struct backup_summary *summary);

/* An empty, nameless, private file beside the database, for an upload too large for memory. */
enum status library_temporary_file(struct library *library, int *descriptor, struct error *error);

/* Flaws are no failure: they go into the report. */
enum status library_verify(struct library *library, struct verify_report *report,
                           struct error *error);

enum {
    PRUNE_MIN_DAYS = 7
};

struct pruning {
    uint64_t disk; /* 0 for all */
    unsigned days; /* revisions newer than this are kept; at least PRUNE_MIN_DAYS */
    bool dry_run;
    uint64_t disks, removed; /* results: disks thinned, and revisions that went */
};

/*
 * Of older revisions it keeps the end of each episode, and every snapshot. If a disk cannot be
 * pruned, the others still are, and the error names the first such.
 */
enum status library_prune(struct library *library, struct actor actor, struct pruning *pruning,
                          struct error *error);

#endif
