/* Names and contents, between the host and a Genie. */
#include <ctype.h>
#include <string.h>

#include "alloc.h"
#include "basic_files.h"
#include "charsets.h"
#include "genie.h"
#include "names.h"
#include "text.h"

enum {
    BASIC_MAGIC = 0xFF,
    BASIC_START = 0x6A46, /* under G-DOS and NEWDOS/80; LOAD links the lines anew */
};

/* Editors end their files with one of these, or fill the last sector with them. */
static struct hr_span without_end_marks(struct hr_span text)
{
    while (text.size &&
           (hr_u8_at(text, text.size - 1) == 0 || hr_u8_at(text, text.size - 1) == CONTROL_Z))
        text.size--;
    return text;
}

/* Empty if the file is no tokenised program. */
static struct hr_span basic_in(struct hr_span raw)
{
    return hr_span_at(raw, 1, hr_u8_at(raw, 0) == BASIC_MAGIC ? raw.size - 1 : 0);
}

enum status genie_to_text(struct file_export *out)
{
    if (genie_program_size(out->raw))
        return FAIL(out->error, STATUS_UNSUPPORTED, "%s is machine code, not text or BASIC",
                    out->file->name);
    if (hr_u8_at(out->raw, 0) == BASIC_MAGIC)
        return export_microsoft_basic(out, BASIC_GENIE, basic_in(out->raw));
    struct hr_span text = without_end_marks(out->raw);
    out->charset = genie_charset_of(text);
    plain_text_to_host(out->content, text, out->charset);
    return STATUS_OK;
}

/* A Genie's own text has lone carriage returns, and is in no Unicode encoding. */
static bool is_host_text(struct hr_span file)
{
    size_t returns = 0, feeds = 0;
    for (size_t i = 0; i < file.size; i++) {
        returns += hr_u8_at(file, i) == '\r';
        feeds += hr_u8_at(file, i) == '\n';
    }
    return (is_unicode_text(file) || (feeds && feeds >= returns)) && is_plain_text(file);
}

enum status genie_from_text(struct hr_span text, struct hr_writer *out, struct error *error)
{
    return plain_text_from_host(out, text, german_charset, error);
}

/* The load format has no magic. So without the extension, only a sector's padding may follow it. */
const char *genie_recognise(const struct dos_edit *edit)
{
    size_t size = genie_program_size(edit->content);
    bool fills_file = hr_u8_at(edit->content, 0) != 0 && edit->content.size - size < SECTOR_SIZE &&
                      size >= SECTOR_SIZE;
    return size && (fills_file || host_extension_is(edit->host_name, "cmd")) ? "/CMD" : NULL;
}

static enum status from_listing(const struct file_op *op, struct hr_writer *raw)
{
    struct hr_writer old;
    struct basic_job job = tokenising_begin(op, raw, &old);
    job.replaced = basic_in(hr_written(&old));
    hr_put_u8(raw, BASIC_MAGIC);
    unsigned start = microsoft_basic_start(job.replaced, BASIC_START);
    return tokenising_end(op, &job, &old, microsoft_basic_tokenise(BASIC_GENIE, start, &job));
}

static bool has_lone_return(struct hr_span text)
{
    for (size_t i = 0; i < text.size; i++)
        if (text.data[i] == '\r' && hr_u8_at(text, i + 1) != '\n')
            return true;
    return false;
}

/* The program that wrote the old text may need its line ends and its end mark. */
static enum status from_edited_text(const struct file_op *op, struct hr_writer *raw)
{
    struct hr_writer old = buffer_new(), lines = buffer_new();
    if (op->old.file)
        listing_gather(op->old.listing, op->old.file, &old);
    struct hr_span old_text = without_end_marks(hr_written(&old));
    bool was_text = old_text.size && !memchr(old_text.data, 0, old_text.size);
    bool feeds =
        was_text && memchr(old_text.data, '\r', old_text.size) && !has_lone_return(old_text);
    enum status status = genie_from_text(op->edit->content, &lines, op->error);
    for (size_t i = 0; i < lines.size; i++) {
        hr_put_u8(raw, lines.data[i]);
        if (feeds && lines.data[i] == '\r')
            hr_put_u8(raw, '\n');
    }
    if (was_text && old_text.size < old.size)
        hr_put_u8(raw, old.data[old_text.size]);
    buffer_free(&old);
    buffer_free(&lines);
    return status;
}

enum status genie_from_host(const struct file_op *op, struct hr_writer *raw)
{
    const struct dos_edit *edit = op->edit;
    struct hr_span content = edit->content;
    bool from_host = edit->form == FORM_HOST && is_host_text(content);
    if (is_basic_listing(edit)) {
        if (edit->form == FORM_BASIC || from_host || !has_lone_return(content))
            return from_listing(op, raw);
        op_warn(op,
                "%s is stored as text, since its lines end as when a Genie saves with \",A\": "
                "--basic tokenises it",
                op->name);
    }
    if (edit->form == FORM_TEXT)
        return from_edited_text(op, raw);
    if (from_host)
        return genie_from_text(content, raw, op->error);
    hr_put_span(raw, content);
    return STATUS_OK;
}

/* The capital that a name has for a typed character, or 0 if it can have none. */
static uint8_t name_character(uint32_t code_point)
{
    int byte = code_point > '~' && code_point <= UINT8_MAX
                   ? plain_text_byte(code_point, german_charset)
                   : NO_BYTE;
    if (byte != NO_BYTE)
        code_point = (uint32_t)byte;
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
