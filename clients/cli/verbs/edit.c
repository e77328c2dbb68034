/* The file commands. Each makes one revision. */
#include "common.h"

#define NO_FILE_HINT "'hubring dir' lists the files."

/* clang-format off */
#define ATTRIBUTE_OPTIONS                                                                       \
    {.name = "type", .value = "TYPE", .help = "the file's type, such as B or 'DIS/VAR 80'"},    \
    {.name = "start", .value = "ADDRESS", .help = "its load address, such as 31465 or 0x7AE9"}, \
    {.name = "protected", .value = "on|off", .help = "protect it, where its DOS can"},          \
    {.name = "hidden", .value = "on|off", .help = "hide it, where its DOS can"}
/* clang-format on */

/* As the API takes them; NULL where they were not given. */
struct attributes {
    const char *type, *start, *protected, *hidden;
};

static bool take_on_or_off(const struct call *call, const char *option, const char **value)
{
    const char *text = call_value(call, option);
    bool on = false;
    if (text && !call_on_or_off(call, text, &on))
        return false;
    *value = !text ? NULL : on ? "true" : "false";
    return true;
}

static bool take_attributes(const struct call *call, struct attributes *given)
{
    given->type = call_value(call, "type");
    given->start = call_value(call, "start");
    return take_on_or_off(call, "protected", &given->protected) &&
           take_on_or_off(call, "hidden", &given->hidden);
}

/* Tells of the outcome as "Put HELLO on work". */
static int report(struct call *call, const json_t *outcome, const char *did, const char *where)
{
    if (!call_wants_words(call, outcome))
        return status_of(outcome);
    const char *file = has_field(outcome, "file") ? text_field(outcome, "file") : call->operands[1];
    if (flag_field(outcome, "changed"))
        say("%s %s %s %s (revision %lld).", did, file, where, disk_name(call),
            number_field(outcome, "revision"));
    else
        say("Nothing changed: %s on %s was so already.", file, disk_name(call));
    return EXIT_OK;
}

static int run_put(struct call *call)
{
    struct attributes given;
    if (!call_at_most_one(call, "raw", "text") || !take_attributes(call, &given))
        return EXIT_USAGE;
    const char *path = call->operands[1];
    struct input input;
    if (!input_open(&input, path))
        return EXIT_FAILED;

    struct phrase filename = phrase_of("%s", base_name(path));
    make_printable(filename.text);
    json_auto_t *outcome = ASK_DISK(
        call, "PUT", .path = "/file", .upload = &input,
        .query = PAIRS({"name", call_value(call, "name")},
                       {"filename", is_standard_stream(path) ? NULL : filename.text},
                       {"form", file_form(call)}, {"replace", call_switch(call, "replace")},
                       {"type", given.type}, {"start", given.start}, {"protected", given.protected},
                       {"hidden", given.hidden}),
        .hints = PAIRS({"EXISTS", "--replace replaces it, and --name gives another name."}));
    input_close(&input);
    return report(call, outcome, "Put", "on");
}

const struct verb verb_put = {
    .name = "put",
    .operands = "DISK PATH",
    .summary = "Copy a host file onto a disk",
    .description = "A .vz, TIFILES or V9T9 file is known by its content, and brings its own name "
                   "and type. Any other is named after the host file, and on a Laser disk a binary "
                   "loads at 0x7AE9 unless --start says otherwise. The PATH - is standard input.",
    .examples = "hubring put work invaders.vz\n"
                "hubring put work game.bin --name GAME --type B --start 0x8000\n"
                "hubring put notes letter.txt --text",
    .options =
        OPTIONS({.name = "name", .value = "NAME", .help = "its name on the disk"},
                {.name = "raw", .help = "store the bytes as they are, header and all"},
                {.name = "text", .help = "store UTF-8 or UTF-16 text as the system's text"},
                {.name = "replace", .help = "replace a file of that name"}, ATTRIBUTE_OPTIONS),
    .reports = true,
    .run = run_put,
};

static int run_rm(struct call *call)
{
    json_auto_t *outcome =
        ASK_DISK(call, "DELETE", .path = "/file", .query = PAIRS({"name", call->operands[1]}),
                 .hints = PAIRS({"NOT_FOUND", NO_FILE_HINT}));
    return report(call, outcome, "Removed", "from");
}

const struct verb verb_rm = {
    .name = "rm",
    .operands = "DISK FILE",
    .summary = "Remove a file",
    .description = "The history keeps it: see 'hubring undo', and --at of 'hubring get'.",
    .reports = true,
    .run = run_rm,
};

static int run_mv(struct call *call)
{
    json_auto_t *outcome =
        ASK_DISK(call, "POST", .path = "/file/rename",
                 .query = PAIRS({"name", call->operands[1]}, {"to", call->operands[2]}),
                 .hints = PAIRS({"NOT_FOUND", NO_FILE_HINT}));
    return report(call, outcome, phrase_of("Renamed %s to", call->operands[1]).text, "on");
}

const struct verb verb_mv = {
    .name = "mv",
    .operands = "DISK FILE NEW",
    .summary = "Rename a file",
    .reports = true,
    .run = run_mv,
};

static int run_undelete(struct call *call)
{
    json_auto_t *outcome =
        ASK_DISK(call, "POST", .path = "/file/undelete",
                 .query = PAIRS({"name", call->operands[1]}, {"to", call_value(call, "name")}),
                 .hints = PAIRS({"EXISTS", "--name brings it back under another name."},
                                {"NOT_FOUND", "'hubring dir --deleted' lists the deleted files."}));
    return report(call, outcome, "Brought back", "on");
}

const struct verb verb_undelete = {
    .name = "undelete",
    .operands = "DISK FILE",
    .summary = "Bring back a file that its DOS deleted",
    .description = "This works where the DOS left enough of the file to do it safely. Any file "
                   "that was deleted since the disk's import is also in the history: see --at of "
                   "'hubring get'.",
    .options = OPTIONS({.name = "name", .value = "NAME", .help = "bring it back under this name"}),
    .reports = true,
    .run = run_undelete,
};

static int run_attrib(struct call *call)
{
    struct attributes given;
    if (!take_attributes(call, &given))
        return EXIT_USAGE;
    if (!given.type && !given.start && !given.protected && !given.hidden)
        return call_misused(call, "say what to change: --type, --start, --protected or --hidden");
    json_auto_t *outcome = ASK_DISK(
        call, "PATCH", .path = "/file",
        .query = PAIRS({"name", call->operands[1]}, {"type", given.type}, {"start", given.start},
                       {"protected", given.protected}, {"hidden", given.hidden}),
        .hints = PAIRS({"NOT_FOUND", NO_FILE_HINT}));
    return report(call, outcome, "Changed", "on");
}

const struct verb verb_attrib = {
    .name = "attrib",
    .operands = "DISK FILE",
    .summary = "Change a file's type, load address, protection or visibility",
    .description = "'hubring dir' shows them. What a DOS does not record is refused.",
    .examples = "hubring attrib work GAME --start 0x9000\n"
                "hubring attrib gdos NOTES/TXT --hidden on",
    .options = OPTIONS(ATTRIBUTE_OPTIONS),
    .reports = true,
    .run = run_attrib,
};
