/* Importing image files. Decoding and compressing take the time, so threads share that work. */
#include "library/import.h"

#include <string.h>
#include <unistd.h>

#include "alloc.h"
#include "create.h"
#include "disk_table.h"
#include "import.h"
#include "keeps.h"
#include "path.h"
#include "system.h"
#include "text.h"

enum {
    MOST_THREADS = 4
};

struct import_batch {
    struct library *library;
    struct image_hints hints;
    struct import_file *files;
    struct prepared_import *prepared;
    size_t count;
    atomic_size_t next; /* that no thread has taken */
};

static bool has_files(const struct disk *disk, enum hr_system system)
{
    struct directory_scan scan;
    dos_scan(system, disk, &scan);
    return scan.readable && scan.count > 0;
}

static bool recognise_program(struct import_file *file)
{
    const char *name = file->new_disk.origin ? path_file_name(file->new_disk.origin) : NULL;
    file->is_program = dos_recognise_program(file->bytes, name, &file->program);
    return file->is_program;
}

/* A program may have a disk's size, and a disk may start as a program does. */
static enum status decode(struct import_file *file, const struct image_hints *hints,
                          struct image *image, struct hr_writer *shell)
{
    enum status status = image_decode_with_shell(file->bytes, hints, image, shell, &file->error);
    file->is_image = image->container != NULL;
    if ((file->is_image && !image->by_size) || !recognise_program(file))
        return status;
    disk_free(&image->disk);
    return FAIL(&file->error, STATUS_BAD_IMAGE,
                "it is a %s program (%s), and no disk image: --programs puts it on a new disk",
                system_at(file->program.system)->label, file->program.kind);
}

bool import_find_program(struct import_file *file)
{
    struct image image = {0};
    if (recognise_program(file)) {
        file->is_program = false;
        decode(file, &(struct image_hints){.has_files = has_files}, &image, NULL);
    }
    disk_free(&image.disk);
    return file->is_program;
}

static bool is_known(struct library *library, struct actor actor, const uint8_t hash[HASH_SIZE])
{
    struct db *db = store_read(library->store);
    bool known = disk_table_with_origin(db, rights_viewer(actor), hash) != 0;
    struct error ignored; /* the commit meets it again */
    return store_end_read(library->store, db, &ignored) == STATUS_OK && known;
}

static void add_what_is_missing(struct import_file *file, const struct version *version)
{
    struct catalogue catalogue;
    dos_list(version->system, &version->disk, &catalogue);
    size_t damaged = 0;
    for (size_t i = 0; i < catalogue.file_count; i++)
        damaged += !catalogue.files[i].deleted && catalogue.files[i].health == HEALTH_DAMAGED;
    text_append(file->warning, sizeof file->warning, "; ", "the sectors after that are missing");
    if (damaged)
        text_append(file->warning, sizeof file->warning, ", ", "which damages %zu of its %zu files",
                    damaged, catalogue_live_count(&catalogue));
    catalogue_free(&catalogue);
}

static void prepare(const struct import_batch *batch, struct import_file *file,
                    struct prepared_import *prepared)
{
    if (file->status == STATUS_OK)
        file->status = create_check_name(&file->new_disk, &file->error);
    if (file->status != STATUS_OK)
        return;
    hash_of(file->bytes, prepared->hash);
    if (file->skip_known && is_known(batch->library, file->new_disk.actor, prepared->hash))
        return;
    struct image image;
    struct hr_writer shell = buffer_new();
    file->status = decode(file, &batch->hints, &image, &shell);
    if (file->status != STATUS_OK) {
        buffer_free(&shell);
        return;
    }

    struct first_revision *first = &prepared->first;
    *first = (struct first_revision){
        .new_disk = &file->new_disk,
        .version.disk = image.disk,
        .version.system =
            batch->hints.has_system ? image.system : dos_detect(&image.disk, image.system),
        .version.container = image.container,
        .shell = shell_of(shell),
        .note = "imported",
        .protected = image.write_protected,
        .file_hash = prepared->hash,
        .file_size = file->bytes.size,
    };
    memcpy(first->version.shell, first->shell.hash, HASH_SIZE);
    first_revision_prepare(first);
    TEXT_SET(file->warning, image.warning);
    if (*file->warning)
        add_what_is_missing(file, &first->version);
    disk_free(&first->version.disk);
}

static void *prepare_all(void *argument)
{
    struct import_batch *batch = argument;
    for (size_t i; (i = atomic_fetch_add(&batch->next, 1)) < batch->count; yield_processor())
        prepare(batch, &batch->files[i], &batch->prepared[i]);
    return NULL;
}

static void prepare_in_threads(struct import_batch *batch)
{
    pthread_t threads[MOST_THREADS - 1];
    long processors = sysconf(_SC_NPROCESSORS_ONLN);
    size_t started = 0;
    while (started < HR_COUNT(threads) && started + 1 < batch->count &&
           (long)started + 1 < processors)
        threads[started++] = xthread(prepare_all, batch);
    prepare_all(batch);
    while (started)
        pthread_join(threads[--started], NULL);
}

