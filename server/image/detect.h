/* Which container a file is in. */
#ifndef HUBRING_DETECT_H
#define HUBRING_DETECT_H

#include "container.h"

/*
 * Sets the container in `hints`, and the system and geometry if a DOS's directory decides them.
 * `by_size` tells that nothing in the content spoke for it. It fails as image_decode does.
 */
enum status detect(struct hr_span file, struct image_hints *hints, bool *by_size,
                   struct error *error);

#endif
