/* Looking at the library. */
#include <limits.h>

#include "common.h"
#include "table.h"

static struct phrase state_of(const json_t *disk)
{
    struct phrase state = {""};
    add_remark(&state, has_field(disk, "wipe"), "WIPED");
    add_remark(&state, flag_field(disk, "protected"), "protected");
    const json_t *user;
    foreach (user, field(disk, "users"))
        add_remark(&state, field_is(user, "mode", "write"),
                   phrase_of("in use by %s", text_field(user, "client")).text);
    return state;
}

static void print_disks(const json_t *disks, bool binned)
{
    struct table table = table_of(binned ? "NAME SYSTEM FORMAT >FILES >REVISION DELETED STATE"
                                         : "NAME SYSTEM FORMAT >FILES >REVISION CHANGED STATE");
    const json_t *disk;
    foreach (disk, disks) {
        table_add(&table, text_field(disk, "name"));
        table_add(&table, text_field(disk, "system"));
        table_add(&table, text_field(disk, "container"));
        table_add(&table, number_phrase(disk, "files").text);
        table_add(&table, number_phrase(disk, "revision").text);
        table_add(&table, time_phrase(disk, binned ? "binned" : "changed").text);
        table_add(&table, state_of(disk).text);
    }
    table_print(&table);
}

static int run_list(struct call *call)
{
    unsigned long most = 0;
    if (!call_number(call, "--limit", call_value(call, "limit"), 1, INT_MAX, &most))
        return EXIT_USAGE;
    const struct request request = {
        .path = "/disks",
        .query =
            PAIRS({"system", call_value(call, "system")}, {"binned", call_switch(call, "bin")}),
    };
    json_auto_t *list = server_ask_all(call->server, &request, "disks", most);
    if (!call_wants_words(call, list))
        return status_of(list);

    print_disks(field(list, "disks"), call_has(call, "bin"));
    if (count_field(list, "disks") == 0)
        advise(call_has(call, "bin") ? "No disks in the bin."
                                     : "No disks. 'hubring import' and 'hubring new' add some.");
    return EXIT_OK;
}

const struct verb verb_list = {
    .name = "list",
    .summary = "List the disks",
    .options = OPTIONS(SYSTEM_FILTER, {.name = "bin", .help = "the deleted disks, newest first"},
                       {.name = "limit", .value = "N", .help = "only the first N"}),
    .reports = true,
    .run = run_list,
};

static void add_match(struct table *table, const json_t *disk, const char *file)
{
    table_add(table, text_field(disk, "name"));
    table_add(table, text_field(disk, "system"));
    table_add(table, text_field(disk, "volume"));
    table_add(table, file ? file : "");
}

static int run_find(struct call *call)
{
    const struct request request = {
        .path = "/search",
        .query = PAIRS({"text", call->operands[0]}, {"system", call_value(call, "system")}),
    };
    json_auto_t *found = server_ask_all(call->server, &request, "matches", 0);
    if (!call_wants_words(call, found))
        return status_of(found);

    struct table table = table_of("DISK SYSTEM VOLUME FILE");
    const json_t *match, *file;
    foreach (match, field(found, "matches")) {
        if (count_field(match, "files") == 0)
            add_match(&table, field(match, "disk"), NULL);
        foreach (file, field(match, "files"))
            add_match(&table, field(match, "disk"), json_string_value(file));
    }
    table_print(&table);
    if (count_field(found, "matches") == 0)
        advise("No disk, volume or file has '%s' in its name.", call->operands[0]);
    return EXIT_OK;
}

const struct verb verb_find = {
    .name = "find",
    .operands = "TEXT",
    .summary = "Search the names of disks, volumes and files",
    .description = "TEXT may be anywhere in a name, in any case. It has no wildcards.",
    .examples = "hubring find invaders",
    .options = OPTIONS(SYSTEM_FILTER),
    .reports = true,
    .run = run_find,
};

static void print_fact(const char *label, const char *text)
{
    if (*text)
        say("%-11s %s", label, text);
}

static void print_wipe(const json_t *disk)
{
    const json_t *wipe = field(disk, "wipe");
    long long lost = number_field(wipe, "lost");
    say("Wiped by %s at %s, with %lld file%s lost.", text_field(wipe, "client"),
        time_phrase(wipe, "time").text, lost, plural(lost));
    say("To go back to revision %lld: hubring undo %s --wipe", number_field(wipe, "before"),
        shell_word(text_field(disk, "name")).text);
}

static int run_info(struct call *call)
{
    const json_t *disk = call_disk(call), *user;
    if (!call_wants_words(call, disk))
        return status_of(disk);

    long long heads = number_field(disk, "heads");
    print_fact("Name", text_field(disk, "name"));
    print_fact("System", text_field(disk, "system"));
    print_fact("Format", text_field(disk, "container"));
    print_fact("Geometry", phrase_of("%lld cylinders, %lld head%s", number_field(disk, "cylinders"),
                                     heads, plural(heads))
                               .text);
    print_fact("Volume", text_field(disk, "volume"));
    print_fact("Files", number_phrase(disk, "files").text);
    if (has_field(disk, "free_bytes"))
        print_fact("Free", size_phrase(number_field(disk, "free_bytes")).text);
    print_fact("Revision", number_phrase(disk, "revision").text);
    print_fact("Protected", flag_field(disk, "protected") ? "yes" : "no");
    print_fact("Created", time_phrase(disk, "created").text);
    print_fact("Changed", time_phrase(disk, "changed").text);
    print_fact("Deleted", time_phrase(disk, "binned").text);
    foreach (user, field(disk, "users"))
        print_fact("Open",
                   phrase_of("%s (%s)", text_field(user, "client"), text_field(user, "mode")).text);
    if (has_field(disk, "wipe"))
        print_wipe(disk);
    return EXIT_OK;
}

const struct verb verb_info = {
    .name = "info",
    .operands = "DISK",
    .summary = "Describe one disk",
    .options = OPTIONS(BIN_OPTION),
    .reports = true,
    .run = run_info,
};

static void print_described(const json_t *items)
{
    const json_t *item;
    foreach (item, items)
        say("  %-14s %s", text_field(item, "name"), text_field(item, "description"));
}

static int run_systems(struct call *call)
{
    json_auto_t *known = ASK(call->server, .path = "/systems");
    if (!call_wants_words(call, known))
        return status_of(known);
    const json_t *system;
    foreach (system, field(known, "systems")) {
        say("%s: %s", text_field(system, "name"), text_field(system, "title"));
        print_described(field(system, "geometries"));
    }
    putchar('\n');
    say("Containers, for --format:");
    print_described(field(known, "containers"));
    putchar('\n');
    say("Emulators, for 'export --for':");
    const json_t *emulator;
    foreach (emulator, field(known, "emulators"))
        say("  %-14s %s", text_field(emulator, "name"), text_field(emulator, "title"));
    return EXIT_OK;
}

const struct verb verb_systems = {
    .name = "systems",
    .summary = "List the systems, their geometries, and the containers",
    .description = "A system's first geometry is what 'hubring new' takes by default.",
    .reports = true,
    .run = run_systems,
};
