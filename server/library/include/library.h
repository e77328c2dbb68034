/*
 * The library: disks, their history, and the rules for changing them.
 *
 * Any thread may call these functions. They wait for the database, so the event loop must leave
 * them to the pool, except for those marked "quick". A change is on stable storage when its
 * function returns STATUS_OK. Names are checked here; roles are the caller's business.
 * Where a function takes a revision, 0 is the newest. Out-parameters called `info` may be NULL.
 * Arrays that come back are the caller's to free.
 */
#ifndef HUBRING_LIBRARY_H
#define HUBRING_LIBRARY_H

#include "library/activity.h"
#include "library/collection.h"
#include "library/create.h"
#include "library/drives.h"
#include "library/edit.h"
#include "library/export.h"
#include "library/labels.h"
#include "library/merge.h"
#include "library/owners.h"
#include "library/query.h"
#include "library/reading.h"
#include "library/search.h"
#include "library/sessions.h"
#include "library/tokens.h"
#include "library/upkeep.h"

struct library;

struct library_options {
    const char *path;
    int64_t episode_gap; /* in milliseconds */
    bool has_members;    /* callers need tokens */
};

/* Creates or migrates the database, and refuses one that is in use, or from a later version. */
enum status library_open(const struct library_options *options, struct library **opened,
                         struct error *error);
/* Quick. Makes the calls that are under way end soon, and later ones fail. None is half done. */
void library_interrupt(struct library *library);
/* Every client must have left, and every call returned. */
void library_close(struct library *library);
/* Quick. True if library_open made the database. */
bool library_is_new(const struct library *library);
/* Quick. If not, nobody is to be shown the members and owners that the database may hold. */
bool library_has_members(const struct library *library);
/* Both are quick. server/store/include/epochs.h says what an epoch is. Epoch 0 always passes. */
struct hr_identity library_identity(const struct library *library);
enum status library_require_epoch(const struct library *library, uint64_t epoch,
                                  struct error *error);
/* Quick. STATUS_OK, or how the latest commit failed. */
enum status library_health(struct library *library, struct error *error);
/* True if what is left of its volume should be kept for writers. */
bool library_is_nearly_full(struct library *library);
/* Quick. How much of BUDGET_DISKS is in use. */
size_t library_memory(struct library *library);
/* Quick. Sets how much of it is used for other things. False if open disks do not leave that. */
bool library_lend_memory(struct library *library, size_t size);

/* Events */

enum library_event {
    LIBRARY_EVENT_DISK,   /* anything about one disk, down to who has it open */
    LIBRARY_EVENT_DRIVES, /* drives, or who is connected */
    LIBRARY_EVENT_TOKENS,
    LIBRARY_EVENT_ACTIVITY, /* entries that come with none of the other events */
};

/*
 * Called on any thread, with the library locked, as often as once a write. So it must only take
 * a note and wake its own thread, and never call the library.
 */
typedef void library_watcher(void *context, enum library_event event, uint64_t disk);

/* Quick. There is one watcher, or none. */
void library_watch(struct library *library, library_watcher *watcher, void *context);

#endif
