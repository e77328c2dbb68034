/* The file FILE.sha256 beside a backup, as sha256sum writes and reads it. */
#ifndef HUBRING_CHECKSUM_H
#define HUBRING_CHECKSUM_H

#include "options.h"

#define CHECKSUM_SUFFIX ".sha256"

enum status checksum_save(const char *backup, const char *sha256, struct error *error);
/* That of --sha256, or else that in the file beside the backup. Empty if there is neither. */
enum status checksum_expected(const struct options *options, char sha256[HASH_TEXT_SIZE],
                              struct error *error);

#endif
