#include "wire.h"

static const char magic[] = "HUBR";

const char *hr_status_name(unsigned status)
{
    static const char *const names[] = {
#define X(name, number) [number] = #name,
        HR_STATUSES(X)
#undef X
    };
    return status < HR_COUNT(names) ? names[status] : "UNKNOWN";
}

const char *hr_system_name(unsigned system)
{
    static const char *const names[] = {
#define X(constant, name, ...) #name,
        HR_SYSTEMS(X)
#undef X
    };
    return names[system < HR_SYSTEM_COUNT ? system : HR_OTHER];
}

bool hr_is_mark(unsigned mark)
{
    return mark >= HR_MARK_DELETED && mark <= HR_MARK_DATA;
}

size_t hr_data_size(struct hr_id id)
{
    return id.flags & HR_NO_DATA || id.size > HR_MAX_SIZE_CODE ? 0 : (size_t)128 << id.size;
}

struct hr_span hr_sector_data(const struct hr_sector *sector)
{
    return hr_span_of(sector->data, hr_data_size(sector->id));
}

size_t hr_begin_frame(struct hr_writer *writer, struct hr_header header)
{
    size_t start = writer->size;
    uint8_t bytes[HR_HEADER_SIZE];
    struct hr_writer fields = hr_writer_at(bytes, sizeof bytes, 0);
    hr_put_u32(&fields, header.length);
    hr_put_u8(&fields, header.op);
    hr_put_u8(&fields, header.status);
    hr_put_u16(&fields, header.handle);
    hr_put_u32(&fields, header.tag);
    hr_put_span(writer, hr_span_of(bytes, sizeof bytes));
    return start;
}

void hr_end_frame(struct hr_writer *writer, size_t start)
{
    if (writer->failed)
        return;
    struct hr_writer length = hr_writer_at(writer->data, writer->size, start);
    hr_put_u32(&length, (uint32_t)(writer->size - start - HR_HEADER_SIZE));
}

struct hr_header hr_get_header(struct hr_reader *reader)
{
    struct hr_reader fields = hr_reader_at(hr_get_span(reader, HR_HEADER_SIZE), 0);
    struct hr_header header;
    header.length = hr_get_u32(&fields);
    header.op = hr_get_u8(&fields);
    header.status = hr_get_u8(&fields);
    header.handle = hr_get_u16(&fields);
    header.tag = hr_get_u32(&fields);
    return header;
}

void hr_put_str(struct hr_writer *writer, struct hr_span text)
{
    if (text.size > HR_MAX_STR)
        writer->failed = true;
    hr_put_u8(writer, (uint8_t)text.size);
    hr_put_span(writer, text);
}

struct hr_span hr_get_str(struct hr_reader *reader)
{
    return hr_get_span(reader, hr_get_u8(reader));
}

void hr_put_address(struct hr_writer *writer, struct hr_address address)
{
    hr_put_u8(writer, address.by);
    hr_put_u8(writer, address.cylinder);
    hr_put_u8(writer, address.head);
    hr_put_u16(writer, address.n);
}

struct hr_address hr_get_address(struct hr_reader *reader)
{
    struct hr_address address;
    address.by = hr_get_u8(reader);
    address.cylinder = hr_get_u8(reader);
    address.head = hr_get_u8(reader);
    address.n = hr_get_u16(reader);
    return address;
}

void hr_put_id(struct hr_writer *writer, struct hr_id id)
{
    const uint8_t bytes[HR_ID_SIZE] = {id.c, id.h, id.r, id.size, id.flags, id.mark};
    hr_put_span(writer, hr_span_of(bytes, sizeof bytes));
}

struct hr_id hr_get_id(struct hr_reader *reader)
{
    struct hr_id id;
    id.c = hr_get_u8(reader);
    id.h = hr_get_u8(reader);
    id.r = hr_get_u8(reader);
    id.size = hr_get_u8(reader);
    id.flags = hr_get_u8(reader);
    id.mark = hr_get_u8(reader);
    return id;
}

void hr_put_sector(struct hr_writer *writer, const struct hr_sector *sector)
{
    hr_put_id(writer, sector->id);
    hr_put_span(writer, hr_sector_data(sector));
}

struct hr_sector hr_get_sector(struct hr_reader *reader)
{
    struct hr_sector sector = {.id = hr_get_id(reader)};
    if (sector.id.size > HR_MAX_SIZE_CODE && !(sector.id.flags & HR_NO_DATA))
        reader->failed = true;
    sector.data = hr_get_span(reader, hr_data_size(sector.id)).data;
    return sector;
}

