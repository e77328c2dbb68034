#ifndef HUBRING_SERVE_H
#define HUBRING_SERVE_H

#include "options.h"

/* Listens, prints the ready line, and serves the library until SIGTERM or SIGINT. */
enum status serve(struct library *library, const struct options *options, struct error *error);

#endif
