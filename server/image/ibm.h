/* Whole FM and MFM tracks in memory, for dmk, pc99 and hfe. mfm.h has their layout. */
#ifndef HUBRING_IBM_H
#define HUBRING_IBM_H

#include "container.h"
#include "mfm.h"

enum {
    IBM_MAX_SECTOR = 128 << HR_MAX_SIZE_CODE,

    /* A revolution, in the time that an MFM byte takes. An FM byte takes two. */
    IBM_TIME_DOUBLE = MFM_TURN, /* 250 kbit/s at 300 rpm */
    IBM_TIME_EIGHT = 10416,     /* 500 kbit/s at 360 rpm */
    IBM_TIME_HIGH = 12500,      /* 500 kbit/s at 300 rpm */
};

/*
 * One revolution, whose end joins its start. Its units are bytes, or cells with the low bit first.
 */
struct ibm_track {
    uint8_t *data;
    size_t length; /* in units; never 0 */
    bool cells;
};

/* A place on a track, and how bytes are recorded there. */
struct ibm_head {
    struct ibm_track track;
    size_t at;
    unsigned step; /* units a byte. A byte is repeated to fill them, and a cell is led by zeros */
    bool mfm;
    bool no_crc; /* F7 F7 stands for every CRC */
};

/* Bytes (ibm_track.c) */

uint8_t ibm_peek(const struct ibm_head *head);
uint8_t ibm_get(struct ibm_head *head);
void ibm_put(struct ibm_head *head, uint8_t byte, size_t count);
/* As many ibm_get and ibm_put, and quicker. */
void ibm_get_bytes(struct ibm_head *head, uint8_t *bytes, size_t size);
void ibm_put_bytes(struct ibm_head *head, struct hr_span bytes);
/* The mark under the head, if what leads up to it is there too. Otherwise 0. */
uint8_t ibm_mark(const struct ibm_head *head);
/* Writes the A1 bytes, if any, and the mark. */
void ibm_put_mark(struct ibm_head *head, uint8_t mark);
/* Makes the clock cell under the head suit the bits on either side. */
void ibm_join(struct ibm_head *head);

/* Sectors (ibm.c) */

struct ibm_sector {
    struct slot slot; /* `at` is the data mark, or where it would be, and `how` the step */
    size_t end;       /* of the last field, counted on past the track's end */
    uint8_t data[IBM_MAX_SECTOR];
};

/* These two read the sector whose ID mark is under the head. */
bool ibm_id_is_good(struct ibm_head head);
void ibm_read_sector(struct ibm_head head, struct ibm_sector *sector);
void ibm_add_sector(struct decoding *decoding, unsigned cylinder, unsigned head,
                    const struct ibm_sector *sector);
/* Writes the data field of a slot that ibm_read_sector made. */
void ibm_patch(struct ibm_track track, const struct slot *slot, const struct hr_sector *sector,
               bool no_crc);
/*
 * Writes a sector after that many zeros, and gives the place of its ID mark. The gap that follows
 * is the caller's.
 */
size_t ibm_put_sector(struct ibm_head *head, const struct hr_sector *sector, unsigned zeros);

/* True if the track so far, with the tightest gaps, leaves room for this sector in that time. */
bool ibm_has_room(const struct fitting *fitting, struct hr_id id, size_t time);
/* The time that the disk's fullest track needs, with the usual gaps. */
size_t ibm_disk_time(const struct disk *disk);
/* The IBM_TIME_ of the drive that made most of its tracks. A few long ones do not change that. */
size_t ibm_revolution(const struct disk *disk);
/*
 * Fills a revolution with sectors that have room in it, evenly spaced. `marks` receives the place
 * of each ID mark, and may be NULL.
 */
void ibm_format(struct ibm_track revolution, const struct track *track, size_t *marks);

/* HR_GENIE if the first tracks are formatted as a TRS-80's are, else HR_OTHER. */
enum hr_system ibm_implied_system(const struct decoding *decoding);

#endif
