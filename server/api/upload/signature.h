/*
 * Tells archives and compressed files by their first bytes. libarchive's own bidding would take a
 * disk that starts with zeros for an empty tar file, and one whose last file is a ZIP for that ZIP.
 */
#ifndef HUBRING_SIGNATURE_H
#define HUBRING_SIGNATURE_H

#include "blob.h"

enum {
    SIGNATURE_SPAN = 512 /* the bytes that are looked at */
};

enum packing {
    PACKING_NONE,
    PACKING_COMPRESSED, /* one nameless member */
    PACKING_ARCHIVE,
};

struct archive;

struct signature {
    enum packing packing;
    size_t offset;
    struct hr_span bytes;
    int (*support)(struct archive *archive); /* makes libarchive read this kind */
};

/* These give NULL for what is not packed. */
const struct signature *signature_in(struct hr_span start);
const struct signature *signature_at(const struct blob *blob, uint64_t offset);

#endif
