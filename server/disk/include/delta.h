/*
 * The difference between two disks. Databases hold deltas, so this format must never change.
 * It is a run of records, with `sector` as in the wire protocol:
 *
 *     01, u8 cylinders, u8 heads                            a new shape
 *     02, u8 cylinder, u8 head, u8 count, that many sector  a whole track
 *     03, u8 cylinder, u8 head, u8 position, sector         one sector
 */
#ifndef HUBRING_DELTA_H
#define HUBRING_DELTA_H

#include "disk.h"

/* Writes what turns `from` into `to`: nothing, if they are equal. */
void delta_put(struct hr_writer *out, const struct disk *from, const struct disk *to);
/* False if the delta is malformed or does not fit. The disk is then only good for freeing. */
bool delta_apply(struct disk *disk, struct hr_span delta);

/* `before` is NULL for a sector that is new, and `after` for one that is gone. */
typedef void delta_visitor(void *context, unsigned cylinder, unsigned head,
                           const struct hr_sector *before, const struct hr_sector *after);

/* The difference for people: it pairs sectors by their numbers, so order alone is no change. */
void delta_visit(const struct disk *from, const struct disk *to, delta_visitor *visit,
                 void *context);

#endif
