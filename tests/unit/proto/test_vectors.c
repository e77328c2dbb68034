/* Holds the wire records to proto/vectors.txt, whose format is described at its top. */
#include "testing.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "wire.h"

enum {
    HEX = 16,
    DECIMAL = 10,
    FIELDS_SIZE = 1024
};

#define TEXT(span) (int)(span).size, (const char *)(span).data

/* One record on its way from `in` to `out`, and its fields as the vectors spell them. */
struct trip {
    struct hr_reader in;
    struct hr_writer *out;
    const char *label; /* of a record that is one bare value */
    char fields[FIELDS_SIZE];
};

__attribute__((format(printf, 2, 3))) static void spell(struct trip *trip, const char *format, ...)
{
    size_t used = strlen(trip->fields);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(trip->fields + used, sizeof trip->fields - used, format, arguments);
    va_end(arguments);
}

#define NUMBER_TRIP(type, bits)                                   \
    static void type##_trip(struct trip *trip)                    \
    {                                                             \
        uint##bits##_t value = hr_get_##type(&trip->in);          \
        hr_put_##type(trip->out, value);                          \
        spell(trip, "%s=%" PRIu64, trip->label, (uint64_t)value); \
    }
NUMBER_TRIP(u8, 8)
NUMBER_TRIP(u16, 16)
NUMBER_TRIP(u32, 32)
NUMBER_TRIP(u64, 64)

static void str_trip(struct trip *trip)
{
    struct hr_span text = hr_get_str(&trip->in);
    hr_put_str(trip->out, text);
    spell(trip, "%s=\"%.*s\"", trip->label, TEXT(text));
}

static void rest_trip(struct trip *trip)
{
    struct hr_span rest = hr_get_rest(&trip->in);
    hr_put_span(trip->out, rest);
    spell(trip, "data=%zu", rest.size);
}

/* The length is left for hr_end_frame to work out. */
static void header_trip(struct trip *trip)
{
    struct hr_header header = hr_get_header(&trip->in);
    spell(trip, "length=%" PRIu32 " op=%u status=%u handle=%u tag=%" PRIu32, header.length,
          header.op, header.status, header.handle, header.tag);
    header.length = 0;
    hr_begin_frame(trip->out, header);
}

static void address_trip(struct trip *trip)
{
    struct hr_address address = hr_get_address(&trip->in);
    hr_put_address(trip->out, address);
    spell(trip, "by=%u cylinder=%u head=%u n=%u", address.by, address.cylinder, address.head,
          address.n);
}

static void spell_id(struct trip *trip, struct hr_id id)
{
    spell(trip, "c=%u h=%u r=%u size=%u flags=%u mark=%u", id.c, id.h, id.r, id.size, id.flags,
          id.mark);
}

static void id_trip(struct trip *trip)
{
    struct hr_id id = hr_get_id(&trip->in);
    hr_put_id(trip->out, id);
    spell_id(trip, id);
}

static void sector_trip(struct trip *trip)
{
    struct hr_sector sector = hr_get_sector(&trip->in);
    if (trip->in.failed)
        return;
    hr_put_sector(trip->out, &sector);
    spell_id(trip, sector.id);
    spell(trip, " data=%zu", hr_sector_data(&sector).size);
}

static void info_trip(struct trip *trip)
{
    struct hr_info info = hr_get_info(&trip->in);
    if (trip->in.failed)
        return;
    hr_put_info(trip->out, &info);
    spell(trip, "revision=%" PRIu64 " disk=%" PRIu64 " system=%u flags=%u cylinders=%u heads=%u",
          info.revision, info.disk, info.system, info.flags, info.cylinders, info.heads);
    spell(trip, " name=\"%.*s\" container=\"%.*s\"", TEXT(info.name), TEXT(info.container));
}

static void hello_trip(struct trip *trip)
{
    struct hr_hello hello = hr_get_hello(&trip->in);
    if (trip->in.failed)
        return;
    hr_put_hello(trip->out, &hello);
    spell(trip, "version=%u instance=%" PRIu64 " client=\"%.*s\" token=\"%.*s\"", hello.version,
          hello.instance, TEXT(hello.client), TEXT(hello.token));
}

static void open_trip(struct trip *trip)
{
    struct hr_open open = hr_get_open(&trip->in);
    hr_put_open(trip->out, &open);
    spell(trip, "mode=%u unit=%u revision=%" PRIu64 " disk=%" PRIu64 " name=\"%.*s\"", open.mode,
          open.unit, open.revision, open.disk, TEXT(open.name));
    if (open.epoch)
        spell(trip, " epoch=%" PRIu64, open.epoch);
    if (open.mode == HR_MODE_RESCUE)
        spell(trip, " system=%u cylinders=%u heads=%u", open.system, open.cylinders, open.heads);
}

