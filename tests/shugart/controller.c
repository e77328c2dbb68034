#include "controller.h"

#include "cable.h"

#define MOTOR_TIME (3000 * MS)

enum {
    ID_MARK = 0xFE,
    WRITE_SYNC = 0xF5,
    WRITE_CRC = 0xF7,
    SYNC_CELLS = 0x4489,
    SEARCH_TURNS = 5,
};

static int64_t cell_time(const struct controller *controller)
{
    return (controller->mfm ? 2 : 4) * (1000 + controller->speed);
}

static int64_t jitter(struct controller *controller)
{
    unsigned most = controller->jitter;
    return most ? (int64_t)dice_roll(&controller->dice, 2 * most + 1) - most : 0;
}

static void add_to_crc(struct controller *controller, uint8_t byte)
{
    unsigned crc = controller->crc ^ (unsigned)byte << 8;
    for (int bit = 0; bit < 8; bit++)
        crc = crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0);
    controller->crc = (uint16_t)crc;
}

static void start_crc(struct controller *controller)
{
    controller->crc = 0xFFFF;
    for (int i = 0; controller->mfm && i < 3; i++)
        add_to_crc(controller, 0xA1);
}

static void begin_command(struct controller *controller)
{
    controller->give_up_at = cable_now() + MOTOR_TIME;
    controller->last_index = cable_indexes() + SEARCH_TURNS;
    controller->has_pulse = false;
    controller->cells = 0;
}

static enum outcome progress(const struct controller *controller)
{
    if (cable_now() >= controller->give_up_at)
        return NOT_READY;
    return cable_indexes() >= controller->last_index ? NOT_FOUND : DONE;
}

static bool await_index(struct controller *controller)
{
    for (unsigned before = cable_indexes(); cable_indexes() == before;) {
        if (progress(controller) != DONE)
            return false;
        cable_pass_to(cable_now() + 32 * US);
    }
    return true;
}

/* Reading */

/* The data separator moves its window halfway to each pulse. */
static void read_cell(struct controller *controller)
{
    while (!controller->has_pulse && progress(controller) == DONE) {
        if (!cable_read_pulse())
            continue;
        int64_t cell = cell_time(controller), time = (int64_t)cable_now() + jitter(controller);
        int64_t count = (time - controller->cell_at + cell / 2) / cell;
        controller->cell_at = (controller->cell_at + count * cell + time) / 2;
        controller->zeros = count > 16 ? 16 : count > 0 ? (unsigned)count - 1 : 0;
        controller->has_pulse = true;
    }
    bool pulse = controller->has_pulse && controller->zeros-- == 0;
    controller->has_pulse &= !pulse;
    controller->cells = controller->cells << 1 | pulse;
}

static uint8_t every_other(uint64_t cells)
{
    unsigned byte = 0;
    for (unsigned bit = 0; bit < 8; bit++)
        byte |= (unsigned)(cells >> 2 * bit & 1) << bit;
    return (uint8_t)byte;
}

static uint8_t read_byte(struct controller *controller)
{
    for (int i = 0; i < 16; i++)
        read_cell(controller);
    uint8_t byte = every_other(controller->cells);
    add_to_crc(controller, byte);
    return byte;
}

/* 0 if none comes in that many bytes. */
static uint8_t find_mark(struct controller *controller, size_t bytes)
{
    for (size_t i = 0; i / 16 < bytes && progress(controller) == DONE; i++) {
        read_cell(controller);
        uint64_t cells = controller->cells;
        if (controller->mfm && (cells & 0xFFFFFFFFFFFF) == 0x448944894489) {
            start_crc(controller);
            return read_byte(controller);
        }
        if (!controller->mfm && (cells & 0xFFFFFFEA) == 0xAAAAF56A) {
            start_crc(controller);
            add_to_crc(controller, every_other(cells));
            return every_other(cells);
        }
    }
    return 0;
}

static bool read_field(struct controller *controller, uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = read_byte(controller);
    read_byte(controller);
    read_byte(controller);
    return controller->crc == 0;
}

static bool find_id(struct controller *controller, struct hr_id *id)
{
    while (find_mark(controller, SIZE_MAX) != ID_MARK) {
        if (progress(controller) != DONE)
            return false;
    }
    uint8_t bytes[4];
    unsigned flags = read_field(controller, bytes, sizeof bytes) ? 0 : HR_BAD_ID;
    flags |= controller->mfm ? HR_DOUBLE_DENSITY : 0;
    *id = (struct hr_id){bytes[0], bytes[1], bytes[2], bytes[3], (uint8_t)flags, HR_MARK_DATA};
    return true;
}

static bool find_sector(struct controller *controller, unsigned r, struct hr_id *id)
{
    while (find_id(controller, id)) {
        if (id->r == r && !(id->flags & HR_BAD_ID))
            return true;
    }
    return false;
}

/* Gives the sector's flags. */
static unsigned read_data(struct controller *controller, struct hr_id id, struct hr_writer *out)
{
    uint8_t data[128 << HR_MAX_SIZE_CODE];
    uint8_t mark = find_mark(controller, controller->mfm ? 43 : 30);
    if (!hr_is_mark(mark))
        id.flags |= HR_NO_DATA;
    else if (id.mark = mark, !read_field(controller, data, hr_data_size(id)))
        id.flags |= HR_BAD_DATA;
    hr_put_sector(out, &(struct hr_sector){id, data});
    return id.flags;
}

