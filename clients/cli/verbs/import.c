/*
 * Importing. The command walks folders, and sends their small files in bundles. The server opens
 * archives, and tells of each file.
 */
#include <string.h>

#include "bundle.h"
#include "common.h"
#include "import_report.h"
#include "item_reader.h"
#include "progress.h"
#include "walk.h"

enum {
    LARGE_FILE = 4 * 1024 * 1024, /* goes by itself */
    FULL_BUNDLE = 16 * 1024 * 1024,
    BUNDLE_FILES = 1000,
};

struct import {
    struct call *call;
    struct import_report report;
    json_t *held;       /* with --programs, the results so far: the second pass changes some */
    json_t *loose;      /* by path, the result of each program that is on no disk yet */
    double done, total; /* in bytes */
    bool placing;       /* this is the second pass, which puts programs on disks */
    bool stopped;       /* by a failure that the next file would meet too */

    /* The upload in hand */
    struct found_file *files;
    size_t count;
    double size;
    bool bundled;
    struct hr_writer bundle;
};

/* The library's folder for the file. */
static struct phrase folder_of(const struct import *import, const struct found_file *file)
{
    const char *above = call_value(import->call, "folder");
    int length = (int)found_folder_length(file);
    return phrase_of("%s%s%.*s", above ? above : "", above && length ? "/" : "", length,
                     file->name);
}

/* The server's path starts with the file's name there. The user knows it by its path here. */
static char *path_for_user(const struct import *import, const struct found_file *file,
                           const char *inner)
{
    const char *name = import->bundled ? file->name : base_name(file->name);
    inner += strncmp(inner, name, strlen(name)) == 0 ? strlen(name) : 0;
    return format_text("%s%s%s", file->path, *inner && *inner != '/' ? "/" : "", inner);
}

static void take_result(void *context, json_t *result)
{
    struct import *import = context;
    size_t index = (size_t)number_field(result, "file");
    struct found_file *file = &import->files[index < import->count ? index : 0];
    char *path = path_for_user(import, file, text_field(result, "path"));
    json_t *text = json_text(path);
    double share = json_number_value(field(result, "progress"));
    json_object_set_new(result, "path", text);
    json_object_set_new(result, "folder", json_text(folder_of(import, file).text));
    json_object_del(result, "progress");
    json_object_del(result, "file");

    bool is_loose = field_is(result, "reason", "program");
    json_t *earlier = import->placing ? field(import->loose, json_string_value(text)) : NULL;
    bool places = call_has(import->call, "programs");
    if (earlier)
        json_object_update(earlier, result);
    else if (places)
        json_array_append_new(import->held, is_loose ? json_incref(result) : json_compact(result));
    else
        import_report_add(&import->report, result);
    if (is_loose && places)
        json_object_set(import->loose, json_string_value(text), result);
    file->has_programs |= is_loose;

    if (call_has(import->call, "verbose") && !(is_loose && places)) {
        progress_clear();
        import_tell(import->call, result);
    }
    progress_show((import->done + share * import->size) / import->total, path);
    free(path);
}

static void take_own_result(struct import *import, const char *status, const char *message,
                            bool skipped)
{
    json_auto_t *result = json_pack(
        "{ss sn ss so ss ss sn s[] sn}", "result", skipped ? "skipped" : "failed", "disk", "status",
        status, "message", json_text(message), "reason", skipped ? "not_image" : "error", "label",
        skipped ? "not a disk image" : "not imported", "warning", "choices", "program");
    take_result(import, result);
}

static bool is_about_the_file(const struct reply *reply)
{
    static const char *const statuses[] = {"BAD_IMAGE",   "AMBIGUOUS",  "TOO_LARGE", "EXISTS",
                                           "UNSUPPORTED", "UNREADABLE", "NOT_FOUND"};
    for (size_t i = 0; i < HR_COUNT(statuses); i++)
        if (reply_is(reply, statuses[i]))
            return true;
    return false;
}

static bool is_skipped_if_known(const struct import *import, const struct found_file *file)
{
    return file->in_folder || call_has(import->call, "skip") || call_has(import->call, "programs");
}

static void upload(struct import *import, const struct input *input)
{
    struct call *call = import->call;
    const struct found_file *file = import->files;
    const char *filename = import->bundled ? NULL : base_name(file->name);
    struct phrase folder =
        folder_of(import, import->bundled ? &(struct found_file){.name = ""} : file);
    struct phrase member =
        phrase_of("%s/%s", base_name(file->name), file->member ? file->member : "");
    const struct request request = {
        .method = "POST",
        .path = "/imports",
        .query = PAIRS(call_pair(call, "name"), {"filename", filename}, call_pair(call, "system"),
                       call_pair(call, "format"), call_pair(call, "geometry"),
                       {"skip", is_skipped_if_known(import, file) ? "true" : "false"},
                       {"folder", *folder.text ? folder.text : NULL},
                       {"bundle", import->bundled ? "true" : NULL},
                       {"member", file->member ? member.text : NULL},
                       {"programs", import->placing ? "true" : NULL}),
        .upload = input,
    };
    struct reply reply;
    json_auto_t *whole = read_items(call->server, request, "results", take_result, import, &reply);
    if (!import->bundled && is_about_the_file(&reply)) {
        take_own_result(import, reply.status, reply.message, false);
    } else if (!whole) {
        progress_clear();
        server_explain(call->server, &request, &reply);
        import->stopped = true;
    }
    reply_free(&reply);
}

static bool goes_in_bundle(const struct found_file *file)
{
    return !file->error && !file->skip_reason && !file->member && file->is_regular &&
           file->size < LARGE_FILE;
}

