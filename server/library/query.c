/* Finding disks, and looking through their history. */
#include "alloc.h"
#include "disk_list.h"
#include "episode_table.h"
#include "indexer.h"
#include "open_disk.h"
#include "snapshot_table.h"
#include "text.h"

enum status library_list(struct library *library, const struct disk_query *query,
                         struct disk_info **disks, size_t *count, struct error *error)
{
    indexer_catch_up(&library->indexer, 0);
    struct db *db = store_read(library->store);
    *disks = disk_list_page(db, query, count);
    enum status status = store_end_read(library->store, db, error);
    if (status != STATUS_OK)
        DISCARD(*disks, *count);
    return status;
}

enum status library_count(struct library *library, const struct disk_filter *filter,
                          uint64_t *total, struct error *error)
{
    struct db *db = store_read(library->store);
    *total = disk_list_count(db, filter);
    return store_end_read(library->store, db, error);
}

enum status library_list_ids(struct library *library, const struct disk_filter *filter,
                             uint64_t **disks, size_t *count, struct error *error)
{
    indexer_catch_up(&library->indexer, 0);
    struct db *db = store_read(library->store);
    *disks = disk_list_ids(db, filter, count);
    enum status status = store_end_read(library->store, db, error);
    if (status != STATUS_OK)
        DISCARD(*disks, *count);
    return status;
}

enum status library_lookup(struct library *library, struct actor actor, const char *name,
                           bool binned, uint64_t *disk, struct error *error)
{
    struct db *db = store_read(library->store);
    *disk = disk_table_named(db, rights_viewer(actor), name, binned);
    if (!*disk && !binned && disk_table_named(db, rights_viewer(actor), name, true))
        db_refuse(db, STATUS_NO_DISK, "\"%s\" is in the bin", name);
    if (!*disk)
        db_refuse(db, STATUS_NO_DISK, "there is no disk named \"%s\"%s", name,
                  binned ? " in the bin" : "");
    return store_end_read(library->store, db, error);
}

enum status library_info(struct library *library, uint64_t disk, struct disk_info *info,
                         struct error *error)
{
    if (disk)
        indexer_catch_up(&library->indexer, disk);
    struct db *db = store_read(library->store);
    disk_table_get(db, disk, info ? info : &(struct disk_info){0}, NULL);
    return store_end_read(library->store, db, error);
}

enum status library_revision(struct library *library, uint64_t disk, const char *text,
                             uint64_t *revision, struct error *error)
{
    struct db *db = store_read(library->store);
    *revision = history_newest(db, disk);
    if (*revision && text && text_is_number(text))
        *revision = strtoull(text, NULL, 10);
    else if (*revision && text && text[0] && !(*revision = snapshot_table_find(db, disk, text)))
        db_refuse(db, STATUS_NOT_FOUND, "the disk has no snapshot named \"%s\"", text);
    history_require(db, disk, *revision);
    return store_end_read(library->store, db, error);
}

enum status library_log(struct library *library, uint64_t disk, uint64_t before, unsigned limit,
                        struct episode **episodes, size_t *count, struct error *error)
{
    *episodes = NULL;
    *count = 0;
    struct db *db = store_read(library->store);
    uint64_t newest = history_newest(db, disk);
    history_require(db, disk, newest);
    uint64_t at = before && before <= newest ? before - 1 : newest;
    for (struct episode episode; *count < limit && episode_table_at(db, disk, at, &episode);) {
        *episodes = xgrow(*episodes, *count, sizeof episode);
        (*episodes)[(*count)++] = episode;
        at = episode.first - 1;
    }
    enum status status = store_end_read(library->store, db, error);
    if (status != STATUS_OK)
        DISCARD(*episodes, *count);

    for (size_t i = 0; i < *count; i++) {
        struct episode *episode = &(*episodes)[i];
        if (!episode->described)
            indexer_describe(&library->indexer, disk, episode);
        episode->settled =
            episode->last < newest || open_disk_episode_is_over(library, disk, episode);
    }
    return status;
}

enum status library_kept_revisions(struct library *library, uint64_t disk,
                                   struct revision_range range, struct revision_range **kept,
                                   size_t *count, struct error *error)
{
    *kept = NULL;
    *count = 0;
    struct db *db = store_read(library->store);
    for (struct revision_range run = range; history_kept_run(db, disk, &run.first, &run.last);) {
        *kept = xgrow(*kept, *count, sizeof run);
        (*kept)[(*count)++] = run;
        run = (struct revision_range){run.last + 1, range.last};
    }
    enum status status = store_end_read(library->store, db, error);
    if (status != STATUS_OK)
        DISCARD(*kept, *count);
    return status;
}

enum status library_snapshots(struct library *library, uint64_t disk, struct snapshot **snapshots,
                              size_t *count, struct error *error)
{
    struct db *db = store_read(library->store);
    history_require(db, disk, history_newest(db, disk));
    *snapshots = snapshot_table_list(db, disk, count);
    enum status status = store_end_read(library->store, db, error);
    if (status != STATUS_OK)
        DISCARD(*snapshots, *count);
    return status;
}
