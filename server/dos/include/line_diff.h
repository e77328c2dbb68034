/* The lines in which two texts differ. */
#ifndef HUBRING_LINE_DIFF_H
#define HUBRING_LINE_DIFF_H

#include "bytes.h"

struct line_change {
    bool added;          /* else removed */
    size_t number;       /* from 1, in the text that has the line */
    struct hr_span text; /* without its LF */
};

typedef void line_change_visitor(void *context, const struct line_change *change);

/*
 * Visits the fewest changes that turn one text into the other, in order, with each run of removed
 * lines before the lines that replace it. Where that would be over a thousand, all the lines from
 * the first difference to the last count as changed.
 */
void line_diff(struct hr_span before, struct hr_span after, line_change_visitor *visit,
               void *context);

#endif
