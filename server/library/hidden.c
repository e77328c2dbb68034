#include "hidden.h"

#include <string.h>

#include "alloc.h"
#include "disk_table.h"

struct hidden_disk {
    uint64_t id;
    char *owner;
};

/* They are in the order of their numbers. Gives the place where that one is, or belongs. */
static size_t place_of(const struct library *library, uint64_t disk)
{
    size_t low = 0, high = library->hidden_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (library->hidden[middle].id < disk)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static struct hidden_disk *find(const struct library *library, uint64_t disk)
{
    size_t at = place_of(library, disk);
    return at < library->hidden_count && library->hidden[at].id == disk ? &library->hidden[at]
                                                                        : NULL;
}

static void add(void *context, uint64_t disk, const char *owner)
{
    struct library *library = context;
    size_t at = place_of(library, disk), size = strlen(owner) + 1;
    library->hidden = xgrow(library->hidden, library->hidden_count, sizeof *library->hidden);
    struct hidden_disk *entry = &library->hidden[at];
    memmove(entry + 1, entry, (library->hidden_count++ - at) * sizeof *entry);
    *entry = (struct hidden_disk){disk, memcpy(xcalloc(size, 1), owner, size)};
}

void hidden_load(struct library *library, struct db *db)
{
    if (library->has_members)
        disk_table_visit_hidden(db, add, library);
}

void hidden_free(struct library *library)
{
    for (size_t i = 0; i < library->hidden_count; i++)
        free(library->hidden[i].owner);
    DISCARD(library->hidden, library->hidden_count);
}

void hidden_update(struct library *library, const struct disk_info *disk)
{
    struct hidden_disk *old = find(library, disk->id);
    if (old) {
        free(old->owner);
        size_t after = --library->hidden_count - (size_t)(old - library->hidden);
        memmove(old, old + 1, after * sizeof *old);
    }
    if (disk->access == ACCESS_HIDDEN)
        add(library, disk->id, disk->owner);
}

bool hidden_has(struct library *library, uint64_t disk)
{
    library_lock(library);
    bool found = find(library, disk) != NULL;
    library_unlock(library);
    return found;
}

bool library_hides(struct library *library, struct actor actor, uint64_t disk)
{
    library_lock(library);
    const struct hidden_disk *entry = find(library, disk);
    bool hides = entry && rights_access(actor, entry->owner, ACCESS_HIDDEN) == ACCESS_HIDDEN;
    library_unlock(library);
    return hides;
}
