#include "mfm_decoder.h"

#define TWO_SYNCS UINT32_C(0x44894489)
/* A zero byte and an FM mark, as far as its last clock, with the two data bits before that clear.
 */
#define FM_MARK_START UINT32_C(0x55557AB5)
#define FM_MARK_MASK UINT32_C(0x7FFFFFF5)

enum {
    CELL = 2000, /* nanoseconds */
    LONGEST_CELLS = 15,
    /* Dividing by CELL, for a processor that cannot. */
    PER_CELL_SHIFT = 24,
    PER_CELL = (1 << PER_CELL_SHIFT) / CELL + 1,
    /* A pulse that is early makes the next seem late, so a part of each error is carried on. */
    CARRIED_PART = 4,
};

void mfm_decoder_start(struct mfm_decoder *decoder, uint8_t *buffer, size_t capacity)
{
    *decoder = (struct mfm_decoder){.track = hr_writer_at(buffer, capacity, 1)};
}

/* Sectors */

static bool has_room(const struct mfm_decoder *decoder, size_t size)
{
    return decoder->track.capacity - decoder->track.size >= size;
}

static void add_sector(struct mfm_decoder *decoder, struct hr_id id)
{
    decoder->awaits_data = decoder->count < UINT8_MAX && has_room(decoder, HR_ID_SIZE);
    if (!decoder->awaits_data)
        return;
    id.flags = (uint8_t)((id.flags & ~HR_BAD_DATA) | HR_NO_DATA);
    id.mark = HR_MARK_DATA;
    decoder->id = id;
    decoder->id_time = decoder->time;
    decoder->sector_at = decoder->track.size;
    decoder->count++;
    hr_put_id(&decoder->track, id);
}

void mfm_decoder_follow(struct mfm_decoder *decoder, struct hr_id id)
{
    decoder->mfm = id.flags & HR_DOUBLE_DENSITY;
    add_sector(decoder, id);
}

static void end_id(struct mfm_decoder *decoder)
{
    const uint8_t *bytes = decoder->id_bytes;
    uint8_t size = bytes[3] <= HR_MAX_SIZE_CODE ? bytes[3] : bytes[3] & MFM_WD_SIZE_MASK;
    unsigned flags = (decoder->mfm ? HR_DOUBLE_DENSITY : 0U) | (decoder->crc ? HR_BAD_ID : 0U);
    add_sector(decoder, (struct hr_id){bytes[0], bytes[1], bytes[2], size, (uint8_t)flags, 0});
}

static bool start_data(struct mfm_decoder *decoder, uint8_t mark)
{
    const struct mfm_density *density = mfm_density(decoder->mfm);
    struct hr_id id = decoder->id;
    id.size &= MFM_WD_SIZE_MASK;
    id.flags &= (uint8_t)~HR_NO_DATA;
    id.mark = mark;
    bool near =
        decoder->time - decoder->id_time <= (density->window + 2) * density->time * MFM_CELLS;
    if (!decoder->awaits_data || !near || !has_room(decoder, hr_data_size(id)))
        return false;
    decoder->id = id;
    decoder->awaits_data = false;
    return true;
}

static void end_data(struct mfm_decoder *decoder)
{
    size_t size = hr_data_size(decoder->id);
    if (decoder->taken < size)
        hr_put_fill(&decoder->track, 0, size - decoder->taken);
    if (decoder->taken < size + MFM_CRC_SIZE || decoder->crc)
        decoder->id.flags |= HR_BAD_DATA;
    struct hr_writer place =
        hr_writer_at(decoder->track.data, decoder->track.size, decoder->sector_at);
    hr_put_id(&place, decoder->id);
}

/* Bytes */

static void enter(struct mfm_decoder *decoder, enum mfm_field field)
{
    if (decoder->field == MFM_IN_DATA)
        end_data(decoder);
    decoder->field = field;
    decoder->taken = 0;
}

