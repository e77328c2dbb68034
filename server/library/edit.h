/* A change that is worked out from a disk's newest version, and is an episode of its own. */
#ifndef HUBRING_EDIT_H
#define HUBRING_EDIT_H

#include "change.h"
#include "library/edit.h"

struct disk_edit {
    /* Fills a zeroed staged version, which is freed whatever the status. */
    enum status (*stage)(const void *context, const struct version *from,
                         struct staged_version *staged, struct error *error);
    const void *context;
    const char *note; /* for the summary; it may be empty */
};

/* STATUS_BUSY while a writer is in the middle of an episode. */
enum status edit_disk(struct library *library, const struct edit_target *target,
                      const struct disk_edit *edit, struct outcome *outcome, struct error *error);

/* Its steps, for an open disk that is acquired. */

/* Refuses a disk that is protected, read-only, in the bin, or not at the target's revision. */
enum status edit_require_target(const struct open_disk *open_disk, const struct edit_target *target,
                                struct error *error);
/* Loads it. STATUS_BUSY while its writer is in the middle of an episode. */
enum status edit_load_between_episodes(struct open_disk *open_disk, struct error *error);
/*
 * In place of those two. A session is a writer like any other, so it neither displaces one nor
 * waits for its pause.
 */
enum status edit_admit_session(struct open_disk *open_disk, const struct edit_target *target,
                               uint64_t session, struct error *error);
/* Commits the staged version if `status` says that all is well so far, and frees it. */
enum status edit_commit(struct open_disk *open_disk, enum status status,
                        struct staged_version *staged, const struct change_cause *cause,
                        struct outcome *outcome, struct error *error);

#endif
