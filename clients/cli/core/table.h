/* Columns of text for people. Cells are made printable, and a column with no text is left out. */
#ifndef HUBRING_TABLE_H
#define HUBRING_TABLE_H

#include "memory.h"

struct table {
    size_t columns, count;
    char **cells;           /* the headings first */
    unsigned right_aligned; /* a bit for each column */
};

/* Headings are parted by spaces. One that starts with `>` is of a column of numbers. */
struct table table_of(const char *headings);
/* Adds the next cell, row by row. */
void table_add(struct table *table, const char *text);
/* Prints it on standard output, and frees it. */
void table_print(struct table *table);

#endif
