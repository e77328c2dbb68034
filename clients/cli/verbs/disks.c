/* Making disks, naming them, and the bin. */
#include "call.h"

static int run_protect(struct call *call)
{
    bool on;
    if (!call_on_or_off(call, call->operands[1], &on))
        return EXIT_USAGE;
    json_auto_t *disk = server_find_disk(call->server, call->operands[0]);
    if (!disk)
        return EXIT_FAILED;
    json_auto_t *changed =
        ASK(call->server, "PATCH", disk, .query = PAIRS({"protected", on ? "true" : "false"}));
    if (!changed)
        return EXIT_FAILED;
    if (call->json)
        return print_json(changed);
    say("%s is %s.", text_field(changed, "name"), on ? "write-protected" : "writable");
    return EXIT_OK;
}

const struct verb verb_protect = {
    .name = "protect",
    .operands = "DISK on|off",
    .summary = "Move a disk's write-protect tab",
    .reports = true,
    .run = run_protect,
};