/* Bundles the first of these files that can go together, and gives how many. */
static size_t fill_bundle(struct import *import, struct found_file *files, size_t count)
{
    size_t taken = 0;
    for (struct found_file *file = files; taken < count; file++, taken++) {
        bool full = taken >= BUNDLE_FILES || import->bundle.size >= FULL_BUNDLE;
        /* One folder's programs share their disks only if they go together. */
        if (full && import->placing && import->bundle.size < 8 * FULL_BUNDLE)
            full = found_compare_folders(file - 1, file) != 0;
        if (full || !goes_in_bundle(file) || file->in_folder != files->in_folder)
            break;
        file->error = bundle_add(&import->bundle, file->name, file->path);
        if (file->error)
            break;
    }
    return taken;
}

/* Sends the first of these files, in one upload, and gives how many. */
static size_t send_some(struct import *import, struct found_file *files, size_t count)
{
    progress_show(import->done / import->total, files->path);
    import->bundle.size = 0;
    size_t bundled = call_has(import->call, "name") ? 0 : fill_bundle(import, files, count);
    import->files = files;
    import->bundled = bundled > 0;
    import->count = bundled ? bundled : 1;
    import->size = 0;
    for (size_t i = 0; i < import->count; i++)
        import->size += (double)files[i].size;

    struct input input = {0};
    int error = files->error;
    if (!error && !files->skip_reason)
        error = bundled ? bundle_open(&import->bundle, &input) : input_try(&input, files->path);
    if (error)
        take_own_result(import, "UNREADABLE", strerror(error), false);
    else if (files->skip_reason)
        take_own_result(import, "BAD_IMAGE", files->skip_reason, true);
    else
        upload(import, &input);
    input_close(&input);
    import->done += import->size;
    return import->count;
}

static void send_all(struct import *import, struct found_file *files, size_t count)
{
    import->done = 0;
    import->total = 1;
    for (size_t i = 0; i < count; i++)
        import->total += (double)files[i].size;
    for (size_t sent = 0; sent < count && !import->stopped;)
        sent += send_some(import, files + sent, count - sent);
    progress_clear();
}

static int programs_first(const void *first, const void *second)
{
    const struct found_file *a = first, *b = second;
    if (a->has_programs != b->has_programs)
        return b->has_programs - a->has_programs;
    int order = found_compare_folders(a, b);
    return order ? order : strcmp(a->path, b->path);
}

static void place_programs(struct import *import, struct found_files *files)
{
    qsort(files->items, files->count, sizeof *files->items, programs_first);
    size_t count = 0;
    while (count < files->count && files->items[count].has_programs)
        count++;
    import->placing = true;
    send_all(import, files->items, count);
}

static int import_files(struct call *call, struct found_files *files)
{
    if (call_has(call, "name") && (files->count != 1 || files->items[0].in_folder))
        return call_misused(call, "--name is for one image file, not for several or a folder");
    for (size_t i = 0; i < call->count && call_has(call, "programs"); i++)
        if (is_standard_stream(call->operands[i]))
            return call_misused(call, "--programs reads files twice, so it cannot take -");
    if (!server_settings(call->server))
        return EXIT_FAILED;

    json_auto_t *held = json_array(), *loose = json_object();
    struct import import = {call, import_report_new(call), held, loose, .bundle = growing_writer()};
    send_all(&import, files->items, files->count);
    if (json_object_size(loose))
        place_programs(&import, files);
    free(import.bundle.data);
    json_t *item;
    foreach (item, held) {
        json_auto_t *result = json_expand(item);
        import_report_add(&import.report, result);
    }
    return import_report_end(&import.report, import.stopped);
}

static int run_import(struct call *call)
{
    struct found_files files = {0};
    for (size_t i = 0; i < call->count; i++)
        walk(call->operands[i], &files);
    found_files_drop_repeats(&files);
    int status = import_files(call, &files);
    found_files_free(&files);
    return status;
}

const struct verb verb_import = {
    .name = "import",
    .operands = "PATH...",
    .summary = "Add image files, folders and archives to the library",
    .description =
        "Images are known by their content, whatever they are called. A disk is named after its "
        "file, with a number if that name is taken. The PATH - is standard input.\n"
        "In folders and archives, what is no disk and what was imported before is skipped, so an "
        "import can be run again. Hidden folders and links to folders are not entered. The exit "
        "status is 1 if any file failed, or if no disk was found.\n"
        "A disk keeps its folder, from the one that you name down, and through archives. A PATH "
        "may go on into an archive, to choose the system of one file in it, or to import that once "
        "more.",
    .examples = "hubring import games.dsk\n"
                "hubring import ~/floppies collection.zip\n"
                "hubring import ~/vz200 --programs\n"
                "hubring import collection.zip/ti/blank.dsk --system ti99\n"
                "hubring import dump.img --system dai --name letters",
    .options = OPTIONS(
        {.name = "name", .value = "NAME", .help = "the name of the disk, for one image"},
        {.name = "system", .value = "SYSTEM", .help = "the system, if the content does not tell"},
        {.name = "format",
         .value = "FORMAT",
         .help = "the container, if the content does not tell"},
        {.name = "geometry",
         .value = "CxHxSxB",
         .help = "the cylinders, heads, sectors and bytes of a raw image, such as 40x2x9x512; then "
                 "perhaps ,first=N for the first sector's number, and ,fm or ,mfm"},
        {.name = "folder", .value = "FOLDER", .help = "the library's folder to import into"},
        {.name = "programs",
         .help =
             "put each folder's loose programs, such as .vz, TIFILES and /CMD files, on new disks"},
        {.name = "skip", .help = "treat the files that you name like those in a folder"},
        {.name = "verbose", .letter = 'v', .help = "tell of every file"}),
    .reports = true,
    .run = run_import,
};
