#include "version.h"

#include <string.h>

#include "alloc.h"
#include "disk_table.h"
#include "replay.h"
#include "text.h"

struct version version_load(struct db *db, uint64_t disk, uint64_t revision, size_t *backlog)
{
    struct disk_info info;
    disk_table_get(db, disk, &info, NULL);
    struct replay replay = replay_load(db, disk, revision ? revision : info.revision);
    struct version version = {
        .id = disk,
        .disk = replay.disk,
        .system = info.system,
        .revision = replay.revision,
    };
    memcpy(version.shell, replay.form.shell, HASH_SIZE);
    if (backlog)
        *backlog = replay.backlog;

    struct error error;
    if (container_find(replay.form.container, &version.container, &error) != STATUS_OK) {
        db_refuse(db, STATUS_IO_ERROR, "%s", error.message);
        disk_free(&version.disk);
    }
    return version;
}

struct version version_copy(const struct version *version)
{
    struct version copy = *version;
    copy.disk = disk_copy(&version->disk);
    return copy;
}

struct form version_form(const struct version *version)
{
    struct form form;
    TEXT_SET(form.container, container_name(version->container));
    memcpy(form.shell, version->shell, HASH_SIZE);
    return form;
}

bool version_same_form(const struct version *a, const struct version *b)
{
    return a->container == b->container && memcmp(a->shell, b->shell, HASH_SIZE) == 0;
}

enum status version_shell(struct library *library, const struct version *version,
                          const struct shell *unsaved, struct shell *shell, struct error *error)
{
    if (unsaved && memcmp(unsaved->hash, version->shell, HASH_SIZE) == 0) {
        *shell = *unsaved;
        shell->packed.bytes = buffer_new();
        hr_put_span(&shell->packed.bytes, hr_written(&unsaved->packed.bytes));
        return STATUS_OK;
    }
    struct db *db = store_read(library->store);
    if (!shells_has(db, version->id, version->shell))
        history_require(db, version->id, version->revision); /* purged or pruned is not damaged */
    *shell = shells_load(db, version->id, version->shell);
    return store_end_read(library->store, db, error);
}

enum status version_export(struct library *library, const struct version *version,
                           const struct shell *unsaved, const struct container *container,
                           bool force, struct hr_writer *file, struct error *error)
{
    struct image_target target = {
        .container = container ? container : version->container,
        .system = version->system,
        .force = force,
    };
    if (target.container != version->container)
        return image_encode(&version->disk, &target, file, error);

    struct shell shell;
    struct hr_writer bytes = buffer_new();
    enum status status = version_shell(library, version, unsaved, &shell, error);
    if (status == STATUS_OK && shell_unpack(&shell, &bytes))
        target.shell = hr_written(&bytes);
    buffer_free(&shell.packed.bytes);
    if (status == STATUS_OK)
        status = image_encode(&version->disk, &target, file, error);
    buffer_free(&bytes);
    return status;
}

enum status library_export(struct library *library, const struct version *version,
                           const struct container *container, bool force, struct hr_writer *file,
                           struct error *error)
{
    return version_export(library, version, NULL, container, force, file, error);
}
