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
    unsigned long cylinder = 0, head = 0, n = 0;
    uint8_t by;
    if (!call_number(call, "CYLINDER", call->operands[1], 0, UINT8_MAX, &cylinder) ||
        !call_number(call, "SECTOR", call->operands[2], 0, UINT16_MAX, &n) ||
        !call_number(call, "--head", call_value(call, "head"), 0, 1, &head) || !take_by(call, &by))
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

bool drive_open(struct drive *drive, struct call *call, unsigned mode)
{
    *drive = (struct drive){0};
    uint64_t revision;
    if (!call_disk(call) || !find_revision(call, &revision) ||
        !(drive->client = server_connect(call->server, NULL)))
        return false;
    uint64_t number = (uint64_t)number_field(call->disk, "id");
    return drive_did(drive,
                     hubring_open_number(drive->client, number, revision, mode, &drive->disk));
}

bool drive_did(const struct drive *drive, int status)
{
    if (status != HUBRING_OK)
        complain("%s", hubring_message(drive->client));
    return status == HUBRING_OK;
}

void drive_close(struct drive *drive, bool well)
{
    /* Closing waits until the disk is free, but would also send a failed write again. */
    if (well)
        hubring_close(drive->disk);
    hubring_free(drive->client);
}

json_int_t drive_revision(const struct drive *drive)
{
    return (json_int_t)hubring_disk_info(drive->disk)->revision;
}
