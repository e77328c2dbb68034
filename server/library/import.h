/* The last step of an import, for images and for disks of programs. */
#ifndef HUBRING_IMPORT_H
#define HUBRING_IMPORT_H

#include "create.h"
#include "library/import.h"

struct prepared_import {
    uint8_t hash[HASH_SIZE];     /* by which it is known another time */
    struct first_revision first; /* zeroed, if it was known already */
    bool changes;                /* it was known, and its disk gained an origin */
};

/* Stores those whose status is STATUS_OK, and frees all that was prepared. */
void import_store(struct library *library, struct import_file *files,
                  struct prepared_import *prepared, size_t count);

#endif
