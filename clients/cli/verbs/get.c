/* Copying files off a disk. */
#include <strings.h>
#include <unistd.h>

#include "download.h"
#include "file_edit.h"
#include "output.h"

#define FILE_QUERY(call, name, at) \
    PAIRS({"name", name}, {"at", at}, {"form", file_form(call)}, call_pair(call, "salvage"))

static bool is_wanted(const json_t *file)
{
    return !flag_field(file, "directory");
}

static json_t *ask_catalogue(struct call *call, const char *pattern)
{
    json_auto_t *catalogue = ASK_DISK(call, .path = "/catalogue",
                                      .query = PAIRS(call_pair(call, "at"), {"match", pattern}));
    if (catalogue && !has_field(catalogue, "files"))
        complain("%s has no catalogue: %s", disk_name(call), text_field(catalogue, "note"));
    return has_field(catalogue, "files") ? json_incref(catalogue) : NULL;
}

static int get_listed(struct call *call, const json_t *catalogue)
{
    size_t total = 0;
    const json_t *file;
    foreach (file, field(catalogue, "files"))
        total += is_wanted(file);
    struct downloads downloads;
    if (!downloads_begin(&downloads, call, total))
        return EXIT_FAILED;
    struct phrase at = number_phrase(catalogue, "revision"); /* one state, whoever writes */
    foreach (file, field(catalogue, "files")) {
        const char *name = text_field(file, "name");
        const struct request request = {
            .disk = call->disk, .path = "/file", .query = FILE_QUERY(call, name, at.text)};
        if (is_wanted(file))
            downloads_fetch(&downloads, name, &request);
    }
    return downloads_end(&downloads, "file");
}

static bool prints_text(const struct call *call)
{
    const char *output = call_value(call, "output");
    return call_has(call, "text") && !call->json && (!output || is_standard_stream(output));
}

static int print_or_save(struct call *call, const struct reply *reply)
{
    if (reply->warning)
        complain("warning: %s", reply->warning);
    if (!prints_text(call)) {
        json_auto_t *saved = save_download(call, reply);
        return report_download(call, saved);
    }
    if (!isatty(STDOUT_FILENO))
        return write_file("-", hr_written(&reply->body), 0) ? EXIT_OK : EXIT_FAILED;
    say_text(hr_written(&reply->body));
    return EXIT_OK;
}

static int get_one(struct call *call, const char *name)
{
    if (!call_disk(call))
        return EXIT_FAILED;

    const struct request request = {
        .disk = call->disk,
        .path = "/file",
        .query = FILE_QUERY(call, name, call_value(call, "at")),
        .hints = PAIRS({"DAMAGED", "--salvage gets what is left of it."},
                       {"NOT_FOUND", NO_FILE_AT_HINT}),
    };
    struct reply reply;
    int status =
        server_send(call->server, &request, &reply) ? print_or_save(call, &reply) : EXIT_FAILED;
    reply_free(&reply);
    return status;
}

static int get_matches(struct call *call, const char *pattern)
{
    json_auto_t *catalogue = ask_catalogue(call, pattern);
    if (!catalogue)
        return EXIT_FAILED;
    long long count = count_field(catalogue, "files");
    const char *first = text_field(json_array_get(field(catalogue, "files"), 0), "name");
    const char *output = call_value(call, "output");
    bool to_stream = output && is_standard_stream(output);
    /* With no match, it may still be the name of a deleted file. */
    if (count == 0 || (count == 1 && (to_stream || strcasecmp(first, pattern) == 0)))
        return get_one(call, count ? first : pattern);
    if (to_stream)
        return complain("'%s' matches %lld files, which need a folder: -o DIR", pattern, count);
    return get_listed(call, catalogue);
}

static int run_get(struct call *call)
{
    if (!check_one_or_all(call, 1, "FILE"))
        return EXIT_USAGE;
    const char *name = call->operands[1];
    if (name)
        return has_wildcards(name) ? get_matches(call, name) : get_one(call, name);
    json_auto_t *catalogue = ask_catalogue(call, NULL);
    return catalogue ? get_listed(call, catalogue) : EXIT_FAILED;
}

const struct verb verb_get = {
    .name = "get",
    .operands = "DISK [FILE]",
    .summary = "Copy a file off a disk",
    .description = "The file is saved in the current folder, in its system's usual host form: .vz "
                   "for the Laser, TIFILES for the TI. Text is printed unless -o names a file.\n"
                   "FILE may have the wildcards * and ?, in quotes. All that match are then saved, "
                   "here or in the folder -o.\n"
                   "A file with missing or bad sectors is refused without --salvage. One that is "
                   "whole, but crossed with another or free in the map, comes with a warning.",
    .examples = "hubring get games INVADERS\n"
                "hubring get work HELLO --text\n"
                "hubring get work LETTER --at 12 -o letter.vz\n"
                "hubring get gdos '*.bas' --text -o listings/\n"
                "hubring get games --all -o games/",
    .options =
        OPTIONS(OUTPUT_OPTION, AT_OPTION,
                {.name = "raw", .help = "the bare content, with no header", .not_with = "text"},
                {.name = "text", .help = "as UTF-8 text; tokenised BASIC is listed"},
                {.name = "salvage", .help = "get what is left of a damaged file"},
                {.name = "all", .help = "every file, in place of FILE, into the folder -o"},
                OVERWRITE_OPTION, BIN_OPTION, IMAGE_OPTION),
    .reports = true,
    .run = run_get,
};
