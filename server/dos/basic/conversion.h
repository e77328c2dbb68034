/* Listing and tokenising a program, as far as that is the same for every BASIC. */
#ifndef HUBRING_BASIC_CONVERSION_H
#define HUBRING_BASIC_CONVERSION_H

#include "program.h"

/* Gives the lines a text, which unless `unmarked` tokenises to just what they hold. */
void program_list(struct program *program, const struct dialect *dialect, bool unmarked);
/* Reads a host's listing, in the order of its numbers. `dialect` becomes the one that it is in. */
enum status program_tokenise(struct program *program, const struct dialect **dialect,
                             struct hr_span listing, struct error *error);

#endif
