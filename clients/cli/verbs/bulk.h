/* One change to the disks that a verb's first operands name. */
#ifndef HUBRING_BULK_H
#define HUBRING_BULK_H

#include "call.h"

struct bulk {
    const char *method, *path;
    struct pair change; /* may be zeroed */
    /* "Moved", then the disks, then " to the bin" */
    const char *before, *after;
    bool stops_writers;
};

/* An array of those disks. NULL, having said why, if any name is unknown. The caller frees it. */
json_t *find_disks(struct call *call, size_t count, bool binned);
/* The same of every disk that GET /disks gives for that query. */
json_t *list_disks(const struct call *call, const struct pair *query);
/* "1,2,3": the numbers of up to `most` of them, from `first` on. The caller frees it. */
char *disk_numbers(const json_t *disks, size_t first, size_t most);

/* Changes each of the disks, which may be NULL. Reports, and gives the exit status. */
int change_disks(struct call *call, const json_t *disks, const struct bulk *bulk);
/* Both of those. */
int change_named_disks(struct call *call, size_t count, bool binned, const struct bulk *bulk);

#endif
