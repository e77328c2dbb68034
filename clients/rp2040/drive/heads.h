/* Plays both drives on the cable: steps their heads, turns their disks, and decodes writes. */
#ifndef HUBRING_HEADS_H
#define HUBRING_HEADS_H

#include "drives.h"
#include "ram_disk.h"

struct heads {
    struct ram_disk *disks; /* DRIVES of them */
    struct dd20 drives[DRIVES];
    unsigned unit; /* that is selected, or 0 */
};

void heads_start(struct heads *heads, struct ram_disk disks[DRIVES]);
/* Must run every 5 ms for sectors to follow without a pause, and every 30 ms to miss no write. */
void heads_poll(struct heads *heads);

#endif
