/* The rows of the table of systems, which is in proto/systems.h. */
#ifndef HUBRING_SYSTEM_H
#define HUBRING_SYSTEM_H

#include <stdbool.h>

#include "systems.h"

struct system {
    const char *name;       /* "ti99" */
    const char *label;      /* "TI-99/4" */
    const char *title;      /* "TI-99/4 and 4A" */
    const char *containers; /* names, parted by spaces */
    unsigned flags;
};

/* The system of that number, or NULL after the last. */
const struct system *system_at(unsigned number);
bool system_has(enum hr_system system, enum hr_system_flag flag);

#endif
