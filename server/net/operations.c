#include "operations.h"

#include "drive_state.h"

/* Every handler reads all its fields, and then asks this. */
static enum status parsed(struct request *request)
{
    if (hr_finished(&request->payload))
        return STATUS_OK;
    return FAIL(&request->error, STATUS_BAD_REQUEST, "op %02X: the payload of %zu bytes is %s",
                request->header.op, request->payload.bytes.size,
                request->payload.failed ? "too short or malformed" : "too long");
}

static enum status require_role(struct request *request, enum role role)
{
    if (request->role >= role)
        return STATUS_OK;
    return FAIL(&request->error, STATUS_DENIED, "this needs the %s role, and the token has %s",
                role_name(role), role_name(request->role));
}

static enum status serve_hello(struct request *request)
{
    return FAIL(&request->error, STATUS_BAD_REQUEST, "this connection has said HELLO already");
}

static enum status serve_list(struct request *request)
{
    unsigned limit = hr_get_u16(&request->payload);
    struct hr_span after = hr_get_str(&request->payload);
    enum status status = parsed(request);
    if (status != STATUS_OK)
        return status;
    return client_list(request->client, after, limit, request->reply, &request->error);
}

static enum status serve_open(struct request *request)
{
    struct hr_open open = hr_get_open(&request->payload);
    enum status status = parsed(request);
    if (status == STATUS_OK && open.mode == HR_MODE_WRITE)
        status = require_role(request, ROLE_WRITE);
    if (status != STATUS_OK)
        return status;
    return client_open(request->client, &open, &request->handle, request->reply, &request->error);
}

static enum status serve_close(struct request *request)
{
    enum status status = parsed(request);
    if (status == STATUS_OK)
        handle_close(request->handle);
    return status;
}

static enum status serve_drive_state(struct request *request)
{
    uint8_t unit = hr_get_u8(&request->payload);
    struct drive_state state = {.kind = hr_get_u8(&request->payload)};
    state.state = hr_get_u8(&request->payload);
    enum status status = parsed(request);
    if (status != STATUS_OK)
        return status;
    return drive_state_set(request->client, unit, state, &request->error);
}

static enum status serve_keep(struct request *request)
{
    struct hr_span name = hr_get_str(&request->payload);
    enum status status = parsed(request);
    if (status != STATUS_OK)
        return status;
    return handle_keep(request->handle, name, request->reply, &request->error);
}

/* On success the caller must unlock the view. */
static enum status lock_view(struct request *request, struct disk_view *view)
{
    enum status status = parsed(request);
    return status == STATUS_OK ? handle_lock_view(request->handle, view, &request->error) : status;
}

/* The same, for the sector at the address in the payload. */
static enum status lock_sector(struct request *request, struct disk_view *view, struct place *place)
{
    struct hr_address address = hr_get_address(&request->payload);
    enum status status = lock_view(request, view);
    if (status != STATUS_OK)
        return status;
    status = disk_view_find(*view, address, place, &request->error);
    if (status != STATUS_OK)
        handle_unlock_view(request->handle);
    return status;
}

static enum status serve_idam(struct request *request)
{
    struct disk_view view;
    struct place place;
    enum status status = lock_sector(request, &view, &place);
    if (status != STATUS_OK)
        return status;
    hr_put_u8(request->reply, place.position);
    hr_put_u8(request->reply, (uint8_t)disk_track(view.disk, place.cylinder, place.head)->count);
    hr_put_id(request->reply, disk_sector(view.disk, place)->id);
    handle_unlock_view(request->handle);
    return STATUS_OK;
}

static enum status serve_read(struct request *request)
{
    struct disk_view view;
    struct place place;
    enum status status = lock_sector(request, &view, &place);
    if (status != STATUS_OK)
        return status;
    const struct hr_sector *sector = disk_sector(view.disk, place);
    struct hr_id id = sector->id;
    hr_put_sector(request->reply, sector);
    handle_unlock_view(request->handle);

    if (id.flags & HR_NO_DATA)
        return FAIL(&request->error, STATUS_SECTOR_NOT_FOUND,
                    "sector %u of cylinder %u, head %u has no data field", id.r, place.cylinder,
                    place.head);
    return id.flags & HR_BAD_DATA ? STATUS_CHECKSUM : STATUS_OK;
}

