#ifndef HUBRING_DEMO_H
#define HUBRING_DEMO_H

#include "library.h"

/* Adds a disk of each system, with a few files. What fails is logged and left out. */
void demo_fill(struct library *library);

#endif
