/*
 * A shell is a file with zeros for its sectors' data, and a list of where those sectors go. So
 * filling one in needs no decoder, and stays the same however the decoders improve.
 *
 * Databases hold shells, so this format must never change. Integers are little-endian, and `str`
 * and `id` are as on the wire.
 *
 *     shell  u8 version (1), str container, u32 digest, u32 size, that many bytes, slots to the end
 *     slot   u8 cylinder, u8 head, id, u32 distance, u32 how, u8 kept, the sector's data if kept
 *
 * A slot's `at` is its `distance` plus the `at` of the slot before, modulo 2^32, and a track's
 * slots come in its sectors' order. decoding.h says what `at` and `how` mean.
 *
 * `digest` is the CRC-32 of each sector's cylinder, head, `id` and data, in cylinder, head and
 * physical order. An export of a disk with another digest is decoded again and compared.
 *
 * A sector is *kept* if writing it would not give back its bytes, as with a bad checksum. It stays
 * in the file, which is left alone there for as long as the sector equals its slot's copy.
 *
 * imd and mfi files change their length, so their shells have no slots. An imd shell has zeros for
 * data and fill bytes. An mfi shell has the whole file, as another zlib may deflate differently.
 */
#ifndef HUBRING_SHELL_H
#define HUBRING_SHELL_H

#include "container.h"

/* Appends the shell of a file that has been decoded. */
void shell_put(const struct container *container, struct hr_span file,
               const struct decoding *decoding, struct hr_writer *shell);
/* Appends the shell's file with the disk in it. False, with nothing added, if they do not fit. */
bool shell_fill(const struct container *container, struct hr_span shell, const struct disk *disk,
                struct hr_writer *file);

#endif