enum outcome read_sector(struct controller *controller, unsigned r, struct hr_writer *out)
{
    struct hr_id id;
    begin_command(controller);
    if (!find_sector(controller, r, &id))
        return progress(controller);
    unsigned flags = read_data(controller, id, out);
    return flags & HR_NO_DATA ? NOT_FOUND : flags & HR_BAD_DATA ? BAD_CRC : DONE;
}

enum outcome read_address(struct controller *controller, struct hr_writer *out)
{
    struct hr_id id;
    begin_command(controller);
    if (!find_id(controller, &id))
        return progress(controller);
    id.flags |= HR_NO_DATA;
    hr_put_id(out, id);
    return DONE;
}

enum outcome read_turn(struct controller *controller, struct hr_writer *out)
{
    begin_command(controller);
    if (!await_index(controller))
        return progress(controller);
    controller->last_index = cable_indexes() + 1;
    for (struct hr_id id; find_id(controller, &id);)
        read_data(controller, id, out);
    return progress(controller) == NOT_READY ? NOT_READY : DONE;
}

/* Writing */

/* Each cell is written two cells late, so that precompensation can see both neighbours. */
static void write_cells(struct controller *controller, unsigned cells)
{
    for (int bit = 15; bit >= 0; bit--) {
        uint64_t window = controller->cells = controller->cells << 1 | (cells >> bit & 1);
        controller->cell_at += cell_time(controller);
        int64_t late = (int64_t)(window & 1) - (int64_t)(window >> 4 & 1);
        int64_t shift = controller->mfm ? late * controller->precomp : 0;
        if (window & 4)
            cable_write_pulse((uint64_t)(controller->cell_at + shift + jitter(controller)));
    }
}

static void write_clocked(struct controller *controller, uint8_t byte, unsigned fm_clock)
{
    unsigned cells = 0, last = controller->cells & 1;
    for (int bit = 7; bit >= 0; bit--) {
        unsigned data = (unsigned)byte >> bit & 1;
        unsigned clock = controller->mfm ? !data && !last : fm_clock >> bit & 1;
        cells = cells << 2 | clock << 1 | data;
        last = data;
    }
    add_to_crc(controller, byte);
    write_cells(controller, cells);
}

static void write_byte(struct controller *controller, uint8_t byte)
{
    write_clocked(controller, byte, 0xFF);
}

static void write_control(struct controller *controller, uint8_t byte)
{
    if (byte == WRITE_CRC) {
        uint16_t crc = controller->crc;
        write_byte(controller, (uint8_t)(crc >> 8));
        write_byte(controller, (uint8_t)crc);
    } else if (controller->mfm && byte == WRITE_SYNC) {
        write_cells(controller, SYNC_CELLS);
        start_crc(controller);
    } else if (!controller->mfm && (byte == ID_MARK || hr_is_mark(byte))) {
        start_crc(controller);
        write_clocked(controller, byte, 0xC7);
    } else {
        write_byte(controller, byte);
    }
}

static void open_gate(struct controller *controller)
{
    cable_set(IN_WRITE_GATE, IN_WRITE_GATE);
    controller->cell_at = (int64_t)cable_now();
    controller->cells = 0;
}

static enum outcome close_gate(struct controller *controller)
{
    cable_set(IN_WRITE_GATE, 0);
    controller->break_off = 0;
    return DONE;
}

enum outcome write_sector(struct controller *controller, unsigned r, uint8_t mark,
                          struct hr_span data)
{
    struct hr_id id;
    begin_command(controller);
    if (cable_outputs() & OUT_PROTECTED)
        return PROTECTED;
    if (!find_sector(controller, r, &id))
        return progress(controller);
    cable_pass_to(cable_now() +
                  (uint64_t)((controller->mfm ? 22 : 11) * 16 * cell_time(controller)));
    open_gate(controller);
    for (int i = 0; i < (controller->mfm ? 12 : 6); i++)
        write_byte(controller, 0);
    for (int i = 0; controller->mfm && i < 3; i++)
        write_control(controller, WRITE_SYNC);
    write_control(controller, mark);
    for (size_t i = 0; i < data.size; i++) {
        if (controller->break_off && i == controller->break_off)
            return close_gate(controller);
        write_byte(controller, data.data[i]);
    }
    write_control(controller, WRITE_CRC);
    write_byte(controller, 0xFF);
    return close_gate(controller);
}

enum outcome write_track(struct controller *controller, struct hr_span bytes)
{
    begin_command(controller);
    if (cable_outputs() & OUT_PROTECTED)
        return PROTECTED;
    if (!await_index(controller))
        return progress(controller);
    controller->last_index = cable_indexes() + 1;
    open_gate(controller);
    size_t end = controller->break_off ? controller->break_off : SIZE_MAX;
    for (size_t i = 0; i < end && progress(controller) == DONE; i++)
        write_control(controller, bytes.data[i < bytes.size ? i : bytes.size - 1]);
    close_gate(controller);
    return progress(controller) == NOT_READY ? NOT_READY : DONE;
}
