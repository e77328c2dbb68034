#include "conversion.h"

#include <string.h>

#include "alloc.h"
#include "listing_text.h"
#include "text.h"

enum {
    MAX_MARKS = 32, /* in a line, before it is all shown verbatim */
};

static const struct dialect *dialect_of(const struct program *program, const struct dialect *any)
{
    return any->recognise ? any->recognise(program) : any;
}

/* Whether the line's text gives its tokens. If not, `at` is the first of them that it does not. */
static bool is_exact(const struct line *line, const struct dialect *dialect, size_t *at)
{
    struct hr_span text = hr_written(&line->text), wanted = hr_written(&line->tokens);
    struct hr_writer tokens = buffer_new();
    struct error ignored;
    bool exact = skip_blanks(text, 0) < char_count(text) &&
                 dialect->tokenise(dialect, text, &tokens, &ignored) == STATUS_OK &&
                 hr_span_equal(hr_written(&tokens), wanted);
    for (*at = 0; *at < tokens.size && *at + 1 < wanted.size; ++*at)
        if (tokens.data[*at] != wanted.data[*at])
            break;
    buffer_free(&tokens);
    return exact;
}

/* Marks one byte after another as verbatim, until the text is exact. Once all are, it must be. */
static void make_exact(struct line *line, const struct dialect *dialect, bool *verbatim)
{
    size_t size = line->tokens.size, at;
    for (unsigned marks = 0; size && !is_exact(line, dialect, &at); marks++) {
        while (at < size && verbatim[at])
            at++;
        bool all = at == size || marks == MAX_MARKS;
        memset(verbatim + (all ? 0 : at), true, all ? size : 1);
        line->text.size = 0;
        dialect->list(dialect, hr_written(&line->tokens), verbatim, &line->text);
        if (all)
            return;
    }
}

static bool ends_in_blank(const struct line *line)
{
    struct hr_span text = hr_written(&line->text);
    return is_blank(char_at(text, char_count(text) - 1));
}

/* Blanks at the end of every line are an editor's or a printer's, and not the program's. */
static bool is_padded(const struct program *program)
{
    for (size_t i = 0; i < program->count; i++)
        if (!ends_in_blank(&program->lines[i]))
            return false;
    return program->count > 1;
}

static void strip_padding(struct program *program)
{
    for (size_t i = 0; i < program->count; i++)
        while (ends_in_blank(&program->lines[i]))
            drop_last_char(&program->lines[i].text);
}

void program_list(struct program *program, const struct dialect *dialect, bool unmarked)
{
    bool **verbatim = xcalloc(program->count + 1, sizeof *verbatim);
    for (size_t i = 0; i < program->count; i++) {
        struct line *line = &program->lines[i];
        verbatim[i] = xcalloc(line->tokens.size + 1, sizeof **verbatim);
        dialect->list(dialect, hr_written(&line->tokens), verbatim[i], &line->text);
        line->verbatim = line->number < dialect->first_number ||
                         line->number > dialect->last_number ||
                         (i && line->number <= line[-1].number) || line->tokens.size == 0 ||
                         line->tokens.size > dialect->line_size;
    }
    if (is_padded(program)) {
        struct line *first = program->lines;
        verbatim[0][first->tokens.size - 1] = true;
        first->text.size = 0;
        dialect->list(dialect, hr_written(&first->tokens), verbatim[0], &first->text);
    }
    /* A mark may hide what showed the dialect. Marks are only ever added, so this ends. */
    const struct dialect *used = NULL;
    while (!unmarked && (dialect = dialect_of(program, dialect)) != used) {
        used = dialect;
        for (size_t i = 0; i < program->count; i++)
            make_exact(&program->lines[i], dialect, verbatim[i]);
    }
    for (size_t i = 0; i < program->count; i++)
        free(verbatim[i]);
    free(verbatim);
}

static enum status tokenise_line(struct line *line, const struct dialect *dialect,
                                 struct error *error)
{
    if (!line->verbatim &&
        (line->number < dialect->first_number || line->number > dialect->last_number))
        return line_fail(line, error, "has a number that this BASIC lacks: use %u to %u",
                         dialect->first_number, dialect->last_number);
    struct error fault;
    if (dialect->tokenise(dialect, hr_written(&line->text), &line->tokens, &fault) != STATUS_OK)
        return line_fail(line, error, "%s", fault.message);
    if (!line->verbatim && line->tokens.size > dialect->line_size)
        return line_fail(line, error, "is too long: it takes %zu bytes, and a line holds %zu",
                         line->tokens.size, dialect->line_size);
    return STATUS_OK;
}

static int by_number(const void *left, const void *right)
{
    const struct line *a = left, *b = right;
    if (a->number != b->number)
        return a->number < b->number ? -1 : 1;
    return (a->row > b->row) - (a->row < b->row);
}

/* The machine would let a line replace an earlier one of its number. In a file that is a slip. */
static enum status sort_lines(struct program *program, struct error *error)
{
    for (size_t i = 1; i < program->count; i++)
        if (program->lines[i].verbatim && program->lines[i].number <= program->lines[i - 1].number)
            return STATUS_OK;
    if (program->count)
        qsort(program->lines, program->count, sizeof *program->lines, by_number);
    for (size_t i = 1; i < program->count; i++)
        if (program->lines[i].number == program->lines[i - 1].number)
            return line_fail(&program->lines[i], error,
                             "has the same number as line %zu of the file",
                             program->lines[i - 1].row);
    return STATUS_OK;
}

enum status program_tokenise(struct program *program, const struct dialect **dialect,
                             struct hr_span listing, struct error *error)
{
    enum status status = listing_text_read(program, *dialect, listing, error);
    if (status != STATUS_OK)
        return status;
    if (is_padded(program))
        strip_padding(program);
    *dialect = dialect_of(program, *dialect);
    for (size_t i = 0; status == STATUS_OK && i < program->count; i++)
        status = tokenise_line(&program->lines[i], *dialect, error);
    return status == STATUS_OK ? sort_lines(program, error) : status;
}
