/* Disks' labels, and the bin. */
#include <strings.h>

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
    if (!call_on_or_off(call, call->operands[1], &on))
        return EXIT_USAGE;
    json_auto_t *disk =
        ASK_DISK(call, "PATCH", .query = PAIRS({"protected", on ? "true" : "false"}));
    if (call_wants_words(call, disk))
        say("%s is %s.", disk_name(call), on ? "write-protected" : "writable");
    return status_of(disk);
}

const struct verb verb_protect = {
    .name = "protect",
    .operands = "DISK on|off",
    .summary = "Move a disk's write-protect tab",
    .description =
        "The tab stops sector writes, formats, file commands, undo, rollback and delete.",
    .reports = true,
    .run = run_protect,
};

static int run_delete(struct call *call)
{
    json_auto_t *disk = ASK_DISK(call, .method = "DELETE");
    if (call_wants_words(call, disk))
        say("Moved %s to the bin. To bring it back: hubring restore %s", disk_name(call),
            shell_word(disk_name(call)).text);
    return status_of(disk);
}

const struct verb verb_delete = {
    .name = "delete",
    .operands = "DISK",
    .summary = "Move a disk to the bin",
    .description = "It stays there, with its history, until it is restored or purged. "
                   "'hubring rm' removes a file.",
    .reports = true,
    .run = run_delete,
};

static int run_restore(struct call *call)
{
    json_auto_t *binned = server_find_binned(call->server, call->operands[0]);
    if (!binned)
        return EXIT_FAILED;
    json_auto_t *disk =
        ASK(call->server, "POST", binned, "/restore", PAIRS({"name", call_value(call, "name")}),
            .hints = PAIRS({"EXISTS", "--name restores it under another name."}));
    if (call_wants_words(call, disk))
        say("Restored %s (%s).", text_field(disk, "name"), disk_phrase(disk).text);
    return status_of(disk);
}

const struct verb verb_restore = {
    .name = "restore",
    .operands = "DELETED",
    .summary = "Take a disk out of the bin",
    .description = "Of several with that name, it takes the one that was deleted last.",
    .options = OPTIONS({.name = "name", .value = "NAME", .help = "restore it under this name"}),
    .reports = true,
    .run = run_restore,
};

static bool confirms_purge(const json_t *disk)
{
    long long revisions = number_field(disk, "revision");
    advise("This discards %s (%s; deleted %s) and its %lld revision%s, for good.",
           text_field(disk, "name"), disk_phrase(disk).text, time_phrase(disk, "binned").text,
           revisions, plural(revisions));
    fputs("Purge it? [y/N] ", stderr);
    struct phrase line;
    if (!fgets(line.text, sizeof line.text, stdin)) {
        fputc('\n', stderr);
        return false;
    }
    const char *answer = trim(line.text);
    return strcasecmp(answer, "y") == 0 || strcasecmp(answer, "yes") == 0;
}

static int run_purge(struct call *call)
{
    json_auto_t *disk = server_find_binned(call->server, call->operands[0]);
    if (!disk)
        return EXIT_FAILED;
    if (!call_has(call, "yes") && !confirms_purge(disk))
        return complain("nothing was purged; answer 'yes', or give --yes");
    json_auto_t *done = ASK(call->server, "POST", disk, .path = "/purge");
    if (done && call_wants_words(call, disk))
        say("Purged %s.", text_field(disk, "name"));
    return status_of(done);
}

const struct verb verb_purge = {
    .name = "purge",
    .operands = "DELETED",
    .summary = "Discard a disk that is in the bin, for good",
    .description = "It asks first. The disk's whole history goes, and nothing but a backup brings "
                   "it back. Of several with that name, it takes the one that was deleted last.",
    .options = OPTIONS({.name = "yes", .letter = 'y', .help = "do not ask"}),
    .reports = true,
    .run = run_purge,
};
