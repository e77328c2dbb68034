/* Turns drafts into revisions, groups those into episodes, and sees them into the store. */
#ifndef HUBRING_CHANGE_H
#define HUBRING_CHANGE_H

#include "medium.h"

struct deed {
    enum episode_kind kind; /* a write may turn out to be a wipe */
    const char *client;
    struct handle *handle; /* if it came over the wire; otherwise it is an episode of its own */
    const char *note;      /* for the summary, or NULL */
    uint64_t wipe;         /* for a rollback: the wipe that then stands, or 0 */
};

/*
 * With the library locked: makes the draft the medium's tip, and queues it. False if it changes
 * nothing. A medium that is not loaded gets a revision that rests on no earlier one.
 */
bool change_queue(struct medium *medium, struct draft *draft, const struct deed *deed);
/* With it locked: gives the job that the caller must submit to the store, if there is one. */
struct job *change_job(struct medium *medium);
/* With it unlocked and the medium acquired: queues the draft, and waits for the commit. */
enum status change_commit(struct medium *medium, struct draft *draft, const struct deed *deed,
                          bool *changed, struct error *error);

#endif
