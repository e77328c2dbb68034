/* Columns of text for people. Cells are made printable, and a column with no text is left out. */
#ifndef HUBRING_TABLE_H
#define HUBRING_TABLE_H

#include "json.h"
#include "print.h"

struct column {
    const char *heading; /* one that starts with `>` is of a column of numbers */
    const char *key;     /* "name", "disk.name", or NULL for the whole record */
    struct phrase (*phrase)(const json_t *value); /* NULL for a string or a number as it is */
};

#define COLUMNS(...) ((const struct column[]){__VA_ARGS__, {0}})

/* Prints a row for each of an array's records. With none, it advises `if_none`, if there is that.
 */
void print_records(const json_t *records, const char *if_none, const struct column *columns);

/* For rows that are not records. */
struct table {
    size_t columns, count;
    char **cells;           /* the headings first */
    unsigned right_aligned; /* a bit for each column */
};

/* Headings are parted by spaces. */
struct table table_of(const char *headings);
/* Adds the next cell, row by row. */
void table_add(struct table *table, const char *text);
/* Prints it on standard output, and frees it. */
void table_print(struct table *table);

#endif
