/*
 * TI files on the host: a header of 128 bytes, then whole sectors. A V9T9 header is the start of
 * the descriptor. A TIFILES header is
 *
 *     07 "TIFILES", sectors, flags, records a sector, end offset, record length, count,
 *     name (10, or zeros), 2 spare bytes, FFFF if the two stamps follow
 */
#include <string.h>

#include "names.h"
#include "plain_text.h"
#include "text.h"
#include "ti99.h"

enum {
    HOST_HEADER_SIZE = 128,
    SPARE_SIZE = 2,
    HAS_STAMPS = 0xFFFF,
};

static const char magic[] = "\aTIFILES";

static bool read_tifiles(struct hr_span content, struct ti_header *header)
{
    struct hr_reader reader = hr_reader_at(content, 0);
    if (!hr_span_equal(hr_get_span(&reader, sizeof magic - 1), hr_span_of_text(magic)))
        return false;
    header->sectors = hr_get_u16be(&reader);
    header->flags = hr_get_u8(&reader);
    header->records_a_sector = hr_get_u8(&reader);
    header->end_offset = hr_get_u8(&reader);
    header->record_length = hr_get_u8(&reader);
    header->count = hr_get_u16(&reader);
    header->name = hr_get_span(&reader, TI_NAME_LENGTH);
    hr_skip(&reader, SPARE_SIZE);
    if (hr_get_u16(&reader) == HAS_STAMPS)
        header->stamps = hr_get_span(&reader, 2 * TI_STAMP_SIZE);
    return true;
}

/* V9T9 has no magic, so the header must make sense, and the file be as long as it says. */
static bool read_v9t9(struct hr_span content, struct ti_header *header)
{
    struct ti_header found = ti_header_get(content);
    if (!ti_is_descriptor(content) || content.size < HOST_HEADER_SIZE + ti_header_size(&found) ||
        content.size > HOST_HEADER_SIZE + (found.sectors + 1U) * TI_SECTOR_SIZE)
        return false;
    *header = found;
    return true;
}

static bool read_header(const struct dos_edit *edit, struct ti_header *header)
{
    return edit->form == FORM_HOST &&
           (read_tifiles(edit->content, header) || read_v9t9(edit->content, header));
}

const char *ti_recognise(const struct dos_edit *edit)
{
    struct ti_header header;
    return read_tifiles(edit->content, &header) ? "TIFILES"
           : read_v9t9(edit->content, &header)  ? "V9T9"
                                                : NULL;
}

/* The parts of TI-Artist's picture PIC are PIC_P and PIC_C on a TI, and PIC.TIAP on a host. */
static void name_from_host(const char *host_name, char name[DOS_NAME_SIZE])
{
    static const char signs[] = "!#$%&'()*+,-;<=>?@[]^_";
    char extension[TI_NAME_LENGTH + 1] = "";
    name_fit(extension, TI_NAME_LENGTH, host_extension(host_name), signs);
    bool artist = strlen(extension) == strlen("TIAP") && strncmp(extension, "TIA", 3) == 0;
    name_fit(name, TI_NAME_LENGTH - (artist ? strlen("_P") : 0), host_stem(host_name), signs);
    size_t length = strlen(name);
    char suffix[] = {'_', extension[3], '\0'};
    if (artist && length && (length < 2 || strcmp(name + length - 2, suffix) != 0))
        text_append(name, DOS_NAME_SIZE, "", "%s", suffix);
}

void ti_default_name(const struct dos_edit *edit, char name[DOS_NAME_SIZE])
{
    struct ti_header header = {0};
    if (read_header(edit, &header) && ti_is_name(header.name))
        ti_name_show(name, DOS_NAME_SIZE, header.name);
    else
        name_from_host(edit->host_name, name);
}

/*
 * XMODEM sends blocks of half a sector, and some senders stop where a program's own size does.
 * Some savers round that size up by a sector more than it needs.
 */
static bool lacks_only_unused_bytes(struct hr_span content, const struct ti_header *header)
{
    if (!(header->flags & TI_PROGRAM) || content.size <= HOST_HEADER_SIZE)
        return false;
    struct hr_span program = hr_span_at(content, HOST_HEADER_SIZE, content.size - HOST_HEADER_SIZE);
    size_t size = ti_program_size(program);
    size_t stated = ti_header_size(header);
    return size > 0 && size <= program.size && program.size + TI_SECTOR_SIZE > stated &&
           size + 2 * TI_SECTOR_SIZE > stated;
}

