/* What libarchive does not tell of a RAR file, from its headers. */
#ifndef HUBRING_RAR_H
#define HUBRING_RAR_H

#include "blob.h"

struct rar_archive {
    bool encrypted; /* its headers are */
    bool volume;    /* it is one of a set */
    bool goes_on;   /* and not the last */
};

/* All false for any other file. */
struct rar_archive rar_examine(const struct blob *blob);

struct rar_member {
    bool encrypted;
    bool split;  /* part of it is in another volume */
    bool stored; /* libarchive does not check such a member */
    bool has_crc;
    uint32_t crc;
};

/*
 * The next member of a RAR5 file, folders included; all false if there is none, or for any other
 * file. `offset` starts as 0.
 */
struct rar_member rar5_next_member(const struct blob *blob, uint64_t *offset);

#endif
