#include "rig.h"

struct fields {
    uint8_t bytes[(DD20_MAX_SECTORS + 2) * HR_LASER_SECTOR_SIZE];
    size_t size;
};

/* Sectors 0, 1, 2 and so on of track `c`, each with the same data. */
static struct fields fields_of(unsigned c, unsigned count, const uint8_t *data)
{
    struct fields fields;
    struct hr_writer writer = hr_writer_at(fields.bytes, sizeof fields.bytes, 0);
    for (unsigned r = 0; r < count; r++)
        hr_laser_put_sector(&writer, &(struct hr_sector){{.c = (uint8_t)c, .r = (uint8_t)r}, data});
    fields.size = writer.size;
    return fields;
}

static struct hr_span data_field(const struct fields *fields)
{
    return hr_span_of(fields->bytes + HR_LASER_ID_FIELD_SIZE, HR_LASER_DATA_FIELD_SIZE);
}

static const uint8_t text[HR_LASER_DATA_SIZE] = "marks are data: \xFE\xE7\x18\xC3\xC3\x18\xE7\xFE";

static void assert_write_request(struct rig *rig, struct hr_address expected, const uint8_t *data)
{
    struct hr_reader reader = hr_reader_at(hr_written(&rig->request), 0);
    struct hr_address address = hr_get_address(&reader);
    assert_int_equal(rig->op, HR_WRITE);
    assert_int_equal(address.by, expected.by);
    assert_int_equal(address.cylinder, expected.cylinder);
    assert_int_equal(address.n, expected.n);
    assert_int_equal(hr_get_u8(&reader), HR_MARK_KEEP);
    assert_int_equal(hr_left(&reader), HR_LASER_DATA_SIZE);
    assert_memory_equal(hr_get_rest(&reader).data, data, HR_LASER_DATA_SIZE);
}

static void a_write_goes_to_the_sector_whose_id_came_last(void **state)
{
    struct rig *rig = *state;
    struct dice dice = {2};
    rig_step(rig, 5);
    for (unsigned r = 0; r < HR_LASER_SECTORS; r++) {
        uint8_t data[HR_LASER_DATA_SIZE];
        uint8_t read[HR_LASER_DATA_SIZE];
        dice_fill(&dice, data, sizeof data);
        struct fields fields = fields_of(0, 1, data);
        assert_true(rig_find(rig, 5, r));
        rig_write(rig, data_field(&fields));
        assert_write_request(rig, (struct hr_address){HR_BY_ID, 5, 0, (uint16_t)r}, data);
        assert_true(rig_find(rig, 5, r));
        assert_true(rig_read_data(rig, read));
        assert_memory_equal(read, data, sizeof data);
    }
}

static void the_second_of_two_like_ids_is_written_by_position(void **state)
{
    struct rig *rig = *state;
    struct fields fields = fields_of(0, 1, text);
    rig->tracks[0].sectors[7].r = 11;
    assert_true(rig_find(rig, 0, 11));
    assert_true(rig_find(rig, 0, 11));
    rig_write(rig, data_field(&fields));
    assert_write_request(rig, (struct hr_address){HR_BY_POSITION, 0, 0, 7}, text);
}

static void assert_spoils(struct rig *rig, struct hr_span field)
{
    unsigned spoiled = rig->counts[DD20_SPOILED];
    rig->tracks[0].sectors[0].flags = 0;
    rig->clocked.drive.next = 0;
    assert_true(rig_find(rig, 0, 0));
    rig_write(rig, field);
    assert_int_equal(rig->counts[DD20_SPOILED], spoiled + 1);
    assert_int_equal(rig->op, 0);
    assert_int_equal(rig->tracks[0].sectors[0].flags, HR_BAD_DATA);
}

