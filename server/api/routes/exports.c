/* Many disks as image files: the path of each, or all in a ZIP file. Both go out piece by piece. */
#include <locale.h>
#include <time.h>

#include "alloc.h"
#include "bounds.h"
#include "handlers.h"
#include "hash.h"
#include "upload/libarchive.h"

#define EXPORT_PARAMETERS "disks " FILTER_PARAMETERS " folders format"

enum {
    FILE_MODE = 0644
};

struct export
{
    struct continuation continuation;
    struct export_options options;
    struct export_plan plan;
    size_t next; /* file */

    struct archive *zip;       /* or NULL */
    struct hr_writer *out;     /* where it writes; NULL once nobody wants the rest */
    locale_t utf8;             /* libarchive takes the locale's word for what a name's bytes mean */
    struct hr_writer manifest; /* for sha256sum -c */
    struct hr_writer failures; /* a line for each disk that could not be exported */
};

static struct export *export_of(const struct call *call)
{
    return CONTAINER_OF(call->continuation, struct export, continuation);
}

static void free_export(struct continuation *continuation)
{
    struct export *export = CONTAINER_OF(continuation, struct export, continuation);
    export->out = NULL;
    if (export->zip)
        libarchive.write_free(export->zip);
    if (export->utf8)
        freelocale(export->utf8);
    buffer_free(&export->manifest);
    buffer_free(&export->failures);
    export_plan_free(&export->plan);
    free(export);
}

static enum status begin_export(struct call *call, bool portable, handler *step)
{
    struct export *export = xcalloc(1, sizeof *export);
    export->continuation =
        (struct continuation){.lane = LANE_IMAGE, .step = step, .free = free_export};
    export->options.folders = argument_flag(call, "folders");
    export->options.portable = portable;
    export->manifest = buffer_new();
    export->failures = buffer_new();
    enum status status = argument_filter(call, &export->options.filter);
    if (status == STATUS_OK)
        status = argument_container(call, &export->options.container);
    if (status == STATUS_OK && argument_given(call, "for"))
        status = emulator_find(argument_text(call, "for"), &export->options.emulator, &call->error);
    if (status == STATUS_OK)
        status = library_plan_export(call->library, &export->options, &export->plan, &call->error);
    if (status == STATUS_OK)
        call->continuation = &export->continuation;
    else
        free_export(&export->continuation);
    return status;
}

static enum status list_paths(struct call *call)
{
    struct export *export = export_of(call);
    if (!export->next)
        reply_begin_list(&call->reply,
                         json_pack("{so}", "manifest", shape_text(export->plan.manifest)), "files");
    while (export->next < export->plan.count && call->reply.body.size < SMALL_REPLY) {
        const struct export_file *file = &export->plan.files[export->next++];
        const struct field fields[] = {
            {"disk", shape_number(file->disk)},
            {"name", shape_text(file->name)},
            {"path", shape_text(file->path)},
        };
        reply_item(&call->reply, SHAPE(fields));
    }
    export->continuation.done = export->next == export->plan.count;
    return export->continuation.done ? reply_end_list(&call->reply) : STATUS_OK;
}

static enum status get_paths(struct call *call)
{
    return begin_export(call, argument_flag(call, "portable"), list_paths);
}

static la_ssize_t append(struct archive *zip, void *context, const void *data, size_t size)
{
    (void)zip;
    struct export *export = context;
    if (export->out)
        hr_put_span(export->out, hr_span_of(data, size));
    return (la_ssize_t)size;
}