static enum status serve_read_track(struct request *request)
{
    unsigned cylinder = hr_get_u8(&request->payload);
    unsigned head = hr_get_u8(&request->payload);
    struct disk_view view;
    enum status status = lock_view(request, &view);
    if (status != STATUS_OK)
        return status;
    const struct track *track = disk_track(view.disk, cylinder, head);
    hr_put_u8(request->reply, (uint8_t)track->count);
    for (unsigned i = 0; i < track->count; i++)
        hr_put_sector(request->reply, &track->sectors[i]);
    handle_unlock_view(request->handle);
    return STATUS_OK;
}

static enum status queue_change(struct request *request, const struct write_request *writing)
{
    enum status status = parsed(request);
    if (status != STATUS_OK)
        return status;
    return handle_write(request->handle, writing, &request->revision, &request->error);
}

static enum status serve_write(struct request *request)
{
    struct write_request writing = {.address = hr_get_address(&request->payload)};
    writing.mark = hr_get_u8(&request->payload);
    writing.data = hr_get_rest(&request->payload);
    return queue_change(request, &writing);
}

static enum status serve_format(struct request *request)
{
    struct hr_sector sectors[TRACK_MAX_SECTORS];
    struct write_request writing = {.sectors = sectors};
    writing.address.cylinder = hr_get_u8(&request->payload);
    writing.address.head = hr_get_u8(&request->payload);
    writing.count = hr_get_u8(&request->payload);
    for (unsigned i = 0; i < writing.count; i++)
        sectors[i] = hr_get_sector(&request->payload);
    return queue_change(request, &writing);
}

static enum status serve_get_image(struct request *request)
{
    struct hr_span container = hr_get_str(&request->payload);
    enum status status = parsed(request);
    if (status != STATUS_OK)
        return status;
    return handle_get_image(request->handle, container, request->reply, &request->error);
}

static enum status serve_put_image(struct request *request)
{
    enum status status = handle_put_image(request->handle, hr_get_rest(&request->payload),
                                          &request->revision, &request->error);
    hr_put_u64(request->reply, request->revision);
    return status;
}

/* Changes need only ROLE_READ, which may write to scratch: OPEN guards all other writing. */
static const struct operation operations[] = {
    {HR_READ, RUN_AT_ONCE, serve_read, ROLE_READ, .takes_handle = true},
    {HR_WRITE, RUN_QUEUED, serve_write, ROLE_READ, .takes_handle = true},
    {HR_IDAM, RUN_AT_ONCE, serve_idam, ROLE_READ, .takes_handle = true},
    {HR_READ_TRACK, RUN_AT_ONCE, serve_read_track, ROLE_READ, .takes_handle = true},
    {HR_FORMAT, RUN_QUEUED, serve_format, ROLE_READ, .takes_handle = true},
    {HR_GET_IMAGE, RUN_AS_IMAGE_JOB, serve_get_image, ROLE_READ, true, .replies_large = true},
    {HR_PUT_IMAGE, RUN_AS_IMAGE_JOB, serve_put_image, ROLE_READ, .takes_handle = true},
    {HR_KEEP, RUN_AS_IMAGE_JOB, serve_keep, ROLE_WRITE, .takes_handle = true},
    {HR_CLOSE, RUN_AT_ONCE, serve_close, ROLE_READ, .takes_handle = true},
    {HR_OPEN, RUN_ON_POOL, serve_open, ROLE_READ, .takes_handle = false},
    {HR_LIST, RUN_ON_POOL, serve_list, ROLE_READ, .replies_large = true},
    {HR_DRIVE_STATE, RUN_AT_ONCE, serve_drive_state, ROLE_READ, .takes_handle = false},
    {HR_PING, RUN_AT_ONCE, parsed, ROLE_READ, .takes_handle = false},
    {HR_HELLO, RUN_AT_ONCE, serve_hello, ROLE_READ, .takes_handle = false},
    {HR_CHALLENGE, RUN_AT_ONCE, serve_hello, ROLE_READ, .takes_handle = false},
};

enum status operation_admit(struct request *request, const struct operation **found)
{
    struct hr_header header = request->header;
    const struct operation *operation = operations;
    while (operation->op != header.op)
        if (++operation == operations + HR_COUNT(operations))
            return FAIL(&request->error, STATUS_UNKNOWN_OP, "there is no op %02X", header.op);
    *found = operation;

    if (header.status != HR_OK)
        return FAIL(&request->error, STATUS_BAD_REQUEST, "a request's status must be 0, not %u",
                    header.status);
    if (operation->takes_handle &&
        !(request->handle = client_handle(request->client, header.handle)))
        return FAIL(&request->error, STATUS_BAD_HANDLE, "this connection has no handle %u",
                    header.handle);
    return require_role(request, operation->role);
}
