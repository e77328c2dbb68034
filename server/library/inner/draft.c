#include "draft.h"

#include <string.h>

#include "alloc.h"

enum {
    SEVERAL_FILES = 2
};

void state_init(struct state *state, struct version version)
{
    state->version = version;
    dos_survey(version.system, &version.disk, &state->survey);
}

void state_assign(struct state *to, const struct state *from)
{
    disk_free(&to->version.disk);
    to->version = version_copy(&from->version);
    to->survey = from->survey;
}

static struct draft draft_of(const struct version *version)
{
    return (struct draft){.version = version_copy(version), .shell.packed.bytes = buffer_new()};
}

void draft_free(struct draft *draft)
{
    disk_free(&draft->version.disk);
    buffer_free(&draft->shell.packed.bytes);
}

/* A disk that its container can no longer hold moves to one that can, if there is one. */
static void find_home(struct version *version)
{
    const struct container *home =
        container_for(version->container, &version->disk, version->system);
    if (home && home != version->container) {
        version->container = home;
        memset(version->shell, 0, HASH_SIZE);
    }
}

static enum status check_mark(enum hr_system system, unsigned mark, struct error *error)
{
    if (!hr_is_mark(mark))
        return FAIL(error, STATUS_BAD_REQUEST, "%02X is no data mark: they are F8 to FB", mark);
    if (system == HR_LASER && mark != HR_MARK_DATA)
        return FAIL(error, STATUS_BAD_REQUEST, "a Laser disk has only the data mark FB");
    return STATUS_OK;
}

enum status sight_find(struct sight sight, struct hr_address address, struct place *place,
                       struct error *error)
{
    if (address.by > HR_BY_LOGICAL)
        return FAIL(error, STATUS_BAD_REQUEST, "an address is by 0, 1 or 2, not %u", address.by);
    if (layout_resolve(sight.layout, sight.disk, address, place))
        return STATUS_OK;
    if (address.by == HR_BY_LOGICAL)
        return FAIL(error, STATUS_SECTOR_NOT_FOUND, "the disk has no logical sector %u", address.n);
    if (disk_track(sight.disk, address.cylinder, address.head)->count == 0)
        return FAIL(error, STATUS_SECTOR_NOT_FOUND, "cylinder %u, head %u is not formatted",
                    address.cylinder, address.head);
    return FAIL(error, STATUS_SECTOR_NOT_FOUND, "cylinder %u, head %u has no sector %u",
                address.cylinder, address.head, address.n);
}

static enum status write_sector(const struct state *from, const struct writing *writing,
                                struct draft *draft, struct error *error)
{
    struct version *version = &draft->version;
    struct place place;
    struct sight sight = {&version->disk, &from->survey.layout};
    enum status status = sight_find(sight, writing->address, &place, error);
    if (status == STATUS_OK && writing->mark != HR_MARK_KEEP)
        status = check_mark(version->system, writing->mark, error);
    if (status != STATUS_OK)
        return status;

    struct hr_id id = disk_sector(&version->disk, place)->id;
    size_t size = hr_data_size((struct hr_id){.size = id.size});
    if (size == 0 || writing->data.size != size)
        return FAIL(error, STATUS_BAD_REQUEST, "the sector holds %zu bytes, and the write has %zu",
                    size, writing->data.size);
    disk_write(&version->disk, place, writing->mark, writing->data.data);
    if (memcmp(&id, &disk_sector(&version->disk, place)->id, sizeof id) != 0)
        find_home(version);
    draft->keeps_survey = !from->survey.watched[place.cylinder];
    return STATUS_OK;
}

static enum status check_id(enum hr_system system, struct hr_id id, struct error *error)
{
    if (id.flags & ~HR_ID_FLAGS)
        return FAIL(error, STATUS_BAD_REQUEST, "sector %u has the unknown flags %02X", id.r,
                    id.flags & ~HR_ID_FLAGS);
    return id.flags & HR_NO_DATA ? STATUS_OK : check_mark(system, id.mark, error);
}

