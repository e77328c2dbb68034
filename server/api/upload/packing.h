/* One archive or compressed file, read through libarchive within the limits of its upload. */
#ifndef HUBRING_PACKING_H
#define HUBRING_PACKING_H

#include <stdatomic.h>

#include "signature.h"

enum {
    MEMBER_PATH_SIZE = 1024
};

/* What one upload has used, over all the archives in it. */
struct allowance {
    struct library *library;
    const atomic_bool *abandoned;
    uint64_t unpacked;
    uint64_t checked; /* unpacked a second time, for gzip_check */
    unsigned members;
    size_t resident; /* the server's memory when the first was opened */
    bool spent;      /* a limit was reached, or a temporary file failed: nothing more is read */
};

struct package;

/* A compressed tar file counts as an archive. */
enum packing packing_of(const struct blob *blob);

/* Takes the blob, which must be packed. A fault shows at the first package_next. */
struct package *package_open(struct blob *blob, struct allowance *allowance);
void package_close(struct package *package);
/*
 * Goes to the next regular file, and gives its clean path. STATUS_NOT_FOUND is the end. After any
 * other failure, too, the package is only good for closing.
 */
enum status package_next(struct package *package, char path[MEMBER_PATH_SIZE], struct error *error);
/*
 * Appends that file's content; unless it is packed too, only until it is too large for an image.
 * Those after it may still be readable if this fails.
 */
enum status package_read(struct package *package, struct blob *content, struct error *error);
/* How much of it has been read, from 0 to 1. */
double package_progress(const struct package *package);

#endif
