/* Laser DOS: file commands, which leave the same bytes as SAVE, ERA and REN do. */
#include <string.h>

#include "alloc.h"
#include "laser_dos.h"
#include "names.h"
#include "text.h"

enum status laser_parse_name(const char *typed, char name[DOS_NAME_SIZE], struct error *error)
{
    name_show(name, DOS_NAME_SIZE, hr_span_of_text(typed));
    name_raise(name);
    bool valid = *name && strlen(name) <= LASER_NAME_LENGTH;
    for (const char *at = typed; *at; at++)
        valid &= ((*at >= ' ' && *at <= '_') || (*at >= 'a' && *at <= 'z')) && *at != '"';
    if (!valid)
        return FAIL(error, STATUS_BAD_REQUEST,
                    "\"%.100s\" is no Laser file name: it takes 1 to %d letters, digits and signs "
                    "of the Laser's keyboard, without a quotation mark",
                    typed, LASER_NAME_LENGTH);
    return STATUS_OK;
}

static enum status patch_entry(const struct file_op *op, unsigned index, size_t offset,
                               struct hr_span bytes)
{
    unsigned n = index / LASER_ENTRIES_A_SECTOR;
    return op_patch(op, n, index % LASER_ENTRIES_A_SECTOR * LASER_ENTRY_SIZE + offset, bytes);
}

static enum status set_type(const struct file_op *op, unsigned index, uint8_t type)
{
    return patch_entry(op, index, LASER_AT_TYPE, hr_span_of(&type, 1));
}

static enum status set_name(const struct file_op *op, unsigned index)
{
    uint8_t field[LASER_NAME_LENGTH];
    struct hr_writer writer = hr_writer_at(field, sizeof field, 0);
    name_put(&writer, op->name, sizeof field);
    return patch_entry(op, index, LASER_AT_NAME, hr_written(&writer));
}

static enum status set_used(const struct file_op *op, unsigned n, bool used)
{
    return op_bit(op, LASER_MAP, 0, n - LASER_FIRST_DATA, used);
}

static void put_link(struct hr_writer *writer, unsigned n)
{
    hr_put_u8(writer, (uint8_t)(n / HR_LASER_SECTORS));
    hr_put_u8(writer, (uint8_t)(n % HR_LASER_SECTORS));
}

static void put_addresses(struct hr_writer *writer, long start, size_t size)
{
    hr_put_u16(writer, start == DOS_NONE ? 0 : (uint16_t)start);
    hr_put_u16(writer, start == DOS_NONE ? 0 : (uint16_t)((size_t)start + size));
}

static enum status refuse_flags(const struct file_op *op)
{
    if (op->edit->protected == FLAG_ON || op->edit->hidden == FLAG_ON)
        return FAIL(op->error, STATUS_UNSUPPORTED,
                    "Laser DOS can neither protect nor hide a file: protect the disk instead");
    return STATUS_OK;
}

static uint8_t type_at(const struct file_op *op, unsigned index)
{
    return hr_u8_at(laser_entry(op->disk, index), LASER_AT_TYPE);
}

static enum status claim_entry(const struct file_op *op, unsigned *index)
{
    for (*index = 0; *index < LASER_ENTRIES && type_at(op, *index) > LASER_ERASED;)
        ++*index;
    if (*index == LASER_ENTRIES)
        return FAIL(op->error, STATUS_DISK_FULL, "the directory is full: it holds %d files",
                    LASER_ENTRIES);
    /* Old entries beyond the end must not come back to life. */
    if (type_at(op, *index) == LASER_END && *index + 1 < LASER_ENTRIES)
        return set_type(op, *index + 1, LASER_END);
    return STATUS_OK;
}

/* The first free sector after `n`, or 0. */
static unsigned next_free(const struct file_op *op, unsigned n)
{
    while (++n < LASER_TOTAL)
        if (listing_is_free(op->listing, n))
            return n;
    return 0;
}

static enum status check_room(const struct file_op *op, size_t size)
{
    size_t needed = size ? (size + LASER_PAYLOAD - 1) / LASER_PAYLOAD : 1;
    size_t available = (size_t)op->listing->catalogue->free_bytes / LASER_PAYLOAD;
    return needed > available ? op_no_room(op, needed, available, "sector") : STATUS_OK;
}

static enum status write_chain(const struct file_op *op, unsigned n, struct hr_span body)
{
    struct hr_reader reader = hr_reader_at(body, 0);
    enum status status = STATUS_OK;
    while (n != 0 && status == STATUS_OK) {
        uint8_t data[HR_LASER_DATA_SIZE];
        struct hr_writer writer = hr_writer_at(data, sizeof data, 0);
        bool last = hr_left(&reader) <= LASER_PAYLOAD;
        unsigned next = last ? 0 : next_free(op, n);
        hr_put_span(&writer, last ? hr_get_rest(&reader) : hr_get_span(&reader, LASER_PAYLOAD));
        hr_put_fill(&writer, 0, LASER_PAYLOAD - writer.size);
        put_link(&writer, next);
        op_fill(op, n, hr_written(&writer));
        status = set_used(op, n, true);
        n = next;
    }
    return status;
}

