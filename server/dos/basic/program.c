#include "program.h"

#include <stdio.h>
#include <string.h>

#include "alloc.h"
#include "text.h"

struct line *program_add(struct program *program, unsigned number, struct hr_span tokens)
{
    program->lines = xgrow(program->lines, program->count, sizeof *program->lines);
    struct line *line = &program->lines[program->count++];
    *line = (struct line){.number = number, .text = buffer_new(), .tokens = buffer_new()};
    hr_put_span(&line->tokens, tokens);
    return line;
}

void program_free(struct program *program)
{
    for (size_t i = 0; i < program->count; i++) {
        buffer_free(&program->lines[i].text);
        buffer_free(&program->lines[i].tokens);
    }
    DISCARD(program->lines, program->count);
}

bool is_all_zero(struct hr_span bytes)
{
    for (size_t i = 0; i < bytes.size; i++)
        if (bytes.data[i])
            return false;
    return true;
}

static bool line_equal(const struct line *a, const struct line *b)
{
    return a->number == b->number && hr_span_equal(hr_written(&a->tokens), hr_written(&b->tokens));
}

bool program_equal(const struct program *a, const struct program *b)
{
    for (size_t i = 0; a->count == b->count && i < a->count; i++)
        if (!line_equal(&a->lines[i], &b->lines[i]))
            return false;
    return a->count == b->count;
}

bool program_is_edit_of(const struct program *program, const struct program *old)
{
    size_t numbers = 0;
    for (size_t i = 0, k = 0; i < program->count && k < old->count;) {
        const struct line *ours = &program->lines[i], *theirs = &old->lines[k];
        if (line_equal(ours, theirs))
            return true;
        numbers += ours->number == theirs->number;
        i += ours->number <= theirs->number;
        k += ours->number >= theirs->number;
    }
    return numbers && numbers == old->count && numbers == program->count;
}

void line_place(const struct line *line, char place[LINE_PLACE_SIZE])
{
    text_format(place, LINE_PLACE_SIZE, "line %u (line %zu of the file)", line->number, line->row);
}

enum status line_fail(const struct line *line, struct error *error, const char *format, ...)
{
    char fault[sizeof error->message], place[LINE_PLACE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(fault, sizeof fault, format, arguments);
    va_end(arguments);
    line_place(line, place);
    return FAIL(error, STATUS_BAD_REQUEST, "%s %s", place, fault);
}
