/* Owners and access. What library.h says of threads and memory holds here. */
#ifndef HUBRING_LIBRARY_OWNERS_H
#define HUBRING_LIBRARY_OWNERS_H

#include "library/rights.h"

struct library;

/* As rights_require, for a disk's number. An actor with the admin role always passes. */
enum status library_require_right(struct library *library, struct actor actor, enum right right,
                                  uint64_t disk, struct error *error);
/* Quick. It holds for a disk that has been purged, too. */
bool library_hides(struct library *library, struct actor actor, uint64_t disk);

/* Quick. Whether the filter's owner and access make sense. */
enum status library_check_filter(struct library *library, const struct disk_filter *filter,
                                 struct error *error);

/* What is NULL stays as it is. */
struct ownership {
    const char *owner; /* the name of a token; empty for none */
    const char *access;
};

/* Quick. Whether library_set_ownership would take that from this actor. */
enum status library_check_ownership(struct library *library, struct actor actor,
                                    const struct ownership *wanted, struct error *error);
/* By the time that it returns, every handle on the disk has only the rights that are left to it. */
enum status library_set_ownership(struct library *library, struct actor actor, uint64_t disk,
                                  const struct ownership *wanted, struct error *error);

#endif
