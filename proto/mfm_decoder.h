/*
 * Finds the sectors in what a controller writes at 250 kbit/s, a pulse at a time. It tells FM from
 * MFM by the marks, and bears a speed error of 3% together with precompensation and jitter.
 */
#ifndef HUBRING_MFM_DECODER_H
#define HUBRING_MFM_DECODER_H

#include "mfm.h"

enum mfm_field {
    MFM_IN_GAP,
    MFM_IN_SYNC,
    MFM_IN_ID,
    MFM_IN_DATA,
};

struct mfm_decoder {
    struct hr_writer track;
    unsigned count;
    bool awaits_data;
    size_t sector_at; /* in `track`, of the last */
    struct hr_id id;  /* likewise */

    int32_t carried;              /* nanoseconds */
    uint32_t mfm_cells, fm_cells; /* the last, as each density would see them */
    uint32_t time, id_time;       /* in cells of MFM: now, and when the last ID ended */
    bool mfm;                     /* a sync has been seen, so nothing can be FM */

    enum mfm_field field;
    unsigned cells; /* that belong to the next byte */
    size_t taken;   /* bytes of the field, after its mark */
    uint16_t crc;
    uint8_t id_bytes[MFM_ID_BYTES];
};

/* The sectors go to `buffer`. Those that it has no room for are left out. */
void mfm_decoder_start(struct mfm_decoder *decoder, uint8_t *buffer, size_t capacity);
/* For a write that starts after an ID, and so holds only that sector's data field. */
void mfm_decoder_follow(struct mfm_decoder *decoder, struct hr_id id);
/* Takes the time since the pulse before. */
void mfm_decode(struct mfm_decoder *decoder, uint32_t nanoseconds);
/* The track, as FORMAT takes it. A data field that was cut short is bad, and ends in zeros. */
struct hr_span mfm_decoder_finish(struct mfm_decoder *decoder);

#endif
