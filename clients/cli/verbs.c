/* Every verb, in the order of --help. */
#include "verb.h"

#define VERBS(...) ((const struct verb *const[]){__VA_ARGS__, NULL})

extern const struct verb verb_protect;

const struct verb_group verb_groups[] = {
    {"The library", VERBS(&verb_protect)},

    /* Emulators and bridges */

    {0},
};
