/* Volumes of a split archive. An upload is one file, so they are named and not joined. */
#ifndef HUBRING_SPLIT_H
#define HUBRING_SPLIT_H

#include "blob.h"
#include "usage.h"

/* By its name or its ZIP marks. A volume in the middle of a set has nothing but its name. */
bool split_is_volume(const struct blob *blob, const char *path);
/* Says so, with the name of the next volume if there is one. Gives STATUS_BAD_IMAGE. */
enum status split_refuse(const char *path, bool goes_on, struct unpack_error *error);

#endif
