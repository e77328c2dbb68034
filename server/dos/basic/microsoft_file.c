/*
 * A line is a link to the next, its number, its tokens, and a zero byte. A link of 0 ends the
 * program. Some files go on after that, with machine code that the program calls by its address.
 */
#include "alloc.h"
#include "charsets.h"
#include "conversion.h"
#include "listing_text.h"
#include "microsoft.h"
#include "text.h"

enum {
    LINK_SIZE = 2,
    LINE_HEAD_SIZE = 4,
    MEMORY_SIZE = 0x10000,
};

/* Gives the size of the lines and their end, or 0 if the file stops before the end. */
static size_t read_lines(struct program *program, struct hr_span file)
{
    struct hr_reader reader = hr_reader_at(file, 0);
    while (hr_get_u16(&reader) != 0) {
        unsigned number = hr_get_u16(&reader);
        size_t start = reader.at, size = 0;
        while (hr_get_u8(&reader) != 0)
            size++;
        /* A last line that is cut short is still worth having. */
        if (!reader.failed || (size && program->count))
            program_add(program, number, hr_span_at(file, start, size));
    }
    return reader.failed ? 0 : reader.at;
}

/* By the tokens, since the sign for powers lists as a bracket. */
static const struct glyph *charset_of(const struct program *program)
{
    struct hr_writer bytes = buffer_new();
    for (size_t i = 0; i < program->count; i++)
        hr_put_span(&bytes, hr_written(&program->lines[i].tokens));
    const struct glyph *charset = genie_charset_of(hr_written(&bytes));
    buffer_free(&bytes);
    return charset;
}

enum status microsoft_basic_list(enum microsoft_basic machine, struct basic_job *job)
{
    const struct dialect *dialect = microsoft_dialect(machine);
    struct hr_span file = job->input;
    struct program program = {0};
    size_t end = read_lines(&program, file);
    if (!end && !program.count && file.size)
        return FAIL(job->error, STATUS_UNSUPPORTED, "the file holds no BASIC program to list");
    if (end && !is_all_zero(hr_span_at(file, end, file.size - end)))
        text_format(job->warning, sizeof job->warning,
                    "the listing leaves out %zu byte%s after the last line, perhaps machine code",
                    file.size - end, text_plural(file.size - end));
    program_list(&program, dialect, job->unmarked);
    job->charset = machine == BASIC_GENIE ? charset_of(&program) : dialect->charset;
    listing_text_write(&program, dialect, job->charset, job->output);
    program_free(&program);
    return STATUS_OK;
}

unsigned microsoft_basic_start(struct hr_span program, unsigned otherwise)
{
    size_t link = hr_u16_at(program, 0), size = LINE_HEAD_SIZE;
    while (hr_u8_at(program, size++) != 0)
        continue;
    return link > size ? (unsigned)(link - size) : otherwise;
}

static enum status write_lines(const struct program *program, unsigned start, struct basic_job *job)
{
    size_t next = start;
    for (size_t i = 0; i < program->count; i++) {
        const struct line *line = &program->lines[i];
        next += LINE_HEAD_SIZE + line->tokens.size + 1;
        if (next + LINK_SIZE > MEMORY_SIZE)
            return line_fail(line, job->error, "does not fit: the program is larger than memory");
        hr_put_u16(job->output, (uint16_t)next);
        hr_put_u16(job->output, (uint16_t)line->number);
        hr_put_span(job->output, hr_written(&line->tokens));
        hr_put_u8(job->output, 0);
    }
    hr_put_u16(job->output, 0);
    return STATUS_OK;
}

/* What followed the old lines, from `old_end` on, stays at its address. */
static void keep_appended(struct basic_job *job, size_t old_end, size_t new_end)
{
    struct hr_span old = job->replaced;
    if (is_all_zero(hr_span_at(old, old_end, old.size - old_end)))
        return;
    size_t kept = new_end < old_end ? old_end : new_end < old.size ? new_end : old.size;
    if (new_end < old_end)
        hr_put_fill(job->output, 0, old_end - new_end);
    hr_put_span(job->output, hr_span_at(old, kept, old.size - kept));
    if (kept > old_end)
        text_format(job->warning, sizeof job->warning,
                    "the longer program overwrote %zu of the %zu bytes after its last line, which "
                    "may be machine code",
                    kept - old_end, old.size - old_end);
}

/* The Laser shows them as digits and signs. */
static void warn_of_small_letters(const struct program *program, struct basic_job *job)
{
    for (size_t i = 0; i < program->count; i++) {
        struct hr_span tokens = hr_written(&program->lines[i].tokens);
        bool quoted = false;
        for (size_t at = 0; at < tokens.size && (quoted || tokens.data[at] != MICROSOFT_REM);
             at++) {
            quoted ^= tokens.data[at] == '"';
            if (quoted && to_capital(tokens.data[at]) != tokens.data[at]) {
                text_format(job->warning, sizeof job->warning,
                            "line %u has small letters in a string, and the Laser shows only "
                            "capitals",
                            program->lines[i].number);
                return;
            }
        }
    }
}

enum status microsoft_basic_tokenise(enum microsoft_basic machine, unsigned start,
                                     struct basic_job *job)
{
    const struct dialect *dialect = microsoft_dialect(machine);
    struct program program = {0}, old = {0};
    size_t old_end = read_lines(&old, job->replaced), before = job->output->size;
    enum status status = program_tokenise(&program, &dialect, job->input, job->error);
    if (status == STATUS_OK && old.count && program_equal(&program, &old) &&
        start == microsoft_basic_start(job->replaced, start)) {
        hr_put_span(job->output, job->replaced);
    } else if (status == STATUS_OK) {
        status = write_lines(&program, start, job);
        if (!program.count)
            TEXT_SET(job->warning, "the program has no lines");
        if (machine == BASIC_LASER)
            warn_of_small_letters(&program, job);
        if (status == STATUS_OK && old_end && program_is_edit_of(&program, &old))
            keep_appended(job, old_end, job->output->size - before);
    }
    program_free(&program);
    program_free(&old);
    return status;
}
