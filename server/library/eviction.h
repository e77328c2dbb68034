/* Taking a disk from its writer, and keeping it from a bridge afterwards. */
#ifndef HUBRING_EVICTION_H
#define HUBRING_EVICTION_H

#include "handle.h"

/* Refuses a new handle with which a bridge's drive would write the disk that was taken from it. */
enum status eviction_admit(const struct handle *handle, uint64_t disk, struct error *error);

#endif
