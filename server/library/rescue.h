/*
 * A scratch copy for writes that their disk has refused, and that a computer believes to be done.
 * They are worth keeping even when what they were made on is gone.
 */
#ifndef HUBRING_RESCUE_H
#define HUBRING_RESCUE_H

#include "staging.h"

/*
 * The revision that OPEN names; if that is pruned, the disk's newest; and if the disk is purged or
 * of another library, a blank whose `id` and `revision` are 0.
 */
enum status rescue_base(struct library *library, struct actor actor, const struct hr_open *open,
                        struct version *version, struct error *error);
/* As stage_write, but a write that finds no sector to fit it gets a new one. */
enum status rescue_write(const struct disk_state *from, const struct write_request *request,
                         struct staged_version *staged, struct error *error);

#endif
