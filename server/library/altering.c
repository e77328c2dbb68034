/* Changes that do not come through a handle. Each is like swapping the floppy under its writer. */
#include <inttypes.h>
#include <string.h>

#include "episode_table.h"
#include "inner/change.h"
#include "inner/handle.h"
#include "text.h"

static enum status acquire_writable(struct library *library, uint64_t disk, struct medium **medium,
                                    struct outcome *outcome, struct error *error)
{
    *outcome = (struct outcome){0};
    enum status status = medium_acquire(library, disk, medium, error);
    if (status == STATUS_OK && (status = medium_require_writable(*medium, error)) != STATUS_OK)
        medium_release(*medium);
    return status;
}

/* Commits the draft if all is well so far, and frees it. */
static enum status conclude(struct medium *medium, enum status status, struct draft *draft,
                            const struct deed *deed, struct outcome *outcome, struct error *error)
{
    if (status == STATUS_OK)
        status = change_commit(medium, draft, deed, &outcome->changed, error);
    outcome->revision = medium->stable.version.revision;
    draft_free(draft);
    return status;
}

static enum status load_between_episodes(struct medium *medium, struct error *error)
{
    struct library *library = medium->library;
    enum status status = medium_load(medium, error);
    library_lock(library);
    const struct handle *writer = handles_writer(medium);
    if (status == STATUS_OK && writer && medium->authorship.by_wire &&
        strcmp(writer->client->name, medium->episode.client) == 0 &&
        library_episode_is_open(library, &medium->episode, time_now()))
        status = FAIL(error, STATUS_BUSY, "%s is writing to \"%s\": try again in a few seconds",
                      writer->client->name, medium->info.name);
    library_unlock(library);
    return status;
}

enum status library_edit(struct library *library, uint64_t disk, const char *client,
                         const struct dos_edit *edit, struct outcome *outcome, struct error *error)
{
    struct medium *medium;
    enum status status = acquire_writable(library, disk, &medium, outcome, error);
    if (status != STATUS_OK)
        return status;
    struct draft draft = {0};
    status = load_between_episodes(medium, error);
    if (status == STATUS_OK)
        status = draft_edit(&medium->stable.version, edit, outcome->file, &draft, error);
    struct deed deed = {.kind = EPISODE_EDIT, .client = client};
    status = conclude(medium, status, &draft, &deed, outcome, error);
    medium_release(medium);
    return status;
}

enum status library_replace(struct library *library, uint64_t disk, const char *client,
                            struct hr_span file, struct outcome *outcome, struct error *error)
{
    struct medium *medium;
    enum status status = acquire_writable(library, disk, &medium, outcome, error);
    if (status != STATUS_OK)
        return status;
    struct draft draft = {0};
    status = load_between_episodes(medium, error);
    if (status == STATUS_OK)
        status = draft_image(library, &medium->stable.version, NULL, file, &draft, error);
    struct deed deed = {.kind = EPISODE_WRITE, .client = client};
    status = conclude(medium, status, &draft, &deed, outcome, error);
    medium_release(medium);
    return status;
}

static enum status go_back(struct medium *medium, const char *client, uint64_t revision,
                           struct outcome *outcome, struct error *error)
{
    struct library *library = medium->library;
    uint64_t disk = medium->id;
    medium_load(medium, error); /* if the newest is damaged, going back is the cure */

    struct db *db = store_read(library->store);
    struct draft draft = {.version = version_load(db, disk, revision, NULL)};
    outcome->restored = draft.version.revision;
    char note[SUMMARY_SIZE];
    text_format(note, sizeof note, "went back to revision %" PRIu64, outcome->restored);
    struct deed deed = {
        .kind = EPISODE_ROLLBACK,
        .client = client,
        .note = note,
        .wipe = episode_table_wipe_at(db, disk, outcome->restored),
    };
    enum status status = store_end_read(library->store, db, error);
    status = conclude(medium, status, &draft, &deed, outcome, error);
    if (status == STATUS_OK && !outcome->changed && medium->info.wipe.first && !deed.wipe)
        return library_dismiss_wipe(library, disk, error);
    return status;
}

enum status library_rollback(struct library *library, uint64_t disk, const char *client,
                             uint64_t revision, struct outcome *outcome, struct error *error)
{
    struct medium *medium;
    enum status status = acquire_writable(library, disk, &medium, outcome, error);
    if (status != STATUS_OK)
        return status;
    status = go_back(medium, client, revision, outcome, error);
    medium_release(medium);
    return status;
}

enum status library_undo(struct library *library, uint64_t disk, const char *client, bool wipe,
                         struct outcome *outcome, struct error *error)
{
    struct medium *medium;
    enum status status = acquire_writable(library, disk, &medium, outcome, error);
    if (status != STATUS_OK)
        return status;

    struct db *db = store_read(library->store);
    uint64_t first = wipe ? episode_table_last_wipe(db, disk) : medium->episode.first;
    if (first <= 1)
        db_refuse(db, STATUS_NOT_FOUND, "there is nothing to undo: \"%s\" has never been %s",
                  medium->info.name, wipe ? "wiped" : "changed");
    status = store_end_read(library->store, db, error);
    if (status == STATUS_OK)
        status = go_back(medium, client, first - 1, outcome, error);
    medium_release(medium);
    return status;
}
