/* What was meant by a mistyped word. */
#ifndef HUBRING_SUGGEST_H
#define HUBRING_SUGGEST_H

#include "verb.h"

/* Says that there is no such verb, and which there are like it. Gives EXIT_USAGE. */
int refuse_verb(const char *name);
/* The name of the verb's option that is most like `word` ("--jsno"), or NULL. */
const char *suggest_option(const struct verb *verb, const char *word);

#endif
