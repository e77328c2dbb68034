/* A revision, from memory if it is there. */
#include "open_disk.h"

enum status library_read(struct library *library, uint64_t disk, uint64_t revision,
                         struct version *version, struct error *error)
{
    if (open_disk_peek(library, disk, revision, version))
        return STATUS_OK;
    struct db *db = store_read(library->store);
    *version = version_load(db, disk, revision, NULL);
    return store_end_read(library->store, db, error);
}
