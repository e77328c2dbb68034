/* 'hubring diff --file': the lines of one file that differ. */
#ifndef HUBRING_VERBS_LINE_DIFF_H
#define HUBRING_VERBS_LINE_DIFF_H

#include "call.h"

/* Between two revisions of the call's disk. `to` is NULL for the newest. */
int diff_lines(struct call *call, const char *from, const char *to);

#endif
