/* The sectors of a Laser track, for vz and mfi. proto/laser.h shows their bytes. */
#ifndef HUBRING_VTECH_H
#define HUBRING_VTECH_H

#include "container.h"
#include "laser.h"

enum {
    VTECH_MARK_SIZE = 4,
    VTECH_ID_SIZE = VTECH_MARK_SIZE + 3,
    VTECH_SUM_SIZE = 2,
    VTECH_MAX_GAP = 24, /* bytes between an ID and its data mark; INIT leaves 6 */
};

#define VTECH_TAKES "sectors of 128 bytes on one side"

/* From the three bytes after an ID mark. */
struct hr_id vtech_id(struct hr_span bytes);
bool vtech_fit(const struct fitting *fitting, struct hr_id *id);

#endif
