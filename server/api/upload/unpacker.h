/* Walks the plain files of an upload, through whatever archives and compression hold them. */
#ifndef HUBRING_UNPACKER_H
#define HUBRING_UNPACKER_H

#include "packing.h"

struct member {
    char path[MEMBER_PATH_SIZE]; /* the upload's name, then the path in each archive */
    char stem[NAME_SIZE]; /* its last part, without the extensions of image and compression */
    bool alone;           /* it is the upload itself, or that uncompressed */
    struct blob content;  /* the caller frees it */
};

struct unpacker;

/* Takes the upload. Work stops early once `abandoned` is set. */
struct unpacker *unpacker_new(struct library *library, struct blob *upload, const char *name,
                              const atomic_bool *abandoned);
void unpacker_free(struct unpacker *unpacker);
/*
 * The next file, or STATUS_NOT_FOUND at the end. With any other failure `member` still says what
 * could not be read, and the walk may go on.
 */
enum status unpacker_next(struct unpacker *unpacker, struct member *member, struct error *error);
/* From 0 to 1. */
double unpacker_progress(const struct unpacker *unpacker);

#endif
