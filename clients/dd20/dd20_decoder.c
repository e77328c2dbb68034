#include "dd20_decoder.h"

#include <string.h>

enum {
    LONGEST_DATA_INTERVAL = 16000, /* nanoseconds: half a cell */
    ID_BITS = 3 * 8,
    DATA_BITS = (HR_LASER_DATA_SIZE + 2) * 8,
};

/* The marks with their first byte highest, as they are shifted in. Each is the other reversed. */
#define ID_MARK_BITS HR_LASER_DATA_MARK
#define DATA_MARK_BITS HR_LASER_ID_MARK

void dd20_decoder_start(struct dd20_decoder *decoder)
{
    decoder->track.count = 0;
    decoder->lone.flags = HR_NO_DATA;
    decoder->cells = 0;
    decoder->bits = 0;
    decoder->field = DD20_IN_GAP;
}

/* More than a track holds runs over the sectors that were written first. */
static void make_room(struct dd20_track *track)
{
    if (track->count < DD20_MAX_SECTORS)
        return;
    track->count--;
    memmove(track->sectors, track->sectors + 1, track->count * sizeof *track->sectors);
    for (unsigned i = 0; i < track->count; i++)
        track->sectors[i].position = (uint8_t)i;
}

static void end_id(struct dd20_decoder *decoder)
{
    struct hr_sector sector = {.id = {.c = decoder->bytes[0], .r = decoder->bytes[1]}};
    bool good = (uint8_t)(sector.id.c + sector.id.r) == decoder->bytes[2];
    sector.id.flags = good ? HR_NO_DATA : HR_NO_DATA | HR_BAD_ID;
    make_room(&decoder->track);
    dd20_add_sector(&decoder->track, &sector, decoder->track.count);
    decoder->field = DD20_IN_GAP;
}

static void end_data(struct dd20_decoder *decoder)
{
    struct dd20_track *track = &decoder->track;
    struct dd20_sector *sector = track->count ? &track->sectors[track->count - 1] : &decoder->lone;
    decoder->field = DD20_IN_GAP;
    if (!(sector->flags & HR_NO_DATA))
        return; /* the DOS reads only the first data field after an ID */

    struct hr_reader reader = hr_reader_at(hr_span_of(decoder->bytes, sizeof decoder->bytes), 0);
    struct hr_span data = hr_get_span(&reader, HR_LASER_DATA_SIZE);
    bool good = decoder->field_bits == DATA_BITS && hr_get_u16(&reader) == hr_laser_sum(data);
    memcpy(sector->data, data.data, data.size);
    sector->flags = (uint8_t)((sector->flags & HR_BAD_ID) | (good ? 0 : HR_BAD_DATA));
}

static void begin_field(struct dd20_decoder *decoder, enum dd20_field field)
{
    decoder->field = field;
    decoder->field_bits = 0;
    memset(decoder->bytes, 0, sizeof decoder->bytes);
}

static void end_cell(struct dd20_decoder *decoder)
{
    if (decoder->field == DD20_IN_GAP) {
        if (decoder->bits == ID_MARK_BITS)
            begin_field(decoder, DD20_IN_ID);
        else if (decoder->bits == DATA_MARK_BITS)
            begin_field(decoder, DD20_IN_DATA);
        return;
    }
    if (++decoder->field_bits % 8 != 0)
        return;
    decoder->bytes[decoder->field_bits / 8 - 1] = (uint8_t)decoder->bits;
    if (decoder->field == DD20_IN_ID && decoder->field_bits == ID_BITS)
        end_id(decoder);
    else if (decoder->field_bits == DATA_BITS)
        end_data(decoder);
    if (decoder->field == DD20_IN_GAP)
        decoder->bits = 0; /* the end of a field is no start of a mark */
}

void dd20_decoder_edge(struct dd20_decoder *decoder, uint32_t interval)
{
    if (interval <= LONGEST_DATA_INTERVAL && decoder->cells > 0) {
        decoder->bits |= 1;
        return;
    }
    end_cell(decoder);
    decoder->bits <<= 1;
    decoder->cells++;
}

void dd20_decoder_finish(struct dd20_decoder *decoder)
{
    end_cell(decoder);
    if (decoder->field == DD20_IN_DATA)
        end_data(decoder);
}
