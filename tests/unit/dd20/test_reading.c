#include "rig.h"

static void assert_reads(struct rig *rig, unsigned cylinder, unsigned index)
{
    const struct dd20_sector *sector = &rig->tracks[cylinder].sectors[index];
    uint8_t data[HR_LASER_DATA_SIZE];
    assert_true(rig_find(rig, sector->c, sector->r));
    assert_true(rig_read_data(rig, data));
    assert_memory_equal(data, sector->data, sizeof data);
}

static void every_sector_of_every_track_reads(void **state)
{
    for (unsigned cylinder = 0; cylinder < HR_LASER_TRACKS; cylinder++) {
        for (unsigned index = 0; index < HR_LASER_SECTORS; index++)
            assert_reads(*state, cylinder, index);
        rig_step(*state, 1);
    }
}

static void blind_homing_finds_track_0_from_anywhere(void **state)
{
    struct rig *rig = *state;
    for (int start = 0; start < HR_LASER_TRACKS + 4; start++) {
        rig_step(rig, start);
        assert_in_range(dd20_cylinder(&rig->clocked.drive), start < 39 ? start : 38, 39);
        rig_out(rig, 0, LATCH_DRIVE_1 | LATCH_READ | 1);
        rig_step(rig, -HR_LASER_TRACKS);
        assert_int_equal(rig->clocked.drive.half_track, 0);
    }
}

static void a_drive_that_is_not_selected_is_still_and_silent(void **state)
{
    struct rig *rig = *state;
    rig_out(rig, 0, LATCH_READ | 1);
    rig_step(rig, 4);
    assert_int_equal(dd20_cylinder(&rig->clocked.drive), 0);
    assert_int_equal(dd20_clocked_pulses(&rig->clocked, rig->now + 1000), 0);
}

static void pulses_keep_their_times(void **state)
{
    struct rig *rig = *state;
    struct dd20_clocked *clocked = &rig->clocked;
    dd20_clocked_init(clocked, 1000000000, clocked->host);
    dd20_clocked_set(clocked, 0, (struct dd20_lines){.selected = true});
    const uint64_t gap_byte[] = {12000, 32200, 64400, 96600}; /* 1, 0, 0, 0 */
    assert_int_equal(dd20_clocked_pulses(clocked, 0), 1);
    for (size_t i = 0; i < HR_COUNT(gap_byte); i++) {
        assert_int_equal(dd20_clocked_pulses(clocked, gap_byte[i] - 1), 0);
        assert_int_equal(dd20_clocked_pulses(clocked, gap_byte[i]), 1);
    }
}

static void silence_falls_only_after_a_whole_sector(void **state)
{
    struct rig *rig = *state;
    uint8_t data[HR_LASER_DATA_SIZE];
    assert_true(rig_find(rig, 0, 6));
    rig->held = true;
    assert_true(rig_read_data(rig, data));
    dd20_clocked_pulses(&rig->clocked, rig->now += 1000);
    assert_int_equal(dd20_clocked_pulses(&rig->clocked, rig->now += RIG_HERTZ / 2), 0);
    rig->held = false;
    assert_reads(rig, 0, 3);
}

static void a_clock_that_jumps_does_no_harm(void **state)
{
    struct rig *rig = *state;
    assert_reads(rig, 0, 1);
    rig->now = UINT64_C(10) * 365 * 24 * 3600 * RIG_HERTZ;
    assert_reads(rig, 0, 2);
    rig->now = 0;
    assert_reads(rig, 0, 3);
}

static void faults_on_the_disk_reach_the_computer(void **state)
{
    struct rig *rig = *state;
    uint8_t data[HR_LASER_DATA_SIZE];
    rig->tracks[0].sectors[1].flags = HR_BAD_ID;
    rig->tracks[0].sectors[2].flags = HR_BAD_DATA;
    assert_false(rig_find(rig, 0, 11));
    assert_true(rig_find(rig, 0, 6));
    assert_false(rig_read_data(rig, data));
    rig->tracks[0].count = 0;
    assert_false(rig_find(rig, 0, 0));
}

static void sectors_that_a_laser_cannot_read_are_left_out(void **state)
{
    (void)state;
    static const uint8_t data[256] = {7};
    const struct hr_sector sectors[] = {
        {{.r = 1, .size = 1}, data},
        {{.r = 2, .flags = HR_DOUBLE_DENSITY}, data},
        {{.r = 3, .flags = HR_NO_DATA}, NULL},
        {{.r = 1}, data},
    };
    struct hr_writer reply = buffer_new();
    hr_put_u8(&reply, HR_COUNT(sectors));
    for (size_t i = 0; i < HR_COUNT(sectors); i++)
        hr_put_sector(&reply, &sectors[i]);

    struct dd20_track track;
    struct hr_reader reader = hr_reader_at(hr_written(&reply), 0);
    assert_false(dd20_get_track(&reader, &track));
    assert_int_equal(track.count, 2);
    assert_int_equal(track.sectors[1].data[0], 7);
    assert_int_equal(dd20_address(&track, 0, 1).by, HR_BY_POSITION);
    assert_int_equal(dd20_address(&track, 0, 1).n, 3);

    reader = hr_reader_at(hr_span_of(reply.data, reply.size - 1), 0);
    assert_false(dd20_get_track(&reader, &track));
    assert_int_equal(track.count, 1);
    buffer_free(&reply);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(every_sector_of_every_track_reads),
        RIG_TEST(blind_homing_finds_track_0_from_anywhere),
        RIG_TEST(a_drive_that_is_not_selected_is_still_and_silent),
        RIG_TEST(pulses_keep_their_times),
        RIG_TEST(silence_falls_only_after_a_whole_sector),
        RIG_TEST(a_clock_that_jumps_does_no_harm),
        RIG_TEST(faults_on_the_disk_reach_the_computer),
        cmocka_unit_test(sectors_that_a_laser_cannot_read_are_left_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