void hr_put_info(struct hr_writer *writer, const struct hr_info *info)
{
    hr_put_u64(writer, info->revision);
    hr_put_u64(writer, info->disk);
    hr_put_u8(writer, info->system);
    hr_put_u8(writer, info->flags);
    hr_put_u8(writer, info->cylinders);
    hr_put_u8(writer, info->heads);
    hr_put_str(writer, info->name);
    hr_put_str(writer, info->container);
}

struct hr_info hr_get_info(struct hr_reader *reader)
{
    struct hr_info info;
    info.revision = hr_get_u64(reader);
    info.disk = hr_get_u64(reader);
    info.system = hr_get_u8(reader);
    info.flags = hr_get_u8(reader);
    info.cylinders = hr_get_u8(reader);
    info.heads = hr_get_u8(reader);
    info.name = hr_get_str(reader);
    info.container = hr_get_str(reader);
    return info;
}

void hr_put_hello(struct hr_writer *writer, const struct hr_hello *hello)
{
    hr_put_span(writer, hr_span_of_text(magic));
    hr_put_u16(writer, hello->version);
    hr_put_u64(writer, hello->instance);
    hr_put_str(writer, hello->client);
    hr_put_str(writer, hello->token);
    if (hello->systems)
        hr_put_u16(writer, hello->systems);
}

struct hr_hello hr_get_hello(struct hr_reader *reader)
{
    struct hr_span expected = hr_span_of_text(magic);
    if (!hr_span_equal(hr_get_span(reader, expected.size), expected))
        reader->failed = true;

    struct hr_hello hello;
    hello.version = hr_get_u16(reader);
    hello.instance = hr_get_u64(reader);
    hello.client = hr_get_str(reader);
    hello.token = hr_get_str(reader);
    hello.systems = hr_left(reader) >= sizeof hello.systems ? hr_get_u16(reader) : 0;
    return hello;
}

/* For the fields that a peer of the first release leaves out. */
static uint64_t get_optional_u64(struct hr_reader *reader)
{
    return reader->bytes.size - reader->at >= sizeof(uint64_t) ? hr_get_u64(reader) : 0;
}

void hr_put_welcome(struct hr_writer *writer, const struct hr_welcome *welcome)
{
    hr_put_u16(writer, welcome->version);
    hr_put_u32(writer, welcome->largest_payload);
    hr_put_str(writer, welcome->server);
    hr_put_u64(writer, welcome->identity.library);
    hr_put_u64(writer, welcome->identity.epoch);
}

struct hr_welcome hr_get_welcome(struct hr_reader *reader)
{
    struct hr_welcome welcome;
    welcome.version = hr_get_u16(reader);
    welcome.largest_payload = hr_get_u32(reader);
    welcome.server = hr_get_str(reader);
    welcome.identity.library = get_optional_u64(reader);
    welcome.identity.epoch = get_optional_u64(reader);
    return welcome;
}

void hr_put_open(struct hr_writer *writer, const struct hr_open *open)
{
    hr_put_u8(writer, open->mode);
    hr_put_u8(writer, open->unit);
    hr_put_u64(writer, open->revision);
    hr_put_u64(writer, open->disk);
    hr_put_str(writer, open->name);
    if (open->epoch || open->mode == HR_MODE_RESCUE)
        hr_put_u64(writer, open->epoch);
    if (open->mode == HR_MODE_RESCUE) {
        hr_put_u8(writer, open->system);
        hr_put_u8(writer, open->cylinders);
        hr_put_u8(writer, open->heads);
    }
}

struct hr_open hr_get_open(struct hr_reader *reader)
{
    struct hr_open open = {0};
    open.mode = hr_get_u8(reader);
    open.unit = hr_get_u8(reader);
    open.revision = hr_get_u64(reader);
    open.disk = hr_get_u64(reader);
    open.name = hr_get_str(reader);
    open.epoch = get_optional_u64(reader);
    if (open.mode == HR_MODE_RESCUE) {
        open.system = hr_get_u8(reader);
        open.cylinders = hr_get_u8(reader);
        open.heads = hr_get_u8(reader);
    }
    return open;
}

void hr_put_event(struct hr_writer *writer, struct hr_event event)
{
    hr_put_u8(writer, event.kind);
    hr_put_u8(writer, event.unit);
    hr_put_u8(writer, event.flags);
    hr_put_u64(writer, event.revision);
}

struct hr_event hr_get_event(struct hr_reader *reader)
{
    struct hr_event event;
    event.kind = hr_get_u8(reader);
    event.unit = hr_get_u8(reader);
    event.flags = hr_get_u8(reader);
    event.revision = hr_get_u64(reader);
    return event;
}
