/* Listing disks, folders and tags. */
#include <string.h>

#include "filter.h"
#include "table.h"

static struct phrase state_of(const json_t *disk)
{
    struct phrase state = damage_phrase(disk);
    add_remark(&state, has_field(disk, "wipe"), "WIPED");
    add_remark(&state, flag_field(disk, "protected"), "protected");
    add_remark(&state, has_field(disk, "access") && !field_is(disk, "access", "open"),
               text_field(disk, "access"));
    const json_t *user;
    foreach (user, field(disk, "users"))
        add_remark(&state, field_is(user, "mode", "write"),
                   phrase_of("in use by %s", client_phrase(user).text).text);
    return state;
}

static struct phrase bytes_phrase(const json_t *size)
{
    return size_phrase(json_integer_value(size));
}

static void print_disks(const struct call *call, const json_t *disks)
{
    const char *sort = call_value(call, "sort");
    struct pair time = {"CHANGED", "changed"};
    if (sort && strcmp(sort, "added") == 0)
        time = (struct pair){"ADDED", "created"};
    else if (call_has(call, "bin"))
        time = (struct pair){"DELETED", "binned"};
    print_records(disks, NULL,
                  COLUMNS({"NAME", .key = "name"}, {"SYSTEM", .key = "system"},
                          {"FORMAT", .key = "container"}, {">FILES", .key = "files"},
                          {">REVISION", .key = "revision"}, {time.name, time.value, time_phrase},
                          {">SIZE", "size", bytes_phrase}, {"FOLDER", .key = "folder"},
                          {"TAGS", .phrase = tags_phrase}, {"OWNER", .key = "owner"},
                          {"STATE", .phrase = state_of}));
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
        say("%s, %s", count_phrase(count, "disk").text, size_phrase(bytes).text);
    else if (call_has(call, "system") || call_has(call, "folder") || call_has(call, "tag") ||
             call_has(call, "damaged") || call_has(call, "owner") || call_has(call, "no-owner") ||
             call_has(call, "access"))
        advise("No disks match.");
    else
        advise(call_has(call, "bin") ? "No disks in the bin."
                                     : "No disks. 'hubring import' and 'hubring new' add some.");
}

static int run_list(struct call *call)
{

    const char *sort = call_value(call, "sort"), *usual = call_has(call, "bin") ? NULL : "name";
    const struct request request = {
        .path = "/disks",
        .query =
            PAIRS({"sort", sort ? sort : usual}, call_pair(call, "reverse"), FILTER_PAIRS(call)),
    };
    json_auto_t *list =
        server_ask_all(call->server, &request, "disks", call_number_value(call, "limit", 0));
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
                       {.name = "no-subfolders",
                        .help = "with --folder, not those below it",
                        .only_with = "folder"},
                       DAMAGED_FILTER, {.name = "bin", .help = "the deleted disks, newest first"},
                       {.name = "sort", .value = "name|changed|added|size", .help = "the order"},
                       {.name = "reverse", .help = "the other way round"},
                       LIMIT_OPTION("only the first N")),
    .reports = true,
    .run = run_list,
};

static int rename_folder(struct call *call, const char *to)
{
    if (!call->count)
        return call_misused(call, "FOLDER is missing");
    json_auto_t *result = ASK(call->server, "PATCH", .path = "/folders",
                              .query = PAIRS({"folder", call->operands[0]}, {"to", to}));
    if (call_wants_words(call, result))
        say("Moved %s from %s to %s.", count_phrase(number_field(result, "moved"), "disk").text,
            call->operands[0], to);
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
    json_auto_t *tree = ASK(call->server, .path = "/folders",
                            .query = PAIRS({"folder", call->operands[0]},
                                           {"subfolders", call_pair(call, "all").value}));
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
    if (call_wants_words(call, list))
        print_records(field(list, "tags"), "No tags. 'hubring tag' adds one.",
                      COLUMNS({"TAG", .key = "name"}, {">DISKS", .key = "disks"}));
    return status_of(list);
}

const struct verb verb_tags = {
    .name = "tags",
    .summary = "List the tags that are in use",
    .reports = true,
    .run = run_tags,
};
