/* Disks' labels, and the bin. */
#include <strings.h>

#include "bulk.h"
#include "common.h"

static int run_rename(struct call *call)
{
    json_auto_t *disk = ASK_DISK(call, "PATCH", .query = PAIRS({"name", call->operands[1]}));
    if (call_wants_words(call, disk))
        say("Renamed %s to %s.", disk_name(call), text_field(disk, "name"));
    return status_of(disk);
}

const struct verb verb_rename = {
    .name = "rename",
    .operands = "DISK NEW",
    .summary = "Give a disk another name",
    .description = "It keeps its history, and stays in its drives. 'hubring mv' renames a file.",
    .reports = true,
    .run = run_rename,
};

static int run_protect(struct call *call)
{
    bool on;
    if (!call_on_or_off(call, call->operands[call->count - 1], &on))
        return EXIT_USAGE;
    const struct pair change = {"protected", on ? "true" : "false"};
    if (call->count > 2)
        return change_named_disks(call, call->count - 1, false,
                                  &(struct bulk){"PATCH", "/disks", change, "Made",
                                                 on ? " write-protected" : " writable",
                                                 .stops_writers = on});
    json_auto_t *disk = ASK_DISK(call, "PATCH", .query = PAIRS(change));
    if (!call_wants_words(call, disk))
        return status_of(disk);
    say("%s is %s.", disk_name(call), on ? "write-protected" : "writable");
    if (on)
        warn_of_writer(call->disk);
    return EXIT_OK;
}

const struct verb verb_protect = {
    .name = "protect",
    .operands = "DISK... on|off",
    .summary = "Move a disk's write-protect tab",
    .description =
        "The tab stops sector writes, formats, file commands, undo, rollback and delete.",
    .reports = true,
    .run = run_protect,
};

static int run_delete(struct call *call)
{
    static const struct bulk bulk = {"DELETE", "/disks", .before = "Moved", .after = " to the bin",
                                     .stops_writers = true};
    if (call->count > 1)
        return change_named_disks(call, call->count, false, &bulk);
    json_auto_t *disk = ASK_DISK(call, .method = "DELETE");
    if (!call_wants_words(call, disk))
        return status_of(disk);
    say("Moved %s to the bin. To bring it back: hubring restore %s", disk_name(call),
        shell_word(disk_name(call)).text);
    warn_of_writer(call->disk);
    return EXIT_OK;
}

const struct verb verb_delete = {
    .name = "delete",
    .operands = "DISK...",
    .summary = "Move disks to the bin",
    .description = "A disk stays there, with its history, until it is restored or purged. "
                   "'hubring rm' removes a file.",
    .reports = true,
    .run = run_delete,
};

static int run_restore(struct call *call)
{
    static const struct bulk bulk = {"POST", "/bin/restore", .before = "Restored"};
    if (call->count > 1 && call_has(call, "name"))
        return call_misused(call, "--name goes with one disk");
    if (call->count > 1)
        return change_named_disks(call, call->count, true, &bulk);
    json_auto_t *binned = server_find_binned(call->server, call->operands[0]);
    if (!binned)
        return EXIT_FAILED;
    json_auto_t *disk =
        ASK(call->server, "POST", binned, "/restore", PAIRS(call_pair(call, "name")),
            .hints = PAIRS({"EXISTS", "--name restores it under another name."}));
    if (call_wants_words(call, disk))
        say("Restored %s (%s).", text_field(disk, "name"), disk_phrase(disk).text);
    return status_of(disk);
}

const struct verb verb_restore = {
    .name = "restore",
    .operands = "DELETED...",
    .summary = "Take disks out of the bin",
    .description = "Of several with that name, it takes the one that was deleted last.",
    .options = OPTIONS({.name = "name", .value = "NAME", .help = "restore it under this name"}),
    .reports = true,
    .run = run_restore,
};

static bool confirms_purge(const json_t *disks)
{
    size_t count = json_array_size(disks);
    const json_t *disk = json_array_get(disks, 0);
    if (count > 1)
        advise("This discards %zu disks and all their history, for good.", count);
    else
        advise("This discards %s (%s; deleted %s) and its %s, for good.", text_field(disk, "name"),
               disk_phrase(disk).text, time_phrase(field(disk, "binned")).text,
               count_phrase(number_field(disk, "revision"), "revision").text);
    fprintf(stderr, "Purge %s? [y/N] ", count > 1 ? "them" : "it");
    struct phrase line;
    if (!fgets(line.text, sizeof line.text, stdin)) {
        fputc('\n', stderr);
        return false;
    }
    const char *answer = trim(line.text);
    return strcasecmp(answer, "y") == 0 || strcasecmp(answer, "yes") == 0;
}

/* Even --all names each disk, so that none goes that was deleted after the question. */
static int run_purge(struct call *call)
{
    static const struct bulk bulk = {"POST", "/bin/purge", .before = "Purged"};
    if (call_has(call, "all") == (call->count > 0))
        return call_misused(call, call->count ? "--all takes no DELETED" : "DELETED is missing");
    json_auto_t *disks = call->count ? find_disks(call, call->count, true)
                                     : list_disks(call, PAIRS({"binned", "true"}));
    if (!disks)
        return EXIT_FAILED;
    if (json_array_size(disks) && !call_has(call, "yes") && !confirms_purge(disks))
        return complain("nothing was purged; answer 'yes', or give --yes");
    if (call->count != 1)
        return change_disks(call, disks, &bulk);

    const json_t *disk = json_array_get(disks, 0);
    json_auto_t *done = ASK(call->server, "POST", disk, .path = "/purge");
    if (done && call_wants_words(call, disk))
        say("Purged %s.", text_field(disk, "name"));
    return status_of(done);
}

const struct verb verb_purge = {
    .name = "purge",
    .operands = "[DELETED...]",
    .summary = "Discard disks that are in the bin, for good",
    .description = "It asks first. The disk's whole history goes, and nothing but a backup brings "
                   "it back. Of several with that name, it takes the one that was deleted last.",
    .options = OPTIONS({.name = "yes", .letter = 'y', .help = "do not ask"},
                       {.name = "all", .help = "empty the bin"}),
    .reports = true,
    .run = run_purge,
};
