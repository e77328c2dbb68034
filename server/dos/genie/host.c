/* Names and contents, between the host and a Genie. */
#include <ctype.h>
#include <string.h>

#include "alloc.h"
#include "basic.h"
#include "genie.h"
#include "names.h"
#include "text.h"

enum {
    BASIC_MAGIC = 0xFF,
    CONTROL_Z = 0x1A,
};

/* German ISO 646. The capitals come first, and are letters in file names too. */
static const struct glyph german[] = {
    {'[', 0xC4}, {'\\', 0xD6}, {']', 0xDC}, {'{', 0xE4}, {'|', 0xF6}, {'}', 0xFC}, {'~', 0xDF}, {0},
};

static bool is_one_of(uint8_t byte, const char *set)
{
    return byte && strchr(set, byte);
}

/* Nothing records a file's character set, but brackets come in pairs and umlauts within words. */
static bool is_german(struct hr_span text)
{
    size_t in_words = 0, elsewhere = 0;
    for (size_t i = 0; i < text.size; i++) {
        uint8_t byte = hr_u8_at(text, i);
        bool before_letter = islower(hr_u8_at(text, i + 1)) || hr_u8_at(text, i + 1) == '~';
        bool after_letter = i && isalpha(hr_u8_at(text, i - 1));
        if (!before_letter && !(byte == '~' && after_letter))
            elsewhere += is_one_of(byte, "[]{|}~");
        else
            in_words += is_one_of(byte, "{|}~");
    }
    return in_words > 2 * elsewhere;
}

enum status genie_to_host(struct file_export *out)
{
    hr_put_span(out->content, out->raw);
    return STATUS_OK;
}

static enum status list_basic(struct file_export *out)
{
    struct hr_span program = hr_span_at(out->raw, 1, out->raw.size - 1);
    struct basic_dialect dialect = {0};
    struct hr_writer trial = buffer_new();
    enum status status = basic_list(&trial, program, &dialect, out->error);
    dialect.charset = is_german(hr_written(&trial)) ? german : NULL;
    buffer_free(&trial);
    return status == STATUS_OK ? basic_list(out->content, program, &dialect, out->error) : status;
}

enum status genie_to_text(struct file_export *out)
{
    if (genie_program_size(out->raw))
        return FAIL(out->error, STATUS_UNSUPPORTED, "%s is machine code, not text or BASIC",
                    out->file->name);
    if (hr_u8_at(out->raw, 0) == BASIC_MAGIC)
        return list_basic(out);

    /* Editors end their files with one of these, or fill the last sector with them. */
    struct hr_span text = out->raw;
    while (text.size &&
           (hr_u8_at(text, text.size - 1) == 0 || hr_u8_at(text, text.size - 1) == CONTROL_Z))
        text.size--;
    plain_text_to_host(out->content, text, is_german(text) ? german : NULL);
    return STATUS_OK;
}

static bool is_utf8_beyond_ascii(struct hr_span file)
{
    size_t characters = 0;
    for (struct hr_reader reader = hr_reader_at(file, 0); hr_left(&reader); characters++)
        if (text_get(&reader) == TEXT_INVALID)
            return false;
    return characters < file.size;
}

/* A Genie's own text has lone carriage returns, and is in no Unicode encoding. */
static bool is_host_text(struct hr_span file)
{
    unsigned mark = hr_u16be_at(file, 0);
    bool unicode = mark == 0xFFFE || mark == 0xFEFF || is_utf8_beyond_ascii(file);
    size_t returns = 0, feeds = 0;
    for (size_t i = 0; i < file.size; i++) {
        returns += hr_u8_at(file, i) == '\r';
        feeds += hr_u8_at(file, i) == '\n';
    }
    return (unicode || (feeds && feeds >= returns)) && is_plain_text(file);
}

enum status genie_from_text(struct hr_span text, struct hr_writer *out, struct error *error)
{
    return plain_text_from_host(out, text, german, error);
}

/* The load format has no magic. So without the extension, only a sector's padding may follow it. */
const char *genie_recognise(const struct dos_edit *edit)
{
    size_t size = genie_program_size(edit->content);
    bool fills_file = hr_u8_at(edit->content, 0) != 0 && edit->content.size - size < SECTOR_SIZE &&
                      size >= SECTOR_SIZE;
    return size && (fills_file || host_extension_is(edit->host_name, "cmd")) ? "/CMD" : NULL;
}

enum status genie_from_host(const struct dos_edit *edit, struct hr_writer *raw, struct error *error)
{
    if (edit->form == FORM_TEXT || (edit->form == FORM_HOST && is_host_text(edit->content)))
        return genie_from_text(edit->content, raw, error);
    hr_put_span(raw, edit->content);
    return STATUS_OK;
}

/* The capital that a name has for a typed character, or 0 if it can have none. */
static uint8_t name_character(uint32_t code_point)
{
    for (const struct glyph *glyph = german; glyph->code_point; glyph++)
        if (glyph->code_point == code_point)
            code_point = glyph->byte;
    if (code_point >= 'a' && code_point <= '~')
        code_point -= 'a' - 'A';
    bool allowed =
        (code_point >= 'A' && code_point <= '^') || (code_point >= '0' && code_point <= '9');
    return allowed ? (uint8_t)code_point : 0;
}

/*
 * Appends up to `size` characters of a name's stem or type, leaving out those that it cannot have.
 * True if none was left out.
 */
static bool put_part(struct hr_writer *name, struct hr_span part, size_t size)
{
    size_t start = name->size, typed = 0;
    for (struct hr_reader reader = hr_reader_at(part, 0); hr_left(&reader); typed++) {
        uint8_t byte = name_character(text_get(&reader));
        size_t used = name->size - start;
        if (byte && used < size && (used || !isdigit(byte)))
            hr_put_u8(name, byte);
    }
    return name->size - start == typed;
}

/* True if nothing was left out. With no stem, the name is empty. */
static bool make_name(char name[DOS_NAME_SIZE], struct hr_span stem, struct hr_span type)
{
    struct hr_writer writer = hr_writer_at(name, DOS_NAME_SIZE - 1, 0);
    bool whole = put_part(&writer, stem, STEM_SIZE);
    size_t stem_size = writer.size;
    hr_put_u8(&writer, '/');
    whole &= put_part(&writer, type, TYPE_SIZE);
    name[stem_size && writer.size > stem_size + 1 ? writer.size : stem_size] = '\0';
    return whole && stem_size;
}

void genie_default_name(const struct dos_edit *edit, char name[DOS_NAME_SIZE])
{
    make_name(name, host_stem(edit->host_name), host_extension(edit->host_name));
}

enum status genie_parse_name(const char *typed, char name[DOS_NAME_SIZE], struct error *error)
{
    size_t stem = strcspn(typed, "/.");
    const char *type = typed[stem] ? typed + stem + 1 : "";
    if (make_name(name, hr_span_of(typed, stem), hr_span_of_text(type)))
        return STATUS_OK;
    return FAIL(error, STATUS_BAD_REQUEST,
                "\"%.40s\" is no G-DOS name: that is up to 8 letters and digits, then perhaps / "
                "and up to 3 more, and each part starts with a letter",
                typed);
}
