/* Looking at a disk's history. */
#include <string.h>

#include <limits.h>

#include "common.h"
#include "line_diff.h"
#include "table.h"

enum {
    USUAL_EPISODES = 100
};

static struct phrase revisions_of(const json_t *range)
{
    long long first = number_field(range, "first"), last = number_field(range, "last");
    return first == last ? phrase_of("%lld", first) : phrase_of("%lld-%lld", first, last);
}

static struct phrase summary_of(const json_t *episode)
{
    struct phrase summary = phrase_of("%s", text_field(episode, "summary"));
    const json_t *name;
    foreach (name, field(episode, "snapshots"))
        if (json_is_string(name))
            summary = phrase_of("%s [%s]", summary.text, json_string_value(name));
    return summary;
}

static void print_episodes(const json_t *episodes)
{
    struct table table = table_of(">REVISIONS TIME KIND CLIENT SUMMARY");
    const json_t *episode;
    foreach (episode, episodes) {
        table_add(&table, revisions_of(episode).text);
        table_add(&table, time_phrase(episode, "started").text);
        table_add(&table, text_field(episode, "kind"));
        table_add(&table, text_field(episode, "client"));
        table_add(&table, summary_of(episode).text);
    }
    table_print(&table);
}

static int show_episode(struct call *call, unsigned long revision)
{
    json_auto_t *found = ASK_DISK(call, .path = "/episode",
                                  .query = PAIRS({"revision", phrase_of("%lu", revision).text}));
    if (!call_wants_words(call, found))
        return status_of(found);
    json_auto_t *episodes = json_pack("[O]", field(found, "episode"));
    print_episodes(episodes);
    struct phrase kept = {""};
    const json_t *range;
    foreach (range, field(found, "kept"))
        add_remark(&kept, true, revisions_of(range).text);
    say("Revisions that can be read: %s.", kept.text);
    return EXIT_OK;
}

static int run_log(struct call *call)
{
    unsigned long most = call_has(call, "all") ? 0 : USUAL_EPISODES, revision = 0;
    if (!call_at_most_one(call, "all", "limit") || !call_at_most_one(call, "all", "revision") ||
        !call_at_most_one(call, "limit", "revision") ||
        !call_number(call, "--revision", call_value(call, "revision"), 1, LONG_MAX, &revision) ||
        !call_number(call, "--limit", call_value(call, "limit"), 1, INT_MAX, &most))
        return EXIT_USAGE;
    if (revision)
        return show_episode(call, revision);
    const struct request request = {.disk = call_disk(call), .path = "/log"};
    if (!request.disk)
        return EXIT_FAILED;

    json_auto_t *log = server_ask_all(call->server, &request, "episodes", most);
    if (call_wants_words(call, log))
        print_episodes(field(log, "episodes"));
    if (flag_field(log, "more") && !call_has(call, "limit"))
        advise("There are older episodes: --all lists them.");
    return status_of(log);
}

const struct verb verb_log = {
    .name = "log",
    .operands = "DISK",
    .summary = "List what happened to a disk, newest first",
    .description = "Each line is an episode: one client's run of revisions with no pause, such as "
                   "a SAVE or an INIT. Snapshots are in square brackets.",
    .options = OPTIONS(
        {.name = "limit", .value = "N", .help = "the newest N episodes, not 100"},
        {.name = "all", .help = "every episode"},
        {.name = "revision", .value = "N", .help = "only the episode that holds this revision"},
        BIN_OPTION),
    .reports = true,
    .run = run_log,
};

static void print_changed_files(const json_t *files)
{
    struct table table = table_of("CHANGE FILE WAS");
    const json_t *file;
    foreach (file, files) {
        table_add(&table, text_field(file, "change"));
        table_add(&table, text_field(file, "name"));
        table_add(&table, text_field(file, "old_name"));
    }
    table_print(&table);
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

static int run_diff(struct call *call)
{
    if (!call_at_most_one(call, "disks", "file"))
        return EXIT_USAGE;
    if (call_has(call, "disks") && call->count > 2)
        return call_misused(call, "--disks takes two disks, and no revision");
    if (call_has(call, "file"))
        return diff_lines(call, call->operands[1], call->operands[2]);
    if (!call_disk(call))
        return EXIT_FAILED;
    bool of_disks = call_has(call, "disks") || names_other_disk(call);
    json_auto_t *other = of_disks ? server_find_disk(call->server, call->operands[1]) : NULL;
    if (of_disks && !other)
        return EXIT_FAILED;
    json_auto_t *diff =
        other ? ask_diff_of_disks(call, other)
              : ASK_DISK(call, .path = "/diff",
                         .query = PAIRS({"from", call->operands[1]}, {"to", call->operands[2]}));
    if (!call_wants_words(call, diff))
        return status_of(diff);

    long long files = count_field(diff, "files"), sectors = count_field(diff, "sectors");
    print_changed_files(field(diff, "files"));
    if (files)
        putchar('\n');
    print_changed_sectors(field(diff, "sectors"));
    struct phrase ends = other ? phrase_of("%s to %s", disk_name(call), text_field(other, "name"))
                               : phrase_of("revision %lld to %lld", number_field(diff, "from"),
                                           number_field(diff, "to"));
    say("From %s, %lld file%s and %lld sector%s differ.", ends.text, files, plural(files), sectors,
        plural(sectors));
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
                       {.name = "disks", .help = "REV is a disk, even if it reads as a revision"}),
    .reports = true,
    .run = run_diff,
};
