#include "head.h"

#include <string.h>

#include "board/log.h"

/* In slots. */
enum {
    INDEX_TIME = 31, /* 1 ms: it is over before the first sector, where the disk may stop */
    /* A controller opens the gate 22 after an ID, and within 3 bytes of the index. */
    LATEST_AFTER_ID = 64,
    LATEST_AFTER_INDEX = 40,
    EARLIEST_BEFORE_INDEX = 2, /* by the cable's count, which is not exact */
};

static struct unit *selected(struct head *head)
{
    return head->lines.key.unit ? &head->units[head->lines.key.unit - 1] : NULL;
}

/* Playing */

static void leave_track(struct head *head, unsigned angle)
{
    static const uint8_t unformatted[] = {0};
    mfm_encoder_start(&head->encoder, hr_span_of(unformatted, sizeof unformatted), angle);
    head->version = 0;
    head->admitted = false;
}

void head_start(struct head *head)
{
    for (unsigned i = 0; i < DRIVES; i++)
        unit_start(&head->units[i], i + 1, &head->cache);
    leave_track(head, 0);
}

static void enter_track(struct head *head, struct unit *unit, const struct cached_track *track)
{
    memcpy(head->track, track->bytes, track->size);
    head->version = track->version;
    head->track_from = head->made;
    if (mfm_encoder_start(&head->encoder, hr_span_of(head->track, track->size),
                          head->encoder.angle))
        return;
    log_line("drive %u: cylinder %u, side %u holds more than a track can, and reads as unformatted",
             unit->mounted.unit, unit->key.cylinder, unit->key.head);
    unit->mounted.unfit = true;
}

static bool admit(struct head *head)
{
    struct unit *unit = selected(head);
    const struct cached_track *track = unit ? unit_admit(unit) : NULL;
    if (!track)
        return false;
    if (track->version != head->version)
        enter_track(head, unit, track);
    unit->mounted.under_head = true;
    return true;
}

/* The disk never stops within a sector, an index pulse or a write. */
bool head_play(struct head *head, uint32_t *slot)
{
    struct mfm_encoder *encoder = &head->encoder;
    if (head->write == WRITE_NONE && (!head->admitted || mfm_encoder_is_at_start(encoder))) {
        head->admitted = admit(head);
        if (!head->admitted && (encoder->angle == 0 || encoder->angle > INDEX_TIME))
            return false;
    }
    *slot = encoder->angle < INDEX_TIME ? SLOT_INDEX : 0;
    *slot |= mfm_encode(encoder);
    head->made++;
    return true;
}

void head_poll(struct head *head, uint32_t played, bool connected, uint64_t now)
{
    bool still = played == head->made && !head->admitted && head->write == WRITE_NONE;
    for (struct unit *unit = head->units; unit < head->units + DRIVES; unit++) {
        unit->mounted.under_head &= unit == selected(head) && !still;
        unit_poll(unit, connected, now);
    }
}

static unsigned angle_after(const struct head *head, uint32_t played)
{
    const struct mfm_encoder *encoder = &head->encoder;
    return (encoder->angle + encoder->turn - (head->made - played) % encoder->turn) % encoder->turn;
}

/* Writing */

static enum write_kind find_target(struct head *head, uint32_t played)
{
    const struct mfm_encoder *encoder = &head->encoder;
    if (!head->version || !selected(head)->mounted.under_head)
        return WRITE_NONE;
    unsigned angle = angle_after(head, played);
    for (unsigned i = 0; i < encoder->count; i++) {
        bool after_id = angle - mfm_encoder_id_end(encoder, i) <= LATEST_AFTER_ID;
        if (after_id && played - head->track_from >= angle - encoder->starts[i]) {
            head->position = i;
            return WRITE_SECTOR;
        }
    }
    bool at_index = angle <= LATEST_AFTER_INDEX || angle >= encoder->turn - EARLIEST_BEFORE_INDEX;
    return at_index ? WRITE_TRACK : WRITE_NONE;
}

static void start_write(struct head *head, uint32_t played)
{
    head->write = find_target(head, played);
    head->write_from = played;
    mfm_decoder_start(&head->decoder, head->written, sizeof head->written);
    if (head->write == WRITE_SECTOR)
        mfm_decoder_follow(&head->decoder, head->encoder.sectors[head->position].id);
}

void head_take_pulse(struct head *head, uint32_t nanoseconds)
{
    if (head->write != WRITE_NONE)
        mfm_decode(&head->decoder, nanoseconds);
}

static void end_sector(struct head *head, struct hr_sector written)
{
    struct mfm_encoder *encoder = &head->encoder;
    if (written.id.flags & HR_NO_DATA) {
        unit_ignore_write(selected(head), "it has no data mark");
        return;
    }
    /* A controller takes a size code of 4 or more for a smaller one, which WRITE would refuse. */
    bool resized = written.id.size != encoder->sectors[head->position].id.size;
    encoder->sectors[head->position] = written;
    if (resized)
        unit_format(selected(head), encoder->sectors, encoder->count);
    else
        unit_write(selected(head), encoder->sectors, encoder->count, head->position);
}

/* A Write Track that is broken off leaves the sectors that it has not reached. */
static void end_track(struct head *head, struct hr_reader *written, unsigned count, uint32_t time)
{
    const struct mfm_encoder *old = &head->encoder;
    struct hr_sector sectors[HEAD_MOST_SECTORS + MFM_MOST_SECTORS];
    if (count > HEAD_MOST_SECTORS)
        count = HEAD_MOST_SECTORS;
    for (unsigned i = 0; i < count; i++)
        sectors[i] = hr_get_sector(written);
    unsigned kept = 0;
    for (unsigned i = 0; i < old->count; i++) {
        if (old->starts[i] >= time)
            sectors[count + kept++] = old->sectors[i];
    }
    if (count > 0 || kept < old->count)
        unit_format(selected(head), sectors, count + kept);
}

static void end_write(struct head *head, uint32_t played)
{
    struct hr_reader written = hr_reader_at(mfm_decoder_finish(&head->decoder), 0);
    unsigned count = hr_get_u8(&written);
    if (head->write == WRITE_SECTOR)
        end_sector(head, hr_get_sector(&written));
    else if (head->write == WRITE_TRACK)
        end_track(head, &written, count, played - head->write_from);
    else
        unit_ignore_write(selected(head), "it follows neither an ID nor the index");
    head->write = WRITE_NONE;
}

void head_follow(struct head *head, struct lines lines, uint32_t played)
{
    if (head->lines.writing)
        end_write(head, played);
    if (lines.cut) {
        leave_track(head, angle_after(head, played));
        head->made = played;
    }
    head->lines = lines;
    for (unsigned i = 0; i < DRIVES; i++)
        unit_follow(&head->units[i], lines.key, lines.motor);
    if (lines.writing)
        start_write(head, played);
}
