/* A handler asks the library for one item more than the limit, to know if there is one. */
#ifndef HUBRING_PAGING_H
#define HUBRING_PAGING_H

#include "call.h"

unsigned page_limit(const struct call *call);
/* `after` where it is a number, or 0. */
enum status page_after(struct call *call, uint64_t *after);
enum status refuse_cursor(struct call *call);
/* The `next` that stands for a number. */
json_t *page_cursor(uint64_t number);

#endif
