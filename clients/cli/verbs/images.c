/* A disk's image file: out of the library, and back in. */
#include <string.h>
#include <strings.h>

#include "common.h"
#include "download.h"
#include "export_tree.h"
#include "filter.h"
#include "revisions.h"

#define IMAGE_QUERY(call)                                                         \
    PAIRS({"at", call_value(call, "at")}, {"format", call_value(call, "format")}, \
          {"force", call_switch(call, "force")}, {"for", call_value(call, "for")})

static int export_all(struct call *call)
{
    const struct request listing = {.path = "/disks", .query = PAIRS(FILTER_PAIRS(call))};
    json_auto_t *list = server_ask_all(call->server, &listing, "disks", 0);
    struct batch batch;
    if (!list || !batch_begin(&batch, call, json_array_size(field(list, "disks"))))
        return EXIT_FAILED;
    const json_t *disk;
    foreach (disk, field(list, "disks"))
        batch_fetch(&batch, text_field(disk, "name"),
                    &(struct request){.disk = disk, .path = "/image", .query = IMAGE_QUERY(call)});
    return batch_end(&batch, "disk");
}

/* Extensions of disk images mean too little to choose a container, but a user may think so. */
static void remark_on_extension(struct call *call, const char *path)
{
    const char *dot = strrchr(base_name(path), '.'), *own = text_field(call->disk, "container");
    if (!dot || call_has(call, "format") || call_has(call, "for") ||
        strcasecmp(dot + 1, own) == 0 ||
        strcasecmp(dot + 1, text_field(call->disk, "extension")) == 0)
        return;
    json_auto_t *known = ASK(call->server, .path = "/systems");
    const json_t *container;
    foreach (container, field(known, "containers"))
        if (strcasecmp(dot + 1, text_field(container, "name")) == 0)
            complain("warning: %s is a %s image, whatever its name; --format %s converts it", path,
                     own, text_field(container, "name"));
}

static int export_one(struct call *call)
{
    if (!call_disk(call))
        return EXIT_FAILED;
    const struct request request = {
        .disk = call->disk,
        .path = "/image",
        .query = IMAGE_QUERY(call),
        .hints = PAIRS({"LOSSY", "--force exports it all the same."}),
    };
    struct reply reply;
    json_auto_t *saved =
        server_send(call->server, &request, &reply) ? save_download(call, &reply) : NULL;
    if (reply.warning)
        complain("warning: %s", reply.warning);
    reply_free(&reply);
    if (saved)
        remark_on_extension(call, text_field(saved, "path"));
    return report_download(call, saved);
}

static int run_export(struct call *call)
{
    if (!check_one_or_all(call, 0, "DISK") || !call_at_most_one(call, "all", "at") ||
        !call_at_most_one(call, "all", "bin"))
        return EXIT_USAGE;
    bool as_tree = call_has(call, "folders") || call_has(call, "manifest");
    if (!check_filters_have_all(call))
        return EXIT_USAGE;
    if (as_tree && !call_has(call, "all"))
        return call_misused(call, "--folders and --manifest go with --all");
    if (as_tree)
        return export_tree(call);
    return call_has(call, "all") ? export_all(call) : export_one(call);
}

const struct verb verb_export = {
    .name = "export",
    .operands = "[DISK]",
    .summary = "Save a disk, or every disk, as an image file",
    .description = "The file is byte for byte the one that was imported, but for the sectors that "
                   "were written since. It is saved in the current folder, under the disk's name.\n"
                   "A conversion that would lose data or marks is refused, and names them.",
    .examples = "hubring export games\n"
                "hubring export gdos --for gotek -o /media/gotek/\n"
                "hubring export --all --folders -o my-disks/",
    .options = OPTIONS(
        {.name = "output",
         .letter = 'o',
         .value = "PATH",
         .help = "the file or folder to save in; - is standard output"},
        {.name = "format", .value = "FORMAT", .help = "convert it to this container"},
        {.name = "for",
         .value = "EMULATOR",
         .help = "convert it to what this emulator loads; 'hubring systems' lists them"},
        AT_OPTION, {.name = "force", .help = "convert it even if that loses something"},
        {.name = "all", .help = "every disk, in place of DISK, into the folder -o"},
        {.name = "folders", .help = "with --all, at the paths that they were imported from"},
        {.name = "manifest", .help = "with --all, write SHA256SUMS too, as --folders does"},
        FILTER_OPTIONS, BIN_OPTION, OVERWRITE_UNNAMED_OPTION),
    .reports = true,
    .run = run_export,
};

static int run_replace(struct call *call)
{
    if (!check_if_revision(call))
        return EXIT_USAGE;
    struct input input;
    if (!input_open(&input, call->operands[1]))
        return EXIT_FAILED;
    const struct pair *query =
        PAIRS(IF_REVISION_PAIR(call), {"keep_sectors", call_switch(call, "keep-sectors")},
              {"fork", call_has(call, "fork") ? "on-conflict" : NULL});
    json_auto_t *outcome =
        ASK_DISK(call, "PUT", .path = "/image", .query = query, .upload = &input);
    input_close(&input);
    if (!call_wants_words(call, outcome))
        return status_of(outcome);
    const json_t *fork = field(outcome, "fork");
    if (json_is_object(fork))
        say("%s cannot take the image: %s. It is now the new disk \"%s\".", disk_name(call),
            text_field(fork, "reason"), text_field(field(fork, "disk"), "name"));
    else
        say("%s %s revision %lld.", disk_name(call),
            flag_field(outcome, "changed") ? "is now at" : "is the same as that, and stays at",
            number_field(outcome, "revision"));
    if (!json_is_object(fork) && flag_field(outcome, "changed"))
        report_losses(call, number_field(outcome, "revision"));
    return EXIT_OK;
}

const struct verb verb_replace = {
    .name = "replace",
    .operands = "DISK PATH",
    .summary = "Make a changed image file a disk's next revision",
    .description = "Only the difference is stored, and 'hubring undo' takes it back. A file in "
                   "another container than the disk's own changes only the sectors. The PATH - is "
                   "standard input.",
    .examples = "hubring replace work /media/gotek/work.hfe",
    .options = OPTIONS(
        IF_REVISION_OPTION,
        {.name = "keep-sectors", .help = "refuse a file that has fewer sectors than the disk"},
        {.name = "fork",
         .help = "make a new disk if this one has moved on, is busy or is protected"}),
    .reports = true,
    .run = run_replace,
};
