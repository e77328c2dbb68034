/* Many disks as image files: the path of each, or all in a ZIP file, piece by piece. */
#include <locale.h>
#include <time.h>

#include "alloc.h"
#include "bounds.h"
#include "handlers.h"
#include "hash.h"
#include "upload/libarchive.h"

#define EXPORT_PARAMETERS "disks " FILTER_PARAMETERS " folders format"

enum {
    FILE_MODE = 0644,
    /* What a ZIP file keeps until its end: the compressor, and three records of each path. */
    ZIP_MEMORY = 384 * KIB,
    MEMBER_MEMORY = 384,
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

static enum status plan_export(struct call *call, bool portable, struct export_options *options,
                               struct export_plan *plan)
{
    options->folders = argument_flag(call, "folders");
    options->portable = portable;
    enum status status = argument_filter(call, &options->filter);
    if (status == STATUS_OK)
        status = argument_container(call, &options->container);
    if (status == STATUS_OK && argument_given(call, "for"))
        status = emulator_find(argument_text(call, "for"), &options->emulator, &call->error);
    return status == STATUS_OK ? library_plan_export(call->library, options, plan, &call->error)
                               : status;
}

static enum status list_paths(struct call *call, const struct export_plan *plan)
{
    reply_begin_list(&call->reply, json_pack("{so}", "manifest", shape_text(plan->manifest)),
                     "files");
    for (size_t i = 0; i < plan->count; i++) {
        const struct field fields[] = {
            {"disk", shape_number(plan->files[i].disk)},
            {"name", shape_text(plan->files[i].name)},
            {"path", shape_text(plan->files[i].path)},
        };
        reply_item(&call->reply, SHAPE(fields));
    }
    return reply_end_list(&call->reply);
}

static enum status get_paths(struct call *call)
{
    struct export_options options = {0};
    struct export_plan plan = {0};
    enum status status = plan_export(call, argument_flag(call, "portable"), &options, &plan);
    if (status == STATUS_OK)
        status = list_paths(call, &plan);
    export_plan_free(&plan);
    return status;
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
    if (status != STATUS_OK)
        return status;
    struct export *export = xcalloc(1, sizeof *export);
    export->manifest = export->failures = buffer_new();
    status = plan_export(call, true, &export->options, &export->plan);
    if (status != STATUS_OK) {
        free_export(&export->continuation);
        return status;
    }
    export->continuation = (struct continuation){
        .lane = LANE_IMAGE,
        .step = send_zip,
        .free = free_export,
        .memory = ZIP_MEMORY + export->plan.count * MEMBER_MEMORY,
    };
    call->continuation = &export->continuation;
    reply_download(&call->reply, "disks.zip");
    return STATUS_OK;
}

const struct route export_routes[] = {
    {"GET", "/export/paths", ROLE_READ, LANE_QUERY, get_paths, EXPORT_PARAMETERS " for portable",
     0},
    {"GET", "/export/zip", ROLE_READ, LANE_EXPORT, get_zip, EXPORT_PARAMETERS, 0},
    {"POST", "/export/zip", ROLE_READ, LANE_EXPORT, get_zip, EXPORT_PARAMETERS, 0},
    {0},
};