static void event_trip(struct trip *trip)
{
    struct hr_event event = hr_get_event(&trip->in);
    hr_put_event(trip->out, event);
    spell(trip, "kind=%u unit=%u flags=%u revision=%" PRIu64, event.kind, event.unit, event.flags,
          event.revision);
}

static void travel(const char *record, struct trip *trip)
{
    static const struct {
        const char *name;
        void (*run)(struct trip *trip);
    } records[] = {
        {"u8", u8_trip},         {"u16", u16_trip},         {"u32", u32_trip},
        {"u64", u64_trip},       {"str", str_trip},         {"rest", rest_trip},
        {"header", header_trip}, {"address", address_trip}, {"id", id_trip},
        {"sector", sector_trip}, {"info", info_trip},       {"hello", hello_trip},
        {"open", open_trip},     {"event", event_trip},
    };
    for (size_t i = 0; i < HR_COUNT(records); i++) {
        if (strcmp(records[i].name, record) == 0) {
            records[i].run(trip);
            return;
        }
    }
    fail_msg("no record is called %s", record);
}

static void put_hex(struct hr_writer *bytes, char *hex)
{
    while (*(hex += strspn(hex, " "))) {
        const char digits[] = {hex[0], hex[1], '\0'};
        hex += 2;
        size_t count = *hex == '*' ? strtoul(hex + 1, &hex, DECIMAL) : 1;
        hr_put_fill(bytes, (uint8_t)strtoul(digits, NULL, HEX), count);
    }
}

/* Adds the line's bytes to `expected`, and what its record encodes to again to `frame`. */
static void check_line(char *line, bool malformed, struct hr_writer *expected,
                       struct hr_writer *frame)
{
    char *bar = strstr(line, " | ");
    assert_non_null(bar);
    *bar = '\0';
    size_t start = expected->size;
    put_hex(expected, bar + strlen(" | "));

    const char *record = strsep(&line, " ");
    const char *fields = line ? line : "";
    char label[FIELDS_SIZE];
    snprintf(label, sizeof label, "%.*s", (int)strcspn(fields, "="), fields);
    struct trip trip = {hr_reader_at(hr_written(expected), start), frame, label, ""};
    travel(record, &trip);
    assert_int_equal(hr_finished(&trip.in), !malformed);
    if (!malformed)
        assert_string_equal(trip.fields, fields);
}

static void check_op(const char *name, struct hr_span frame)
{
#define OP(name)         \
    {                    \
#name, HR_##name \
    }
    static const struct {
        const char *name;
        enum hr_op op;
    } ops[] = {OP(HELLO),     OP(PING),      OP(LIST),        OP(OPEN),  OP(CLOSE),      OP(KEEP),
               OP(CHALLENGE), OP(IDAM),      OP(READ),        OP(WRITE), OP(READ_TRACK), OP(FORMAT),
               OP(GET_IMAGE), OP(PUT_IMAGE), OP(DRIVE_STATE), OP(EVENT)};
    struct hr_reader reader = hr_reader_at(frame, 0);
    unsigned op = hr_get_header(&reader).op;
    for (size_t i = 0; i < HR_COUNT(ops); i++)
        assert_int_equal(ops[i].op == op, strcmp(ops[i].name, name) == 0);
}

/* Takes the lines of one vector from `text`. */
static void check_vector(char *title, char **text)
{
    bool malformed = strcmp(strsep(&title, " "), "malformed") == 0;
    struct hr_writer expected = buffer_new();
    struct hr_writer frame = buffer_new();
    for (char *line; (line = strsep(text, "\n")) && *line;)
        check_line(line, malformed, &expected, &frame);
    if (!malformed) {
        hr_end_frame(&frame, 0);
        assert_int_equal(frame.size, expected.size);
        assert_memory_equal(frame.data, expected.data, expected.size);
        check_op(title, hr_written(&frame));
    }
    buffer_free(&expected);
    buffer_free(&frame);
}

static void every_vector_decodes_to_its_fields_and_encodes_to_its_bytes(void **state)
{
    (void)state;
    struct hr_writer file = project_file("proto/vectors.txt");
    hr_put_u8(&file, '\0');
    char *text = (char *)file.data;
    unsigned count = 0;
    for (char *line; (line = strsep(&text, "\n"));) {
        if (*line && *line != '#') {
            check_vector(line, &text);
            count++;
        }
    }
    assert_true(count > 0);
    buffer_free(&file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_vector_decodes_to_its_fields_and_encodes_to_its_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
