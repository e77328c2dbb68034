/*
 * Tells archives and compressed files by their first bytes. libarchive's own bidding would take a
 * disk that starts with zeros for an empty tar file, and one whose last file is a ZIP for that ZIP.
 */
#ifndef HUBRING_SIGNATURE_H
#define HUBRING_SIGNATURE_H

#include "blob.h"

enum {
    SIGNATURE_SPAN = 512, /* the bytes that are looked at */
    ZIP_END_SPAN = 4096,  /* and those at the end */
};

enum packing {
    PACKING_NONE,
    PACKING_COMPRESSED, /* one nameless member */
    PACKING_ARCHIVE,
    PACKING_CARD, /* see cf7.h */
};

struct archive;

struct signature {
    enum packing packing;
    size_t offset;
    struct hr_span bytes;
    int (**support)(struct archive *archive); /* makes libarchive read this kind */
};

/* These give NULL for what is not packed. */
const struct signature *signature_in(struct hr_span start);
const struct signature *signature_at(const struct blob *blob, uint64_t offset);
/* Of a whole file, which may also be a self-extracting ZIP or a card. */
const struct signature *signature_of(const struct blob *blob);
/* It may be NULL. */
bool signature_is_tar(const struct signature *signature);
/* Whether a file whose start this is, all of it in memory, may turn out to have a signature. */
bool signature_is_possible(const struct blob *start);

/* The record that ends a ZIP file, if the blob ends with one; or no bytes. */
struct hr_span zip_end_record(const struct blob *blob, uint8_t room[ZIP_END_SPAN]);

#endif
