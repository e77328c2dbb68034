#include "staging.h"

#include <string.h>

#include "alloc.h"
#include "fill.h"
#include "system.h"

void disk_state_init(struct disk_state *state, struct version version)
{
    state->version = version;
    dos_scan(version.system, &version.disk, &state->scan);
}

void disk_state_assign(struct disk_state *to, const struct disk_state *from)
{
    disk_free(&to->version.disk);
    to->version = version_copy(&from->version);
    to->scan = from->scan;
}

static struct staged_version staged_of(const struct version *version)
{
    return (struct staged_version){.version = version_copy(version),
                                   .shell.packed.bytes = buffer_new()};
}

void staged_free(struct staged_version *staged)
{
    disk_free(&staged->version.disk);
    buffer_free(&staged->shell.packed.bytes);
}

/* A disk that its container can no longer hold moves to one that can, if there is one. */
static void fit_container(struct version *version)
{
    const struct container *fitting =
        container_for(version->container, &version->disk, version->system);
    if (fitting && fitting != version->container) {
        version->container = fitting;
        memset(version->shell, 0, HASH_SIZE);
    }
}

static enum status check_mark(enum hr_system system, unsigned mark, struct error *error)
{
    if (!hr_is_mark(mark))
        return FAIL(error, STATUS_BAD_REQUEST, "%02X is no data mark: they are F8 to FB", mark);
    if (!system_has(system, HR_HAS_MARKS) && mark != HR_MARK_DATA)
        return FAIL(error, STATUS_BAD_REQUEST, "a %s disk has only the data mark FB",
                    system_at(system)->label);
    return STATUS_OK;
}

enum status disk_view_find(struct disk_view view, struct hr_address address, struct place *place,
                           struct error *error)
{
    if (address.by > HR_BY_LOGICAL)
        return FAIL(error, STATUS_BAD_REQUEST, "an address is by 0, 1 or 2, not %u", address.by);
    if (layout_resolve(view.layout, view.disk, address, place))
        return STATUS_OK;
    if (address.by == HR_BY_LOGICAL)
        return FAIL(error, STATUS_SECTOR_NOT_FOUND, "the disk has no logical sector %u", address.n);
    if (disk_track(view.disk, address.cylinder, address.head)->count == 0)
        return FAIL(error, STATUS_SECTOR_NOT_FOUND, "cylinder %u, head %u is not formatted",
                    address.cylinder, address.head);
    return FAIL(error, STATUS_SECTOR_NOT_FOUND, "cylinder %u, head %u has no sector %u",
                address.cylinder, address.head, address.n);
}

static enum status write_sector(const struct disk_state *from, const struct write_request *request,
                                struct staged_version *staged, struct error *error)
{
    struct version *version = &staged->version;
    struct place place;
    struct disk_view view = {&version->disk, &from->scan.layout};
    enum status status = disk_view_find(view, request->address, &place, error);
    if (status == STATUS_OK && request->mark != HR_MARK_KEEP)
        status = check_mark(version->system, request->mark, error);
    if (status != STATUS_OK)
        return status;

    struct hr_id id = disk_sector(&version->disk, place)->id;
    size_t size = hr_data_size((struct hr_id){.size = id.size});
    if (size == 0 || request->data.size != size)
        return FAIL(error, STATUS_BAD_REQUEST, "the sector holds %zu bytes, and the write has %zu",
                    size, request->data.size);
    disk_write(&version->disk, place, request->mark, request->data.data);
    if (memcmp(&id, &disk_sector(&version->disk, place)->id, sizeof id) != 0)
        fit_container(version);
    staged->keeps_scan = !from->scan.watched[place.cylinder];
    return STATUS_OK;
}

static enum status check_id(enum hr_system system, struct hr_id id, struct error *error)
{
    if (id.flags & ~HR_ID_FLAGS)
        return FAIL(error, STATUS_BAD_REQUEST, "sector %u has the unknown flags %02X", id.r,
                    id.flags & ~HR_ID_FLAGS);
    return id.flags & HR_NO_DATA ? STATUS_OK : check_mark(system, id.mark, error);
}

