#include "drive_state.h"

#include <string.h>

#include "handle.h"
#include "mfm_encoder.h"

#define UNFIT "\"%s\" does not fit a Shugart drive: "

enum status drive_state_set(struct client *client, uint8_t unit, struct drive_state state,
                            struct error *error)
{
    if (unit == 0 || state.kind > HR_DRIVE_SHUGART || state.state > HR_DRIVE_UNFIT)
        return FAIL(error, STATUS_BAD_REQUEST, "there is no unit %u, kind %u or state %u", unit,
                    state.kind, state.state);
    library_lock(client->library);
    client->drive_states[unit] = state;
    library_notify_locked(client->library, LIBRARY_EVENT_DRIVES, 0);
    library_unlock(client->library);
    return STATUS_OK;
}

/* The newest connection comes first, and it is the one that counts. */
struct drive_state drive_state_find(struct library *library, const char *client, const char *member,
                                    unsigned unit)
{
    struct drive_state found = {0};
    library_lock(library);
    const struct client *each;
    LIST_FOREACH (each, &library->clients, link) {
        if (found.kind == HR_DRIVE_ANY && strcmp(each->name, client) == 0 &&
            (!member || member_is(each->member, member)))
            found = each->drive_states[unit];
    }
    library_unlock(library);
    return found;
}

static enum status require_tracks_fit(const struct disk *disk, const char *name,
                                      struct error *error)
{
    for (unsigned n = 0; n < disk->cylinders * disk->heads; n++) {
        unsigned cylinder = n / disk->heads, head = n % disk->heads;
        const struct track *track = disk_track(disk, cylinder, head);
        if (track->count > 0 && cylinder > SHUGART_LAST_CYLINDER)
            return FAIL(error, STATUS_BAD_IMAGE, UNFIT "it uses cylinder %u, and the last is %d",
                        name, cylinder, SHUGART_LAST_CYLINDER);
        if (!mfm_fits(track->sectors, track->count))
            return FAIL(error, STATUS_BAD_IMAGE,
                        UNFIT "cylinder %u, side %u holds more than a track at 300 rpm can", name,
                        cylinder, head);
    }
    return STATUS_OK;
}

enum status drive_state_require_fit(struct library *library, const char *client, const char *member,
                                    unsigned unit, uint64_t disk, struct error *error)
{
    if (drive_state_find(library, client, member, unit).kind != HR_DRIVE_SHUGART)
        return STATUS_OK;
    struct disk_info info;
    enum status status = library_info(library, disk, &info, error);
    if (status != STATUS_OK)
        return status;
    if (info.system == HR_LASER)
        return FAIL(error, STATUS_BAD_IMAGE, UNFIT "a Laser's tracks are neither FM nor MFM",
                    info.name);
    struct version version;
    status = library_read(library, disk, 0, &version, error);
    if (status != STATUS_OK)
        return status;
    status = require_tracks_fit(&version.disk, info.name, error);
    disk_free(&version.disk);
    return status;
}
