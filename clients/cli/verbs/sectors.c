/* Single sectors, over the wire protocol. */
#include "sectors.h"

#include <strings.h>

#include "common.h"

static bool take_by(const struct call *call, uint8_t *by)
{
    static const char *const names[] = {[HUBRING_BY_ID] = "id",
                                        [HUBRING_BY_POSITION] = "position",
                                        [HUBRING_BY_LOGICAL] = "logical"};
    const char *text = call_value(call, "by");
    for (*by = 0; *by < HR_COUNT(names); ++*by)
        if (!text || strcasecmp(text, names[*by]) == 0)
            return true;
    call_misused(call, "--by is id, position or logical, not '%s'", text);
    return false;
}

bool take_address(const struct call *call, struct hubring_address *address)
{
    unsigned long cylinder = 0, head = call_number_value(call, "head", 0), n = 0;
    uint8_t by;
    if (!call_number(call, "CYLINDER", call->operands[1], 0, UINT8_MAX, &cylinder) ||
        !call_number(call, "SECTOR", call->operands[2], 0, UINT16_MAX, &n) || !take_by(call, &by))
        return false;
    if (by == HUBRING_BY_LOGICAL && (cylinder || head)) {
        call_misused(call, "logical sectors count from the start of the disk: give CYLINDER 0");
        return false;
    }
    *address = (struct hubring_address){(uint8_t)cylinder, (uint8_t)head, (uint16_t)n, by};
    return true;
}

/* The wire protocol knows no snapshots. */
static bool find_revision(struct call *call, uint64_t *revision)
{
    const char *at = call_value(call, "at");
    json_auto_t *catalogue =
        at ? ASK_DISK(call, .path = "/catalogue", .query = PAIRS({"at", at})) : NULL;
    *revision = (uint64_t)number_field(catalogue, "revision");
    return !at || catalogue;
}

bool wire_disk_open(struct wire_disk *wire, struct call *call, unsigned mode)
{
    *wire = (struct wire_disk){0};
    uint64_t revision;
    if (!call_disk(call) || !find_revision(call, &revision) ||
        !(wire->client = server_connect(call->server, NULL)))
        return false;
    uint64_t number = (uint64_t)number_field(call->disk, "id");
    return wire_disk_ok(wire,
                        hubring_open_number(wire->client, number, revision, mode, &wire->disk));
}

bool wire_disk_ok(const struct wire_disk *wire, int status)
{
    if (status != HUBRING_OK)
        complain("%s", hubring_message(wire->client));
    return status == HUBRING_OK;
}

void wire_disk_close(struct wire_disk *wire, bool well)
{
    /* Closing waits until the disk is free, but would also send a failed write again. */
    if (well)
        hubring_close(wire->disk);
    hubring_free(wire->client);
}

json_int_t wire_disk_revision(const struct wire_disk *wire)
{
    return (json_int_t)hubring_disk_info(wire->disk)->revision;
}
