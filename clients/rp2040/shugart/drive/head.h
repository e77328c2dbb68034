/*
 * The head over the selected unit's track. It plays the track as a row of slots, and decodes
 * writes.
 *
 * A slot is 32 us of the disk: 16 cells, and the level of the index line. Slots are made some
 * milliseconds before the cable plays them, and while there are none the disk stands still. When a
 * change of the lines cuts the play, the cable drops those that it has not begun.
 *
 * A write carries no address. It belongs to the ID that was played just before the gate opened, or
 * else, at the index, to the whole track.
 */
#ifndef HUBRING_HEAD_H
#define HUBRING_HEAD_H

#include "lines.h"
#include "mfm_decoder.h"
#include "mfm_encoder.h"

#define SLOT_INDEX (UINT32_C(1) << MFM_CELLS)

enum {
    /* More sectors than fit, so that a format that crowds them is kept, though not played. */
    HEAD_MOST_SECTORS = 64,
};

enum write_kind {
    WRITE_NONE, /* also while the gate is open, if it opened at no ID or index */
    WRITE_SECTOR,
    WRITE_TRACK,
};

struct head {
    struct cache cache;
    struct unit units[DRIVES];
    struct lines lines;

    struct mfm_encoder encoder;
    uint32_t version;                             /* of `track`, or 0 */
    _Alignas(uint32_t) uint8_t track[TRACK_SIZE]; /* a copy, which cannot change within a sector */
    bool admitted;
    uint32_t made, track_from; /* slots since the start: all, and those before this track's */

    enum write_kind write;
    unsigned position;   /* of the sector that is being written */
    uint32_t write_from; /* the slots that were played before it */
    struct mfm_decoder decoder;
    uint8_t written[TRACK_SIZE];
};

/* `head` is all zeros. */
void head_start(struct head *head);
/* `played` is how many slots the cable has begun since the start, here and below. */
void head_poll(struct head *head, uint32_t played, bool connected, uint64_t now);
/* Takes each change in turn, after the write pulses that came before it. */
void head_follow(struct head *head, struct lines lines, uint32_t played);
/* Takes the time from one write pulse to the next. */
void head_take_pulse(struct head *head, uint32_t nanoseconds);
/* False while the disk stands still. */
bool head_play(struct head *head, uint32_t *slot);

#endif
