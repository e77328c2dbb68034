/*
 * A shell is a file with zeros for its sectors' data, and a list of where those sectors go. So
 * filling one in needs no decoder, and stays the same however the decoders improve.
 * Databases hold shells, so this format must never change:
 *
 *     u8 version (1), str container, u32 digest, u32 size, that many bytes, slots to the end
 *     slot:  u8 cylinder, u8 head, id, u32 distance, u32 how, u8 kept, the data if kept
 *
 * `str` and `id` are as in the wire protocol. `distance` is the slot's `at` less that of the slot
 * before, modulo 2^32. A track's slots come in its sectors' order. The digest is the CRC-32 of each
 * sector's cylinder, head, id and data, track by track.
 *
 * A sector is *kept* if writing it would not give back its bytes, as with a bad checksum. It stays
 * in the file, which is left alone there for as long as the sector equals the slot's copy.
 *
 * A container that rewrites its files has no slots, and a deflated one has no zeros either.
 */
#ifndef HUBRING_SHELL_H
#define HUBRING_SHELL_H

#include "container.h"

/* Appends the shell's file with the disk in it. False, with nothing added, if they do not fit. */
bool shell_fill(const struct container *container, struct hr_span shell, const struct disk *disk,
                struct hr_writer *file);

#endif
