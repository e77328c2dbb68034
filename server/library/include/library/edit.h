/* Changing a disk. Each call makes one revision, or none if nothing changes. What library.h says of
 * threads and memory holds here. */
#ifndef HUBRING_LIBRARY_EDIT_H
#define HUBRING_LIBRARY_EDIT_H

#include "dos.h"
#include "records.h"

struct library;

struct outcome {
    uint64_t revision; /* the newest, afterwards */
    bool changed;
    uint64_t restored;        /* by library_rollback and library_undo */
    char file[DOS_NAME_SIZE]; /* by library_edit */
};

/* These two give STATUS_BUSY while a writer is in the middle of an episode. */
enum status library_edit(struct library *library, uint64_t disk, const char *client,
                         const struct dos_edit *edit, struct outcome *outcome, struct error *error);
enum status library_replace(struct library *library, uint64_t disk, const char *client,
                            struct hr_span file, struct outcome *outcome, struct error *error);

enum status library_rollback(struct library *library, uint64_t disk, const char *client,
                             uint64_t revision, struct outcome *outcome, struct error *error);
/* Goes back to before the last episode, or the last wipe. */
enum status library_undo(struct library *library, uint64_t disk, const char *client, bool wipe,
                         struct outcome *outcome, struct error *error);

#endif
