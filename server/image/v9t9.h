/* What a TI disk's sector 0 says of its shape, for v9t9 and pc99. */
#ifndef HUBRING_V9T9_H
#define HUBRING_V9T9_H

#include "bytes.h"

/* 0 if `first` is no volume's sector 0. */
size_t ti_total_sectors(struct hr_span first);
/* True if both are a volume's sector 0, and claim the same format. */
bool ti_is_second_copy(struct hr_span first, struct hr_span second);

#endif
