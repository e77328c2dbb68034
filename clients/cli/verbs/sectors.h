/* What read, idam and write share. A function that gives false has said why. */
#ifndef HUBRING_SECTORS_H
#define HUBRING_SECTORS_H

#include "call.h"
#include "hubring.h"

/* clang-format off */
#define ADDRESS_OPTIONS                                                                      \
    {.name = "head", .value = "0|1", .help = "the side of the disk; by default 0"},          \
    {.name = "by", .value = "id|position|logical",                                           \
     .help = "SECTOR is the number in its ID (the default), its place on the track from 0, " \
             "or its number on the whole disk as its DOS counts, with CYLINDER 0"}
/* clang-format on */

/* From the operands DISK CYLINDER SECTOR and those options. */
bool take_address(const struct call *call, struct hubring_address *address);

/* The call's disk, open over the wire, at the revision --at if there is one. */
struct drive {
    struct hubring *client;
    struct hubring_disk *disk;
};

/* Close it whatever the result, saying whether all went `well`. */
bool drive_open(struct drive *drive, struct call *call, unsigned mode);
void drive_close(struct drive *drive, bool well);
/* True for HUBRING_OK. */
bool drive_did(const struct drive *drive, int status);
json_int_t drive_revision(const struct drive *drive);

#endif
