/* hubringd --restore */
#ifndef HUBRING_RESTORE_H
#define HUBRING_RESTORE_H

#include "options.h"

/* Puts a verified backup in the library's place, and says on standard output what that changes. */
enum status restore(const struct options *options, struct error *error);

#endif
