/* Versions of disks, to and from the store and image files. */
#ifndef HUBRING_VERSION_H
#define HUBRING_VERSION_H

#include "core.h"
#include "history.h"
#include "shells.h"

/* Revision 0 is the newest. `backlog`, as in struct replay, may be NULL. */
struct version version_load(struct db *db, uint64_t disk, uint64_t revision, size_t *backlog);
struct version version_copy(const struct version *version);
struct form version_form(const struct version *version);
bool version_same_form(const struct version *a, const struct version *b);

/* Gives the version's shell: a copy of `unsaved` if that is the one, and else from the store. */
enum status version_shell(struct library *library, const struct version *version,
                          const struct shell *unsaved, struct shell *shell, struct error *error);
/* As library_export. */
enum status version_export(struct library *library, const struct version *version,
                           const struct shell *unsaved, const struct container *container,
                           bool force, struct hr_writer *file, struct error *error);

#endif
