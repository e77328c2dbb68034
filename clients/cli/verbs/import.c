/* Importing. The command walks folders; the server opens archives, and tells of each member. */
#include <string.h>

#include "common.h"
#include "progress.h"
#include "walk.h"

struct import {
    struct call *call;
    json_t *results;
    double done, total; /* in bytes */
    bool stopped;       /* by a failure that the next file would meet too */

    /* The file in hand */
    const struct found_file *file;
    struct phrase filename; /* as the server knows it */
    struct hr_writer body;
    size_t scanned; /* bytes of the body that were searched for results */
    size_t taken;   /* results that were found there */
};

static void tell(const struct call *call, const json_t *result)
{
    const char *path = text_field(result, "path"), *message = text_field(result, "message");
    const json_t *disk = field(result, "disk");
    if (field_is(result, "result", "failed"))
        complain("%s: %s", path, message);
    else if (call->json)
        return;
    else if (field_is(result, "result", "imported"))
        say("Imported %s as %s (%s%s).", path, text_field(disk, "name"), disk_phrase(disk).text,
            flag_field(disk, "protected") ? ", write-protected" : "");
    else if (field_is(result, "result", "known"))
        say("Skipped %s: it is already %s as %s.", path,
            has_field(disk, "binned") ? "in the bin" : "there", text_field(disk, "name"));
    else
        say("Skipped %s: %s.", path, message);
}

/* The server's path starts with the file's bare name. The user knows it by its whole path. */
static void take_result(struct import *import, json_t *result)
{
    const char *inner = text_field(result, "path");
    size_t length = strlen(import->filename.text);
    inner += strncmp(inner, import->filename.text, length) == 0 ? length : 0;
    char *path =
        format_text("%s%s%s", import->file->path, *inner && *inner != '/' ? "/" : "", inner);
    json_object_set_new(result, "path", json_text(path));
    double share = json_number_value(field(result, "progress"));
    json_object_del(result, "progress");
    json_array_append(import->results, result);

    progress_clear();
    tell(import->call, result);
    progress_show((import->done + share * (double)import->file->size) / import->total, path);
    free(path);
}

static void take_own_result(struct import *import, const char *kind, const char *status,
                            const char *message)
{
    json_auto_t *result = json_pack("{sssnssso}", "result", kind, "disk", "status", status,
                                    "message", json_text(message));
    take_result(import, result);
}

static bool receive(void *context, struct hr_span bytes)
{
    struct import *import = context;
    hr_put_span(&import->body, bytes);
    for (;;) {
        const char *line = (const char *)import->body.data + import->scanned;
        const char *end = memchr(line, '\n', import->body.size - import->scanned);
        if (!end)
            return true;
        import->scanned += (size_t)(end - line) + 1;
        json_auto_t *result = json_loadb(line, (size_t)(end - line), JSON_DISABLE_EOF_CHECK, NULL);
        if (has_field(result, "result")) {
            take_result(import, result);
            import->taken++;
        }
    }
}

static bool is_about_the_file(const struct reply *reply)
{
    static const char *const statuses[] = {"BAD_IMAGE", "AMBIGUOUS",   "TOO_LARGE",
                                           "EXISTS",    "UNSUPPORTED", "UNREADABLE"};
    for (size_t i = 0; i < HR_COUNT(statuses); i++)
        if (reply_is(reply, statuses[i]))
            return true;
    return false;
}

static void take_reply(struct import *import, const struct request *request, struct reply *reply)
{
    json_auto_t *whole = reply_json(reply);
    for (size_t i = import->taken; i < json_array_size(field(whole, "results")); i++)
        take_result(import, json_array_get(field(whole, "results"), i));
    if (is_about_the_file(reply)) {
        take_own_result(import, "failed", reply->status, reply->message);
    } else if (!whole) {
        progress_clear();
        server_explain(import->call->server, request, reply);
        import->stopped = true;
    }
}

