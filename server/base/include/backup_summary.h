/* What a backup holds, by which its user can know it again. */
#ifndef HUBRING_BACKUP_SUMMARY_H
#define HUBRING_BACKUP_SUMMARY_H

#include "records.h"

enum {
    HASH_TEXT_SIZE = 2 * HASH_SIZE + 1,
    COUNTS_TEXT_SIZE = 128,
};

struct backup_summary {
    uint64_t size;
    char sha256[HASH_TEXT_SIZE]; /* of the file, in lower-case hex */
    unsigned format;
    bool counted; /* false if it is too damaged for the rest */
    uint64_t disks, revisions, snapshots, tokens;
};

/* True for 64 hex digits, in either case. */
bool is_hash_text(const char *text);

/* "2 disks, 9 revisions, 1 snapshot and 3 tokens" */
const char *backup_summary_counts(const struct backup_summary *summary,
                                  char room[COUNTS_TEXT_SIZE]);
#define BACKUP_COUNTS(summary) backup_summary_counts(summary, (char[COUNTS_TEXT_SIZE]){0})

#endif
