/*
 * The host files that hold a Laser program. The type is F0 for BASIC, or F1.
 *
 *     .vz    magic (4), name (17, ended by a zero), type, load address, the program
 *     .cvz   the bytes on a cassette: a leader of 80s, five FEs, type, name, a zero, load address,
 *            end address, the program, and the 16-bit sum of those three
 */
#include "laser_dos.h"
#include "names.h"

enum {
    MAGIC_SIZE = 4,
    NAME_FIELD_SIZE = 17,
    TYPE_BASIC = 0xF0,
    TYPE_BINARY = 0xF1,
    TAPE_LEADER = 0x80,
    TAPE_SHORTEST_LEADER = 8,
};

/* The first is the one that is written. */
static const uint8_t magics[][MAGIC_SIZE] = {
    {'V', 'Z', 'F', '0'}, {'V', 'Z', 'F', 'O'}, {' ', ' ', 0, 0}};
static const char tape_sync[] = "\xFE\xFE\xFE\xFE\xFE";

static bool is_magic(struct hr_span bytes)
{
    for (size_t i = 0; i < HR_COUNT(magics); i++)
        if (hr_span_equal(bytes, hr_span_of(magics[i], MAGIC_SIZE)))
            return true;
    return false;
}

static void read_type(struct hr_reader *reader, struct laser_program *program)
{
    uint8_t type = hr_get_u8(reader);
    program->basic = type == TYPE_BASIC;
    if (type != TYPE_BASIC && type != TYPE_BINARY)
        program->damage = "its type is neither F0 nor F1";
}

static bool read_vz(const struct dos_edit *edit, struct laser_program *program)
{
    struct hr_reader reader = hr_reader_at(edit->content, 0);
    bool has_magic = is_magic(hr_get_span(&reader, MAGIC_SIZE));
    *program = (struct laser_program){.kind = ".vz"};
    program->name = laser_before_zero(hr_get_span(&reader, NAME_FIELD_SIZE));
    read_type(&reader, program);
    program->start = hr_get_u16(&reader);
    if (reader.failed)
        program->damage = "its header is cut short";
    program->body = hr_get_rest(&reader);
    /* Some tools write magics of their own, so the extension and the type will do as well. */
    return has_magic || (!program->damage && host_extension_is(edit->host_name, "vz"));
}

/* Goes past any silence, the leader and the sync bytes. False if they are not there. */
static bool skip_leader(struct hr_reader *reader)
{
    while (hr_left(reader) && hr_u8_at(reader->bytes, reader->at) == 0)
        hr_skip(reader, 1);
    size_t length = 0;
    while (hr_u8_at(reader->bytes, reader->at + length) == TAPE_LEADER)
        length++;
    hr_skip(reader, length);
    return length >= TAPE_SHORTEST_LEADER &&
           hr_span_equal(hr_get_span(reader, sizeof tape_sync - 1), hr_span_of_text(tape_sync));
}

static uint16_t sum_of(struct hr_span bytes)
{
    unsigned sum = 0;
    for (size_t i = 0; i < bytes.size; i++)
        sum += hr_u8_at(bytes, i);
    return (uint16_t)sum;
}

static bool read_cassette(struct hr_span content, struct laser_program *program)
{
    struct hr_reader reader = hr_reader_at(content, 0);
    if (!skip_leader(&reader))
        return false;
    *program = (struct laser_program){.kind = ".cvz"};
    read_type(&reader, program);
    struct hr_reader ahead = reader;
    program->name = laser_before_zero(hr_get_rest(&ahead));
    hr_skip(&reader, program->name.size + 1);

    size_t first = reader.at;
    program->start = hr_get_u16(&reader);
    program->body = hr_get_span(&reader, (uint16_t)(hr_get_u16(&reader) - program->start));
    uint16_t sum = sum_of(hr_span_at(content, first, reader.at - first));
    bool sound = hr_get_u16(&reader) == sum;
    if (!program->damage && (reader.failed || !sound))
        program->damage = reader.failed ? "it is cut short" : "its checksum is wrong";
    program->more = skip_leader(&reader);
    return true;
}

bool laser_program_read(const struct dos_edit *edit, struct laser_program *program)
{
    return edit->form == FORM_HOST &&
           (read_cassette(edit->content, program) || read_vz(edit, program));
}

const char *laser_recognise(const struct dos_edit *edit)
{
    struct laser_program program;
    bool found = laser_program_read(edit, &program);
    return found && !program.damage && program.body.size <= LASER_MEMORY ? program.kind : NULL;
}

void laser_program_write(struct hr_writer *out, const struct laser_program *program)
{
    size_t length = program->name.size < NAME_FIELD_SIZE ? program->name.size : NAME_FIELD_SIZE - 1;
    hr_put_span(out, hr_span_of(magics[0], MAGIC_SIZE));
    hr_put_span(out, hr_span_at(program->name, 0, length));
    hr_put_fill(out, 0, NAME_FIELD_SIZE - length);
    hr_put_u8(out, program->basic ? TYPE_BASIC : TYPE_BINARY);
    hr_put_u16(out, (uint16_t)program->start);
    hr_put_span(out, program->body);
}
