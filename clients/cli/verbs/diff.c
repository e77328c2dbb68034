/* What differs between two revisions, or two disks. */
#include <string.h>

#include "common.h"
#include "table.h"

static int diff_lines(struct call *call, const char *from, const char *to)
{
    json_auto_t *diff =
        ASK_DISK(call, .path = "/file/diff",
                 .query = PAIRS({"name", call_value(call, "file")}, {"from", from}, {"to", to}));
    if (!call_wants_words(call, diff))
        return status_of(diff);

    long long added = 0;
    const json_t *line;
    foreach (line, field(diff, "lines")) {
        bool is_added = field_is(line, "change", "added");
        added += is_added;
        fputs(is_added ? "+ " : "- ", stdout);
        if (!flag_field(diff, "basic"))
            printf("%lld: ", number_field(line, "line"));
        say_text(hr_span_of_text(text_field(line, "text")));
        putchar('\n');
    }
    say("From revision %lld to %lld, %s added and %lld removed.", number_field(diff, "from"),
        number_field(diff, "to"), count_phrase(added, "line").text,
        count_field(diff, "lines") - added);
    return EXIT_OK;
}

static bool share_a_row(const json_t *a, const json_t *b)
{
    return b && number_field(a, "cylinder") == number_field(b, "cylinder") &&
           number_field(a, "head") == number_field(b, "head") &&
           field_is(a, "change", text_field(b, "change"));
}

static void print_changed_sectors(const json_t *sectors)
{
    struct table table = table_of("CHANGE >CYLINDER >HEAD SECTORS");
    struct phrase numbers = {""};
    for (size_t i = 0; i < json_array_size(sectors); i++) {
        const json_t *sector = json_array_get(sectors, i);
        add_remark(&numbers, true, number_phrase(sector, "r").text);
        if (share_a_row(sector, json_array_get(sectors, i + 1)))
            continue;
        table_add(&table, text_field(sector, "change"));
        table_add(&table, number_phrase(sector, "cylinder").text);
        table_add(&table, number_phrase(sector, "head").text);
        table_add(&table, numbers.text);
        numbers = (struct phrase){""};
    }
    table_print(&table);
}

/* Says nothing if it fails. */
static bool answers(struct call *call, const struct request *request)
{
    struct reply reply;
    bool answered = server_try(call->server, request, &reply);
    reply_free(&reply);
    return answered;
}

/* A word that could be either a revision or a disk is a revision. */
static bool names_other_disk(struct call *call)
{
    const char *word = call->operands[1];
    if (call->count > 2 || !word[strspn(word, "0123456789")])
        return false;
    const struct request revision = {
        .disk = call->disk, .path = "/catalogue", .query = PAIRS({"at", word})};
    const struct request disk = {.path = "/lookup", .query = PAIRS({"name", word})};
    return answers(call, &disk) && !answers(call, &revision);
}

static json_t *ask_diff_of_disks(struct call *call, const json_t *other)
{
    return ASK(call->server, .disk = other, .path = "/diff",
               .query = PAIRS({"from_disk", number_phrase(call->disk, "id").text},
                              {"from", number_phrase(call->disk, "revision").text}));
}

static json_t *ask_diff_of_revisions(struct call *call)
{
    return ASK_DISK(
        call, .path = "/diff",
        .query = PAIRS({"from", call->operands[1]}, {"to", call->operands[2]}),
        .hints = PAIRS({"NOT_FOUND",
                        "'hubring log' lists the revisions, and 'hubring list' the other disks."}));
}

static int run_diff(struct call *call)
{
    if (call_has(call, "disks") && call->count > 2)
        return call_misused(call, "--disks takes two disks, and no revision");
    if (call_has(call, "file"))
        return diff_lines(call, call->operands[1], call->operands[2]);
    if (!call_disk(call))
        return EXIT_FAILED;
    bool of_disks = call_has(call, "disks") || names_other_disk(call);
    json_auto_t *other = of_disks ? call_library_disk(call, call->operands[1]) : NULL;
    if (of_disks && !other)
        return EXIT_FAILED;
    json_auto_t *diff = other ? ask_diff_of_disks(call, other) : ask_diff_of_revisions(call);
    if (!call_wants_words(call, diff))
        return status_of(diff);

    long long files = count_field(diff, "files"), sectors = count_field(diff, "sectors");
    print_records(
        field(diff, "files"), NULL,
        COLUMNS({"CHANGE", .key = "change"}, {"FILE", .key = "name"}, {"WAS", .key = "old_name"}));
    if (files)
        putchar('\n');
    print_changed_sectors(field(diff, "sectors"));
    struct phrase ends = other ? phrase_of("%s to %s", disk_name(call), text_field(other, "name"))
                               : phrase_of("revision %lld to %lld", number_field(diff, "from"),
                                           number_field(diff, "to"));
    say("From %s, %s and %s differ.", ends.text, count_phrase(files, "file").text,
        count_phrase(sectors, "sector").text);
    return EXIT_OK;
}

const struct verb verb_diff = {
    .name = "diff",
    .operands = "DISK REV [REV]",
    .summary = "List the files and sectors that differ between revisions or disks",
    .description = "The second is by default the newest. Revision 0 is the empty disk.\n"
                   "The name of another disk in place of REV compares the two disks.",
    .examples = "hubring diff work 1\nhubring diff work 'before the edit' 40\nhubring diff work 7 "
                "--file GAME\nhubring diff dump1 dump2",
    .options = OPTIONS({.name = "file",
                        .value = "NAME",
                        .help = "the changed lines of this BASIC program or text file"},
                       {.name = "disks",
                        .help = "REV is a disk, even if it reads as a revision",
                        .not_with = "file"}),
    .reports = true,
    .run = run_diff,
};
