/* Names, protection, snapshots and the bin. What library.h says of threads and memory holds here.
 */
#ifndef HUBRING_LIBRARY_LABELS_H
#define HUBRING_LIBRARY_LABELS_H

#include "records.h"

struct library;

enum status library_rename(struct library *library, struct actor actor, uint64_t disk,
                           const char *name, struct error *error);
enum status library_protect(struct library *library, struct actor actor, uint64_t disk, bool on,
                            struct error *error);
/* Unless `if_wipe` is 0, STATUS_STALE if the wipe that stands began at another revision. */
enum status library_dismiss_wipe(struct library *library, struct actor actor, uint64_t disk,
                                 uint64_t if_wipe, struct error *error);
enum status library_snapshot(struct library *library, struct actor actor, uint64_t disk,
                             const char *name, uint64_t revision, struct error *error);
enum status library_rename_snapshot(struct library *library, struct actor actor, uint64_t disk,
                                    const char *name, const char *new_name, struct error *error);
enum status library_drop_snapshot(struct library *library, struct actor actor, uint64_t disk,
                                  const char *name, struct error *error);
/* Moves a disk that is not protected to the bin, and out of every drive. */
enum status library_delete(struct library *library, struct actor actor, uint64_t disk,
                           struct error *error);
/* `name` is NULL to keep the old one. */
enum status library_restore(struct library *library, struct actor actor, uint64_t disk,
                            const char *name, struct error *error);
/* Discards a disk that is in the bin, with all its history. */
enum status library_purge(struct library *library, struct actor actor, uint64_t disk,
                          struct error *error);

#endif
