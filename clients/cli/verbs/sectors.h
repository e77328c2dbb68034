/* What read, idam and write share. A function that gives false has said why. */
#ifndef HUBRING_SECTORS_H
#define HUBRING_SECTORS_H

#include "call.h"
#include "hubring.h"

/* clang-format off */
#define ADDRESS_OPTIONS                                                                      \
    {.name = "head", .value = "0|1", .help = "the side of the disk; by default 0", .most = 1},          \
    {.name = "by", .value = "id|position|logical",                                           \
     .help = "SECTOR is the number in its ID (the default), its place on the track from 0, " \
             "or its number on the whole disk as its DOS counts, with CYLINDER 0"}
/* clang-format on */

/* From the operands DISK CYLINDER SECTOR and those options. */
bool take_address(const struct call *call, struct hubring_address *address);

/* The call's disk, open over the wire, at the revision --at if there is one. */
struct wire_disk {
    struct hubring *client;
    struct hubring_disk *disk;
};

/* Close it whatever the result, saying whether all went `well`. */
bool wire_disk_open(struct wire_disk *wire, struct call *call, unsigned mode);
void wire_disk_close(struct wire_disk *wire, bool well);
/* True for HUBRING_OK. */
bool wire_disk_ok(const struct wire_disk *wire, int status);
json_int_t wire_disk_revision(const struct wire_disk *wire);

#endif
