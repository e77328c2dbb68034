/*
 * A staged version is a change that nobody can see yet: a copy of a version, with the change made.
 * Making one decides everything that does not depend on whether the disk is real or scratch.
 */
#ifndef HUBRING_STAGING_H
#define HUBRING_STAGING_H

#include "client.h"
#include "version.h"

/* A version, and what its DOS makes of it. */
struct disk_state {
    struct version version;
    struct directory_scan scan;
};

/* Takes the version's disk. */
void disk_state_init(struct disk_state *state, struct version version);
/* Frees `to`, and makes it a copy. */
void disk_state_assign(struct disk_state *to, const struct disk_state *from);

struct staged_version {
    struct version version;
    struct shell shell; /* if it brings a new one */
    bool formats_data;  /* it is a FORMAT of a track that holds data */
    bool keeps_scan;    /* it cannot have changed the directory */
};

void staged_free(struct staged_version *staged);

/* Each fills a staged version, to be freed whatever the status. */
enum status stage_write(const struct disk_state *from, const struct write_request *request,
                        struct staged_version *staged, struct error *error);
enum status stage_edits(const struct version *from, const struct dos_edit *edits, size_t count,
                        struct edited_files *files, struct staged_version *staged,
                        struct error *error);
/* A `blank` with no container leaves the disk in its own, if that holds it. */
enum status stage_blank(const struct version *from, const struct version *blank,
                        struct staged_version *staged, struct error *error);
/* It may read the store. `unsaved` is as for version_shell. */
enum status stage_image(struct library *library, const struct version *from,
                        const struct shell *unsaved, struct hr_span file,
                        struct staged_version *staged, struct error *error);

/* Moves the staged version's disk into the state. */
void staged_apply(struct staged_version *staged, struct disk_state *state);

#endif
