#include "table.h"

#include <string.h>

#include "print.h"

enum {
    GAP = 2,
    WIDEST_COLUMN = 40, /* a longer cell pushes the rest of its own row aside */
};

struct table table_of(const char *headings)
{
    struct table table = {0};
    struct phrase words = phrase_of("%s", headings);
    for (char *rest = words.text; rest; table.columns++) {
        const char *heading = strsep(&rest, " ");
        if (*heading == '>')
            table.right_aligned |= 1U << table.columns;
        table_add(&table, heading + (*heading == '>'));
    }
    return table;
}

void table_add(struct table *table, const char *text)
{
    char *cell = copy_text(text);
    make_printable(cell);
    table->cells = reallocate(table->cells, (table->count + 1) * sizeof *table->cells);
    table->cells[table->count++] = cell;
}

/* 0 if it has nothing but its heading. */
static size_t column_width(const struct table *table, size_t column)
{
    size_t widest = 0, heading = text_width(table->cells[column]);
    for (size_t i = table->columns + column; i < table->count; i += table->columns) {
        size_t width = text_width(table->cells[i]);
        widest = width > widest ? width : widest;
    }
    widest = widest < WIDEST_COLUMN ? widest : WIDEST_COLUMN;
    return widest && heading > widest ? heading : widest;
}

static void print_row(const struct table *table, char *const *cells, const size_t *widths)
{
    size_t owed = 0; /* spaces, which are only printed if text follows */
    for (size_t column = 0; column < table->columns; column++) {
        if (!widths[column])
            continue;
        size_t width = text_width(cells[column]);
        size_t spare = widths[column] > width ? widths[column] - width : 0;
        size_t before = table->right_aligned >> column & 1 ? spare : 0;
        owed += before;
        if (*cells[column]) {
            printf("%*s%s", (int)owed, "", cells[column]);
            owed = 0;
        }
        owed += spare - before + GAP;
    }
    putchar('\n');
}

void table_print(struct table *table)
{
    size_t *widths = allocate(table->columns, sizeof *widths);
    for (size_t column = 0; column < table->columns; column++)
        widths[column] = column_width(table, column);
    if (table->count > table->columns)
        for (size_t i = 0; i + table->columns <= table->count; i += table->columns)
            print_row(table, table->cells + i, widths);
    free(widths);
    for (size_t i = 0; i < table->count; i++)
        free(table->cells[i]);
    free(table->cells);
}