static enum status from_headed(const struct file_op *op, struct ti_file *file)
{
    struct hr_span content = op->edit->content;
    size_t needed = HOST_HEADER_SIZE + ti_header_size(&file->header);
    if (op->edit->type)
        return FAIL(op->error, STATUS_BAD_REQUEST,
                    "a TIFILES or V9T9 file carries its own type: leave out --type");
    if (content.size < needed && lacks_only_unused_bytes(content, &file->header))
        op_warn(op,
                "the TIFILES file lacks the last %zu bytes of %s, which the program does not use: "
                "they are zeros now",
                needed - content.size, op->name);
    else if (content.size < needed)
        return FAIL(op->error, STATUS_BAD_REQUEST,
                    "the TIFILES file is cut short: it has %zu of its %zu bytes", content.size,
                    needed);
    /* Some tools leave out the unused end of the last sector, and XMODEM adds padding. */
    size_t whole = (size_t)file->header.sectors * TI_SECTOR_SIZE;
    size_t present = content.size - HOST_HEADER_SIZE;
    hr_put_span(&file->data,
                hr_span_at(content, HOST_HEADER_SIZE, present < whole ? present : whole));
    if (file->header.flags & TI_VARIABLE && file->data.size < whole)
        hr_put_u8(&file->data, TI_END_OF_SECTOR);
    hr_put_fill(&file->data, 0, whole - file->data.size);
    file->header.flags &= TI_KNOWN_FLAGS;
    return STATUS_OK;
}

static bool has_line_end(struct hr_span content)
{
    return content.size &&
           (memchr(content.data, '\n', content.size) || memchr(content.data, '\r', content.size));
}

static bool is_display(const struct ti_header *header)
{
    return !(header->flags & (TI_PROGRAM | TI_INTERNAL));
}

/* The type that is asked for, else that of the file being replaced, else by the content. */
static enum status choose_type(const struct file_op *op, bool text, struct ti_header *header)
{
    const struct dos_edit *edit = op->edit;
    if (edit->type)
        return ti_parse_type(edit->type, header, op->error);
    struct ti_header old = op->old.file ? ti_header_of(op->old) : (struct ti_header){0};
    bool usable = old.flags & TI_PROGRAM || old.record_length;
    if (usable && (edit->form != FORM_TEXT || is_display(&old))) {
        header->flags = old.flags & TI_KNOWN_FLAGS;
        header->record_length = old.record_length;
        header->records_a_sector = old.records_a_sector;
        return STATUS_OK;
    }
    bool object = edit->form == FORM_HOST && ti_is_object_code(edit->content);
    return ti_parse_type(object ? "DIS/FIX 80"
                         : text ? "DIS/VAR 80"
                                : "PROGRAM",
                         header, op->error);
}

static enum status from_plain(const struct file_op *op, struct ti_file *file)
{
    const struct dos_edit *edit = op->edit;
    struct error *error = op->error;
    bool text =
        edit->form == FORM_TEXT || (edit->form == FORM_HOST && is_plain_text(edit->content));
    enum status status = choose_type(op, text, &file->header);
    if (status != STATUS_OK)
        return status;
    bool display = is_display(&file->header);
    bool fixed = !(file->header.flags & (TI_PROGRAM | TI_VARIABLE));
    if (edit->form == FORM_TEXT && !display)
        return FAIL(error, STATUS_UNSUPPORTED, "text can only become a DIS/VAR or DIS/FIX file");
    /* Object code is printable, but is fixed records with no line ends. */
    if (text && display && (!fixed || edit->form == FORM_TEXT || has_line_end(edit->content)))
        return ti_from_lines(edit->content, file, error);
    if (!fixed || edit->form == FORM_RAW)
        return ti_from_raw(edit->content, file, error);
    ti_from_records(edit->content, file);
    return STATUS_OK;
}

enum status ti_from_host(const struct file_op *op, struct ti_file *file)
{
    if (read_header(op->edit, &file->header))
        return from_headed(op, file);
    return ti_is_listing(op->edit) ? ti_from_listing(op, file) : from_plain(op, file);
}

static void put_tifiles(struct hr_writer *out, const struct ti_header *header)
{
    size_t start = out->size;
    hr_put_span(out, hr_span_of_text(magic));
    hr_put_u16be(out, header->sectors);
    hr_put_u8(out, header->flags & TI_KNOWN_FLAGS);
    hr_put_u8(out, header->records_a_sector);
    hr_put_u8(out, header->end_offset);
    hr_put_u8(out, header->record_length);
    hr_put_u16(out, header->count);
    hr_put_span(out, header->name);
    hr_put_fill(out, 0, SPARE_SIZE);
    hr_put_u16(out, HAS_STAMPS);
    hr_put_span(out, header->stamps);
    hr_put_fill(out, 0, HOST_HEADER_SIZE - (out->size - start));
}

enum status ti_to_host(struct file_export *out)
{
    struct ti_header header = ti_header_of((struct listed_file){out->listing, out->file});
    /* A salvaged file may have fewer sectors than its descriptor says. */
    header.sectors = (uint16_t)((out->raw.size + TI_SECTOR_SIZE - 1) / TI_SECTOR_SIZE);
    header.end_offset = (uint8_t)(out->raw.size % TI_SECTOR_SIZE);
    put_tifiles(out->content, &header);
    listing_gather_sectors(out->listing, out->file, out->content);
    out->extension = ".tfi";
    return STATUS_OK;
}
