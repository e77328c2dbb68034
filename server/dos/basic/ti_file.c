/*
 * A saved program is the top of memory: a table of line numbers and addresses, highest number
 * first, then the lines in any order, each a length, its tokens and a zero. Words are big-endian.
 *
 *     PROGRAM       check, table's last byte, table's start, top, then the memory
 *     INT/VAR 254   a record of ABCD, table's start, table's last byte, check, top; then the memory
 *     DIS/VAR 163   MERGE: a record for each line, of its number, tokens and zero; then FFFF
 *
 * The check is the exclusive or of the table's addresses, negated if the program is protected.
 * Loaders keep machine code between the lines and the top.
 */
#include "alloc.h"
#include "conversion.h"
#include "listing_text.h"
#include "text.h"
#include "ti.h"

enum {
    PROGRAM_HEADER_SIZE = 8,
    LONG_HEADER_SIZE = 10,
    LONG_MAGIC = 0xABCD,
    MERGE_END = 0xFFFF,
    MERGE_LINE_SIZE = TI_BASIC_MERGE_RECORD - 3,
    ENTRY_SIZE = 4,
    /* Video memory, with a disk controller and its three files. */
    PROGRAM_TOP = 0x37D7,
    PROGRAM_BOTTOM = 0x0700,
    /* Extended BASIC has less of it, and saves what is larger in the long form. */
    EXTENDED_PROGRAM_SIZE = 11580,
    /* The memory expansion. */
    LONG_TOP = 0xFFE7,
    LONG_BOTTOM = 0xA040,
};

struct saved {
    struct program program;
    unsigned top; /* 0 for MERGE */
    bool protected;
    struct hr_writer memory; /* from the table to the top */
    size_t above_lines;      /* how many bytes of that, unless all are zero */
};

static void saved_free(struct saved *saved)
{
    program_free(&saved->program);
    buffer_free(&saved->memory);
}

static struct hr_span get_record(struct hr_reader *reader)
{
    size_t size = hr_get_u8(reader);
    return hr_get_span(reader, size);
}

/* To stop LIST, people set the length to 00 or FF. The machine runs a line up to its zero all the
 * same. */
static bool measure_line(struct hr_span memory, size_t start, size_t *size)
{
    size_t length = hr_u8_at(memory, start - 1);
    bool remark = false;
    for (*size = 0; hr_u8_at(memory, start + *size) != 0 && *size <= TI_LINE_SIZE;) {
        uint8_t token = hr_u8_at(memory, start + *size);
        *size += remark ? 1 : ti_token_size(memory, start + *size);
        remark |= token == TI_REM || token == TI_TAIL_REMARK;
    }
    bool ended = *size <= TI_LINE_SIZE && start + *size < memory.size;
    if (length && start + length <= memory.size && hr_u8_at(memory, start + length - 1) == 0 &&
        (!ended || length < UINT8_MAX)) {
        *size = length - 1;
        return true;
    }
    return ended;
}

static bool read_table(struct saved *saved, unsigned start, unsigned last, unsigned check)
{
    saved->protected = check != (start ^ last);
    size_t table_size = last + 1 - start, highest = table_size;
    if (last <= start || last >= saved->top || table_size % ENTRY_SIZE ||
        table_size > saved->memory.size || (saved->protected && (uint16_t)(check + (start ^ last))))
        return false;
    if (saved->memory.size > saved->top + 1 - start)
        saved->memory.size = saved->top + 1 - start;
    struct hr_span memory = hr_written(&saved->memory);
    for (size_t entry = table_size; entry; entry -= ENTRY_SIZE) {
        size_t address = hr_u16be_at(memory, entry - 2), at = address - start, size;
        if (address <= start || !measure_line(memory, at, &size))
            return false;
        program_add(&saved->program, hr_u16be_at(memory, entry - ENTRY_SIZE),
                    hr_span_at(memory, at, size));
        highest = at + size + 1 > highest ? at + size + 1 : highest;
    }
    if (!is_all_zero(hr_span_at(memory, highest, memory.size - highest)))
        saved->above_lines = memory.size - highest;
    return true;
}

static bool read_program(struct saved *saved, struct hr_span file)
{
    struct hr_reader reader = hr_reader_at(file, 0);
    unsigned check = hr_get_u16be(&reader), last = hr_get_u16be(&reader);
    unsigned start = hr_get_u16be(&reader);
    saved->top = hr_get_u16be(&reader);
    hr_put_span(&saved->memory, hr_get_rest(&reader));
    return read_table(saved, start, last, check);
}

