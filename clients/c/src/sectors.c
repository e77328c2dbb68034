/* The calls that read and change a disk, as requests. */
#include <stdlib.h>

#include "disks.h"
#include "flush.h"
#include "request.h"

enum {
    ADDRESS_SIZE = 5
};

static void put_address(struct hr_writer *writer, struct hubring_address at)
{
    hr_put_address(writer, (struct hr_address){at.by, at.cylinder, at.head, at.n});
}

static struct hubring_id public_id(struct hr_id id)
{
    return (struct hubring_id){id.c, id.h, id.r, id.size, id.flags, id.mark};
}

static struct hr_id wire_id(struct hubring_id id)
{
    return (struct hr_id){id.c, id.h, id.r, id.size, id.flags, id.mark};
}

static struct hubring_sector get_sector(struct hr_reader *reader)
{
    struct hr_sector sector = hr_get_sector(reader);
    size_t size = sector.data ? hr_data_size(sector.id) : 0;
    return (struct hubring_sector){public_id(sector.id), sector.data, size};
}

static int check_byte(struct hubring_disk *disk, const char *what, size_t value)
{
    if (value <= UINT8_MAX)
        return HUBRING_OK;
    return client_fail(disk->client, HUBRING_BAD_REQUEST, "the %s is %zu, and can be %d at most",
                       what, value, UINT8_MAX);
}

static int check_track(struct hubring_disk *disk, unsigned cylinder, unsigned head)
{
    int status = check_byte(disk, "cylinder", cylinder);
    return status ? status : check_byte(disk, "head", head);
}

static int check_size(struct hubring_disk *disk, size_t size, size_t limit)
{
    if (size <= limit)
        return HUBRING_OK;
    return client_fail(disk->client, HUBRING_TOO_LARGE, "%zu bytes are more than the limit of %zu",
                       size, limit);
}

static int call_at(struct hubring_disk *disk, uint8_t op, struct hubring_address address,
                   struct incoming *reply)
{
    uint8_t bytes[ADDRESS_SIZE];
    struct hr_writer payload = hr_writer_at(bytes, sizeof bytes, 0);
    put_address(&payload, address);
    return disk_call(disk, op, hr_written(&payload), reply);
}

int hubring_idam(struct hubring_disk *disk, struct hubring_address address, struct hubring_id *id,
                 unsigned *position, unsigned *count)
{
    struct incoming reply;
    int status = call_at(disk, HR_IDAM, address, &reply);
    if (status)
        return status;
    uint8_t its_position = hr_get_u8(&reply.payload);
    uint8_t its_count = hr_get_u8(&reply.payload);
    *id = public_id(hr_get_id(&reply.payload));
    if (position)
        *position = its_position;
    if (count)
        *count = its_count;
    return client_check_reply(disk->client, &reply);
}

int hubring_read(struct hubring_disk *disk, struct hubring_address address,
                 struct hubring_sector *sector)
{
    struct incoming reply;
    int status = call_at(disk, HR_READ, address, &reply);
    if (status && status != HUBRING_CHECKSUM)
        return status;
    *sector = get_sector(&reply.payload);
    return reply.payload.failed ? client_check_reply(disk->client, &reply) : status;
}

int hubring_read_track(struct hubring_disk *disk, unsigned cylinder, unsigned head,
                       const struct hubring_sector **sectors, size_t *count)
{
    const uint8_t track[] = {(uint8_t)cylinder, (uint8_t)head};
    struct incoming reply;
    int status = check_track(disk, cylinder, head);
    if (!status)
        status = disk_call(disk, HR_READ_TRACK, hr_span_of(track, sizeof track), &reply);
    if (status)
        return status;
    *sectors = disk->client->track;
    *count = hr_get_u8(&reply.payload);
    for (size_t i = 0; i < *count; i++)
        disk->client->track[i] = get_sector(&reply.payload);
    return client_check_reply(disk->client, &reply);
}

int hubring_get_image(struct hubring_disk *disk, const char *container, const uint8_t **image,
                      size_t *size)
{
    struct incoming reply;
    int status = disk_call_with_str(disk, HR_GET_IMAGE, "container's name", container, &reply);
    if (status)
        return status;
    uint64_t revision = hr_get_u64(&reply.payload);
    struct hr_span file = hr_get_rest(&reply.payload);
    *image = file.data;
    *size = file.size;
    if (!reply.payload.failed)
        disk->seen.info.revision = revision;
    return client_check_reply(disk->client, &reply);
}

int hubring_write(struct hubring_disk *disk, struct hubring_address address, unsigned mark,
                  const void *data, size_t size)
{
    int status = check_byte(disk, "mark", mark);
    if (!status)
        status = check_size(disk, size, hr_data_size((struct hr_id){.size = HR_MAX_SIZE_CODE}));
    if (status)
        return status;
    struct hr_writer payload = {.resize = realloc};
    put_address(&payload, address);
    hr_put_u8(&payload, (uint8_t)mark);
    hr_put_span(&payload, hr_span_of(data, size));
    return disk_change(disk, HR_WRITE, payload);
}

static int check_sectors(struct hubring_disk *disk, const struct hubring_sector *sectors,
                         size_t count)
{
    int status = check_byte(disk, "count of sectors", count);
    for (size_t i = 0; !status && i < count; i++) {
        size_t size = hr_data_size(wire_id(sectors[i].id));
        if (sectors[i].size != size)
            status = client_fail(disk->client, HUBRING_BAD_REQUEST,
                                 "sector %u has %zu bytes, where its ID calls for %zu",
                                 sectors[i].id.r, sectors[i].size, size);
    }
    return status;
}

int hubring_format(struct hubring_disk *disk, unsigned cylinder, unsigned head,
                   const struct hubring_sector *sectors, size_t count)
{
    int status = check_track(disk, cylinder, head);
    if (!status)
        status = check_sectors(disk, sectors, count);
    if (status)
        return status;
    struct hr_writer payload = {.resize = realloc};
    hr_put_u8(&payload, (uint8_t)cylinder);
    hr_put_u8(&payload, (uint8_t)head);
    hr_put_u8(&payload, (uint8_t)count);
    for (size_t i = 0; i < count; i++)
        hr_put_sector(&payload, &(struct hr_sector){wire_id(sectors[i].id), sectors[i].data});
    return disk_change(disk, HR_FORMAT, payload);
}

int hubring_put_image(struct hubring_disk *disk, const void *image, size_t size)
{
    int status = check_size(disk, size, HR_MAX_PAYLOAD);
    if (status)
        return status;
    struct hr_writer payload = {.resize = realloc};
    hr_put_span(&payload, hr_span_of(image, size));
    return disk_change(disk, HR_PUT_IMAGE, payload);
}
