/* hubringd --verify, which is what `hubring verify FILE` runs. */
#ifndef HUBRING_VERIFY_FILE_H
#define HUBRING_VERIFY_FILE_H

#include "options.h"

/* Prints the verdict as JSON, if the file can be read at all. It fails if that has flaws. */
enum status verify_file(const struct options *options, struct error *error);

#endif
