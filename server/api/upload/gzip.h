/* libarchive ignores a gzip file's checksums, and would pass damaged bytes on as good. */
#ifndef HUBRING_GZIP_H
#define HUBRING_GZIP_H

#include "signature.h"
#include "usage.h"

/* Inflates the blob once more, only to check it. STATUS_OK for one that is no gzip file. */
enum status gzip_check(const struct blob *blob, struct usage *usage, struct error *error);

#endif
