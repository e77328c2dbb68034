/* Folders, tags and notes. */
#include <string.h>

#include "bulk.h"
#include "common.h"

/* The last operand is the parameter's value, and the others are disks. */
static int file_disks(struct call *call, const char *parameter, const char *before,
                      const char *preposition)
{
    const char *value = call->operands[call->count - 1];
    struct phrase after = phrase_of(" %s %s", preposition ? preposition : "", value);
    const struct bulk bulk = {
        "PATCH", "/disks", {parameter, value}, before, .after = preposition ? after.text : NULL};
    return change_named_disks(call, call->count - 1, false, &bulk);
}

static int run_move(struct call *call)
{
    return file_disks(call, "folder", "Moved", "to");
}

const struct verb verb_move = {
    .name = "move",
    .operands = "DISK... FOLDER",
    .summary = "Put disks in a folder",
    .description = "The folder is made if need be, and / is the top. A disk keeps its name, which "
                   "is all that other verbs need. 'hubring mv' renames a file.",
    .examples = "hubring move invaders galaxon games/arcade",
    .reports = true,
    .run = run_move,
};

static int run_tag(struct call *call)
{
    return file_disks(call, "tag", "Tagged", "as");
}

const struct verb verb_tag = {
    .name = "tag",
    .operands = "DISK... TAG",
    .summary = "Give disks a tag",
    .description = "Commas part several tags. 'hubring list --tag' and 'hubring find' find them.",
    .examples = "hubring tag invaders galaxon arcade,favourite",
    .reports = true,
    .run = run_tag,
};

static int run_untag(struct call *call)
{
    return file_disks(call, "untag", "Took the tag off", NULL);
}

const struct verb verb_untag = {
    .name = "untag",
    .operands = "DISK... TAG",
    .summary = "Take a tag off disks",
    .reports = true,
    .run = run_untag,
};

static int set_note(struct call *call, const char *note)
{
    json_auto_t *fields = json_pack("{ss}", "note", note);
    if (!fields)
        return complain("a note must be UTF-8 text");
    char *body = json_dumps(fields, 0); /* an address cannot hold a line break */
    json_auto_t *disk = ASK_DISK(call, "PATCH", .body = hr_span_of_text(body));
    free(body);
    if (call_wants_words(call, disk))
        say("%s the note on %s.", has_field(disk, "note") ? "Saved" : "Removed", disk_name(call));
    return status_of(disk);
}

/* A note has no history, so a pipe that gives nothing must not remove it. */
static int set_note_from_input(struct call *call)
{
    char *text = read_text("-");
    int status = EXIT_FAILED;
    if (text && text[strspn(text, " \t\n")])
        status = set_note(call, text);
    else if (text)
        complain("standard input is empty; --clear removes the note");
    free(text);
    return status;
}

static int run_note(struct call *call)
{
    const char *text = call->operands[1];
    if (text && call_has(call, "clear"))
        return call_misused(call, "--clear takes no TEXT");
    if (text && is_standard_stream(text))
        return set_note_from_input(call);
    if (text || call_has(call, "clear"))
        return set_note(call, text ? text : "");

    const json_t *disk = call_disk(call);
    if (!call_wants_words(call, disk))
        return status_of(disk);
    if (has_field(disk, "note")) {
        say_text(hr_span_of_text(text_field(disk, "note")));
        putchar('\n');
    } else {
        advise("%s has no note.", disk_name(call));
    }
    return EXIT_OK;
}

const struct verb verb_note = {
    .name = "note",
    .operands = "DISK [TEXT]",
    .summary = "Show or set the note on a disk",
    .description = "TEXT replaces the note. It may have several lines, and - is standard input.",
    .examples = "hubring note gdos 'From the attic; the label says 1983'",
    .options = OPTIONS({.name = "clear", .help = "remove the note"}),
    .reports = true,
    .run = run_note,
};
