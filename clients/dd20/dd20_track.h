/* A Laser track in memory of a fixed size, and its form on the wire. */
#ifndef HUBRING_DD20_TRACK_H
#define HUBRING_DD20_TRACK_H

#include "laser.h"

enum {
    DD20_MAX_SECTORS = 18, /* real images have a sector twice now and then */
    /* The most that dd20_put_track writes. */
    DD20_MAX_TRACK_RECORD = 1 + DD20_MAX_SECTORS * (HR_ID_SIZE + HR_LASER_DATA_SIZE),
};

struct dd20_sector {
    uint8_t c, r;
    uint8_t flags;    /* HR_BAD_ID, HR_BAD_DATA and HR_NO_DATA */
    uint8_t position; /* on the server's track, which may hold sectors that a Laser cannot read */
    uint8_t data[HR_LASER_DATA_SIZE];
};

/* All zeros is an unformatted track. */
struct dd20_track {
    unsigned count;
    struct dd20_sector sectors[DD20_MAX_SECTORS];
};

/* The result points into `sector`. */
struct hr_sector dd20_wire_sector(const struct dd20_sector *sector);
/* Adds the sector that the server has at `position`. False if a Laser track cannot hold it. */
bool dd20_add_sector(struct dd20_track *track, const struct hr_sector *sector, unsigned position);
/* Reads the payload of a READ_TRACK reply. False if any sector was left out, or cut off. */
bool dd20_get_track(struct hr_reader *reader, struct dd20_track *track);
/* Writes a count and that many sectors, as FORMAT takes them. */
void dd20_put_track(struct hr_writer *writer, const struct dd20_track *track);
/* Names a sector for WRITE: by its number where that finds it, and otherwise by its position. */
struct hr_address dd20_address(const struct dd20_track *track, unsigned cylinder, unsigned index);

#endif
