/*
 * Laser files on the host. A program is a .vz file:
 *
 *     magic (4), name (17, ended by a zero), F0 for BASIC or F1, load address, the program
 */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "basic.h"
#include "laser_dos.h"
#include "names.h"

enum {
    VZ_MAGIC_SIZE = 4,
    VZ_NAME_SIZE = 17,
    VZ_AT_TYPE = VZ_MAGIC_SIZE + VZ_NAME_SIZE,
    VZ_AT_START = VZ_AT_TYPE + 1,
    VZ_HEADER_SIZE = VZ_AT_START + 2,
    VZ_BASIC = 0xF0,
    VZ_BINARY = 0xF1,
    LINE_HEADER_SIZE = 4,
};

/* The first is the one that is written. */
static const uint8_t magics[][VZ_MAGIC_SIZE] = {
    {'V', 'Z', 'F', '0'}, {'V', 'Z', 'F', 'O'}, {' ', ' ', 0, 0}};

#define KEYWORD(token) [(token)-BASIC_FIRST_TOKEN]
static const struct basic_dialect dialect = {
    .keywords = {KEYWORD(0x96) = "COPY", KEYWORD(0x97) = "COLOR", KEYWORD(0x98) = "VERIFY",
                 KEYWORD(0x9C) = "CRUN", KEYWORD(0x9D) = "MODE", KEYWORD(0x9E) = "SOUND",
                 KEYWORD(0xD1) = "^"},
};

bool laser_is_basic(struct hr_span body, long start)
{
    if (start != LASER_BASIC_START || body.size < 2)
        return false;
    /* The first line ends just before where its link points. */
    size_t link = hr_u16_at(body, 0);
    size_t end = LINE_HEADER_SIZE;
    while (hr_u8_at(body, end) != 0)
        end++;
    return link == 0 ? body.size == 2 : end < body.size && link == LASER_BASIC_START + end + 1;
}

enum status laser_parse_type(const char *text, uint8_t *type, struct error *error)
{
    if (strlen(text) != 1 || !isalpha((uint8_t)*text))
        return FAIL(error, STATUS_BAD_REQUEST,
                    "\"%.40s\" is no Laser file type: give T (BASIC), B (binary), D (data) or a "
                    "program's own letter",
                    text);
    *type = (uint8_t)toupper((uint8_t)*text);
    return STATUS_OK;
}

enum status laser_check_load(long start, size_t size, struct error *error)
{
    if (start == DOS_NONE)
        return FAIL(error, STATUS_BAD_REQUEST, "a program needs a load address: give --start");
    if (size >= LASER_MEMORY || (size_t)start + size > LASER_MEMORY)
        return FAIL(error, STATUS_BAD_REQUEST,
                    "%zu bytes loaded at %04lXh would pass the end of the Laser's memory", size,
                    start);
    return STATUS_OK;
}

static bool has_vz_magic(const struct dos_edit *edit)
{
    struct hr_span magic = hr_span_at(edit->content, 0, VZ_MAGIC_SIZE);
    for (size_t i = 0; i < HR_COUNT(magics); i++)
        if (hr_span_equal(magic, hr_span_of(magics[i], VZ_MAGIC_SIZE)))
            return edit->form == FORM_HOST;
    return false;
}

static bool has_vz_extension(const char *path)
{
    struct hr_span extension = host_extension(path);
    return extension.size && strcasecmp((const char *)extension.data, "vz") == 0;
}

static bool has_vz_type(struct hr_span content)
{
    uint8_t type = hr_u8_at(content, VZ_AT_TYPE);
    return content.size >= VZ_HEADER_SIZE && (type == VZ_BASIC || type == VZ_BINARY);
}

/* Some tools write magics of their own, so the extension and the type byte will do as well. */
static bool is_vz(const struct dos_edit *edit)
{
    return has_vz_magic(edit) || (edit->form == FORM_HOST && has_vz_extension(edit->host_name) &&
                                  has_vz_type(edit->content));
}

void laser_default_name(const struct dos_edit *edit, char name[DOS_NAME_SIZE])
{
    static const char signs[] = " !#$%&'()*+,-./:;<=>?@[]^";
    char inner[VZ_NAME_SIZE + 1] = "";
    struct hr_writer writer = hr_writer_at(inner, VZ_NAME_SIZE, 0);
    if (is_vz(edit))
        hr_put_span(&writer, hr_span_at(edit->content, VZ_MAGIC_SIZE, VZ_NAME_SIZE));
    /* Tools that make .vz files often put their own output's path there. */
    struct hr_span text = has_vz_extension(inner) ? host_stem(inner) : hr_span_of_text(inner);
    name_fit(name, LASER_NAME_LENGTH, text, signs);
    if (!*name)
        name_fit(name, LASER_NAME_LENGTH, host_stem(edit->host_name), signs);
}

