/* Bytes on an FM or MFM track, whether it is kept as bytes or as cells. */
#include <string.h>

#include "ibm.h"

static size_t wrapped(const struct ibm_track *track, size_t at)
{
    return at < track->length ? at : at % track->length;
}

static unsigned get_cell(const struct ibm_track *track, size_t at)
{
    at = wrapped(track, at);
    return track->data[at / 8] >> at % 8 & 1U;
}

static void put_cell(struct ibm_track *track, size_t at, unsigned cell)
{
    at = wrapped(track, at);
    track->data[at / 8] = (uint8_t)((track->data[at / 8] & ~(1U << at % 8)) | cell << at % 8);
}

/* The eight cells of a byte's clock (0) or data (1). */
static uint8_t get_bits(const struct ibm_head *head, unsigned which)
{
    size_t width = head->step / MFM_CELLS, at = head->at + (which + 1) * width - 1;
    unsigned bits = 0;
    for (unsigned i = 0; i < 8; i++, at += 2 * width)
        bits = bits << 1 | get_cell(&head->track, at);
    return (uint8_t)bits;
}

uint8_t ibm_peek(const struct ibm_head *head)
{
    const struct ibm_track *track = &head->track;
    return track->cells ? get_bits(head, 1) : track->data[wrapped(track, head->at)];
}

uint8_t ibm_get(struct ibm_head *head)
{
    uint8_t byte = ibm_peek(head);
    head->at += head->step;
    return byte;
}

/* The next `size` bytes lie in the track one after another, as they are. */
static bool is_plain(const struct ibm_head *head, size_t size)
{
    return !head->track.cells && head->step == 1 && size && head->at + size <= head->track.length;
}

void ibm_get_bytes(struct ibm_head *head, uint8_t *bytes, size_t size)
{
    if (is_plain(head, size)) {
        memcpy(bytes, head->track.data + head->at, size);
        head->at += size;
        return;
    }
    for (size_t i = 0; i < size; i++)
        bytes[i] = ibm_get(head);
}

static struct ibm_head moved_back(struct ibm_head head, size_t units)
{
    head.at += head.track.length - units % head.track.length;
    return head;
}

uint8_t ibm_mark(const struct ibm_head *head)
{
    uint8_t mark = ibm_peek(head);
    if (mark != MFM_ID_MARK && !hr_is_mark(mark))
        return 0;
    struct ibm_head before = moved_back(*head, head->step);
    if (!head->track.cells)
        return ibm_peek(&before) == (head->mfm ? MFM_SYNC : 0) ? mark : 0;
    if (head->mfm)
        return ibm_peek(&before) == MFM_SYNC && get_bits(&before, 0) == MFM_SYNC_CLOCK ? mark : 0;
    return get_bits(head, 0) == FM_MARK_CLOCK ? mark : 0;
}

static void put_clocked(struct ibm_head *head, uint8_t byte, uint8_t clock)
{
    struct ibm_track *track = &head->track;
    if (!track->cells) {
        for (unsigned i = 0; i < head->step; i++)
            track->data[wrapped(track, head->at++)] = byte;
        return;
    }
    for (unsigned i = MFM_CELLS; i-- > 0;) {
        for (unsigned width = head->step / MFM_CELLS; width > 1; width--)
            put_cell(track, head->at++, 0);
        put_cell(track, head->at++, (unsigned)(i % 2 ? clock : byte) >> i / 2 & 1U);
    }
}

static uint8_t clock_for(const struct ibm_head *head, uint8_t byte)
{
    if (!head->track.cells || !head->mfm)
        return FM_CLOCK;
    unsigned last = get_cell(&head->track, head->at ? head->at - 1 : head->track.length - 1);
    return mfm_clock(byte, last);
}

void ibm_put(struct ibm_head *head, uint8_t byte, size_t count)
{
    while (count-- > 0)
        put_clocked(head, byte, clock_for(head, byte));
}

void ibm_put_bytes(struct ibm_head *head, struct hr_span bytes)
{
    if (is_plain(head, bytes.size)) {
        memcpy(head->track.data + head->at, bytes.data, bytes.size);
        head->at += bytes.size;
        return;
    }
    for (size_t i = 0; i < bytes.size; i++)
        ibm_put(head, bytes.data[i], 1);
}

void ibm_put_mark(struct ibm_head *head, uint8_t mark)
{
    for (unsigned i = 0; i < mfm_density(head->mfm)->syncs; i++)
        put_clocked(head, MFM_SYNC, MFM_SYNC_CLOCK);
    put_clocked(head, mark, head->mfm ? clock_for(head, mark) : FM_MARK_CLOCK);
}

void ibm_join(struct ibm_head *head)
{
    if (head->track.cells && head->mfm)
        put_cell(&head->track, head->at, clock_for(head, ibm_peek(head)) >> 7);
}
