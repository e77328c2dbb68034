/* Sectors on an FM or MFM track. */
#include "ibm.h"

enum {
    CRC_PLACEHOLDER = 0xF7F7,
    /* No drive turns so slowly that it fits more on a track at 250 kbit/s. */
    MOST_DOUBLE_TIME = IBM_TIME_DOUBLE * 8 / 7,
    TRS80_FM_SECTORS = 10,
    TRS80_MFM_SECTORS = 18,
};

/* Reading */

/* Reads the mark under the head, `size` bytes and the CRC. True if that is right. */
static bool get_field(struct ibm_head *head, uint8_t *bytes, size_t size)
{
    uint8_t mark = ibm_get(head);
    ibm_get_bytes(head, bytes, size);
    uint16_t crc = mfm_crc(head->mfm, mark, hr_span_of(bytes, size));
    for (unsigned i = 0; i < MFM_CRC_SIZE; i++)
        crc = mfm_crc_add(crc, ibm_get(head));
    return crc == 0 || head->no_crc;
}

static bool read_data(struct ibm_head head, uint8_t size, struct ibm_sector *sector)
{
    sector->slot.at = (uint32_t)head.at;
    sector->slot.id.size = size;
    sector->slot.id.mark = ibm_peek(&head);
    bool good = get_field(&head, sector->data, (size_t)128 << size);
    sector->end = head.at;
    return good;
}

/* A size code above 3 is taken at its word if the CRC is bad otherwise, and the track has room. */
static bool read_sized_data(struct ibm_head head, uint8_t code, struct ibm_sector *sector)
{
    uint8_t masked = code & MFM_WD_SIZE_MASK;
    bool large = code > MFM_WD_SIZE_MASK && code <= HR_MAX_SIZE_CODE &&
                 head.at + ((size_t)128 << code) * head.step < head.track.length;
    return read_data(head, masked, sector) || (large && read_data(head, code, sector));
}

/* Moves on to a data mark before `limit`. Not every tool stores the bytes that lead up to one. */
static bool find_data_mark(struct ibm_head *head, size_t limit)
{
    size_t start = head->at;
    for (; head->at < limit; head->at++)
        if (hr_is_mark(ibm_mark(head)))
            return true;
    for (head->at = start; !head->track.cells && head->at < limit; head->at++)
        if (hr_is_mark(ibm_peek(head)))
            return true;
    return false;
}

bool ibm_id_is_good(struct ibm_head head)
{
    uint8_t bytes[MFM_ID_BYTES];
    return get_field(&head, bytes, sizeof bytes);
}

void ibm_read_sector(struct ibm_head head, struct ibm_sector *sector)
{
    const struct mfm_density *density = mfm_density(head.mfm);
    uint8_t bytes[MFM_ID_BYTES];
    bool good = get_field(&head, bytes, sizeof bytes);
    uint8_t code = bytes[3];
    struct hr_id *id = &sector->slot.id;
    unsigned usual_gap = density->id_gap + density->zeros + density->syncs;
    sector->slot =
        (struct slot){.at = (uint32_t)(head.at + usual_gap * head.step), .how = head.step};
    *id = (struct hr_id){
        .c = bytes[0],
        .h = bytes[1],
        .r = bytes[2],
        .size = code <= HR_MAX_SIZE_CODE ? code : code & MFM_WD_SIZE_MASK,
        .flags = (uint8_t)((head.mfm ? HR_DOUBLE_DENSITY : 0) | (good ? 0 : HR_BAD_ID)),
        .mark = HR_MARK_DATA,
    };
    sector->end = head.at;

    size_t limit = head.at + (density->window + 1) * head.step;
    if (!find_data_mark(&head, limit)) {
        id->flags |= HR_NO_DATA;
        return;
    }
    if (read_sized_data(head, code, sector))
        return;
    /* Where there are no clocks to tell, the noise of a write splice can pass for a mark. */
    struct ibm_head second = head;
    second.at += head.step;
    if (find_data_mark(&second, limit) && read_sized_data(second, code, sector))
        return;
    read_sized_data(head, code, sector);
    id->flags |= HR_BAD_DATA;
}

void ibm_add_sector(struct decoding *decoding, unsigned cylinder, unsigned head,
                    const struct ibm_sector *sector)
{
    decoding_add(decoding, cylinder, head, sector->slot,
                 hr_span_of(sector->data, hr_data_size(sector->slot.id)));
}

enum hr_system ibm_implied_system(const struct decoding *decoding)
{
    /* The first track may have only as many sectors as the boot needs. */
    unsigned count = decoding->counts[1][0];
    if (count != TRS80_FM_SECTORS && count != TRS80_MFM_SECTORS)
        return HR_OTHER;
    for (size_t i = 0; i < decoding->count; i++) {
        const struct slot *slot = &decoding->slots[i];
        if (!slot->place.cylinder && !slot->place.head && slot->id.r == 0 && slot->id.size == 1)
            return HR_GENIE;
    }
    return HR_OTHER;
}

/* Writing */