static void take_mark(struct mfm_decoder *decoder, uint8_t mark)
{
    decoder->crc = mfm_crc_add(mfm_density(decoder->mfm)->crc, mark);
    if (mark == MFM_ID_MARK)
        enter(decoder, MFM_IN_ID);
    else if (hr_is_mark(mark) && start_data(decoder, mark))
        enter(decoder, MFM_IN_DATA);
    else
        enter(decoder, MFM_IN_GAP);
}

static void take_byte(struct mfm_decoder *decoder, uint8_t byte)
{
    if (decoder->field == MFM_IN_SYNC) {
        take_mark(decoder, byte);
        return;
    }
    bool in_id = decoder->field == MFM_IN_ID;
    size_t size = in_id ? MFM_ID_BYTES : hr_data_size(decoder->id);
    decoder->crc = mfm_crc_add(decoder->crc, byte);
    if (decoder->taken < size && in_id)
        decoder->id_bytes[decoder->taken] = byte;
    else if (decoder->taken < size)
        hr_put_u8(&decoder->track, byte);
    if (++decoder->taken < size + MFM_CRC_SIZE)
        return;
    if (in_id)
        end_id(decoder);
    enter(decoder, MFM_IN_GAP);
}

static uint8_t data_bits(uint32_t cells)
{
    cells &= 0x5555;
    cells = (cells | cells >> 1) & 0x3333;
    cells = (cells | cells >> 2) & 0x0F0F;
    return (uint8_t)(cells | cells >> 4);
}

/* Pulses */

/* No data can imitate a mark, so they are looked for even within a field, which they cut short. */
static void take_cells(struct mfm_decoder *decoder, unsigned mfm_count, unsigned fm_count)
{
    decoder->time += mfm_count;
    decoder->mfm_cells = decoder->mfm_cells << mfm_count | 1;
    decoder->fm_cells = decoder->fm_cells << fm_count | 1;
    if (decoder->mfm_cells == TWO_SYNCS) {
        enter(decoder, MFM_IN_SYNC);
        decoder->mfm = true;
        decoder->cells = 0;
    } else if (!decoder->mfm && (decoder->fm_cells & FM_MARK_MASK) == FM_MARK_START) {
        enter(decoder, MFM_IN_SYNC);
        decoder->cells = MFM_CELLS - 1;
    } else if (decoder->field != MFM_IN_GAP) {
        decoder->cells += decoder->mfm ? mfm_count : fm_count;
        if (decoder->cells < MFM_CELLS)
            return;
        decoder->cells -= MFM_CELLS;
        uint32_t cells = decoder->mfm ? decoder->mfm_cells : decoder->fm_cells;
        take_byte(decoder, data_bits(cells >> decoder->cells));
    }
}

void mfm_decode(struct mfm_decoder *decoder, uint32_t nanoseconds)
{
    if (nanoseconds > LONGEST_CELLS * CELL)
        nanoseconds = LONGEST_CELLS * CELL;
    int32_t time = (int32_t)nanoseconds + decoder->carried;
    if (time < CELL / 2) {
        decoder->carried = time; /* the cable rang */
        return;
    }
    uint32_t scaled = (uint32_t)time * PER_CELL;
    unsigned mfm_count = (scaled + (1U << (PER_CELL_SHIFT - 1))) >> PER_CELL_SHIFT;
    unsigned fm_count = (scaled + (1U << PER_CELL_SHIFT)) >> (PER_CELL_SHIFT + 1);
    decoder->carried = (time - (int32_t)mfm_count * CELL) / CARRIED_PART;
    take_cells(decoder, mfm_count, fm_count);
}

struct hr_span mfm_decoder_finish(struct mfm_decoder *decoder)
{
    enter(decoder, MFM_IN_GAP);
    decoder->track.data[0] = (uint8_t)decoder->count;
    return hr_written(&decoder->track);
}
