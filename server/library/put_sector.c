/* One sector, written by a client that has no handle. */
#include "alloc.h"
#include "change.h"
#include "edit.h"

/* Makes the whole sector, of which the client has given one byte or a part. */
static enum status compose(const struct disk_state *from, const struct sector_put *put,
                           struct hr_writer *whole, struct error *error)
{
    struct disk_view view = {&from->version.disk, &from->scan.layout};
    struct place place;
    enum status status = disk_view_find(view, put->address, &place, error);
    if (status != STATUS_OK)
        return status;
    const struct hr_sector *sector = disk_sector(view.disk, place);
    struct hr_span old = hr_sector_data(sector);
    if (sector->id.flags & HR_NO_DATA)
        return FAIL(error, STATUS_SECTOR_NOT_FOUND,
                    "sector %u of cylinder %u, head %u has no data field", sector->id.r,
                    place.cylinder, place.head);
    if (put->form == SECTOR_FILL) {
        hr_put_fill(whole, put->fill, old.size);
        return STATUS_OK;
    }
    if (sector->id.flags & HR_BAD_DATA)
        return FAIL(error, STATUS_CHECKSUM,
                    "the sector has a bad checksum, which a write would hide; write all of it");

    hr_put_span(whole, old);
    struct hr_writer inside = hr_writer_at(whole->data, whole->size, put->offset);
    hr_put_span(&inside, put->data);
    if (inside.failed)
        return FAIL(error, STATUS_BAD_REQUEST,
                    "that would pass the end of the sector, which has %zu bytes", old.size);
    return STATUS_OK;
}

static enum status stage(const struct disk_state *from, const struct sector_put *put,
                         struct staged_version *staged, struct error *error)
{
    struct write_request request = {put->address, put->mark, .data = put->data};
    if (put->form == SECTOR_WHOLE)
        return stage_write(from, &request, staged, error);
    struct hr_writer whole = buffer_new();
    enum status status = compose(from, put, &whole, error);
    request.data = hr_written(&whole);
    if (status == STATUS_OK)
        status = stage_write(from, &request, staged, error);
    buffer_free(&whole);
    return status;
}

enum status library_put_sector(struct library *library, const struct sector_put *put,
                               struct outcome *outcome, struct error *error)
{
    *outcome = (struct outcome){0};
    struct open_disk *open_disk;
    enum status status = open_disk_acquire(library, put->target.disk, &open_disk, error);
    if (status != STATUS_OK)
        return status;
    uint64_t session = library_identity(library).epoch; /* a number that no writer has */
    struct staged_version staged = {0};
    status = edit_admit_session(open_disk, &put->target, session, error);
    if (status == STATUS_OK)
        status = stage(&open_disk->stable, put, &staged, error);
    struct change_cause cause = {.kind = EPISODE_WRITE,
                                 .client = put->target.actor.client,
                                 .member = put->target.actor.member,
                                 .session = &session};
    status = edit_commit(open_disk, status, &staged, &cause, outcome, error);
    open_disk_release(open_disk);
    return status;
}
