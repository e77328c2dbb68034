/* Many small files as one upload: a tar file in memory. */
#ifndef HUBRING_BUNDLE_H
#define HUBRING_BUNDLE_H

#include "input.h"

/* Appends the file at `path` under `name`. Gives 0, or an errno with nothing added. */
int bundle_add(struct hr_writer *bundle, const char *name, const char *path);
/* Ends the bundle, and opens it for an upload. It must not change until the input is closed. */
int bundle_open(struct hr_writer *bundle, struct input *input);

#endif
