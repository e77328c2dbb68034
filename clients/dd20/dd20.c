#include "dd20.h"

#include <string.h>

enum {
    PHASES = 4,
    LAST_HALF_TRACK = 2 * HR_LASER_TRACKS - 1,
    /* The DOS takes a bit when the next cell starts, so each sector ends with a byte of the gap. */
    TRAILING_GAP = 1,
    LAST_ID_BYTE = HR_LASER_ID_FIELD_SIZE - TRAILING_GAP - 1,
};

unsigned dd20_cylinder(const struct dd20 *drive)
{
    return drive->half_track / 2U;
}

static unsigned phase_at(unsigned half_track)
{
    return 1U << half_track % PHASES;
}

/* The rotor turns to a neighbouring phase once that is the only one on. */
bool dd20_step(struct dd20 *drive, unsigned phases)
{
    unsigned cylinder = dd20_cylinder(drive);
    phases &= (1U << PHASES) - 1;
    if (drive->half_track < LAST_HALF_TRACK && phases == phase_at(drive->half_track + 1U))
        drive->half_track++;
    else if (drive->half_track > 0 && phases == phase_at(drive->half_track - 1U))
        drive->half_track--;

    if (dd20_cylinder(drive) == cylinder)
        return false;
    dd20_end_sector(drive);
    return true;
}

void dd20_next_sector(struct dd20 *drive, const struct dd20_track *track,
                      uint8_t bytes[HR_LASER_SECTOR_SIZE])
{
    if (track->count == 0) {
        dd20_end_sector(drive);
        memset(bytes, 0, HR_LASER_SECTOR_SIZE);
        return;
    }
    uint8_t index = drive->next < track->count ? drive->next : 0;
    drive->next = (uint8_t)(index + 1);
    drive->passing =
        (struct dd20_target){true, index, dd20_address(track, dd20_cylinder(drive), index)};

    struct hr_sector sector = dd20_wire_sector(&track->sectors[index]);
    struct hr_writer writer = hr_writer_at(bytes, HR_LASER_SECTOR_SIZE, 0);
    hr_laser_put_sector(&writer, &sector);
    hr_drop(&writer, TRAILING_GAP);
    hr_put_fill(&writer, HR_LASER_GAP_BYTE, TRAILING_GAP);
}

void dd20_end_sector(struct dd20 *drive)
{
    drive->passing.known = false;
}

void dd20_begin_write(struct dd20 *drive, size_t sent)
{
    drive->writing = true;
    drive->write_cylinder = (uint8_t)dd20_cylinder(drive);
    drive->written = drive->passing;
    if (sent < LAST_ID_BYTE)
        drive->written.known = false;
    dd20_end_sector(drive); /* one ID is good for one write */
    dd20_decoder_start(&drive->decoder);
}

void dd20_write_edge(struct dd20 *drive, uint32_t interval)
{
    dd20_decoder_edge(&drive->decoder, interval);
}

static enum dd20_change_kind kind_of_write(const struct dd20 *drive)
{
    const struct dd20_decoder *decoder = &drive->decoder;
    if (decoder->cells == 0)
        return DD20_NOTHING;
    /* A sector write that lost its mark may seem to hold an ID, but is too short for a format. */
    if (decoder->track.count > 0 && decoder->cells >= HR_LASER_SECTOR_SIZE * 8)
        return DD20_FORMAT;
    if (!drive->written.known)
        return DD20_STRAY;
    return decoder->lone.flags ? DD20_SPOILED : DD20_WRITE;
}

struct dd20_change dd20_end_write(struct dd20 *drive)
{
    drive->writing = false;
    dd20_decoder_finish(&drive->decoder);
    struct dd20_change change = {
        .kind = kind_of_write(drive),
        .cylinder = drive->write_cylinder,
        .target = drive->written,
    };
    if (change.kind == DD20_WRITE)
        change.data = drive->decoder.lone.data;
    if (change.kind == DD20_FORMAT)
        change.track = &drive->decoder.track;
    return change;
}

void dd20_apply(const struct dd20_change *change, struct dd20_track *track)
{
    struct dd20_sector *sector = &track->sectors[change->target.index];
    if (change->kind == DD20_FORMAT) {
        *track = *change->track;
    } else if (change->kind == DD20_WRITE) {
        memcpy(sector->data, change->data, sizeof sector->data);
        sector->flags &= HR_BAD_ID;
    } else if (change->kind == DD20_SPOILED) {
        sector->flags |= HR_BAD_DATA;
    }
}

unsigned dd20_put_change(struct hr_writer *writer, const struct dd20_change *change)
{
    if (change->kind == DD20_WRITE) {
        hr_put_address(writer, change->target.address);
        hr_put_u8(writer, HR_MARK_KEEP);
        hr_put_span(writer, hr_span_of(change->data, HR_LASER_DATA_SIZE));
        return HR_WRITE;
    }
    if (change->kind == DD20_FORMAT) {
        hr_put_u8(writer, (uint8_t)change->cylinder);
        hr_put_u8(writer, 0); /* the head */
        dd20_put_track(writer, change->track);
        return HR_FORMAT;
    }
    return 0;
}