static bool read_long(struct saved *saved, struct hr_span file)
{
    struct hr_reader records = hr_reader_at(file, 0);
    struct hr_reader header = hr_reader_at(get_record(&records), 0);
    unsigned magic = hr_get_u16be(&header), start = hr_get_u16be(&header);
    unsigned last = hr_get_u16be(&header), check = hr_get_u16be(&header);
    saved->top = hr_get_u16be(&header);
    while (hr_left(&records))
        hr_put_span(&saved->memory, get_record(&records));
    return magic == LONG_MAGIC && read_table(saved, start, last, check);
}

static bool read_merge(struct saved *saved, struct hr_span file)
{
    for (struct hr_reader records = hr_reader_at(file, 0); hr_left(&records);) {
        struct hr_span record = get_record(&records);
        unsigned number = hr_u16be_at(record, 0);
        if (number == MERGE_END)
            break;
        if (record.size < 3 || hr_u8_at(record, record.size - 1) != 0)
            return false;
        program_add(&saved->program, number, hr_span_at(record, 2, record.size - 3));
    }
    return saved->program.count > 0;
}

/* The caller frees `saved` either way. */
static bool read_saved(struct saved *saved, enum ti_basic_form form, struct hr_span file)
{
    *saved = (struct saved){.memory = buffer_new()};
    if (form == TI_BASIC_PROGRAM)
        return read_program(saved, file);
    if (form == TI_BASIC_LONG)
        return read_long(saved, file);
    return form == TI_BASIC_MERGE && read_merge(saved, file);
}

bool ti_basic_is_program(enum ti_basic_form form, struct hr_span file)
{
    struct saved saved;
    bool is_program = read_saved(&saved, form, file);
    saved_free(&saved);
    return is_program;
}

void ti_basic_list(enum ti_basic_form form, struct basic_job *job)
{
    struct saved saved;
    read_saved(&saved, form, job->input);
    if (saved.above_lines)
        text_format(job->warning, sizeof job->warning,
                    "the listing leaves out %zu byte%s above the lines, perhaps machine code",
                    saved.above_lines, text_plural(saved.above_lines));
    program_list(&saved.program, &ti_extended_basic, job->unmarked);
    listing_text_write(&saved.program, &ti_extended_basic, NULL, job->output);
    saved_free(&saved);
}

static enum status write_merge(const struct program *program, struct basic_job *job)
{
    for (size_t i = 0; i < program->count; i++) {
        const struct line *line = &program->lines[i];
        if (line->tokens.size > MERGE_LINE_SIZE || line->number == MERGE_END)
            return line_fail(line, job->error,
                             "does not fit a MERGE file, whose lines hold %d bytes",
                             MERGE_LINE_SIZE);
        hr_put_u8(job->output, (uint8_t)(line->tokens.size + 3));
        hr_put_u16be(job->output, (uint16_t)line->number);
        hr_put_span(job->output, hr_written(&line->tokens));
        hr_put_u8(job->output, 0);
    }
    hr_put_u8(job->output, 2);
    hr_put_u16be(job->output, MERGE_END);
    return STATUS_OK;
}

static size_t memory_size(const struct program *program)
{
    size_t size = 0;
    for (size_t i = 0; i < program->count; i++)
        size += ENTRY_SIZE + 1 + program->lines[i].tokens.size + 1;
    return size;
}

/* As if the lines had been typed in order, so that the first is the highest in memory. */
static void write_memory(struct hr_writer *memory, const struct program *program, size_t start)
{
    size_t address = start + ENTRY_SIZE * program->count;
    for (size_t i = program->count; i--;) {
        hr_put_u16be(memory, (uint16_t)program->lines[i].number);
        hr_put_u16be(memory, (uint16_t)(address + 1));
        address += 1 + program->lines[i].tokens.size + 1;
    }
    for (size_t i = program->count; i--;) {
        hr_put_u8(memory, (uint8_t)(program->lines[i].tokens.size + 1));
        hr_put_span(memory, hr_written(&program->lines[i].tokens));
        hr_put_u8(memory, 0);
    }
}

static void write_header(struct hr_writer *out, enum ti_basic_form form, const struct saved *saved)
{
    uint16_t start = (uint16_t)(saved->top + 1 - saved->memory.size);
    uint16_t last = (uint16_t)(start + ENTRY_SIZE * saved->program.count - 1);
    uint16_t check = (uint16_t)(saved->protected ? -(start ^ last) : start ^ last);
    if (form == TI_BASIC_LONG) {
        hr_put_u8(out, LONG_HEADER_SIZE);
        hr_put_u16be(out, LONG_MAGIC);
    }
    hr_put_u16be(out, form == TI_BASIC_LONG ? start : check);
    hr_put_u16be(out, last);
    hr_put_u16be(out, form == TI_BASIC_LONG ? check : start);
    hr_put_u16be(out, (uint16_t)saved->top);
}

