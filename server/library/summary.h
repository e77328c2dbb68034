/* Disks and episodes in words and figures, from their catalogues. */
#ifndef HUBRING_SUMMARY_H
#define HUBRING_SUMMARY_H

#include "library.h"

/* Counts what a wipe has cost, given the disk before it, at its end, and now. True if it lost
 * files, and all of them are back. */
bool summary_of_wipe(const struct version *before, const struct version *wiped,
                     const struct version *now, struct wipe_info *wipe);

void summary_of_new_disk(long files, const char *note, char summary[SUMMARY_SIZE]);
/* Adds to the note that is in the episode's summary. */
void summary_of_episode(const struct version *before, const struct version *after,
                        struct episode *episode);

#endif