static bool add_member(struct export *export, const char *path, struct hr_span bytes)
{
    struct archive_entry *entry = libarchive.entry_new();
    locale_t usual = uselocale(export->utf8);
    libarchive.entry_set_pathname(entry, path);
    libarchive.entry_set_size(entry, (la_int64_t)bytes.size);
    libarchive.entry_set_mode(entry, AE_IFREG | FILE_MODE);
    libarchive.entry_set_mtime(entry, time(NULL), 0);
    bool added = libarchive.write_header(export->zip, entry) >= ARCHIVE_WARN &&
                 (!bytes.size || libarchive.write_data(export->zip, bytes.data, bytes.size) >= 0) &&
                 libarchive.write_finish_entry(export->zip) == ARCHIVE_OK;
    uselocale(usual);
    libarchive.entry_free(entry);
    return added;
}

static void add_line(struct hr_writer *text, const char *first, const char *between,
                     const char *second)
{
    hr_put_span(text, hr_span_of_text(first));
    hr_put_span(text, hr_span_of_text(between));
    hr_put_span(text, hr_span_of_text(second));
    hr_put_u8(text, '\n');
}

static bool add_image(struct call *call, struct export *export, const struct export_file *file)
{
    struct version version = {0};
    struct hr_writer image = buffer_new();
    struct error error;
    enum status status =
        library_require_right(call->library, call_actor(call), RIGHT_READ, file->disk, &error);
    if (status == STATUS_OK)
        status = library_read(call->library, file->disk, 0, &version, &error);
    if (status == STATUS_OK)
        status = library_export(call->library, &version, export->options.container, false, &image,
                                &error);
    disk_free(&version.disk);
    if (status == STATUS_OK) {
        uint8_t hash[HASH_SIZE];
        hash_of(hr_written(&image), hash);
        json_auto_t *digits = shape_hash(hash);
        add_line(&export->manifest, json_string_value(digits), "  ", file->path);
    } else {
        add_line(&export->failures, file->path, ": ", error.message);
    }
    bool added = status != STATUS_OK || add_member(export, file->path, hr_written(&image));
    buffer_free(&image);
    return added;
}

/* By now the reply has begun, so the only place to tell of a failure is in the file. */
static bool end_zip(struct export *export)
{
    export->continuation.done = true;
    return add_member(export, export->plan.manifest, hr_written(&export->manifest)) &&
           (!export->failures.size ||
            add_member(export, "NOT EXPORTED.txt", hr_written(&export->failures))) &&
           libarchive.write_close(export->zip) == ARCHIVE_OK;
}

static bool open_zip(struct export *export)
{
    export->utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    export->zip = libarchive.write_new();
    return libarchive.write_set_format_zip(export->zip) == ARCHIVE_OK &&
           libarchive.write_set_bytes_per_block(export->zip, 0) == ARCHIVE_OK &&
           libarchive.write_open(export->zip, export, NULL, append, NULL) == ARCHIVE_OK;
}

static enum status send_zip(struct call *call)
{
    struct export *export = export_of(call);
    export->out = &call->reply.body;
    bool good = export->zip || open_zip(export);
    while (good && !export->out->size && !export->continuation.done)
        good = export->next < export->plan.count
                   ? add_image(call, export, &export->plan.files[export->next++])
                   : end_zip(export);
    if (good)
        return STATUS_OK;
    const char *cause = libarchive.error_string(export->zip);
    return FAIL(&call->error, STATUS_IO_ERROR, "cannot make the ZIP file: %s",
                cause ? cause : "no reason was given");
}

static enum status get_zip(struct call *call)
{
    enum status status = libarchive_load(&call->error);
    if (status == STATUS_OK)
        status = begin_export(call, true, send_zip);
    if (status == STATUS_OK)
        reply_download(&call->reply, "disks.zip");
    return status;
}

const struct route export_routes[] = {
    {"GET", "/export/paths", ROLE_READ, LANE_QUERY, get_paths, EXPORT_PARAMETERS " for portable",
     0},
    {"GET", "/export/zip", ROLE_READ, LANE_QUERY, get_zip, EXPORT_PARAMETERS, 0},
    {"POST", "/export/zip", ROLE_READ, LANE_QUERY, get_zip, EXPORT_PARAMETERS, 0},
    {0},
};
