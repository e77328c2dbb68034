/*
 * A draft is a change that nobody can see yet: a copy of a version, with the change made.
 * Making one decides everything that does not depend on whether the disk is real or scratch.
 */
#ifndef HUBRING_DRAFT_H
#define HUBRING_DRAFT_H

#include "client.h"
#include "version.h"

/* A version, and what its DOS makes of it. */
struct state {
    struct version version;
    struct survey survey;
};

/* Takes the version's disk. */
void state_init(struct state *state, struct version version);
/* Frees `to`, and makes it a copy. */
void state_assign(struct state *to, const struct state *from);

struct draft {
    struct version version;
    struct shell shell; /* if it brings a new one */
    bool blanks_data;   /* it formats or blanks a track that holds data */
    bool keeps_survey;  /* it cannot have changed the directory */
};

void draft_free(struct draft *draft);

/* Each fills a draft, to be freed whatever the status. */
enum status draft_writing(const struct state *from, const struct writing *writing,
                          struct draft *draft, struct error *error);
enum status draft_edit(const struct version *from, const struct dos_edit *edit,
                       char name[DOS_NAME_SIZE], struct draft *draft, struct error *error);
/* It may read the store. `unsaved` is as for version_shell. */
enum status draft_image(struct library *library, const struct version *from,
                        const struct shell *unsaved, struct hr_span file, struct draft *draft,
                        struct error *error);

/* Moves the draft's disk into the state. True if this is the start of a wipe, or more of one. */
bool draft_apply(struct draft *draft, struct state *state);

#endif
