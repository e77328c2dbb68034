/* The bridge's UF2 file. Each function says what went wrong where it gives false. */
#ifndef HUBRING_FIRMWARE_H
#define HUBRING_FIRMWARE_H

#include "uf2/settings.h"

/* The name of the file for a --drive, which may be NULL. NULL if there is no such drive. */
const char *firmware_name(const char *drive);
/* Reads it into an empty growing writer. With no `path`, it is the installed one of that name. */
bool firmware_read(const char *path, const char *name, struct hr_writer *uf2);
/* Replaces the settings of one that was read. */
bool firmware_configure(struct hr_writer *uf2, const struct bridge_settings *settings);

#endif
