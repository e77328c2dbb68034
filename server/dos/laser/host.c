/* Laser files, to and from the host. */
#include <ctype.h>
#include <string.h>

#include "basic_files.h"
#include "charsets.h"
#include "laser_dos.h"
#include "names.h"
#include "text.h"

enum {
    LINE_HEADER_SIZE = 4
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

static bool holds_basic(const struct dos_file *file, struct hr_span raw)
{
    return file->type[0] == LASER_BASIC || laser_is_basic(raw, file->start);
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

void laser_default_name(const struct dos_edit *edit, char name[DOS_NAME_SIZE])
{
    static const char signs[] = " !#$%&'()*+,-./:;<=>?@[]^";
    char inner[DOS_NAME_SIZE] = "";
    struct hr_writer writer = hr_writer_at(inner, sizeof inner - 1, 0);
    struct laser_program program;
    if (laser_program_read(edit, &program))
        hr_put_span(&writer, program.name);
    /* Tools that make .vz files often put their own output's path there. */
    bool is_path = host_extension_is(inner, "vz");
    name_fit(name, LASER_NAME_LENGTH, is_path ? host_stem(inner) : hr_span_of_text(inner), signs);
    if (!*name)
        name_fit(name, LASER_NAME_LENGTH, host_stem(edit->host_name), signs);
}

/* Of the file that is being replaced, or 0. */
static uint8_t old_type(const struct file_op *op)
{
    const struct listed_file *old = &op->old;
    return old->file ? hr_u8_at(laser_entry(old->listing->disk, old->file->entry), LASER_AT_TYPE)
                     : 0;
}

static bool is_own_type(uint8_t type)
{
    return type && type != LASER_BASIC && type != LASER_BINARY && type != LASER_DATA;
}

static enum status from_program(const struct file_op *op, const struct laser_program *program,
                                struct laser_file *file)
{
    if (program->damage)
        return FAIL(op->error, STATUS_BAD_REQUEST, "the %s file is damaged: %s", program->kind,
                    program->damage);
    if (program->more)
        op_warn(op, "the cassette holds more than one program, and %s is the first", op->name);
    /* The header tells only BASIC from the rest. */
    uint8_t other = is_own_type(old_type(op)) ? old_type(op) : LASER_BINARY;
    if (!file->type)
        file->type = program->basic ? LASER_BASIC : other;
    if (file->start == DOS_NONE && file->type != LASER_DATA)
        file->start = program->start;
    hr_put_span(&file->body, program->body);
    return STATUS_OK;
}

/* A file with no header gets the old one's type and address, unless the options rule them out. */
static void keep_type_and_address(const struct file_op *op, struct laser_file *file)
{
    if (!op->old.file)
        return;
    bool loads = op->old.file->start != DOS_NONE;
    if (loads ? op->edit->form == FORM_TEXT : file->start != DOS_NONE)
        return;
    if (!file->type)
        file->type = old_type(op);
    if (file->start == DOS_NONE && file->type != LASER_DATA &&
        (file->type != LASER_BASIC || old_type(op) == LASER_BASIC))
        file->start = op->old.file->start;
}

/* Whether it is a D file, or stays a program's own kind of data. */
static bool is_data(const struct file_op *op, const struct laser_file *file)
{
    bool stays = file->type == old_type(op) && is_own_type(file->type);
    return file->start == DOS_NONE && (file->type == LASER_DATA || stays);
}

static enum status from_text(const struct file_op *op, struct laser_file *file)
{
    if (!file->type)
        file->type = LASER_DATA;
    if (!is_data(op, file))
        return FAIL(op->error, STATUS_UNSUPPORTED,
                    "text can only become a D file: put a BASIC program as a .bas or .vz file, "
                    "or with --basic");
    enum status status =
        plain_text_from_host(&file->body, op->edit->content, laser_charset, op->error);
    if (status == STATUS_OK && file->body.size && memchr(file->body.data, 0, file->body.size))
        return FAIL(op->error, STATUS_BAD_REQUEST,
                    "the text holds a NUL, at which a D file would end");
    hr_put_u8(&file->body, 0);
    return status;
}

static enum status from_listing(const struct file_op *op, struct laser_file *file)
{
    if (file->type && file->type != LASER_BASIC)
        return FAIL(op->error, STATUS_BAD_REQUEST, "a BASIC program is of type T");
    struct hr_writer old;
    struct basic_job job = tokenising_begin(op, &file->body, &old);
    if (op->old.file && holds_basic(op->old.file, hr_written(&old))) {
        job.replaced = hr_written(&old);
        if (!file->type)
            file->type = old_type(op);
        if (file->start == DOS_NONE && op->old.file->start >= LASER_FIRST_RAM)
            file->start = op->old.file->start;
    }
    if (!file->type)
        file->type = LASER_BASIC;
    if (file->start == DOS_NONE)
        file->start = LASER_BASIC_START;
    enum status status = microsoft_basic_tokenise(BASIC_LASER, (unsigned)file->start, &job);
    return tokenising_end(op, &job, &old, status);
}

static void from_raw(const struct file_op *op, struct laser_file *file)
{
    if (!file->type) {
        long start = file->start == DOS_NONE ? LASER_BASIC_START : file->start;
        file->type = laser_is_basic(op->edit->content, start) ? LASER_BASIC : LASER_BINARY;
    }
    if (file->start == DOS_NONE && !is_data(op, file))
        file->start = LASER_BASIC_START; /* where free memory begins */
    hr_put_span(&file->body, op->edit->content);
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
    struct laser_program program;
    if (laser_program_read(edit, &program))
        return from_program(op, &program, file);
    if (is_basic_listing(edit) &&
        (edit->form == FORM_BASIC || !file->type || file->type == LASER_BASIC))
        return from_listing(op, file);

    keep_type_and_address(op, file);
    bool maybe_text = file->type == LASER_BASIC
                          ? op->start == DOS_NONE
                          : file->start == DOS_NONE && file->type != LASER_BINARY;
    if (edit->form == FORM_TEXT ||
        (edit->form == FORM_HOST && maybe_text && is_plain_text(edit->content)))
        return from_text(op, file);
    from_raw(op, file);
    return STATUS_OK;
}

struct hr_span laser_before_zero(struct hr_span bytes)
{
    size_t size = 0;
    while (hr_u8_at(bytes, size) != 0)
        size++;
    return hr_span_at(bytes, 0, size);
}

/* Whether giving it as text and putting that back would lose nothing. */
static bool is_only_text(struct hr_span raw)
{
    struct hr_span text = laser_before_zero(raw);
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
    if (holds_basic(file, out->raw)) {
        out->extension = ".bas";
        return export_microsoft_basic(out, BASIC_LASER, out->raw);
    }
    if (file->type[0] == LASER_BINARY)
        return FAIL(out->error, STATUS_UNSUPPORTED, "%s is machine code, and has no text form",
                    file->name);
    if (file->type[0] != LASER_DATA && !is_only_text(out->raw))
        return FAIL(out->error, STATUS_UNSUPPORTED,
                    "%s is in a program's own format, and has no text form", file->name);
    out->extension = ".txt";
    out->charset = laser_charset;
    struct hr_span text = laser_before_zero(out->raw);
    plain_text_to_host(out->content, text, out->charset);
    for (size_t at = text.size; at < out->raw.size && !*out->warning; at++)
        if (hr_u8_at(out->raw, at))
            TEXT_SET(out->warning, "the text leaves out other bytes that follow its end");
    return STATUS_OK;
}

enum status laser_to_host(struct file_export *out)
{
    const struct dos_file *file = out->file;
    if (file->type[0] == LASER_DATA && is_only_text(out->raw))
        return laser_to_text(out);
    out->extension = file->start == DOS_NONE ? ".bin" : ".vz";
    const struct laser_program program = {.name = hr_span_of_text(file->name),
                                          .basic = file->type[0] == LASER_BASIC,
                                          .start = file->start,
                                          .body = out->raw};
    if (file->start == DOS_NONE)
        hr_put_span(out->content, out->raw);
    else
        laser_program_write(out->content, &program);
    return STATUS_OK;
}
