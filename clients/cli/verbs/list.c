/* Listing disks, folders and tags. */
#include <limits.h>
#include <string.h>

#include "filter.h"
#include "table.h"

static struct phrase state_of(const json_t *disk)
{
    struct phrase state = damage_phrase(disk);
    add_remark(&state, has_field(disk, "wipe"), "WIPED");
    add_remark(&state, flag_field(disk, "protected"), "protected");
    const json_t *user;
    foreach (user, field(disk, "users"))
        add_remark(&state, field_is(user, "mode", "write"),
                   phrase_of("in use by %s", text_field(user, "client")).text);
    return state;
}

static void print_disks(const struct call *call, const json_t *disks)
{
    const char *sort = call_value(call, "sort");
    const struct pair time = sort && strcmp(sort, "added") == 0 ? (struct pair){"ADDED", "created"}
                             : call_has(call, "bin")            ? (struct pair){"DELETED", "binned"}
                                                     : (struct pair){"CHANGED", "changed"};
    struct phrase headings =
        phrase_of("NAME SYSTEM FORMAT >FILES >REVISION %s >SIZE FOLDER TAGS STATE", time.name);
    struct table table = table_of(headings.text);
    const json_t *disk;
    foreach (disk, disks) {
        table_add(&table, text_field(disk, "name"));
        table_add(&table, text_field(disk, "system"));
        table_add(&table, text_field(disk, "container"));
        table_add(&table, number_phrase(disk, "files").text);
        table_add(&table, number_phrase(disk, "revision").text);
        table_add(&table, time_phrase(disk, time.value).text);
        table_add(&table, size_phrase(number_field(disk, "size")).text);
        table_add(&table, text_field(disk, "folder"));
        table_add(&table, tags_phrase(disk).text);
        table_add(&table, state_of(disk).text);
    }
    table_print(&table);
}

static void print_total(const struct call *call, const json_t *list)
{
    long long count = count_field(list, "disks"), total = number_field(list, "total"), bytes = 0;
    const json_t *disk;
    foreach (disk, field(list, "disks"))
        bytes += number_field(disk, "size");
    if (count < total)
        say("The first %lld of %lld disks", count, total);
    else if (count)
        say("%lld disk%s, %s", count, plural(count), size_phrase(bytes).text);
    else if (given_filter(call))
        advise("No disks match.");
    else
        advise(call_has(call, "bin") ? "No disks in the bin."
                                     : "No disks. 'hubring import' and 'hubring new' add some.");
}

static int run_list(struct call *call)
{
    unsigned long most = 0;
    if (!call_number(call, "--limit", call_value(call, "limit"), 1, INT_MAX, &most))
        return EXIT_USAGE;
    if (call_has(call, "no-subfolders") && !call_has(call, "folder"))
        return call_misused(call, "--no-subfolders goes with --folder");
    const char *sort = call_value(call, "sort"), *usual = call_has(call, "bin") ? NULL : "name";
    const struct request request = {
        .path = "/disks",
        .query = PAIRS({"sort", sort ? sort : usual}, {"reverse", call_switch(call, "reverse")},
                       FILTER_PAIRS(call)),
    };
    json_auto_t *list = server_ask_all(call->server, &request, "disks", most);
    long long total = count_field(list, "disks");
    if (!list || (flag_field(list, "more") && !count_disks(call, &total)))
        return EXIT_FAILED;
    json_object_set_new(list, "total", json_integer(total));
    if (call_wants_words(call, list)) {
        print_disks(call, field(list, "disks"));
        print_total(call, list);
    }
    return EXIT_OK;
}

const struct verb verb_list = {
    .name = "list",
    .summary = "List the disks",
    .description = "Names go in natural order, with disk2 before disk10. The other orders have the "
                   "newest or the largest first. The folder / is the top.",
    .examples = "hubring list --folder games --sort added --limit 20\nhubring list --damaged",
    .options = OPTIONS(FILTER_OPTIONS,
                       {.name = "no-subfolders", .help = "with --folder, not those below it"},
                       DAMAGED_FILTER, {.name = "bin", .help = "the deleted disks, newest first"},
                       {.name = "sort", .value = "name|changed|added|size", .help = "the order"},
                       {.name = "reverse", .help = "the other way round"},
                       {.name = "limit", .value = "N", .help = "only the first N"}),
    .reports = true,
    .run = run_list,
};

static int rename_folder(struct call *call, const char *to)
{
    if (!call->count)
        return call_misused(call, "FOLDER is missing");
    json_auto_t *result = ASK(call->server, "PATCH", .path = "/folders",
                              .query = PAIRS({"folder", call->operands[0]}, {"to", to}));
    long long moved = number_field(result, "moved");
    if (call_wants_words(call, result))
        say("Moved %lld disk%s from %s to %s.", moved, plural(moved), call->operands[0], to);
    return status_of(result);
}

static void add_folder(struct table *table, const char *path, const json_t *folder)
{
    table_add(table, *path ? path : "/");
    table_add(table, number_phrase(folder, "disks").text);
    table_add(table, number_phrase(folder, "total").text);
}

static int run_folders(struct call *call)
{
    if (call_has(call, "rename"))
        return rename_folder(call, call_value(call, "rename"));
    json_auto_t *tree = ASK(
        call->server, .path = "/folders",
        .query = PAIRS({"folder", call->operands[0]}, {"subfolders", call_switch(call, "all")}));
    if (tree && *text_field(tree, "folder") && !number_field(tree, "total"))
        return complain("there is no folder \"%s\"", call->operands[0]);
    if (!call_wants_words(call, tree))
        return status_of(tree);

    struct table table = table_of("FOLDER >DISKS >TOTAL");
    add_folder(&table, text_field(tree, "folder"), tree);
    const json_t *folder;
    foreach (folder, field(tree, "folders"))
        add_folder(&table, text_field(folder, "path"), folder);
    table_print(&table);
    return EXIT_OK;
}

const struct verb verb_folders = {
    .name = "folders",
    .operands = "[FOLDER]",
    .summary = "List the folders, or rename one",
    .description = "DISKS counts those that are directly in a folder, and TOTAL those below it "
                   "too. A folder exists while a disk is in it: 'hubring move' makes one.",
    .examples = "hubring folders games\nhubring folders VZ200-master --rename laser",
    .options = OPTIONS({.name = "all", .help = "all that are below it, however deep"},
                       {.name = "rename", .value = "FOLDER", .help = "move it, with all it holds"}),
    .reports = true,
    .run = run_folders,
};

static int run_tags(struct call *call)
{
    json_auto_t *list = ASK(call->server, .path = "/tags");
    if (!call_wants_words(call, list))
        return status_of(list);
    struct table table = table_of("TAG >DISKS");
    const json_t *tag;
    foreach (tag, field(list, "tags")) {
        table_add(&table, text_field(tag, "name"));
        table_add(&table, number_phrase(tag, "disks").text);
    }
    table_print(&table);
    if (count_field(list, "tags") == 0)
        advise("No tags. 'hubring tag' adds one.");
    return EXIT_OK;
}

const struct verb verb_tags = {
    .name = "tags",
    .summary = "List the tags that are in use",
    .reports = true,
    .run = run_tags,
};