/* `above` goes between the lines and the top. */
static enum status write_saved(struct saved *saved, enum ti_basic_form form, struct hr_span above,
                               struct basic_job *job)
{
    size_t size = memory_size(&saved->program) + above.size;
    /* OLD fails on a long file whose first record of memory is not full. */
    size_t padding =
        form == TI_BASIC_LONG && size < TI_BASIC_LONG_RECORD ? TI_BASIC_LONG_RECORD - size : 0;
    size += padding;
    size_t bottom = form == TI_BASIC_LONG ? LONG_BOTTOM : PROGRAM_BOTTOM;
    if (bottom + size > saved->top + 1)
        return FAIL(job->error, STATUS_BAD_REQUEST,
                    "the program takes %zu bytes, and %s has room for %zu", size,
                    form == TI_BASIC_LONG ? "the memory expansion" : "a PROGRAM file",
                    saved->top + 1 - bottom);
    write_memory(&saved->memory, &saved->program, saved->top + 1 - size);
    hr_put_fill(&saved->memory, 0, padding);
    hr_put_span(&saved->memory, above);
    write_header(job->output, form, saved);
    for (size_t at = 0, part; at < size; at += part) {
        part = size - at < TI_BASIC_LONG_RECORD ? size - at : TI_BASIC_LONG_RECORD;
        if (form == TI_BASIC_LONG)
            hr_put_u8(job->output, (uint8_t)part);
        hr_put_span(job->output, hr_span_at(hr_written(&saved->memory), at, part));
    }
    return STATUS_OK;
}

static enum status read_listing(struct program *program, const struct dialect **dialect,
                                struct basic_job *job)
{
    enum status status = program_tokenise(program, dialect, job->input, job->error);
    if (status == STATUS_OK && program->count == 0)
        return FAIL(job->error, STATUS_BAD_REQUEST, "the program has no lines");
    for (size_t i = 0; status == STATUS_OK && i < program->count; i++)
        if (program->lines[i].tokens.size > TI_LINE_SIZE)
            return line_fail(&program->lines[i], job->error, "is too long");
    return status;
}

/* An edit keeps the old file's protection, its top, and what lay above its lines. */
static enum status save(struct saved *saved, enum ti_basic_form *form, const struct saved *old,
                        enum ti_basic_form old_form, struct basic_job *job)
{
    const struct dialect *dialect = &ti_extended_basic;
    enum status status = read_listing(&saved->program, &dialect, job);
    if (status != STATUS_OK)
        return status;
    if ((*form == TI_BASIC_ANY || *form == old_form) &&
        program_equal(&saved->program, &old->program)) {
        *form = old_form;
        hr_put_span(job->output, job->replaced);
        return STATUS_OK;
    }
    size_t kept = program_is_edit_of(&saved->program, &old->program) ? old->above_lines : 0;
    size_t size = memory_size(&saved->program) + kept;
    /* A PROGRAM that was too large for Extended BASIC must be one for TI BASIC. */
    bool stays = old_form == TI_BASIC_PROGRAM && old->memory.size > EXTENDED_PROGRAM_SIZE;
    if (*form == TI_BASIC_ANY && (old_form == TI_BASIC_LONG || old_form == TI_BASIC_MERGE))
        *form = old_form;
    else if (*form == TI_BASIC_ANY)
        *form = size <= EXTENDED_PROGRAM_SIZE || dialect == &ti_console_basic || stays
                    ? TI_BASIC_PROGRAM
                    : TI_BASIC_LONG;
    if (*form == TI_BASIC_MERGE)
        return write_merge(&saved->program, job);

    saved->protected = old->protected;
    saved->top = *form == TI_BASIC_LONG ? LONG_TOP : PROGRAM_TOP;
    if (*form == old_form && old->top > saved->top)
        saved->top = old->top;
    struct hr_span memory = hr_written(&old->memory);
    return write_saved(saved, *form, hr_span_at(memory, memory.size - kept, kept), job);
}

enum status ti_basic_tokenise(enum ti_basic_form *form, enum ti_basic_form replaced_form,
                              struct basic_job *job)
{
    struct saved saved = {.memory = buffer_new()}, old;
    if (!read_saved(&old, replaced_form, job->replaced)) {
        saved_free(&old);
        old = (struct saved){.memory = buffer_new()};
        replaced_form = TI_BASIC_ANY;
    }
    enum status status = save(&saved, form, &old, replaced_form, job);
    saved_free(&saved);
    saved_free(&old);
    return status;
}
