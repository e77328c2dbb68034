/* Turns staged versions into revisions, groups those into episodes, and sees them into the store.
 */
#ifndef HUBRING_CHANGE_H
#define HUBRING_CHANGE_H

#include "open_disk.h"

struct change_cause {
    enum episode_kind kind; /* a write may turn out to be a wipe */
    const char *client, *member;
    struct handle *handle;   /* if it came over the wire */
    const uint64_t *session; /* or else from one. Any other change is an episode of its own */
    const char *note;        /* for the summary, or NULL */
    uint64_t wipe;           /* for a rollback: the wipe that then stands, or 0 */
};

/*
 * With the library locked: makes the staged version the open disk's tip, and queues it. False if it
 * changes nothing. An open disk that is not loaded gets a revision that rests on no earlier one.
 */
bool change_queue(struct open_disk *open_disk, struct staged_version *staged,
                  const struct change_cause *cause);
/* With it locked: gives the job that the caller must submit to the store, if there is one. */
struct commit_job *change_job(struct open_disk *open_disk);
/* With it unlocked and the open disk acquired: queues the staged version, and waits for the commit.
 */
enum status change_commit(struct open_disk *open_disk, struct staged_version *staged,
                          const struct change_cause *cause, bool *changed, struct error *error);

#endif
