/* New disks. */
#ifndef HUBRING_NEWCOMER_H
#define HUBRING_NEWCOMER_H

#include "version.h"

/* Its history starts "`how` `source` at revision N". `unsaved` is as for version_shell. */
enum status newcomer_copy(struct library *library, const struct newcomer *newcomer,
                          const struct version *version, const struct shell *unsaved,
                          const char *how, const char *source, struct disk_info *info,
                          struct error *error);

#endif
