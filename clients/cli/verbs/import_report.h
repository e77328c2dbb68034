/* Telling the user what an import did. */
#ifndef HUBRING_IMPORT_REPORT_H
#define HUBRING_IMPORT_REPORT_H

#include "call.h"

/* One line on a result, and what to do about it. Its `folder` is for a command that retries it. */
void import_tell(const struct call *call, const json_t *result);
/* Sums the results up, and gives the exit status. `stopped` is by a failure that was told. */
int import_summarise(const struct call *call, json_t *results, bool stopped);

#endif
