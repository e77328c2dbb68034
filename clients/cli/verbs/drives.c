/* Who has what. */
#include "common.h"
#include "table.h"

static struct phrase disk_in(const json_t *drive)
{
    bool empty = has_field(drive, "unit") && !has_field(drive, "disk");
    return phrase_of("%s", empty ? "(empty)" : text_field(drive, "disk_name"));
}

static struct phrase state_phrase(const json_t *drive)
{
    return phrase_of("%s%s", flag_field(drive, "connected") ? "connected" : "away",
                     flag_field(drive, "evicted") ? ", evicted" : "");
}

static int run_drives(struct call *call)
{
    json_auto_t *all = ASK(call->server, .path = "/drives");
    if (!call_wants_words(call, all))
        return status_of(all);
    print_records(field(all, "drives"), "No client is connected, and no drive is known.",
                  COLUMNS({"CLIENT", .key = "client"}, {"MEMBER", .key = "member"},
                          {">UNIT", .key = "unit"}, {"DISK", .phrase = disk_in},
                          {"STATE", .phrase = state_phrase}));
    if (count_field(all, "users"))
        putchar('\n');
    print_records(field(all, "users"), NULL,
                  COLUMNS({"OPEN", .key = "disk_name"}, {"BY", .key = "client"},
                          {"MEMBER", .key = "member"}, {">UNIT", .key = "unit"},
                          {"FOR", .key = "mode"}));
    return EXIT_OK;
}

const struct verb verb_drives = {
    .name = "drives",
    .summary = "List the clients, their drives, and what they have open",
    .reports = true,
    .run = run_drives,
};

static bool take_unit(const struct call *call, struct phrase *unit)
{
    unsigned long number = 0;
    bool good = call_number(call, "UNIT", call->operands[1], 1, UINT8_MAX, &number);
    *unit = phrase_of("%lu", number);
    return good;
}

static int run_insert(struct call *call)
{
    struct phrase unit;
    if (!take_unit(call, &unit))
        return EXIT_USAGE;
    json_auto_t *disk = call_library_disk(call, call->operands[2]);
    if (!disk)
        return EXIT_FAILED;
    struct phrase id = number_phrase(disk, "id");
    json_auto_t *done =
        ASK(call->server, "PUT", .path = "/drives",
            .query = PAIRS({"client", call->operands[0]}, {"unit", unit.text}, {"disk", id.text}));
    if (call_wants_words(call, done))
        say("%s is in drive %s of %s.", text_field(disk, "name"), unit.text, call->operands[0]);
    return status_of(done);
}

const struct verb verb_insert = {
    .name = "insert",
    .operands = "CLIENT UNIT DISK",
    .summary = "Put a disk in a client's drive",
    .description = "Units count from 1. The client need not be connected: the server remembers.",
    .examples = "hubring insert laser310 1 games",
    .reports = true,
    .run = run_insert,
};

/* The number of the disk that --if-disk names, or empty without it. False if there is none. */
static bool find_expected_disk(const struct call *call, struct phrase *id)
{
    const char *name = call_value(call, "if-disk");
    json_auto_t *disk = name ? call_library_disk(call, name) : NULL;
    *id = number_phrase(disk, "id");
    return disk || !name;
}

static int run_eject(struct call *call)
{
    struct phrase unit, expected;
    if (!take_unit(call, &unit))
        return EXIT_USAGE;
    if (!find_expected_disk(call, &expected))
        return EXIT_FAILED;
    bool forget = call_has(call, "forget");
    json_auto_t *done = ASK(call->server, forget ? "DELETE" : "PUT", .path = "/drives",
                            .query = PAIRS({"client", call->operands[0]}, {"unit", unit.text},
                                           {"if_disk", expected.text[0] ? expected.text : NULL}));
    if (call_wants_words(call, done))
        say("Drive %s of %s is %s.", unit.text, call->operands[0], forget ? "forgotten" : "empty");
    return status_of(done);
}

const struct verb verb_eject = {
    .name = "eject",
    .operands = "CLIENT UNIT",
    .summary = "Take the disk out of a client's drive",
    .options = OPTIONS(
        {.name = "forget", .help = "also take the drive off the list"},
        {.name = "if-disk", .value = "DISK", .help = "fail unless this is the disk in the drive"}),
    .reports = true,
    .run = run_eject,
};

static int run_evict(struct call *call)
{
    json_auto_t *writer =
        ASK_DISK(call, "POST", .path = "/evict",
                 .query = PAIRS(call_pair(call, "if-client"), call_pair(call, "if-connection")));
    if (call_wants_words(call, writer))
        say("Took %s from %s.", disk_name(call), client_phrase(writer).text);
    return status_of(writer);
}

const struct verb verb_evict = {
    .name = "evict",
    .operands = "DISK",
    .summary = "Take a disk from the client that has it open for writing",
    .description = "A disk has one writer at a time. This frees it for another. A bridge may then "
                   "only read the disk, until you insert it again.",
    .options =
        OPTIONS({.name = "if-client", .value = "CLIENT", .help = "fail unless this is the writer"},
                {.name = "if-connection",
                 .value = "N",
                 .help = "the same, by writer_connection of 'info --json'"}),
    .reports = true,
    .run = run_evict,
};