static enum status format_track(const struct state *from, const struct writing *writing,
                                struct draft *draft, struct error *error)
{
    unsigned cylinder = writing->address.cylinder, head = writing->address.head;
    if (cylinder >= DISK_MAX_CYLINDERS || head >= DISK_MAX_HEADS)
        return FAIL(error, STATUS_BAD_REQUEST, "a disk has at most %d cylinders and %d heads",
                    DISK_MAX_CYLINDERS, DISK_MAX_HEADS);
    for (unsigned i = 0; i < writing->count; i++) {
        enum status status = check_id(from->version.system, writing->sectors[i].id, error);
        if (status != STATUS_OK)
            return status;
    }
    const struct track *old = disk_track(&from->version.disk, cylinder, head);
    struct disk *disk = &draft->version.disk;
    if (old->count || writing->count)
        disk_format(disk, cylinder, head, writing->sectors, writing->count);
    if (!track_equal(old, disk_track(disk, cylinder, head)))
        find_home(&draft->version);
    draft->blanks_data = !track_is_blank(old);
    return STATUS_OK;
}

enum status draft_writing(const struct state *from, const struct writing *writing,
                          struct draft *draft, struct error *error)
{
    *draft = draft_of(&from->version);
    enum status status =
        (writing->sectors ? format_track : write_sector)(from, writing, draft, error);
    size_t size = disk_size(&draft->version.disk);
    if (status == STATUS_OK && size > DISK_MAX_SIZE && size > disk_size(&from->version.disk))
        return FAIL(error, STATUS_TOO_LARGE, "a disk may hold at most %d MB", DISK_MAX_SIZE >> 20);
    return status;
}

enum status draft_edit(const struct version *from, const struct dos_edit *edit,
                       char name[DOS_NAME_SIZE], struct draft *draft, struct error *error)
{
    *draft = draft_of(from);
    enum status status = dos_edit(from->system, &draft->version.disk, edit, name, error);
    struct error unused;
    if (status == STATUS_OK &&
        container_holds(from->container, &from->disk, from->system, &unused) == STATUS_OK)
        find_home(&draft->version);
    return status;
}

static bool blanks_data(const struct disk *before, const struct disk *after)
{
    for (unsigned cylinder = 0; cylinder < before->cylinders; cylinder++)
        for (unsigned head = 0; head < before->heads; head++)
            if (!track_is_blank(disk_track(before, cylinder, head)) &&
                track_is_blank(disk_track(after, cylinder, head)))
                return true;
    return false;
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

enum status draft_image(struct library *library, const struct version *from,
                        const struct shell *unsaved, struct hr_span file, struct draft *draft,
                        struct error *error)
{
    *draft = draft_of(from);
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

    struct version *version = &draft->version;
    disk_free(&version->disk);
    version->disk = disk_copy(&image.disk);
    image_carry_over(&version->disk, image.container, &from->disk, from->system);
    draft->blanks_data = blanks_data(&from->disk, &version->disk);
    bool same_sectors = disk_equal(&from->disk, &version->disk);
    if (image.container != from->container) {
        if (!same_sectors)
            find_home(version);
    } else if (!same_sectors || !exports_as(library, from, unsaved, file)) {
        image_put_shell(&image, file, &draft->shell.packed.bytes);
        draft->shell = shell_of(draft->shell.packed.bytes);
        memcpy(version->shell, draft->shell.hash, HASH_SIZE);
    }
    disk_free(&image.disk);
    return STATUS_OK;
}

static bool lists(const struct survey *survey, uint32_t name)
{
    for (unsigned i = 0; i < survey->count; i++)
        if (survey->names[i] == name)
            return true;
    return false;
}

static bool loses_files(const struct survey *before, const struct survey *after)
{
    if (!before->readable || !after->readable)
        return before->readable;
    unsigned vanished = 0;
    for (unsigned i = 0; i < before->count; i++)
        vanished += !lists(after, before->names[i]);
    return vanished >= SEVERAL_FILES;
}

bool draft_apply(struct draft *draft, struct state *state)
{
    disk_free(&state->version.disk);
    state->version = draft->version;
    draft->version.disk = (struct disk){0};
    if (draft->keeps_survey)
        return draft->blanks_data;

    struct survey before = state->survey;
    state_init(state, state->version);
    return draft->blanks_data || loses_files(&before, &state->survey);
}
