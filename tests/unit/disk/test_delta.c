#include "testing.h"

#include "delta.h"

static void format_at_random(struct disk *disk, struct dice *dice)
{
    uint8_t data[512];
    dice_fill(dice, data, sizeof data);
    struct hr_sector sectors[5];
    unsigned count = dice_roll(dice, HR_COUNT(sectors) + 1);
    for (unsigned i = 0; i < count; i++) {
        struct hr_id id = {.r = (uint8_t)dice_roll(dice, 6), .mark = HR_MARK_DATA};
        id.size = (uint8_t)dice_roll(dice, 3);
        id.flags = (uint8_t)dice_roll(dice, HR_ID_FLAGS + 1);
        sectors[i] = (struct hr_sector){id, data};
    }
    unsigned cylinder = dice_roll(dice, 4);
    disk_format(disk, cylinder, dice_roll(dice, 2), sectors, count);
}

static void a_delta_turns_one_disk_into_the_other(void **state)
{
    (void)state;
    struct dice dice = {1};
    struct disk now = {0};
    struct disk replayed = {0};
    for (int round = 0; round < 2000; round++) {
        struct disk before = disk_copy(&now);
        if (round % 50 == 49)
            disk_reshape(&now, 2, 1);
        format_at_random(&now, &dice);

        struct hr_writer delta = buffer_new();
        delta_put(&delta, &before, &now);
        assert_true(disk_equal(&before, &replayed));
        assert_int_equal(delta.size == 0, disk_equal(&before, &now));
        assert_true(delta_apply(&replayed, hr_written(&delta)));
        assert_true(disk_equal(&now, &replayed));
        buffer_free(&delta);
        disk_free(&before);
    }
    disk_free(&now);
    disk_free(&replayed);
}

static void a_delta_that_does_not_fit_is_refused(void **state)
{
    (void)state;
    static const uint8_t bad[][4] = {{9, 0, 0, 0}, {1, 1, 3, 0}, {2, 0, 0, 0}, {3, 0, 0, 0}};
    for (size_t i = 0; i < HR_COUNT(bad); i++) {
        struct disk disk = {0};
        assert_false(delta_apply(&disk, hr_span_of(bad[i], sizeof bad[i])));
        disk_free(&disk);
    }
}

static void count(void *context, unsigned cylinder, unsigned head, const struct hr_sector *before,
                  const struct hr_sector *after)
{
    assert_int_equal(cylinder + head, 0);
    assert_int_equal((before ? before : after)->id.r, 2);
    ++*(int *)context;
}

static void people_see_no_change_in_order_alone(void **state)
{
    (void)state;
    const struct hr_sector sectors[] = {{.id.r = 0}, {.id.r = 1}, {.id.r = 0}, {.id.r = 2}};
    struct disk from = {0};
    struct disk to = {0};
    disk_format(&from, 0, 0, sectors, 2);
    disk_format(&to, 0, 0, sectors + 1, 3);
    int changes = 0;
    delta_visit(&from, &to, count, &changes);
    assert_int_equal(changes, 1);
    disk_free(&from);
    disk_free(&to);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_delta_turns_one_disk_into_the_other),
        cmocka_unit_test(a_delta_that_does_not_fit_is_refused),
        cmocka_unit_test(people_see_no_change_in_order_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
