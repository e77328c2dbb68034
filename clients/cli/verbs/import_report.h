/* Telling the user what an import did. */
#ifndef HUBRING_IMPORT_REPORT_H
#define HUBRING_IMPORT_REPORT_H

#include "call.h"

/* Sums the results up as they come, since an import may have very many. */
struct import_report {
    const struct call *call;
    json_int_t total, imported, known, skipped, failed;
    json_t *reasons;       /* { reason: { label, count } } */
    json_t *first;         /* or NULL */
    json_t *notable;       /* the first few of each reason that needs a look */
    json_t *program_disks; /* a set of their names */
    json_t *all;           /* with --json, each as json_compact gives it */
};

/* One line on a result, and what to do about it. Its `folder` is for a command that retries it. */
void import_tell(const struct call *call, const json_t *result);

struct import_report import_report_new(const struct call *call);
void import_report_add(struct import_report *report, json_t *result);
/* Prints and frees it, and gives the exit status. `stopped` is by a failure that was told. */
int import_report_end(struct import_report *report, bool stopped);

#endif