static enum status format_track(const struct disk_state *from, const struct write_request *request,
                                struct staged_version *staged, struct error *error)
{
    unsigned cylinder = request->address.cylinder, head = request->address.head;
    if (cylinder >= DISK_MAX_CYLINDERS || head >= DISK_MAX_HEADS)
        return FAIL(error, STATUS_BAD_REQUEST, "a disk has at most %d cylinders and %d heads",
                    DISK_MAX_CYLINDERS, DISK_MAX_HEADS);
    for (unsigned i = 0; i < request->count; i++) {
        enum status status = check_id(from->version.system, request->sectors[i].id, error);
        if (status != STATUS_OK)
            return status;
    }
    const struct track *old = disk_track(&from->version.disk, cylinder, head);
    struct disk *disk = &staged->version.disk;
    if (old->count || request->count)
        disk_format(disk, cylinder, head, request->sectors, request->count);
    if (!track_equal(old, disk_track(disk, cylinder, head)))
        fit_container(&staged->version);
    staged->formats_data = track_holds_data(old);
    return STATUS_OK;
}

enum status stage_write(const struct disk_state *from, const struct write_request *request,
                        struct staged_version *staged, struct error *error)
{
    *staged = staged_of(&from->version);
    enum status status =
        (request->sectors ? format_track : write_sector)(from, request, staged, error);
    size_t size = disk_size(&staged->version.disk);
    if (status == STATUS_OK && size > DISK_MAX_SIZE && size > disk_size(&from->version.disk))
        return FAIL(error, STATUS_TOO_LARGE, "a disk may hold at most %d MB", DISK_MAX_SIZE >> 20);
    return status;
}

enum status stage_edits(const struct version *from, const struct dos_edit *edits, size_t count,
                        struct edited_files *files, struct staged_version *staged,
                        struct error *error)
{
    *staged = staged_of(from);
    enum status status =
        dos_edit_files(from->system, &staged->version.disk, edits, count, files, error);
    struct error unused;
    if (status == STATUS_OK &&
        container_holds(from->container, &from->disk, from->system, &unused) == STATUS_OK)
        fit_container(&staged->version);
    return status;
}

enum status stage_blank(const struct version *from, const struct version *blank,
                        struct staged_version *staged, struct error *error)
{
    *staged = staged_of(from);
    if (blank->system != from->system)
        return FAIL(error, STATUS_BAD_REQUEST,
                    "the disk of that name is a %s disk, and cannot become a %s disk: delete it, "
                    "or give another name",
                    system_at(from->system)->label, system_at(blank->system)->label);
    struct version *version = &staged->version;
    disk_free(&version->disk);
    version->disk = disk_copy(&blank->disk);
    version->container = blank->container ? blank->container : from->container;
    memset(version->shell, 0, HASH_SIZE);
    fit_container(version);
    return STATUS_OK;
}

static bool exports_as(struct library *library, const struct version *version,
                       const struct shell *unsaved, struct hr_span file)
{
    struct hr_writer present = buffer_new();
    struct error unused;
    bool same =
        version_export(library, version, unsaved, NULL, false, &present, &unused) == STATUS_OK &&
        hr_span_equal(hr_written(&present), file);
    buffer_free(&present);
    return same;
}

enum status stage_image(struct library *library, const struct version *from,
                        const struct shell *unsaved, struct hr_span file,
                        struct staged_version *staged, struct error *error)
{
    *staged = staged_of(from);
    struct image_hints hints = {
        .has_system = true,
        .system = from->system,
        .previous = &from->disk,
        .previous_container = from->container,
    };
    struct image image;
    enum status status = image_decode(file, &hints, &image, error);
    if (status != STATUS_OK)
        return status;

    struct version *version = &staged->version;
    disk_free(&version->disk);
    version->disk = disk_copy(&image.disk);
    image_carry_over(&version->disk, image.container, &from->disk, from->system);
    image_keep_order(&version->disk, from->container, &from->disk);
    bool same_sectors = disk_equal(&from->disk, &version->disk);
    if (image.container != from->container || image.doubled) {
        if (!same_sectors)
            fit_container(version);
    } else if (!same_sectors || !exports_as(library, from, unsaved, file)) {
        image_put_shell(&image, file, &staged->shell.packed.bytes);
        staged->shell = shell_of(staged->shell.packed.bytes);
        memcpy(version->shell, staged->shell.hash, HASH_SIZE);
    }
    disk_free(&image.disk);
    return STATUS_OK;
}

void staged_apply(struct staged_version *staged, struct disk_state *state)
{
    disk_free(&state->version.disk);
    state->version = staged->version;
    staged->version.disk = (struct disk){0};
    if (!staged->keeps_scan)
        disk_state_init(state, state->version);
}
