/* Several dumps of one disk: finding them, and merging them. */
#include "bulk.h"
#include "filter.h"
#include "table.h"

static void add_group(struct table *table, size_t number, const json_t *group)
{
    const json_t *disk;
    foreach (disk, field(group, "disks")) {
        long long unlisted = number_field(group, "count") - count_field(group, "disks");
        bool is_last = (long long)disk_at + 1 == count_field(group, "disks");
        struct phrase state = damage_phrase(disk);
        add_remark(&state, is_last && unlisted, phrase_of("and %lld more disks", unlisted).text);
        table_add(table, disk_at ? "" : phrase_of("%zu", number).text);
        table_add(table, text_field(disk, "name"));
        table_add(table, text_field(disk, "system"));
        table_add(table, text_field(disk, "container"));
        table_add(table, text_field(disk, "folder"));
        table_add(table, state.text);
    }
}

static int run_duplicates(struct call *call)
{
    const struct request request = {.path = "/duplicates", .query = PAIRS(FILTER_PAIRS(call))};
    json_auto_t *list = server_ask_all(call->server, &request, "groups", 0);
    if (!call_wants_words(call, list))
        return status_of(list);

    struct table table = table_of(">GROUP NAME SYSTEM FORMAT FOLDER STATE");
    long long groups = count_field(list, "groups"), disks = 0;
    const json_t *group;
    foreach (group, field(list, "groups")) {
        add_group(&table, group_at + 1, group);
        disks += number_field(group, "count");
    }
    table_print(&table);
    if (groups)
        say("%lld disks in %s", disks, count_phrase(groups, "group").text);
    else
        advise("No two disks have the same sectors.");
    return EXIT_OK;
}

const struct verb verb_duplicates = {
    .name = "duplicates",
    .summary = "Group the disks whose sectors are the same",
    .description = "Only the sectors' data counts, so the containers may differ. A file that was "
                   "imported twice is one disk with two origins, which 'hubring info' shows.",
    .options = OPTIONS(FILTER_OPTIONS),
    .reports = true,
    .run = run_duplicates,
};

static const char *name_of(const json_t *dumps, const json_t *id)
{
    const json_t *dump;
    foreach (dump, dumps)
        if (json_equal(field(dump, "id"), id))
            return text_field(dump, "name");
    return "";
}

static void add_sector(struct table *table, const json_t *sector, const json_t *dumps)
{
    struct phrase differing = {""};
    const json_t *id;
    foreach (id, field(sector, "differing"))
        add_remark(&differing, true, name_of(dumps, id));
    table_add(table, number_phrase(sector, "cylinder").text);
    table_add(table, number_phrase(sector, "head").text);
    table_add(table, number_phrase(sector, "r").text);
    table_add(table, text_field(sector, "result"));
    table_add(table, name_of(dumps, field(sector, "from")));
    table_add(table, differing.text);
}

static void print_merge(const json_t *merge, const json_t *dumps)
{
    struct table table = table_of(">CYLINDER >HEAD >SECTOR RESULT FROM DIFFERING");
    long long recovered = 0, disputed = 0, bad = 0;
    const json_t *sector, *disk = field(merge, "disk");
    foreach (sector, field(merge, "sectors")) {
        recovered += field_is(sector, "result", "recovered");
        disputed += field_is(sector, "result", "disputed");
        bad += field_is(sector, "result", "bad");
        add_sector(&table, sector, dumps);
    }
    table_print(&table);
    say("%s: %lld recovered from other dumps, %lld where good copies disagree. %lld still bad.",
        count_phrase(number_field(merge, "good"), "good sector").text, recovered, disputed, bad);
    if (!has_field(merge, "disk"))
        return;
    struct phrase facts = disk_phrase(disk);
    add_remark(&facts, has_field(disk, "damage"), damage_phrase(disk).text);
    say("Made %s (%s).", text_field(disk, "name"), facts.text);
}

static int run_merge(struct call *call)
{
    if (!call_has(call, "name") && !call_has(call, "dry-run"))
        return call_misused(call, "--name is missing");
    json_auto_t *dumps = find_disks(call, call->count, false);
    if (!dumps)
        return EXIT_FAILED;
    char *numbers = disk_numbers(dumps, 0, call->count);
    json_auto_t *merge = ASK(
        call->server, "POST", .path = "/merges",
        .query = PAIRS({"disks", numbers}, call_pair(call, "name"), call_pair(call, "dry-run")));
    free(numbers);
    if (call_wants_words(call, merge))
        print_merge(merge, dumps);
    return status_of(merge);
}

const struct verb verb_merge = {
    .name = "merge",
    .operands = "DISK DISK...",
    .summary = "Make one disk from the good sectors of several dumps",
    .description = "The dumps are disks in the library, and stay as they are. A sector that is bad "
                   "or missing in one comes from another. Where good copies disagree, it takes the "
                   "commonest, then that of the earliest DISK, and says so.",
    .examples = "hubring merge dump1 dump2 dump3 --name best",
    .options = OPTIONS({.name = "name", .value = "NAME", .help = "of the new disk; required"},
                       {.name = "dry-run", .help = "only report"}),
    .reports = true,
    .run = run_merge,
};
