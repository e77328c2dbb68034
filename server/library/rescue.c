#include "rescue.h"

#include <string.h>

enum {
    SPARE_SECTORS = 128 /* a track's numbers from this one up, which no DOS uses */
};

static bool has_shape(const struct disk *disk, const struct hr_open *open)
{
    return disk->cylinders == open->cylinders && disk->heads == open->heads;
}

/* The DOS's format of that shape with the most room, or else its usual one, or else no sectors. */
static struct disk format_like(enum hr_system system, const struct hr_open *open)
{
    struct disk best = {0};
    for (size_t i = 0; dos_geometry_at(system, i); i++) {
        struct disk disk = {0};
        struct error unused;
        dos_format(system, dos_geometry_at(system, i)->name, "RESCUED", &disk, &unused);
        bool roomier = !has_shape(&best, open) || disk_size(&disk) > disk_size(&best);
        bool better = i == 0 || (has_shape(&disk, open) && roomier);
        disk_free(better ? &best : &disk);
        if (better)
            best = disk;
    }
    if (best.cylinders == 0)
        disk_reshape(&best, 1, 1);
    return best;
}

static enum status make_blank(const struct hr_open *open, struct version *version,
                              struct error *error)
{
    enum hr_system system = open->system < HR_SYSTEM_COUNT ? open->system : HR_OTHER;
    *version = (struct version){.system = system, .disk = format_like(system, open)};
    version->container = container_for(NULL, &version->disk, system);
    if (version->container)
        return STATUS_OK;
    disk_free(&version->disk);
    return FAIL(error, STATUS_UNSUPPORTED, "no container can hold a blank for the rescue");
}

enum status rescue_base(struct library *library, struct actor actor, const struct hr_open *open,
                        struct version *version, struct error *error)
{
    enum status status = library_require_epoch(library, open->epoch, error);
    if (status == STATUS_OK)
        status = library_require_right(library, actor, RIGHT_READ, open->disk, error);
    if (status == STATUS_OK)
        status = library_read(library, open->disk, open->revision, version, error);
    if (status == STATUS_NOT_FOUND)
        status = library_read(library, open->disk, 0, version, error);
    bool is_gone = status == STATUS_NO_DISK || status == STATUS_OTHER_LIBRARY;
    return is_gone ? make_blank(open, version, error) : status;
}

/* False if no sector has that many bytes. */
static bool find_size_code(size_t size, uint8_t *code)
{
    for (*code = 0; *code <= HR_MAX_SIZE_CODE; ++*code)
        if (hr_data_size((struct hr_id){.size = *code}) == size)
            return true;
    return false;
}

/* Only an address by ID says what the sector was called. The others get a spare number. */
static struct hr_id id_for(struct hr_address address)
{
    struct hr_id id = {.c = address.cylinder, .h = address.head, .r = (uint8_t)address.n};
    if (address.by != HR_BY_ID)
        id.r = (uint8_t)(SPARE_SECTORS + address.n % SPARE_SECTORS);
    if (address.by == HR_BY_LOGICAL) {
        id.c = (uint8_t)(address.n / SPARE_SECTORS / DISK_MAX_HEADS);
        id.h = address.n / SPARE_SECTORS % DISK_MAX_HEADS;
    }
    return id;
}

/* Formats the track anew, with the write in place of the sector of its number or after the last. */
static enum status add_sector(const struct disk_state *from, const struct write_request *write,
                              struct hr_id id, struct staged_version *staged, struct error *error)
{
    const struct track *track = disk_track(&from->version.disk, id.c, id.h);
    struct hr_sector sectors[TRACK_MAX_SECTORS];
    unsigned at = 0;
    while (at < track->count && track->sectors[at].id.r != id.r)
        at++;
    if (at == TRACK_MAX_SECTORS)
        return FAIL(error, STATUS_TOO_LARGE, "a track holds %d sectors", TRACK_MAX_SECTORS);

    memcpy(sectors, track->sectors, track->count * sizeof *sectors);
    id.flags = track->count ? track->sectors[0].id.flags & HR_DOUBLE_DENSITY : 0;
    id.mark = write->mark == HR_MARK_KEEP ? HR_MARK_DATA : write->mark;
    sectors[at] = (struct hr_sector){id, write->data.data};
    struct write_request format = {
        .address = {.cylinder = id.c, .head = id.h},
        .sectors = sectors,
        .count = track->count + (at == track->count),
    };
    staged_free(staged);
    return stage_write(from, &format, staged, error);
}

enum status rescue_write(const struct disk_state *from, const struct write_request *request,
                         struct staged_version *staged, struct error *error)
{
    enum status status = stage_write(from, request, staged, error);
    struct hr_id id = id_for(request->address);
    if (status == STATUS_OK || request->sectors || request->address.by > HR_BY_LOGICAL ||
        !find_size_code(request->data.size, &id.size))
        return status;
    return add_sector(from, request, id, staged, error);
}
