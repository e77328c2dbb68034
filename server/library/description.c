#include "description.h"

#include <string.h>

#include "alloc.h"
#include "contents.h"
#include "disk_table.h"
#include "file_index.h"
#include "name_index.h"
#include "pack.h"
#include "text.h"
#include "text_filter.h"

enum {
    ASCII_DELETE = 0x7F
};

void put_searchable(struct hr_writer *out, struct hr_span bytes, enum file_form form)
{
    uint8_t *room = hr_reserve(out, bytes.size + 1);
    for (size_t i = 0; i < bytes.size; i++) {
        uint8_t byte = bytes.data[i];
        bool is_text = byte >= ' ' && (byte < ASCII_DELETE || form == FORM_TEXT);
        room[i] = is_text ? byte : '\n';
    }
    room[bytes.size] = '\0';
    out->size--;
}

static void add_text(struct description *description, struct hr_span bytes, enum file_form form)
{
    struct hr_writer lines = buffer_new();
    put_searchable(&lines, bytes, form);
    text_fold((char *)lines.data);
    text_filter_add(&description->text_filter, hr_written(&lines));
    buffer_free(&lines);
}

static void add_file(void *context, const struct file_contents *contents)
{
    struct description *description = context;
    hr_put_span(&description->names, hr_span_of_text(contents->file->name));
    hr_put_u8(&description->names, '\n');

    uint8_t hash[HASH_SIZE] = {0};
    if (contents->whole)
        hash_of(contents->raw, hash);
    hr_put_span(&description->hashes, hr_span_of(hash, HASH_SIZE));

    add_text(description, contents->raw, FORM_RAW);
    add_text(description, contents->text, FORM_TEXT);
}

/* Of sectors with one number, only the first that a drive would find. */
static void put_track_data(struct hr_writer *data, const struct track *track)
{
    const struct hr_sector *numbered[UINT8_MAX + 1] = {0};
    for (unsigned i = track->count; i-- > 0;)
        if (!(track->sectors[i].id.flags & HR_BAD_ID))
            numbered[track->sectors[i].id.r] = &track->sectors[i];
    for (size_t r = 0; r < HR_COUNT(numbered); r++)
        if (numbered[r])
            hr_put_span(data, hr_sector_data(numbered[r]));
}

void hash_sectors(const struct disk *disk, uint8_t hash[HASH_SIZE])
{
    struct hr_writer data = buffer_new();
    for (unsigned cylinder = 0; cylinder < disk->cylinders; cylinder++)
        for (unsigned head = 0; head < disk->heads; head++)
            put_track_data(&data, disk_track(disk, cylinder, head));
    memset(hash, 0, HASH_SIZE);
    if (data.size)
        hash_of(hr_written(&data), hash);
    buffer_free(&data);
}

static void describe_catalogue(struct disk_info *info, const struct catalogue *catalogue)
{
    TEXT_SET(info->volume, catalogue->volume);
    info->files = catalogue->readable ? (long)catalogue_live_count(catalogue) : DOS_NONE;
    info->free_bytes = catalogue->readable ? catalogue->free_bytes : DOS_NONE;
    info->faults = catalogue->fault_count;
    TEXT_SET(info->severity, severity_name(catalogue_severity(catalogue)));
}

static void describe_formats(struct disk_info *info, const struct version *version)
{
    const struct container *container;
    struct error unused;
    for (size_t i = 0; (container = container_at(i)); i++)
        if (container == version->container ||
            container_holds(container, &version->disk, version->system, &unused) == STATUS_OK)
            text_append(info->formats, sizeof info->formats, ",", "%s", container_name(container));
}

struct description description_of(const struct version *version, size_t size)
{
    struct description description = {
        .names = buffer_new(),
        .hashes = buffer_new(),
        .text_filter = text_filter_new(),
    };
    struct disk_info *info = &description.info;
    info->id = version->id;
    TEXT_SET(info->container, container_name(version->container));
    TEXT_SET(info->extension, container_extension(version->container, version->system));
    info->cylinders = version->disk.cylinders;
    info->heads = version->disk.heads;
    info->size = size;
    describe_formats(info, version);
    hash_sectors(&version->disk, info->sectors_hash);

    struct catalogue catalogue;
    dos_read_all(version->system, &version->disk, &catalogue, add_file, &description);
    text_filter_finish(&description.text_filter);
    describe_catalogue(info, &catalogue);
    catalogue_free(&catalogue);
    return description;
}

size_t image_size_of(const struct version *version, const struct shell *shell)
{
    uint8_t start[NAME_SIZE];
    size_t size = image_size_if_unchanged(version->container,
                                          shell_start(shell, start, sizeof start), &version->disk);
    if (size)
        return size;
    struct image_target target = {.container = version->container, .system = version->system};
    struct hr_writer bytes = buffer_new(), file = buffer_new();
    struct error error;
    if (shell_unpack(shell, &bytes))
        target.shell = hr_written(&bytes);
    size = image_encode(&version->disk, &target, &file, &error) == STATUS_OK ? file.size : 0;
    buffer_free(&bytes);
    buffer_free(&file);
    return size;
}

struct description description_of_stored(struct db *db, const struct version *version)
{
    bool was_ok = db_ok(db);
    struct shell shell = shells_load(db, version->id, version->shell);
    size_t size = db_ok(db) ? image_size_of(version, &shell) : 0;
    if (was_ok && !db->broken)
        db_finish(db, NULL); /* a damaged shell costs the size, and nothing else */
    buffer_free(&shell.packed.bytes);
    return description_of(version, size);
}

void description_store(struct db *db, const struct description *description)
{
    uint64_t disk = description->info.id;
    struct file_list files = {hr_written(&description->names), hr_written(&description->hashes)};
    if (!disk_table_describe(db, &description->info))
        return; /* it has been purged meanwhile */
    file_index_put(db, disk, files, hr_written(&description->text_filter));
    name_index_update(db, disk);
}

void description_free(struct description *description)
{
    buffer_free(&description->names);
    buffer_free(&description->hashes);
    buffer_free(&description->text_filter);
}
