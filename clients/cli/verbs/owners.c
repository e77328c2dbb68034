/* Whom a disk belongs to, and what others may do with it. */
#include <string.h>

#include "bulk.h"
#include "common.h"

static int run_give(struct call *call)
{
    bool nobody = call_has(call, "nobody");
    const char *member = nobody ? "" : call->operands[call->count - 1];
    int length = (int)strcspn(member, "\r\n"); /* a request leaves out a line end */
    if (!nobody && (call->count < 2 || !length))
        return call_misused(call, "MEMBER is missing");
    struct phrase after = phrase_of(" to %.*s%s", length, member, nobody ? "nobody" : "");
    const struct bulk bulk = {"PATCH", "/disks", {"owner", member}, "Gave", .after = after.text};
    return change_named_disks(call, call->count - !nobody, false, &bulk);
}

const struct verb verb_give = {
    .name = "give",
    .operands = "DISK... [MEMBER]",
    .summary = "Give disks to another member",
    .description = "MEMBER is the name of a token. A disk belongs to the member that made it, who "
                   "may undo, roll back, protect, rename and delete it. Only its new owner or an "
                   "admin can give it back. Its access stays as it is.",
    .examples = "hubring give work laptop\nhubring give work --nobody",
    .options = OPTIONS({.name = "nobody", .help = "leave them with no owner; for admins"}),
    .reports = true,
    .run = run_give,
};

static int run_access(struct call *call)
{
    const char *access = call->operands[call->count - 1];
    struct phrase after = phrase_of(" %s for other members", access);
    const struct bulk bulk = {"PATCH", "/disks", {"access", access}, "Made", .after = after.text};
    return change_named_disks(call, call->count - 1, false, &bulk);
}

const struct verb verb_access = {
    .name = "access",
    .operands = "DISK... open|read-only|hidden",
    .summary = "Set what other members may do with disks",
    .description = "To them a read-only disk is write-protected, and a hidden one is not there. "
                   "It holds at once, also where the disk is open. Its owner and admins keep "
                   "every right: 'hubring protect' stops them too.",
    .examples = "hubring access work read-only\nhubring list --access hidden",
    .reports = true,
    .run = run_access,
};