/* Writes what follows a mark. */
static void put_payload(struct ibm_head *head, uint8_t mark, struct hr_span bytes, bool bad)
{
    uint16_t crc = mfm_crc(head->mfm, mark, bytes);
    ibm_put_bytes(head, bytes);
    crc = head->no_crc ? CRC_PLACEHOLDER : (uint16_t)(bad ? ~crc : crc);
    ibm_put(head, (uint8_t)(crc >> 8), 1);
    ibm_put(head, (uint8_t)crc, 1);
}

static void put_data_field(struct ibm_head *head, const struct hr_sector *sector)
{
    ibm_put(head, 0, mfm_density(head->mfm)->zeros);
    ibm_put_mark(head, sector->id.mark);
    put_payload(head, sector->id.mark, hr_sector_data(sector), sector->id.flags & HR_BAD_DATA);
}

void ibm_patch(struct ibm_track track, const struct slot *slot, const struct hr_sector *sector,
               bool no_crc)
{
    const struct mfm_density *density = mfm_density_of(slot->id);
    unsigned unit = track.cells ? MFM_CELLS : 1;
    if (slot->how != unit && slot->how != 2 * unit)
        return;
    struct ibm_head head = {track, slot->at, slot->how, slot->id.flags & HR_DOUBLE_DENSITY, no_crc};
    if (slot->id.flags & HR_NO_DATA) {
        head.at -= (density->zeros + density->syncs) * head.step;
        put_data_field(&head, sector);
    } else {
        if (head.mfm)
            ibm_put(&head, sector->id.mark, 1);
        else
            ibm_put_mark(&head, sector->id.mark);
        put_payload(&head, sector->id.mark, hr_sector_data(sector), sector->id.flags & HR_BAD_DATA);
    }
    ibm_join(&head);
}

size_t ibm_put_sector(struct ibm_head *head, const struct hr_sector *sector, unsigned zeros)
{
    const struct mfm_density *density = mfm_density_of(sector->id);
    struct hr_id id = sector->id;
    uint8_t bytes[] = {id.c, id.h, id.r, id.size};
    ibm_put(head, 0, zeros);
    ibm_put_mark(head, MFM_ID_MARK);
    size_t mark = head->at - head->step;
    put_payload(head, MFM_ID_MARK, hr_span_of(bytes, sizeof bytes), id.flags & HR_BAD_ID);
    ibm_put(head, density->gap_byte, density->id_gap);
    if (id.flags & HR_NO_DATA)
        ibm_put(head, density->gap_byte, mfm_data_field_size(id));
    else
        put_data_field(head, sector);
    return mark;
}

/* Whole tracks */

bool ibm_has_room(const struct fitting *fitting, struct hr_id id, size_t time)
{
    return mfm_track_time(fitting->kept, fitting->count, true) + mfm_sector_time(id, true) <= time;
}

size_t ibm_disk_time(const struct disk *disk)
{
    size_t most = 0;
    for (unsigned n = 0; n < disk->cylinders * disk->heads; n++) {
        const struct track *track = disk_track(disk, n / disk->heads, n % disk->heads);
        size_t time = mfm_track_time(track->sectors, track->count, false);
        most = time > most ? time : most;
    }
    return most;
}

size_t ibm_revolution(const struct disk *disk)
{
    unsigned formatted = 0, fast = 0;
    for (unsigned n = 0; n < disk->cylinders * disk->heads; n++) {
        const struct track *track = disk_track(disk, n / disk->heads, n % disk->heads);
        formatted += track->count > 0;
        fast += mfm_track_time(track->sectors, track->count, true) > MOST_DOUBLE_TIME;
    }
    if (fast <= formatted / 2)
        return IBM_TIME_DOUBLE;
    return ibm_disk_time(disk) <= IBM_TIME_EIGHT ? IBM_TIME_EIGHT : IBM_TIME_HIGH;
}

static void set_density(struct ibm_head *head, bool mfm)
{
    head->mfm = mfm;
    head->step = mfm_density(mfm)->time * (head->track.cells ? MFM_CELLS : 1);
}

void ibm_format(struct ibm_track revolution, const struct track *track, size_t *marks)
{
    struct ibm_head head = {.track = revolution};
    size_t time = revolution.length / (revolution.cells ? MFM_CELLS : 1);
    struct mfm_spacing spacing = mfm_spacing(track->sectors, track->count, time);

    set_density(&head, track->count == 0 || track->sectors[0].id.flags & HR_DOUBLE_DENSITY);
    ibm_put(&head, mfm_density(head.mfm)->gap_byte, mfm_density(head.mfm)->lead);
    for (unsigned i = 0; i < track->count; i++) {
        struct hr_id id = track->sectors[i].id;
        set_density(&head, id.flags & HR_DOUBLE_DENSITY);
        size_t mark = ibm_put_sector(&head, &track->sectors[i], mfm_zeros_before(spacing, id));
        if (marks)
            marks[i] = mark;
        ibm_put(&head, mfm_density_of(id)->gap_byte, mfm_gap_after(spacing, id));
    }
    ibm_put(&head, mfm_density(head.mfm)->gap_byte, (revolution.length - head.at) / head.step);
}
