/* Going back, and keeping a revision by name or as a disk. */
#include "revisions.h"

#include "common.h"
#include "table.h"

enum {
    MOST_NAMED = 12
};

/* The disk's record is from before the change, when the writer still had it. */
static void advise_of_writer(const struct call *call)
{
    const json_t *user;
    foreach (user, field(call->disk, "users"))
        if (field_is(user, "mode", "write"))
            advise("%s had the disk open for writing. If it works on an image file, as under "
                   "'hubring run', what it saves from now on goes to a new disk, named after this "
                   "one: start it again to save here. A drive sees a swapped disk.",
                   text_field(user, "client"));
}

static void say_way_back(const struct call *call, long long revision)
{
    say("To take that back: hubring rollback %s %lld", shell_word(disk_name(call)).text,
        revision - 1);
    advise_of_writer(call);
}

/* Gives how many of the files had that change. */
static long long name_files(const json_t *files, const char *change, const char *label)
{
    struct phrase names = {""};
    long long count = 0;
    const json_t *file;
    foreach (file, files)
        if (field_is(file, "change", change))
            add_remark(&names, ++count <= MOST_NAMED, text_field(file, "name"));
    add_remark(&names, count > MOST_NAMED, phrase_of("and %lld more", count - MOST_NAMED).text);
    if (count)
        say("%s: %s.", label, names.text);
    return count;
}

void report_losses(struct call *call, long long revision)
{
    struct phrase from = phrase_of("%lld", revision - 1), to = phrase_of("%lld", revision);
    json_auto_t *diff =
        ASK_DISK(call, .path = "/diff", .query = PAIRS({"from", from.text}, {"to", to.text}));
    const json_t *files = field(diff, "files");
    long long losses = name_files(files, "removed", "Lost");
    losses += name_files(files, "damaged", "Damaged");
    losses += name_files(files, "changed", "Overwritten");
    if (!losses)
        return;
    say("For one file as it was: hubring get %s FILE --at %s", shell_word(disk_name(call)).text,
        from.text);
    say_way_back(call, revision);
}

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
    return EXIT_OK;
}

static int run_undo(struct call *call)
{
    if (!check_if_revision(call))
        return EXIT_USAGE;
    json_auto_t *outcome =
        ASK_DISK(call, "POST", .path = "/undo",
                 .query = PAIRS({"wipe", call_switch(call, "wipe")}, IF_REVISION_PAIR(call)));
    int status = report_return(call, outcome);
    long long since = number_field(field(call->disk, "wipe"), "saved_since");
    if (flag_field(outcome, "changed") && call_has(call, "wipe") && since)
        advise("For the %lld file%s saved since the wipe: hubring get %s FILE --at %lld", since,
               plural(since), shell_word(disk_name(call)).text,
               number_field(outcome, "revision") - 1);
    return status;
}

const struct verb verb_undo = {
    .name = "undo",
    .operands = "DISK",
    .summary = "Take back the last episode, or the last wipe",
    .description = "This adds a revision and discards none. To a machine that has the disk open, "
                   "it is as if the floppy were swapped. 'hubring rollback' goes further back.",
    .examples = "hubring undo games\nhubring undo games --wipe",
    .options = OPTIONS({.name = "wipe", .help = "go back to before the last wipe, such as an INIT"},
                       IF_REVISION_OPTION),
    .reports = true,
    .run = run_undo,
};

static int run_rollback(struct call *call)
{
    if (!check_if_revision(call))
        return EXIT_USAGE;
    json_auto_t *outcome =
        ASK_DISK(call, "POST", .path = "/rollback",
                 .query = PAIRS({"to", call->operands[1]}, IF_REVISION_PAIR(call)));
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

static int list_snapshots(struct call *call)
{
    json_auto_t *list = ASK_DISK(call, .path = "/snapshots");
    if (!call_wants_words(call, list))
        return status_of(list);
    struct table table = table_of("NAME >REVISION CREATED");
    const json_t *snapshot;
    foreach (snapshot, field(list, "snapshots")) {
        table_add(&table, text_field(snapshot, "name"));
        table_add(&table, number_phrase(snapshot, "revision").text);
        table_add(&table, time_phrase(snapshot, "created").text);
    }
    table_print(&table);
    if (count_field(list, "snapshots") == 0)
        advise("%s has no snapshots.", disk_name(call));
    return EXIT_OK;
}

static int rename_snapshot(struct call *call, const char *name, const char *new_name)
{
    json_auto_t *done = ASK_DISK(call, "PATCH", .path = "/snapshots",
                                 .query = PAIRS({"name", name}, {"to", new_name}));
    if (call_wants_words(call, done))
        say("The snapshot '%s' of %s is now '%s'.", name, disk_name(call), new_name);
    return status_of(done);
}

static int run_snapshot(struct call *call)
{
    const char *name = call->operands[1];
    bool dropping = call_has(call, "delete");
    const char *new_name = call_value(call, "rename");
    if (!call_at_most_one(call, "at", "delete") || !call_at_most_one(call, "at", "rename") ||
        !call_at_most_one(call, "rename", "delete"))
        return EXIT_USAGE;
    if (!name)
        return dropping || new_name || call_has(call, "at") ? call_misused(call, "NAME is missing")
                                                            : list_snapshots(call);
    if (new_name)
        return rename_snapshot(call, name, new_name);

    json_auto_t *result = ASK_DISK(call, dropping ? "DELETE" : "POST", .path = "/snapshots",
                                   .query = PAIRS({"name", name}, {"at", call_value(call, "at")}));
    if (!call_wants_words(call, result))
        return status_of(result);
    if (dropping)
        say("%s no longer has the snapshot '%s'.", disk_name(call), name);
    else
        say("Revision %lld of %s is the snapshot '%s'.", number_field(result, "revision"),
            disk_name(call), text_field(result, "name"));
    return EXIT_OK;
}

const struct verb verb_snapshot = {
    .name = "snapshot",
    .operands = "DISK [NAME]",
    .summary = "Name a revision, or list the named ones",
    .description = "The name will do wherever a REV is wanted, and 'hubring prune' keeps its "
                   "revision. The revision before a wipe becomes a snapshot by itself.",
    .examples = "hubring snapshot work 'before the edit'\nhubring snapshot work",
    .options = OPTIONS({.name = "at", .value = "REV", .help = "name this one, not the newest"},
                       {.name = "rename", .value = "NEW", .help = "give the snapshot another name"},
                       {.name = "delete", .help = "take the name away; the revision stays"}),
    .reports = true,
    .run = run_snapshot,
};

static int run_fork(struct call *call)
{
    json_auto_t *disk =
        ASK_DISK(call, "POST", .path = "/fork",
                 .query = PAIRS({"name", call->operands[1]}, {"at", call_value(call, "at")}));
    if (call_wants_words(call, disk))
        say("Made %s (%s) from %s.", text_field(disk, "name"), disk_phrase(disk).text,
            disk_name(call));
    return status_of(disk);
}

const struct verb verb_fork = {
    .name = "fork",
    .operands = "DISK NEW",
    .summary = "Copy a disk, as it is or was, to a new one",
    .examples = "hubring fork work 'work in May' --at 12",
    .options = OPTIONS(AT_OPTION),
    .reports = true,
    .run = run_fork,
};
