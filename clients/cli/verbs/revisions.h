/* Telling the user what a new revision has cost, and the way back. */
#ifndef HUBRING_VERBS_REVISIONS_H
#define HUBRING_VERBS_REVISIONS_H

#include "call.h"

/* Names the files that the call's disk lost or had altered in that revision, if any. */
void report_losses(struct call *call, long long revision);

#endif