/* Stores `body` under an entry that lacks only its link. */
static enum status write_file(const struct file_op *op, uint8_t entry[LASER_ENTRY_SIZE],
                              struct hr_span body)
{
    unsigned index, first = next_free(op, 0);
    enum status status = claim_entry(op, &index);
    if (status == STATUS_OK)
        status = write_chain(op, first, body);
    if (status != STATUS_OK)
        return status;
    struct hr_writer link = hr_writer_at(entry, LASER_ENTRY_SIZE, LASER_AT_LINK);
    put_link(&link, first);
    return patch_entry(op, index, 0, hr_span_of(entry, LASER_ENTRY_SIZE));
}

static enum status write_new_file(const struct file_op *op, const struct laser_file *file)
{
    uint8_t entry[LASER_ENTRY_SIZE];
    struct hr_writer writer = hr_writer_at(entry, sizeof entry, 0);
    hr_put_u8(&writer, file->type);
    hr_put_u8(&writer, ':');
    name_put(&writer, op->name, LASER_NAME_LENGTH);
    put_link(&writer, 0);
    put_addresses(&writer, file->start, file->body.size);
    return write_file(op, entry, hr_written(&file->body));
}

/* `dir` shows addresses in hex, so four digits that are copied from there come to ROM. */
static void warn_of_decimal(const struct file_op *op)
{
    const char *typed = op->edit->start;
    if (typed && text_is_number(typed) && op->start >= 10 && op->start < LASER_FIRST_RAM)
        op_warn(op, "%s is decimal, so %s loads at %04lXh, in ROM: for hex, write %sh", typed,
                op->name, op->start, typed);
}

enum status laser_put(const struct file_op *op)
{
    struct laser_file file = {.body = buffer_new()};
    enum status status = refuse_flags(op);
    if (status == STATUS_OK)
        status = op_check_directory_uncrossed(op, 0);
    if (status == STATUS_OK)
        status = laser_from_host(op, &file);
    if (status == STATUS_OK)
        status = check_room(op, file.body.size);
    if (status == STATUS_OK && file.start != DOS_NONE)
        status = laser_check_load(file.start, file.body.size, op->error);
    if (status == STATUS_OK)
        status = write_new_file(op, &file);
    warn_of_decimal(op);
    buffer_free(&file.body);
    return status;
}

enum status laser_copy(const struct file_op *op)
{
    const struct listed_file *source = &op->source;
    uint8_t entry[LASER_ENTRY_SIZE];
    struct hr_writer writer = hr_writer_at(entry, sizeof entry, 0);
    hr_put_span(&writer, laser_entry(source->listing->disk, source->file->entry));
    writer = hr_writer_at(entry, sizeof entry, LASER_AT_NAME);
    if (!op_keeps_name(op))
        name_put(&writer, op->name, LASER_NAME_LENGTH);

    struct hr_writer body = buffer_new();
    listing_gather_sectors(source->listing, source->file, &body);
    enum status status = op_check_directory_uncrossed(op, 0);
    if (status == STATUS_OK)
        status = check_room(op, body.size);
    if (status == STATUS_OK)
        status = write_file(op, entry, hr_written(&body));
    buffer_free(&body);
    return status;
}

/* Gives the file's entry a type, and the map the matching state for its sectors. */
static enum status set_state(const struct file_op *op, uint8_t type)
{
    const struct claims *claims = listing_claims(op->listing, op->file);
    enum status status = set_type(op, op->file->entry, type);
    for (size_t i = 0; i < claims->count && status == STATUS_OK; i++)
        if (listing_is_alone(op->listing, op->file, claims->items[i].n))
            status = set_used(op, claims->items[i].n, type != LASER_ERASED);
    return status;
}

enum status laser_remove(const struct file_op *op)
{
    return set_state(op, LASER_ERASED);
}

enum status laser_rename(const struct file_op *op)
{
    return set_name(op, op->file->entry);
}

enum status laser_undelete(const struct file_op *op)
{
    enum status status = set_state(op, (uint8_t)op->file->type[0]);
    if (status == STATUS_OK && op->edit->new_name)
        status = laser_rename(op);
    return status;
}

static enum status set_addresses(const struct file_op *op)
{
    const struct dos_file *file = op->file;
    long start = op->start != DOS_NONE ? op->start : file->start;
    size_t size = file->size == DOS_NONE ? 0 : (size_t)file->size;
    enum status status = laser_check_load(start, size, op->error);
    if (status != STATUS_OK)
        return status;
    uint8_t fields[LASER_ADDRESSES_SIZE];
    struct hr_writer writer = hr_writer_at(fields, sizeof fields, 0);
    put_addresses(&writer, start, size);
    return patch_entry(op, file->entry, LASER_AT_START, hr_written(&writer));
}

enum status laser_attrib(const struct file_op *op)
{
    const char *wanted = op->edit->type;
    uint8_t type = type_at(op, op->file->entry);
    enum status status = refuse_flags(op);
    if (status == STATUS_OK && wanted)
        status = laser_parse_type(wanted, &type, op->error);
    if (status != STATUS_OK)
        return status;
    if (type == LASER_DATA && op->start != DOS_NONE)
        return FAIL(op->error, STATUS_BAD_REQUEST, "a D file has no load address");
    if (op->start != DOS_NONE || (wanted && (type == LASER_BASIC || type == LASER_BINARY)))
        status = set_addresses(op);
    warn_of_decimal(op);
    return status == STATUS_OK ? set_type(op, op->file->entry, type) : status;
}
