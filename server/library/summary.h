/* Disks and episodes in words and figures, from their catalogues. */
#ifndef HUBRING_SUMMARY_H
#define HUBRING_SUMMARY_H

#include "library.h"

struct description {
    struct disk_info info;  /* as much of it as depends on the sectors */
    bool wipe_repaired;     /* every file that its wipe lost is back */
    struct hr_writer files; /* a name a line; the caller frees it */
};

struct description summary_of_disk(const struct version *version);
/* Counts what a wipe has cost, given the disk before it, at its end, and now. True if it lost
 * files, and all of them are back. */
bool summary_of_wipe(const struct version *before, const struct version *wiped,
                     const struct version *now, struct wipe_info *wipe);

void summary_of_new_disk(const struct description *description, const char *note,
                         char summary[SUMMARY_SIZE]);
/* Adds to the note that is in the episode's summary. */
void summary_of_episode(const struct version *before, const struct version *after,
                        struct episode *episode);

#endif
