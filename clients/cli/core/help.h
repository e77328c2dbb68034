/* What --help prints, from the table of verbs. */
#ifndef HUBRING_HELP_H
#define HUBRING_HELP_H

#include <stdio.h>

#include "print.h"
#include "verb.h"

void help_overview(FILE *out);
void help_verb(FILE *out, const struct verb *verb);
/* "hubring run DISK... [OPTION...] -- COMMAND..." */
struct phrase help_usage(const struct verb *verb);

#endif
