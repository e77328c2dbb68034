/* Giving a disk another state: an earlier one, or that of an image file. */
#include "common.h"

enum {
    MOST_NAMED = 12
};

static void say_way_back(const struct call *call, long long revision)
{
    struct phrase disk = shell_word(disk_name(call));
    if (json_is_false(field(field(call->disk, "may"), "manage")))
        say("To take that back: hubring undo %s", disk.text);
    else
        say("To take that back: hubring rollback %s %lld", disk.text, revision - 1);
}

/* Gives how many of the files had that change. */
static size_t name_files(const json_t *files, const char *change, const char *label)
{
    json_auto_t *names = json_array();
    const json_t *file;
    foreach (file, files)
        if (field_is(file, "change", change))
            json_array_append(names, field(file, "name"));
    if (json_array_size(names))
        say("%s: %s.", label, list_phrase(names, MOST_NAMED).text);
    return json_array_size(names);
}

static void report_losses(struct call *call, long long revision)
{
    struct phrase from = phrase_of("%lld", revision - 1), to = phrase_of("%lld", revision);
    json_auto_t *diff =
        ASK_DISK(call, .path = "/diff", .query = PAIRS({"from", from.text}, {"to", to.text}));
    const json_t *files = field(diff, "files");
    size_t losses = name_files(files, "removed", "Lost");
    losses += name_files(files, "damaged", "Damaged");
    losses += name_files(files, "changed", "Overwritten");
    if (!losses)
        return;
    struct phrase disk = shell_word(disk_name(call));
    say("For one file as it was: hubring cp %s FILE %s --at %s --replace", disk.text, disk.text,
        from.text);
    say_way_back(call, revision);
}

static int run_replace(struct call *call)
{
    struct input input;
    if (!input_open(&input, call->operands[1]))
        return EXIT_FAILED;
    const struct pair *query =
        PAIRS(call_pair(call, "if-revision"), call_pair(call, "keep-sectors"),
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
    warn_of_users(outcome);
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

static int report_return(struct call *call, const json_t *outcome)
{
    if (!call_wants_words(call, outcome))
        return status_of(outcome);
    long long now = number_field(outcome, "revision"), then = number_field(outcome, "restored");
    if (!flag_field(outcome, "changed")) {
        say("Nothing changed: %s is already as it was at revision %lld.", disk_name(call), then);
        return EXIT_OK;
    }
    say("%s is as it was at revision %lld (now revision %lld).", disk_name(call), then, now);
    say_way_back(call, now);
    warn_of_users(outcome);
    return EXIT_OK;
}

static int run_undo(struct call *call)
{
    json_auto_t *outcome =
        ASK_DISK(call, "POST", .path = "/undo",
                 .query = PAIRS(call_pair(call, "wipe"), call_pair(call, "if-revision")));
    int status = report_return(call, outcome);
    long long since = number_field(field(call->disk, "wipe"), "saved_since");
    struct phrase disk = shell_word(disk_name(call));
    if (flag_field(outcome, "changed") && call_has(call, "wipe") && since)
        advise("For the %s saved since the wipe: hubring cp %s FILE %s --at %lld",
               count_phrase(since, "file").text, disk.text, disk.text,
               number_field(outcome, "revision") - 1);
    return status;
}

const struct verb verb_undo = {
    .name = "undo",
    .operands = "DISK",
    .summary = "Take back the last episode, or the last wipe",
    .description =
        "This adds a revision and discards none. If someone has the disk open, it says what that "
        "means for them. 'hubring rollback' goes further back. "
        "On another member's disk you may undo your own changes, until someone else changes it.",
    .examples = "hubring undo games\nhubring undo games --wipe",
    .options = OPTIONS({.name = "wipe", .help = "go back to before the last wipe, such as an INIT"},
                       IF_REVISION_OPTION),
    .reports = true,
    .run = run_undo,
};

static int run_rollback(struct call *call)
{
    json_auto_t *outcome =
        ASK_DISK(call, "POST", .path = "/rollback",
                 .query = PAIRS({"to", call->operands[1]}, call_pair(call, "if-revision")));
    return report_return(call, outcome);
}

const struct verb verb_rollback = {
    .name = "rollback",
    .operands = "DISK REV",
    .summary = "Go back to a revision or a snapshot",
    .description = "This adds a revision and discards none. 'hubring log' lists the revisions.",
    .examples = "hubring rollback work 12\nhubring rollback work 12 --if-revision 40",
    .options = OPTIONS(IF_REVISION_OPTION),
    .reports = true,
    .run = run_rollback,
};

static int run_dismiss(struct call *call)
{
    json_auto_t *disk = ASK_DISK(call, "DELETE", .path = "/wipe");
    if (call_wants_words(call, disk))
        say("%s is not marked as wiped.", disk_name(call));
    return status_of(disk);
}

const struct verb verb_dismiss = {
    .name = "dismiss",
    .operands = "DISK",
    .summary = "Stop marking a disk as wiped, because the wipe was meant",
    .description = "The history keeps the wipe, and what was there before it.",
    .reports = true,
    .run = run_dismiss,
};
