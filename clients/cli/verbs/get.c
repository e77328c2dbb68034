/* Copying files off a disk. */
#include <unistd.h>

#include "common.h"
#include "download.h"
#include "output.h"

#define FILE_QUERY(call, name, at)                               \
    PAIRS({"name", name}, {"at", at}, {"form", file_form(call)}, \
          {"salvage", call_switch(call, "salvage")})

static bool is_wanted(const json_t *file)
{
    return !flag_field(file, "directory");
}

static int get_all(struct call *call)
{
    json_auto_t *catalogue =
        ASK_DISK(call, .path = "/catalogue", .query = PAIRS({"at", call_value(call, "at")}));
    if (!catalogue)
        return EXIT_FAILED;
    if (!has_field(catalogue, "files"))
        return complain("%s has no catalogue: %s", disk_name(call), text_field(catalogue, "note"));

    size_t total = 0;
    const json_t *file;
    foreach (file, field(catalogue, "files"))
        total += is_wanted(file);
    struct batch batch;
    if (!batch_begin(&batch, call, total))
        return EXIT_FAILED;
    struct phrase at = number_phrase(catalogue, "revision"); /* one state, whoever writes */
    foreach (file, field(catalogue, "files")) {
        const char *name = text_field(file, "name");
        const struct request request = {
            .disk = call->disk, .path = "/file", .query = FILE_QUERY(call, name, at.text)};
        if (is_wanted(file))
            batch_fetch(&batch, name, &request);
    }
    return batch_end(&batch, "file");
}

static bool prints_text(const struct call *call)
{
    const char *output = call_value(call, "output");
    return call_has(call, "text") && !call->json && (!output || is_standard_stream(output));
}

static int deliver(struct call *call, const struct reply *reply)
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

static int run_get(struct call *call)
{
    if (!call_at_most_one(call, "raw", "text") || !check_one_or_all(call, 1, "FILE"))
        return EXIT_USAGE;
    if (call_has(call, "all"))
        return get_all(call);
    if (!call_disk(call))
        return EXIT_FAILED;

    const struct request request = {
        .disk = call->disk,
        .path = "/file",
        .query = FILE_QUERY(call, call->operands[1], call_value(call, "at")),
        .hints = PAIRS({"DAMAGED", "--salvage gets what is left of it."},
                       {"NOT_FOUND", "'hubring dir' lists the files, and 'hubring log' the "
                                     "revisions that --at can reach."}),
    };
    struct reply reply;
    int status = server_send(call->server, &request, &reply) ? deliver(call, &reply) : EXIT_FAILED;
    reply_free(&reply);
    return status;
}

const struct verb verb_get = {
    .name = "get",
    .operands = "DISK [FILE]",
    .summary = "Copy a file off a disk",
    .description = "The file is saved in the current folder, in its system's usual host form: .vz "
                   "for the Laser, TIFILES for the TI. Text is printed unless -o names a file.\n"
                   "A file with missing or bad sectors is refused without --salvage. One that is "
                   "whole, but crossed with another or free in the map, comes with a warning.",
    .examples = "hubring get games INVADERS\n"
                "hubring get work HELLO --text\n"
                "hubring get work LETTER --at 12 -o letter.vz\n"
                "hubring get games --all -o games/",
    .options = OPTIONS({.name = "output",
                        .letter = 'o',
                        .value = "PATH",
                        .help = "the file or folder to save in; - is standard output"},
                       AT_OPTION, {.name = "raw", .help = "the bare content, with no header"},
                       {.name = "text", .help = "as UTF-8 text; tokenised BASIC is listed"},
                       {.name = "salvage", .help = "get what is left of a damaged file"},
                       {.name = "all", .help = "every file, in place of FILE, into the folder -o"},
                       OVERWRITE_UNNAMED_OPTION),
    .reports = true,
    .run = run_get,
};
