/* 'hubring diff --file': the lines of one file that differ. */
#ifndef HUBRING_VERBS_LINE_DIFF_H
#define HUBRING_VERBS_LINE_DIFF_H

#include "call.h"

/* Of the call's disk. `from_disk` is the number of the disk that has `from`, or NULL for the same.
 */
int diff_lines(struct call *call, const char *from_disk, const char *from, const char *to);

#endif
