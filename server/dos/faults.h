/* Keeping a catalogue's faults. Drivers use listing_flag and listing_fault. */
#ifndef HUBRING_FAULTS_H
#define HUBRING_FAULTS_H

#include "listing.h"

/* Beyond a thousand, one last fault stands for all the rest, and is as severe as the worst. */
void fault_add(struct listing *listing, const struct dos_fault *fault);
/* Gives the file that health, unless it has worse. A live file also gets the fault, named for it.
 */
void fault_add_to_file(struct listing *listing, struct dos_file *file, enum health health,
                       struct dos_fault fault);
/* `count` sectors from logical sector `first`. None, if that is beyond the layout. */
struct fault_sectors fault_sectors_at(const struct listing *listing, unsigned first,
                                      unsigned count);

enum {
    SECTOR_NAME_SIZE = 48
};

/* "track 3 sector 1", with the side if the disk has two. */
void fault_name_sector(char name[SECTOR_NAME_SIZE], const struct listing *listing,
                       struct fault_sectors sectors);
/* A fault that says "track 3 sector 1 is `state`", or "4 sectors are `state`, from track 3...". */
struct dos_fault fault_of_sectors(const struct listing *listing, struct fault_sectors sectors,
                                  const char *kind, const char *state);

#endif
