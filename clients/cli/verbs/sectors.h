/* What read, idam and write share. */
#ifndef HUBRING_SECTORS_H
#define HUBRING_SECTORS_H

#include "call.h"

/* clang-format off */
#define ADDRESS_OPTIONS                                                                      \
    {.name = "head", .value = "0|1", .help = "the side of the disk; by default 0", .most = 1},          \
    {.name = "by", .value = "id|position|logical",                                           \
     .help = "SECTOR is the number in its ID (the default), its place on the track from 0, " \
             "or its number on the whole disk as its DOS counts, with CYLINDER 0"}
/* clang-format on */

/* Where a sector is, in the API's words. */
struct sector_address {
    struct phrase cylinder, head, n;
    const char *by;
};

/* clang-format off */
#define ADDRESS_PAIRS(address) \
    {"cylinder", (address)->cylinder.text}, {"head", (address)->head.text}, \
    {"n", (address)->n.text}, {"by", (address)->by}
/* clang-format on */

/* From the operands DISK CYLINDER SECTOR and those options. If it gives false, it has said why. */
bool take_address(const struct call *call, struct sector_address *address);
/* Appends the bytes that `text`, which may be NULL, spells. Gives where it stops being hex, or
 * NULL. */
const char *take_hex(const char *text, struct hr_writer *bytes);

#endif