static void no_wrong_bit_passes_as_good(void **state)
{
    const size_t mark = HR_LASER_ID_FIELD_SIZE + 6;
    for (size_t bit = mark * 8; bit < (size_t)HR_LASER_SECTOR_SIZE * 8; bit++) {
        struct fields fields = fields_of(0, 1, text);
        fields.bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
        assert_spoils(*state, data_field(&fields));
    }
}

static void a_write_of_zeros_that_is_cut_short_is_spoiled(void **state)
{
    static const uint8_t zeros[HR_LASER_DATA_SIZE];
    struct fields fields = fields_of(0, 1, zeros);
    for (size_t size = 1; size < HR_LASER_DATA_FIELD_SIZE; size++)
        assert_spoils(*state, hr_span_of(data_field(&fields).data, size));
}

static void a_write_that_follows_no_id_changes_nothing(void **state)
{
    struct rig *rig = *state;
    struct fields fields = fields_of(0, 1, text);
    rig_write(rig, data_field(&fields));

    dd20_clocked_pulses(&rig->clocked, rig->now); /* a sector starts, and its ID is yet to come */
    rig_write(rig, data_field(&fields));

    assert_true(rig_find(rig, 0, 3));
    rig_step(rig, 1);
    rig_write(rig, data_field(&fields));

    assert_true(rig_find(rig, 1, 3));
    rig_out(rig, 0, rig->latch ^ LATCH_DRIVE_1);
    rig_out(rig, 0, rig->latch ^ LATCH_DRIVE_1);
    rig_write(rig, data_field(&fields));
    assert_int_equal(rig->counts[DD20_STRAY], 4);
    assert_int_equal(rig->op, 0);
}

static void a_write_with_ids_formats_and_flags_what_is_wrong(void **state)
{
    struct rig *rig = *state;
    struct fields fields = fields_of(9, 4, text);
    fields.bytes[HR_LASER_SECTOR_SIZE + HR_LASER_ID_FIELD_SIZE - 1]++;
    fields.bytes[3 * HR_LASER_SECTOR_SIZE - 1]++;
    rig_step(rig, 2);
    rig_write(rig, hr_span_of(fields.bytes, fields.size - HR_LASER_DATA_FIELD_SIZE));

    struct dd20_track track;
    struct hr_reader reader = hr_reader_at(hr_written(&rig->request), 0);
    assert_int_equal(rig->op, HR_FORMAT);
    assert_int_equal(hr_get_u8(&reader), 2);
    assert_int_equal(hr_get_u8(&reader), 0);
    assert_true(dd20_get_track(&reader, &track));
    const uint8_t flags[] = {0, HR_BAD_ID, HR_BAD_DATA, HR_NO_DATA};
    assert_int_equal(track.count, HR_COUNT(flags));
    for (unsigned i = 0; i < track.count; i++) {
        assert_int_equal(track.sectors[i].c, 9);
        assert_int_equal(track.sectors[i].r, i);
        assert_int_equal(track.sectors[i].flags, flags[i]);
    }
    assert_memory_equal(track.sectors[0].data, text, sizeof text);
}

static void too_long_a_format_runs_over_its_start(void **state)
{
    struct rig *rig = *state;
    struct fields fields = fields_of(0, DD20_MAX_SECTORS + 2, text);
    rig_write(rig, hr_span_of(fields.bytes, fields.size));
    assert_int_equal(rig->tracks[0].count, DD20_MAX_SECTORS);
    assert_int_equal(rig->tracks[0].sectors[0].r, 2);
    assert_int_equal(rig->tracks[0].sectors[0].position, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_write_goes_to_the_sector_whose_id_came_last),
        RIG_TEST(the_second_of_two_like_ids_is_written_by_position),
        RIG_TEST(no_wrong_bit_passes_as_good),
        RIG_TEST(a_write_of_zeros_that_is_cut_short_is_spoiled),
        RIG_TEST(a_write_that_follows_no_id_changes_nothing),
        RIG_TEST(a_write_with_ids_formats_and_flags_what_is_wrong),
        RIG_TEST(too_long_a_format_runs_over_its_start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