static enum status from_vz(const struct file_op *op, struct laser_file *file)
{
    struct hr_span content = op->edit->content;
    if (!has_vz_type(content))
        return FAIL(op->error, STATUS_BAD_REQUEST, "the .vz file is damaged: %s",
                    content.size < VZ_HEADER_SIZE ? "its header is cut short"
                                                  : "its type is neither F0 nor F1");
    if (!file->type)
        file->type = hr_u8_at(content, VZ_AT_TYPE) == VZ_BASIC ? LASER_BASIC : LASER_BINARY;
    if (file->start == DOS_NONE && file->type != LASER_DATA)
        file->start = hr_u16_at(content, VZ_AT_START);
    hr_put_span(&file->body, hr_span_at(content, VZ_HEADER_SIZE, content.size - VZ_HEADER_SIZE));
    return STATUS_OK;
}

static enum status from_text(const struct file_op *op, struct laser_file *file)
{
    if ((file->type && file->type != LASER_DATA) || file->start != DOS_NONE)
        return FAIL(op->error, STATUS_UNSUPPORTED,
                    "text can only become a D file: put a BASIC program as a .vz file");
    file->type = LASER_DATA;
    enum status status = plain_text_from_host(&file->body, op->edit->content, NULL, op->error);
    if (status == STATUS_OK && file->body.size && memchr(file->body.data, 0, file->body.size))
        return FAIL(op->error, STATUS_BAD_REQUEST,
                    "the text holds a NUL, at which a D file would end");
    hr_put_u8(&file->body, 0);
    return status;
}

static void from_raw(struct hr_span content, struct laser_file *file)
{
    if (!file->type) {
        long start = file->start == DOS_NONE ? LASER_BASIC_START : file->start;
        file->type = laser_is_basic(content, start) ? LASER_BASIC : LASER_BINARY;
    }
    if (file->type != LASER_DATA && file->start == DOS_NONE)
        file->start = LASER_BASIC_START; /* where free memory begins */
    hr_put_span(&file->body, content);
}

enum status laser_from_host(const struct file_op *op, struct laser_file *file)
{
    const struct dos_edit *edit = op->edit;
    file->start = op->start;
    enum status status =
        edit->type ? laser_parse_type(edit->type, &file->type, op->error) : STATUS_OK;
    if (status != STATUS_OK)
        return status;
    if (file->type == LASER_DATA && file->start != DOS_NONE)
        return FAIL(op->error, STATUS_BAD_REQUEST, "a D file has no load address");
    if (is_vz(edit))
        return from_vz(op, file);

    bool maybe_text = file->start == DOS_NONE && file->type != LASER_BINARY;
    if (edit->form == FORM_TEXT ||
        (edit->form == FORM_HOST && maybe_text && is_plain_text(edit->content)))
        return from_text(op, file);
    from_raw(edit->content, file);
    return STATUS_OK;
}

static struct hr_span before_zero(struct hr_span bytes)
{
    size_t size = 0;
    while (hr_u8_at(bytes, size) != 0)
        size++;
    return hr_span_at(bytes, 0, size);
}

/* Whether giving it as text and putting that back would lose nothing. */
static bool is_only_text(struct hr_span raw)
{
    struct hr_span text = before_zero(raw);
    for (size_t i = 0; i < raw.size; i++) {
        uint8_t byte = hr_u8_at(raw, i);
        if (i < text.size ? byte < ' ' && byte != '\r' && byte != '\t' : byte != 0)
            return false;
    }
    return text.size == 0 || hr_u8_at(text, text.size - 1) == '\r';
}

enum status laser_to_text(struct file_export *out)
{
    const struct dos_file *file = out->file;
    if (file->type[0] == LASER_BASIC || laser_is_basic(out->raw, file->start)) {
        out->extension = ".bas";
        return basic_list(out->content, out->raw, &dialect, out->error);
    }
    if (file->type[0] == LASER_BINARY)
        return FAIL(out->error, STATUS_UNSUPPORTED, "%s is machine code, and has no text form",
                    file->name);
    if (file->type[0] != LASER_DATA && !is_only_text(out->raw))
        return FAIL(out->error, STATUS_UNSUPPORTED,
                    "%s is in a program's own format, and has no text form", file->name);
    out->extension = ".txt";
    plain_text_to_host(out->content, before_zero(out->raw), NULL);
    return STATUS_OK;
}

enum status laser_to_host(struct file_export *out)
{
    const struct dos_file *file = out->file;
    if (file->type[0] == LASER_DATA && is_only_text(out->raw))
        return laser_to_text(out);
    out->extension = file->start == DOS_NONE ? ".bin" : ".vz";
    if (file->start != DOS_NONE) {
        size_t length = strnlen(file->name, VZ_NAME_SIZE - 1);
        hr_put_span(out->content, hr_span_of(magics[0], VZ_MAGIC_SIZE));
        hr_put_span(out->content, hr_span_of(file->name, length));
        hr_put_fill(out->content, 0, VZ_NAME_SIZE - length);
        hr_put_u8(out->content, file->type[0] == LASER_BASIC ? VZ_BASIC : VZ_BINARY);
        hr_put_u16(out->content, (uint16_t)file->start);
    }
    hr_put_span(out->content, out->raw);
    return STATUS_OK;
}
