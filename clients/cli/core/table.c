#include "table.h"

#include <string.h>

enum {
    GAP = 2,
    WIDEST_COLUMN = 40, /* a longer cell pushes the rest of its own row aside */
};

static void add_heading(struct table *table, const char *heading)
{
    table->right_aligned |= (unsigned)(*heading == '>') << table->columns++;
    table_add(table, heading + (*heading == '>'));
}

struct table table_of(const char *headings)
{
    struct table table = {0};
    struct phrase words = phrase_of("%s", headings);
    for (char *rest = words.text; rest;)
        add_heading(&table, strsep(&rest, " "));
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
    size_t pending = 0; /* spaces, which are only printed if text follows */
    for (size_t column = 0; column < table->columns; column++) {
        if (!widths[column])
            continue;
        size_t width = text_width(cells[column]);
        size_t spare = widths[column] > width ? widths[column] - width : 0;
        size_t before = table->right_aligned >> column & 1 ? spare : 0;
        pending += before;
        if (*cells[column]) {
            printf("%*s%s", (int)pending, "", cells[column]);
            pending = 0;
        }
        pending += spare - before + GAP;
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

static void add_cell(struct table *table, const json_t *value, const struct column *column)
{
    struct phrase keys = phrase_of("%s", column->key ? column->key : "");
    for (char *rest = keys.text; column->key && rest;)
        value = field(value, strsep(&rest, "."));
    if (column->phrase)
        table_add(table, column->phrase(value).text);
    else if (json_is_integer(value))
        table_add(table, phrase_of("%lld", json_integer_value(value)).text);
    else
        table_add(table, json_is_string(value) ? json_string_value(value) : "");
}

void print_records(const json_t *records, const char *if_none, const struct column *columns)
{
    struct table table = {0};
    for (const struct column *column = columns; column->heading; column++)
        add_heading(&table, column->heading);
    const json_t *record;
    foreach (record, records)
        for (size_t i = 0; i < table.columns; i++)
            add_cell(&table, record, &columns[i]);
    table_print(&table);
    if (if_none && json_array_size(records) == 0)
        advise("%s", if_none);
}
