/* Walks the plain files of an upload, through whatever archives and compression hold them. */
#ifndef HUBRING_UNPACKER_H
#define HUBRING_UNPACKER_H

#include "package.h"

struct member {
    char path[MEMBER_PATH_SIZE];   /* the upload's name, then the path in each archive */
    char origin[MEMBER_PATH_SIZE]; /* the same, without the extensions of compression */
    char stem[NAME_SIZE]; /* its last part, without the extensions of image and compression */
    bool alone;           /* it is the upload itself or a file of a bundle, or that uncompressed */
    size_t file;          /* which of a bundle's files it is, or is in */
    double progress;      /* through the upload, from 0 to 1 */
    bool unchecked;       /* as package_left_unchecked */
    struct blob content;  /* the caller frees it */
};

struct unpacker;

/*
 * Takes the upload. A bundle is a tar file that stands for a folder: each file in it has the limits
 * of an upload of its own. Work stops early once `abandoned` is set.
 */
struct unpacker *unpacker_new(struct library *library, struct blob *upload, const char *name,
                              bool bundle, const atomic_bool *abandoned);
void unpacker_free(struct unpacker *unpacker);
/*
 * The next file, or STATUS_NOT_FOUND at the end. With any other failure `member` still says what
 * could not be read, and the walk may go on.
 */
enum status unpacker_next(struct unpacker *unpacker, struct member *member,
                          struct unpack_error *error);

#endif
