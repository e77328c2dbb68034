#include "create.h"

#include <inttypes.h>
#include <string.h>

#include "alloc.h"
#include "description.h"
#include "disk_table.h"
#include "edit.h"
#include "episode_table.h"
#include "folder_table.h"
#include "hidden.h"
#include "keeps.h"
#include "name_index.h"
#include "names.h"
#include "origin_table.h"
#include "path.h"
#include "summary.h"
#include "system.h"
#include "text.h"

enum status create_check_name(const struct new_disk *new_disk, struct error *error)
{
    if (new_disk->adapt_name)
        return STATUS_OK;
    char folder[CLEAN_PATH_SIZE];
    enum status status = name_check(new_disk->name, "disk", error);
    if (status == STATUS_OK && new_disk->folder)
        status = path_check_folder(new_disk->folder, folder, error);
    return status;
}

static void refuse_kept(struct db *db, const struct new_disk *new_disk, struct disk_info *info)
{
    uint64_t kept = keeps_find(db, rights_viewer(new_disk->actor), new_disk->keep);
    if (!kept)
        return;
    disk_table_get(db, kept, info, NULL);
    db_refuse(db, STATUS_KNOWN, "it was kept before, as \"%s\"", info->name);
}

bool create_add_origin(struct db *db, uint64_t disk, const struct new_disk *new_disk)
{
    char path[CLEAN_PATH_SIZE], folder[CLEAN_PATH_SIZE];
    path_clean(new_disk->origin ? new_disk->origin : "", path);
    if (!*path || origin_table_has(db, disk, path))
        return false;
    struct disk_info info;
    disk_table_get(db, disk, &info, NULL);
    path_folder(path, folder);
    bool may_move = !*info.owner || rights_of(new_disk->actor, &info) >= RIGHT_MANAGE;
    if (may_move && !info.origin_count && !*info.folder && *folder) {
        folder_table_put(db, disk, folder);
        name_index_update(db, disk);
    }
    origin_table_add(db, disk, path, time_now());
    return true;
}

static void put_in_folder(struct db *db, uint64_t disk, const struct first_revision *initial)
{
    const struct new_disk *new_disk = initial->new_disk;
    char path[CLEAN_PATH_SIZE], folder[CLEAN_PATH_SIZE];
    if (new_disk->folder) {
        path_clean(new_disk->folder, folder);
    } else if (new_disk->origin) {
        path_clean(new_disk->origin, path);
        path_folder(path, folder);
    } else {
        folder_table_get(db, initial->version.id, folder);
    }
    if (*folder)
        folder_table_put(db, disk, folder);
}

void first_revision_prepare(struct first_revision *initial)
{
    const struct version *version = &initial->version;
    struct revision first = {.number = 1, .time = time_now(), .form = version_form(version)};
    initial->revision = history_keyframe(&first, &version->disk);
    pack(&initial->revision.delta);

    size_t size = initial->file_size ? initial->file_size : image_size_of(version, &initial->shell);
    initial->description = description_of(version, size);
    struct disk_info *info = &initial->description.info;
    info->system = version->system;
    info->protected = initial->protected;
    info->created = first.time;
    TEXT_SET(info->owner, initial->new_disk->actor.member);
    info->access = initial->new_disk->hidden ? ACCESS_HIDDEN : ACCESS_OPEN;

    struct episode *episode = &initial->episode;
    *episode = (struct episode){
        .first = 1, .kind = EPISODE_IMPORT, .started = first.time, .described = true};
    TEXT_SET(episode->client, initial->new_disk->actor.client);
    TEXT_SET(episode->member, initial->new_disk->actor.member);
    summary_of_new_disk(info->files, initial->note, episode->summary);
}

uint64_t first_revision_store(struct db *db, struct first_revision *initial)
{
    const struct new_disk *new_disk = initial->new_disk;
    struct disk_info *info = &initial->description.info;
    if (new_disk->adapt_name)
        name_adapt(db, new_disk->name ? new_disk->name : "", info->name);
    else
        TEXT_SET(info->name, new_disk->name);

    initial->revision.disk = info->id = disk_table_add(db, info, initial->file_hash);
    if (new_disk->keep)
        keeps_add(db, info->id, new_disk->keep);
    if (initial->disk_note)
        disk_table_set_note(db, info->id, initial->disk_note);
    history_add(db, &initial->revision);
    shells_add(db, info->id, &initial->shell);
    episode_table_add(db, info->id, &initial->episode);
    put_in_folder(db, info->id, initial);
    description_store(db, &initial->description);
    create_add_origin(db, info->id, new_disk);
    return info->id;
}

void first_revision_free(struct first_revision *initial)
{
    buffer_free(&initial->revision.delta.bytes);
    description_free(&initial->description);
}

void create_announce(struct library *library, const struct disk_info *disk)
{
    library_lock(library);
    hidden_update(library, disk);
    library_notify_locked(library, LIBRARY_EVENT_DISK, disk->id);
    library_unlock(library);
}

