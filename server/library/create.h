/* New disks. */
#ifndef HUBRING_CREATE_H
#define HUBRING_CREATE_H

#include "version.h"

/* Its history starts "`how` `source` at revision N". `unsaved` is as for version_shell. */
enum status create_copy(struct library *library, const struct new_disk *new_disk,
                        const struct version *version, const struct shell *unsaved, const char *how,
                        const char *source, struct disk_info *info, struct error *error);

#endif
