/* The bridge's UF2 file. Each function says what went wrong where it gives false. */
#ifndef HUBRING_FIRMWARE_H
#define HUBRING_FIRMWARE_H

#include "uf2/settings.h"

/* Reads it into an empty growing writer. With no `path`, it is the one that came with Hubring. */
bool firmware_read(const char *path, struct hr_writer *uf2);
/* Replaces the settings of one that was read. */
bool firmware_configure(struct hr_writer *uf2, const struct bridge_settings *settings);

#endif
