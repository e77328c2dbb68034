/* Commands on the files that a disk has. Each makes one revision. */
#include "file_edit.h"

static int run_rm(struct call *call)
{
    const char *name = call->operands[1];
    bool several = has_wildcards(name);
    json_auto_t *outcome = ASK_EDIT(call, "DELETE", .path = several ? "/files" : "/file",
                                    .query = PAIRS({several ? "match" : "name", name}),
                                    .hints = PAIRS({"NOT_FOUND", NO_FILE_HINT}));
    return report_edit(call, outcome, "Removed", "from");
}

const struct verb verb_rm = {
    .name = "rm",
    .operands = "DISK FILE",
    .summary = "Remove a file",
    .description = "FILE may have the wildcards * and ?, in quotes. All that match go as one "
                   "revision, or none if one of them is protected.\n"
                   "The history keeps them: see 'hubring undo', and --at of 'hubring cp'.",
    .examples = "hubring rm work OLD\n"
                "hubring rm gdos '*/BAK'",
    .options = OPTIONS(IMAGE_OPTION),
    .reports = true,
    .run = run_rm,
};

static int run_cp(struct call *call)
{
    const char *name = call->operands[1];
    json_auto_t *source = call_find_disk(call, call->operands[0]);
    if (!source || !call_disk_to_edit(call, call->operands[2]))
        return EXIT_FAILED;
    struct phrase from = number_phrase(source, "id");
    json_auto_t *outcome = ASK_EDIT(
        call, "POST", .path = "/file/copy",
        .query = PAIRS({"from_disk", from.text}, call_pair(call, "at"),
                       {has_wildcards(name) ? "match" : "name", name},
                       {"to", call_value(call, "name")}, call_pair(call, "replace")),
        .hints = PAIRS({"EXISTS", FILE_EXISTS_HINT},
                       {"DAMAGED", "'hubring get --salvage' gets what is left of a damaged file."},
                       {"NOT_FOUND", NO_FILE_AT_HINT}));
    return report_edit(call, outcome, "Copied", "to");
}

const struct verb verb_cp = {
    .name = "cp",
    .operands = "DISK FILE TARGET",
    .summary = "Copy a file exactly, to another disk or back from an old revision",
    .description =
        "The copy has the file's bytes and all that its directory entry says: type, addresses, "
        "records, protection, flags, dates and passwords. TARGET is a disk of the same system, "
        "and may be DISK itself. With --image it is an image file too.\n"
        "FILE may have the wildcards * and ?, in quotes. All that match go as one revision. A "
        "damaged one is left out, and the exit status is then 1.",
    .examples = "hubring cp work LETTER work --at 12 --replace\n"
                "hubring cp gdos '*/CMD' tools",
    .options = OPTIONS(AT_OPTION, {.name = "name", .value = "NAME", .help = "the copy's name"},
                       {.name = "replace", .help = "replace a file of that name"}, BIN_OPTION,
                       IMAGE_OPTION),
    .reports = true,
    .run = run_cp,
};

static int run_mv(struct call *call)
{
    json_auto_t *outcome =
        ASK_EDIT(call, "POST", .path = "/file/rename",
                 .query = PAIRS({"name", call->operands[1]}, {"to", call->operands[2]}),
                 .hints = PAIRS({"NOT_FOUND", NO_FILE_HINT}));
    return report_edit(call, outcome, phrase_of("Renamed %s to", call->operands[1]).text, "on");
}

const struct verb verb_mv = {
    .name = "mv",
    .operands = "DISK FILE NEW",
    .summary = "Rename a file",
    .options = OPTIONS(IMAGE_OPTION),
    .reports = true,
    .run = run_mv,
};

static int run_undelete(struct call *call)
{
    json_auto_t *outcome =
        ASK_EDIT(call, "POST", .path = "/file/undelete",
                 .query = PAIRS({"name", call->operands[1]}, {"to", call_value(call, "name")}),
                 .hints = PAIRS({"EXISTS", "--name brings it back under another name."},
                                {"NOT_FOUND", "'hubring dir --deleted' lists the deleted files."}));
    return report_edit(call, outcome, "Brought back", "on");
}

const struct verb verb_undelete = {
    .name = "undelete",
    .operands = "DISK FILE",
    .summary = "Bring back a file that its DOS deleted",
    .description = "This works where the DOS left enough of the file to do it safely. Any file "
                   "that was deleted since the disk's import is also in the history: see --at of "
                   "'hubring cp'.",
    .options = OPTIONS({.name = "name", .value = "NAME", .help = "bring it back under this name"},
                       IMAGE_OPTION),
    .reports = true,
    .run = run_undelete,
};

static int run_attrib(struct call *call)
{
    if (!call_has(call, "type") && !call_has(call, "start") && !call_has(call, "protected") &&
        !call_has(call, "hidden"))
        return call_misused(call, "say what to change: --type, --start, --protected or --hidden");
    json_auto_t *outcome =
        ASK_EDIT(call, "PATCH", .path = "/file",
                 .query = PAIRS({"name", call->operands[1]}, ATTRIBUTE_PAIRS(call)),
                 .hints = PAIRS({"NOT_FOUND", NO_FILE_HINT}));
    return report_edit(call, outcome, "Changed", "on");
}

const struct verb verb_attrib = {
    .name = "attrib",
    .operands = "DISK FILE",
    .summary = "Change a file's type, load address, protection or visibility",
    .description = "'hubring dir' shows them. What a DOS does not record is refused.",
    .examples = "hubring attrib work GAME --start 0x9000\n"
                "hubring attrib gdos NOTES/TXT --hidden on",
    .options = OPTIONS(ATTRIBUTE_OPTIONS, IMAGE_OPTION),
    .reports = true,
    .run = run_attrib,
};

static int show_auto(struct call *call)
{
    json_auto_t *catalogue = ASK_DISK(call, .path = "/catalogue");
    json_auto_t *result = catalogue ? json_pack("{sO}", "auto", field(catalogue, "auto")) : NULL;
    if (!call_wants_words(call, result))
        return status_of(result);
    if (has_field(result, "auto"))
        say("%s", text_field(result, "auto"));
    else
        advise("%s has no AUTO command.", disk_name(call));
    return EXIT_OK;
}

static int run_auto(struct call *call)
{
    const char *text = call->operands[1];
    if (text && call_has(call, "clear"))
        return call_misused(call, "--clear takes no TEXT");
    if (!text && !call_has(call, "clear"))
        return show_auto(call);
    json_auto_t *outcome =
        ASK_EDIT(call, "PATCH", .path = "/catalogue", .query = PAIRS({"auto", text ? text : ""}));
    if (!call_wants_words(call, outcome))
        return status_of(outcome);
    say("%s the AUTO command of %s%s.", text ? "Set" : "Removed", disk_name(call),
        revision_phrase(call, outcome).text);
    warn_of_users(outcome);
    return EXIT_OK;
}

const struct verb verb_auto = {
    .name = "auto",
    .operands = "DISK [TEXT]",
    .summary = "Show or set the command that a Genie runs when it starts from a disk",
    .description = "TEXT has at most 31 characters. It is stored as it is typed, and most DOSes "
                   "want capitals.",
    .examples = "hubring auto gdos 'BASIC RUN \"MENU/BAS\"'",
    .options = OPTIONS({.name = "clear", .help = "take the command away"}, IMAGE_OPTION),
    .reports = true,
    .run = run_auto,
};
