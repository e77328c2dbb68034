/* Searching the library. */
#include <string.h>

#include "filter.h"
#include "table.h"

static const char *text_at(const json_t *match, const char *key, size_t index)
{
    const char *text = json_string_value(json_array_get(field(match, key), index));
    return text ? text : "";
}

static struct phrase first_line(const char *text)
{
    return phrase_of("%.*s", (int)strcspn(text, "\n"), text);
}

/* A row for each file or origin that matched. If none did, one with the tags and note, which may
 * have. */
static void print_matches(const json_t *found)
{
    struct table table = table_of("DISK SYSTEM VOLUME FILE ORIGIN LINE TAGS NOTE");
    const json_t *match;
    foreach (match, field(found, "matches")) {
        const json_t *disk = field(match, "disk");
        const json_t *filed =
            count_field(match, "files") || count_field(match, "origins") ? NULL : disk;
        for (size_t i = 0; !i || *text_at(match, "files", i) || *text_at(match, "origins", i);
             i++) {
            table_add(&table, text_field(disk, "name"));
            table_add(&table, text_field(disk, "system"));
            table_add(&table, text_field(disk, "volume"));
            table_add(&table, text_at(match, "files", i));
            table_add(&table, text_at(match, "origins", i));
            table_add(&table, text_field(json_array_get(field(match, "lines"), i), "text"));
            table_add(&table, tags_phrase(filed).text);
            table_add(&table, first_line(text_field(filed, "note")).text);
        }
    }
    table_print(&table);
    long long count = count_field(found, "matches");
    if (count)
        say("%s%s", flag_field(found, "more") ? "The first " : "",
            count_phrase(count, "disk").text);
}

static int run_find(struct call *call)
{
    const char *text = call->operands[0];
    const struct request request = {
        .path = "/search",
        .query = PAIRS({"text", text}, call_pair(call, "content"), FILTER_PAIRS(call)),
    };
    json_auto_t *found =
        server_ask_all(call->server, &request, "matches", call_number_value(call, "limit", 0));
    if (!call_wants_words(call, found))
        return status_of(found);

    print_matches(found);
    if (count_field(found, "matches") == 0 && call_has(call, "content"))
        advise("No file holds '%s'.", text);
    else if (count_field(found, "matches") == 0)
        advise("No disk, volume or file has '%s' in its name. --content looks inside files.", text);
    return EXIT_OK;
}

const struct verb verb_find = {
    .name = "find",
    .operands = "TEXT",
    .summary = "Search the library by name, or inside files",
    .description = "It looks in the names of disks, volumes, files, folders and tags, in the paths "
                   "that disks were imported from, and in notes. The best match comes first.\n"
                   "TEXT may be anywhere in a name, in any case, and a period is the same as a "
                   "slash. With * for any characters or ? for one, it must fit the whole name.",
    .examples = "hubring find invaders\n"
                "hubring find '*.cmd' --system genie\n"
                "hubring find --content 'high score'",
    .options =
        OPTIONS({.name = "content", .help = "look inside files and BASIC listings; no wildcards"},
                FILTER_OPTIONS, DAMAGED_FILTER, {.name = "bin", .help = "search the deleted disks"},
                LIMIT_OPTION("only the first N disks")),
    .reports = true,
    .run = run_find,
};

static int run_copies(struct call *call)
{
    const struct request request = {
        .disk = call_disk(call),
        .path = "/copies",
        .query = PAIRS({"name", call->operands[1]}, call_pair(call, "at")),
    };
    json_auto_t *found = request.disk ? server_ask_all(call->server, &request, "matches", 0) : NULL;
    if (!call_wants_words(call, found))
        return status_of(found);
    print_matches(found);
    if (count_field(found, "matches") == 0)
        advise("No disk holds that file now.");
    return EXIT_OK;
}

const struct verb verb_copies = {
    .name = "copies",
    .operands = "DISK FILE",
    .summary = "List every disk that holds the same file",
    .description = "The bytes must be the same, as 'hubring get --raw' gives them. The name may "
                   "differ.",
    .options = OPTIONS(AT_OPTION, BIN_OPTION),
    .reports = true,
    .run = run_copies,
};
