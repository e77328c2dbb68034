/* One archive, compressed file or card, read within the limits of its upload. */
#ifndef HUBRING_PACKAGE_H
#define HUBRING_PACKAGE_H

#include "signature.h"
#include "usage.h"

enum {
    MEMBER_PATH_SIZE = 1024
};

struct package;

/* A compressed tar file counts as an archive. */
enum packing packing_of(const struct blob *blob);

/* Takes the blob, which must be packed. A fault shows at the first package_next. */
struct package *package_open(struct blob *blob, const char *path, struct usage *usage);
void package_close(struct package *package);
/*
 * Goes to the next regular file, and gives its clean path. STATUS_NOT_FOUND is the end. After any
 * other failure, too, the package is only good for closing.
 */
enum status package_next(struct package *package, char path[MEMBER_PATH_SIZE],
                         struct unpack_error *error);
/*
 * Appends that file's content; unless it is packed too, only until it is too large for an image.
 * Those after it may still be readable if this fails.
 */
enum status package_read(struct package *package, struct blob *content, struct unpack_error *error);
/* True if that file has a kind of checksum that nothing here can check. */
bool package_left_unchecked(const struct package *package);
/* How much of it has been read, from 0 to 1. */
double package_progress(const struct package *package);

#endif