static enum status add_disk(struct library *library, struct first_revision *initial,
                            struct disk_info *info, struct error *error)
{
    first_revision_prepare(initial);
    struct disk_info result = {0};
    struct db *db = store_write(library->store);
    if (initial->new_disk->keep)
        refuse_kept(db, initial->new_disk, &result);
    uint64_t disk = first_revision_store(db, initial);
    if (db_ok(db))
        disk_table_get(db, disk, &result, NULL);
    enum status status = store_commit(library->store, error);
    if (status == STATUS_OK)
        create_announce(library, &result);
    if (info)
        *info = result;
    first_revision_free(initial);
    return status;
}

static enum status choose_container(struct version *version, struct error *error)
{
    if (version->container)
        return container_holds(version->container, &version->disk, version->system, error);
    version->container = container_for(NULL, &version->disk, version->system);
    if (!version->container)
        return FAIL(error, STATUS_UNSUPPORTED, "no container can hold such a disk");
    return STATUS_OK;
}

static enum status format_blank(const struct new_disk *new_disk, const char *geometry,
                                struct version *blank, struct error *error)
{
    const char *volume = new_disk->volume ? new_disk->volume : new_disk->name;
    enum status status = dos_format(blank->system, geometry, volume, &blank->disk, error);
    if (status != STATUS_OK || !new_disk->volume)
        return status;
    struct catalogue catalogue;
    dos_list(blank->system, &blank->disk, &catalogue);
    if (!*catalogue.volume)
        status = FAIL(error, STATUS_UNSUPPORTED, "a %s disk has no volume name",
                      system_at(blank->system)->label);
    catalogue_free(&catalogue);
    return status;
}

static enum status stage_replacement(const void *blank, const struct version *from,
                                     struct staged_version *staged, struct error *error)
{
    return stage_blank(from, blank, staged, error);
}

static enum status make_blank(struct library *library, const struct edit_target *target,
                              const struct version *blank, struct disk_info *info,
                              struct error *error)
{
    const struct disk_edit edit = {stage_replacement, blank, "made blank"};
    enum status status = edit_disk(library, target, &edit, &(struct outcome){0}, error);
    return status == STATUS_OK && info ? library_info(library, target->disk, info, error) : status;
}

enum status library_create(struct library *library, const struct new_disk *new_disk,
                           enum hr_system system, const char *geometry,
                           const struct container *container, struct disk_info *info,
                           struct error *error)
{
    struct first_revision initial = {
        .new_disk = new_disk,
        .version = {.system = system, .container = container},
        .note = "made blank",
    };
    enum status status = create_check_name(new_disk, error);
    if (status == STATUS_OK)
        status = format_blank(new_disk, geometry, &initial.version, error);
    if (status == STATUS_OK)
        status = choose_container(&initial.version, error);
    struct edit_target old = {.actor = new_disk->actor};
    if (status == STATUS_OK && new_disk->replace &&
        library_lookup(library, new_disk->actor, new_disk->name, false, &old.disk, error) ==
            STATUS_OK) {
        initial.version.container = container;
        status = make_blank(library, &old, &initial.version, info, error);
    } else if (status == STATUS_OK) {
        status = add_disk(library, &initial, info, error);
    }
    disk_free(&initial.version.disk);
    return status;
}

enum status create_copy(struct library *library, const struct new_disk *new_disk,
                        const struct version *version, const struct shell *unsaved, const char *how,
                        const char *source, struct disk_info *info, struct error *error)
{
    enum status status = create_check_name(new_disk, error);
    if (status != STATUS_OK)
        return status;
    struct new_disk copy = *new_disk;
    copy.hidden |= hidden_has(library, version->id);
    if (!copy.folder && library_hides(library, copy.actor, version->id))
        copy.folder = "";
    char note[SUMMARY_SIZE];
    text_format(note, sizeof note, "%s %s", how, copy.hidden && version->id ? HIDDEN_DISK : source);
    if (version->revision)
        text_append(note, sizeof note, " ", "at revision %" PRIu64, version->revision);
    struct first_revision initial = {.new_disk = &copy, .version = *version, .note = note};

    /* The sectors are worth keeping even if the source, and its shell, have been purged. */
    if (version_shell(library, version, unsaved, &initial.shell, error) != STATUS_OK) {
        memset(initial.shell.hash, 0, HASH_SIZE);
        memset(initial.version.shell, 0, HASH_SIZE);
    }
    status = add_disk(library, &initial, info, error);
    buffer_free(&initial.shell.packed.bytes);
    return status;
}

enum status library_fork(struct library *library, const struct new_disk *new_disk, uint64_t disk,
                         uint64_t revision, struct disk_info *info, struct error *error)
{
    struct disk_info source;
    struct version version;
    enum status status = library_info(library, disk, &source, error);
    if (status == STATUS_OK)
        status = library_read(library, disk, revision, &version, error);
    if (status != STATUS_OK)
        return status;
    status =
        create_copy(library, new_disk, &version, NULL, "forked from", source.name, info, error);
    disk_free(&version.disk);
    return status;
}
