/* Keeping a revision, by name or as a disk. */
#include "common.h"
#include "table.h"

static int list_snapshots(struct call *call)
{
    json_auto_t *list = ASK_DISK(call, .path = "/snapshots");
    if (call_wants_words(call, list))
        print_records(field(list, "snapshots"),
                      phrase_of("%s has no snapshots.", disk_name(call)).text,
                      COLUMNS({"NAME", .key = "name"}, {">REVISION", .key = "revision"},
                              {"CREATED", "created", time_phrase}));
    return status_of(list);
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
    if (!name)
        return dropping || new_name || call_has(call, "at") ? call_misused(call, "NAME is missing")
                                                            : list_snapshots(call);
    if (new_name)
        return rename_snapshot(call, name, new_name);

    json_auto_t *result = ASK_DISK(call, dropping ? "DELETE" : "POST", .path = "/snapshots",
                                   .query = PAIRS({"name", name}, call_pair(call, "at")));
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
    .options = OPTIONS({.name = "at",
                        .value = "REV",
                        .help = "name this one, not the newest",
                        .not_with = "delete rename"},
                       {.name = "rename",
                        .value = "NEW",
                        .help = "give the snapshot another name",
                        .not_with = "delete"},
                       {.name = "delete", .help = "take the name away; the revision stays"}),
    .reports = true,
    .run = run_snapshot,
};

static int run_fork(struct call *call)
{
    json_auto_t *disk =
        ASK_DISK(call, "POST", .path = "/fork",
                 .query = PAIRS({"name", call->operands[1]}, call_pair(call, "at")));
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