static void upload(struct import *import, const struct input *input)
{
    struct call *call = import->call;
    const struct request request = {
        .method = "POST",
        .path = "/imports",
        .query =
            PAIRS({"name", call_value(call, "name")}, {"filename", import->filename.text},
                  {"system", call_value(call, "system")}, {"format", call_value(call, "format")},
                  {"geometry", call_value(call, "geometry")},
                  {"skip", import->file->in_folder ? "true" : NULL}),
        .upload = input,
        .receive = receive,
        .context = import,
    };
    import->body = growing_writer();
    import->scanned = import->taken = 0;
    struct reply reply;
    server_try(call->server, &request, &reply);
    free(reply.body.data);
    reply.body = import->body;
    take_reply(import, &request, &reply);
    reply_free(&reply);
}

static void import_file(struct import *import, const struct found_file *file)
{
    import->file = file;
    import->filename =
        phrase_of("%s", is_standard_stream(file->path) ? "disk" : base_name(file->path));
    make_printable(import->filename.text);
    progress_show(import->done / import->total, file->path);

    struct input input = {0};
    int error = file->error || file->passed ? file->error : input_try(&input, file->path);
    if (error)
        take_own_result(import, "failed", "UNREADABLE", strerror(error));
    else if (file->passed)
        take_own_result(import, "skipped", "BAD_IMAGE", file->passed);
    else
        upload(import, &input);
    input_close(&input);
    import->done += (double)file->size;
}

static json_int_t count_of(const json_t *results, const char *kind)
{
    json_int_t count = 0;
    const json_t *result;
    foreach (result, results)
        count += field_is(result, "result", kind);
    return count;
}

static int summarise(const struct import *import)
{
    json_t *results = import->results;
    json_int_t imported = count_of(results, "imported"), known = count_of(results, "known"),
               skipped = count_of(results, "skipped"), failed = count_of(results, "failed");
    if (import->stopped && json_array_size(results) == 0)
        return EXIT_FAILED;

    json_auto_t *summary = json_pack("{sIsIsIsIsO}", "imported", imported, "known", known,
                                     "skipped", skipped, "failed", failed, "results", results);
    if (call_wants_words(import->call, summary) &&
        (json_array_size(results) > 1 || import->stopped))
        say("%lld imported, %lld already there, %lld skipped, %lld failed.", imported, known,
            skipped, failed);
    if (call_has(import->call, "name") && imported &&
        !field_is(field(json_array_get(results, 0), "disk"), "name",
                  call_value(import->call, "name")))
        complain("warning: --name was not used: the disks in an archive keep their own names");
    if (import->stopped)
        return complain("the import stopped before its end");
    if (!failed && !imported && !known)
        return complain("no disk images were found");
    return failed ? EXIT_FAILED : EXIT_OK;
}

static int import_files(struct call *call, const struct found_files *files)
{
    if (call_has(call, "name") && (files->count != 1 || files->items[0].in_folder))
        return call_misused(call, "--name is for one image file, not for several or a folder");
    if (!server_settings(call->server))
        return EXIT_FAILED;

    json_auto_t *results = json_array();
    struct import import = {.call = call, .results = results, .total = 1};
    for (size_t i = 0; i < files->count; i++)
        import.total += (double)files->items[i].size;
    for (size_t i = 0; i < files->count && !import.stopped; i++)
        import_file(&import, &files->items[i]);
    progress_clear();
    return summarise(&import);
}

static int run_import(struct call *call)
{
    struct found_files files = {0};
    for (size_t i = 0; i < call->count; i++)
        walk(call->operands[i], &files);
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
        "status is 1 if any file failed, or if no disk was found.",
    .examples = "hubring import games.dsk\n"
                "hubring import ~/floppies collection.zip\n"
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
                 "perhaps ,first=N for the first sector's number, and ,fm or ,mfm"}),
    .reports = true,
    .run = run_import,
};