static void store_file(struct db *db, struct import_file *file, struct prepared_import *prepared)
{
    const struct keep *keep = file->new_disk.keep;
    const char *viewer = rights_viewer(file->new_disk.actor);
    uint64_t disk = keep               ? keeps_find(db, viewer, keep)
                    : file->skip_known ? disk_table_with_origin(db, viewer, prepared->hash)
                                       : 0;
    if (disk) {
        file->status = STATUS_KNOWN;
        disk_table_get(db, disk, &file->disk, NULL);
        prepared->changes = rights_of(file->new_disk.actor, &file->disk) >= RIGHT_WRITE &&
                            create_add_origin(db, disk, &file->new_disk);
    } else if (prepared->first.new_disk) {
        disk = first_revision_store(db, &prepared->first);
    } else {
        file->status = FAIL(&file->error, STATUS_BUSY,
                            "the disk that it was the same as has just been purged: try again");
        return;
    }
    if (db_ok(db))
        disk_table_get(db, disk, &file->disk, NULL);
}

/* A disk that was changed and then put back is the same again. */
static bool has_changed(struct library *library, const struct import_file *file)
{
    struct version version;
    struct error ignored;
    if (file->disk.revision == 1)
        return false;
    if (!file->bytes.size || library_read(library, file->disk.id, 0, &version, &ignored))
        return true;
    struct hr_writer now = buffer_new();
    bool same = library_export(library, &version, NULL, false, &now, &ignored) == STATUS_OK &&
                hr_span_equal(hr_written(&now), file->bytes);
    buffer_free(&now);
    disk_free(&version.disk);
    return !same;
}

static void describe_known(struct library *library, struct import_file *file)
{
    static const char *const words[] = {
        [SINCE_SAME] = "",
        [SINCE_CHANGED] = ", but that disk has been changed since",
        [SINCE_WIPED] = ", but that disk has been wiped since",
    };
    if (has_changed(library, file))
        file->since = file->disk.wipe.first ? SINCE_WIPED : SINCE_CHANGED;
    error_set(&file->error, "it was imported before, as \"%s\"%s%s", file->disk.name,
              file->disk.binned ? ", which is in the bin" : "", words[file->since]);
}

static bool has_disk(const struct import_file *file)
{
    return file->status == STATUS_OK || file->status == STATUS_KNOWN;
}

/* Stores as many in one commit as it can without holding up a writer, and gives how many. */
static size_t store_some(struct library *library, struct import_file *files,
                         struct prepared_import *prepared, size_t most)
{
    struct db *db = NULL;
    size_t count = 0;
    for (; count < most && !(db && store_has_waiting(library->store)); count++) {
        if (files[count].status != STATUS_OK)
            continue;
        db = db ? db : store_write(library->store);
        store_file(db, &files[count], &prepared[count]);
        yield_processor(); /* or a WRITE may not get as far as waiting */
    }
    struct error error;
    enum status status = db ? store_commit(library->store, &error) : STATUS_OK;
    for (size_t i = 0; i < count; i++) {
        struct import_file *file = &files[i];
        if (has_disk(file) && status != STATUS_OK)
            file->status = FAIL(&file->error, status, "%s", error.message);
        if (file->status == STATUS_OK)
            create_announce(library, &file->disk);
        else if (file->status == STATUS_KNOWN && prepared[i].changes)
            library_notify(library, LIBRARY_EVENT_DISK, file->disk.id);
        if (file->status == STATUS_KNOWN)
            describe_known(library, file);
        first_revision_free(&prepared[i].first);
        buffer_free(&prepared[i].first.shell.packed.bytes);
        disk_free(&prepared[i].first.version.disk);
    }
    return count;
}

void import_store(struct library *library, struct import_file *files,
                  struct prepared_import *prepared, size_t count)
{
    for (size_t done = 0; done < count;)
        done += store_some(library, files + done, prepared + done, count - done);
}

void library_import_files(struct library *library, struct import_file *files, size_t count,
                          const struct image_hints *hints)
{
    struct import_batch batch = {
        .library = library,
        .hints = *hints,
        .files = files,
        .prepared = xcalloc(count, sizeof *batch.prepared),
        .count = count,
    };
    batch.hints.has_files = has_files;
    prepare_in_threads(&batch);
    import_store(library, files, batch.prepared, count);
    free(batch.prepared);
}

enum status library_import(struct library *library, const struct new_disk *new_disk,
                           struct hr_span file, const struct image_hints *hints, bool skip_known,
                           struct disk_info *info, struct error *error)
{
    struct import_file one = {.new_disk = *new_disk, .bytes = file, .skip_known = skip_known};
    library_import_files(library, &one, 1, hints);
    if (info)
        *info = one.disk;
    *error = one.error;
    return one.status;
}
