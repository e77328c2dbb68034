/* The record of who did what. What library.h says of threads and memory holds here. */
#ifndef HUBRING_LIBRARY_ACTIVITY_H
#define HUBRING_LIBRARY_ACTIVITY_H

#include "activity_entry.h"

struct library;

/* A page of entries, newest first. */
enum status library_activity(struct library *library, const struct activity_query *query,
                             struct activity **entries, size_t *count, struct error *error);

/*
 * For a job that changes nothing in the library. It works on a full volume too. If `entry` is 0, it
 * gets the new entry's number; otherwise that entry gets the new summary.
 */
enum status library_record(struct library *library, struct actor actor, enum activity_kind kind,
                           const char *summary, uint64_t *entry, struct error *error);

struct refusal {
    struct actor actor;
    const char *peer;    /* "ADDRESS:PORT" */
    const char *request; /* an op or a route */
    uint64_t disk;       /* or 0 */
    enum status status;
    const struct error *error;
};

/*
 * Quick. Records it within seconds, if it was for want of a token or a right, or for a disk's
 * protection. Whatever looks like a token's secret is left out.
 */
void library_note_refusal(struct library *library, const struct refusal *refusal);

/* Stores the refusals and the tokens' last uses that are only in memory so far. */
void library_store_notes(struct library *library);

#endif
