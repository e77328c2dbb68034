#include "mfm_encoder.h"

bool mfm_fits(const struct hr_sector *sectors, unsigned count)
{
    return count <= MFM_MOST_SECTORS && mfm_track_time(sectors, count, true) <= MFM_LONGEST_TURN;
}

static bool take_sectors(struct mfm_encoder *encoder, struct hr_span track)
{
    struct hr_reader reader = hr_reader_at(track, 0);
    encoder->count = hr_get_u8(&reader);
    for (unsigned i = 0; i < encoder->count && i < MFM_MOST_SECTORS; i++)
        encoder->sectors[i] = hr_get_sector(&reader);
    return !reader.failed && mfm_fits(encoder->sectors, encoder->count);
}

static bool starts_in_mfm(const struct mfm_encoder *encoder)
{
    return encoder->count == 0 || encoder->sectors[0].id.flags & HR_DOUBLE_DENSITY;
}

static size_t bytes_to_id_end(const struct mfm_encoder *encoder, struct hr_id id)
{
    return mfm_zeros_before(encoder->spacing, id) + mfm_density_of(id)->syncs + MFM_ID_SIZE;
}

static void lay_out(struct mfm_encoder *encoder)
{
    size_t least = mfm_track_time(encoder->sectors, encoder->count, true);
    encoder->turn = least > MFM_TURN ? (unsigned)least : MFM_TURN;
    encoder->spacing = mfm_spacing(encoder->sectors, encoder->count, encoder->turn);

    const struct mfm_density *density = mfm_density(starts_in_mfm(encoder));
    size_t angle = density->lead * density->time;
    for (unsigned i = 0; i < encoder->count; i++) {
        struct hr_id id = encoder->sectors[i].id;
        density = mfm_density_of(id);
        encoder->starts[i] = (unsigned)angle;
        angle += density->time * (bytes_to_id_end(encoder, id) + density->id_gap +
                                  mfm_data_field_size(id) + mfm_gap_after(encoder->spacing, id));
    }
    encoder->starts[encoder->count] = encoder->turn;
}

static void go_to(struct mfm_encoder *encoder, unsigned angle)
{
    encoder->angle = angle;
    for (encoder->next = 0; encoder->starts[encoder->next] < angle; encoder->next++)
        continue;
    encoder->mfm = starts_in_mfm(encoder);
    encoder->has_half = false;
    encoder->run = encoder->runs = 0;
}

bool mfm_encoder_start(struct mfm_encoder *encoder, struct hr_span track, unsigned angle)
{
    bool fits = take_sectors(encoder, track);
    if (!fits)
        encoder->count = 0;
    lay_out(encoder);
    go_to(encoder, angle < encoder->turn ? angle : 0);
    return fits;
}

bool mfm_encoder_is_at_start(const struct mfm_encoder *encoder)
{
    return encoder->angle == 0 || encoder->angle == encoder->starts[encoder->next];
}

unsigned mfm_encoder_id_end(const struct mfm_encoder *encoder, unsigned position)
{
    struct hr_id id = encoder->sectors[position].id;
    return encoder->starts[position] +
           (unsigned)bytes_to_id_end(encoder, id) * mfm_density_of(id)->time;
}

static void add_run(struct mfm_encoder *encoder, struct mfm_run run)
{
    if (run.count > 0)
        encoder->run_list[encoder->runs++] = run;
}

static void add_mark(struct mfm_encoder *encoder, unsigned zeros, uint8_t mark)
{
    add_run(encoder, (struct mfm_run){.count = zeros});
    add_run(encoder, (struct mfm_run){.count = mfm_density(encoder->mfm)->syncs,
                                      .fill = MFM_SYNC,
                                      .clock = MFM_SYNC_CLOCK});
    add_run(encoder,
            (struct mfm_run){.count = 1, .fill = mark, .clock = encoder->mfm ? 0 : FM_MARK_CLOCK});
}

static void put_crc(struct hr_writer *writer, uint16_t crc, bool bad)
{
    hr_put_u16be(writer, bad ? (uint16_t)~crc : crc);
}

static void start_sector(struct mfm_encoder *encoder, const struct hr_sector *sector)
{
    struct hr_id id = sector->id;
    const struct mfm_density *density = mfm_density_of(id);
    encoder->mfm = id.flags & HR_DOUBLE_DENSITY;
    encoder->has_half = false;
    encoder->run = encoder->runs = 0;

    struct hr_writer field = hr_writer_at(encoder->id, sizeof encoder->id, 0);
    hr_put_span(&field, hr_span_of((uint8_t[]){id.c, id.h, id.r, id.size}, MFM_ID_BYTES));
    put_crc(&field, mfm_crc(encoder->mfm, MFM_ID_MARK, hr_written(&field)), id.flags & HR_BAD_ID);
    add_mark(encoder, mfm_zeros_before(encoder->spacing, id), MFM_ID_MARK);
    add_run(encoder, (struct mfm_run){.bytes = encoder->id, .count = sizeof encoder->id});
    if (id.flags & HR_NO_DATA)
        return;

    struct hr_span data = hr_sector_data(sector);
    field = hr_writer_at(encoder->data_crc, sizeof encoder->data_crc, 0);
    put_crc(&field, mfm_crc(encoder->mfm, id.mark, data), id.flags & HR_BAD_DATA);
    add_run(encoder, (struct mfm_run){.count = density->id_gap, .fill = density->gap_byte});
    add_mark(encoder, density->zeros, id.mark);
    add_run(encoder, (struct mfm_run){.bytes = data.data, .count = data.size});
    add_run(encoder, (struct mfm_run){.bytes = encoder->data_crc, .count = MFM_CRC_SIZE});
}

/* What no run covers is gap. */
static uint16_t encode_byte(struct mfm_encoder *encoder)
{
    uint8_t byte, clock = 0;
    if (encoder->run < encoder->runs) {
        struct mfm_run *run = &encoder->run_list[encoder->run];
        byte = run->bytes ? *run->bytes++ : run->fill;
        clock = run->clock;
        encoder->run += --run->count == 0;
    } else {
        byte = mfm_density(encoder->mfm)->gap_byte;
    }
    if (!clock)
        clock = encoder->mfm ? mfm_clock(byte, encoder->last_bit) : FM_CLOCK;
    encoder->last_bit = byte & 1;
    return mfm_cells(byte, clock);
}

uint16_t mfm_encode(struct mfm_encoder *encoder)
{
    if (encoder->angle == encoder->starts[encoder->next])
        start_sector(encoder, &encoder->sectors[encoder->next++]);

    uint16_t cells = encoder->has_half ? encoder->half : encode_byte(encoder);
    if (!encoder->mfm && !encoder->has_half) {
        uint32_t wide = mfm_spread(cells);
        cells = (uint16_t)(wide >> MFM_CELLS);
        encoder->half = (uint16_t)wide;
    }
    encoder->has_half = !encoder->mfm && !encoder->has_half;
    if (++encoder->angle == encoder->turn)
        go_to(encoder, 0);
    return cells;
}
