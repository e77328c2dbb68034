/*
 * A shell is a file with zeros for its sectors' data, and a list of where those sectors go. So
 * filling one in needs no decoder, and stays the same however the decoders improve.
 * Databases hold shells, so their format, which docs/containers.md defines, must never change.
 *
 * A sector is *kept* if writing it would not give back its bytes, as with a bad checksum. It stays
 * in the file, which is left alone there for as long as the sector equals its slot's copy.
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
