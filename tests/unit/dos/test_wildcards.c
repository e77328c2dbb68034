/* Patterns for file names. */
#include "floppy.h"

static void patterns_match_as_people_expect(void **state)
{
    (void)state;
    static const struct {
        const char *pattern, *name;
        bool matches;
    } cases[] = {
        {"*", "", true},
        {"air*", "AIRTRAFF", true},
        {"air*", "FAIR", false},
        {"*.cmd", "BASIC/CMD", true},
        {"*/cmd", "GAME.CMD", true},
        {"*.cmd", "CMD", false},
        {"*.*", "HIRES", true},
        {"H*/*", "HIRES", true},
        {"*.?", "HIRES", false},
        {"?", "\u00C4", true},
        {"??", "\u00C4", false},
        {"*A*B", "XABYAB", true},
        {"*A*B", "XABYA", false},
        {"M[RZ*", "M[RZ/TXT", true},
        {"\\x1b*", "\\x1bA", true},
        {"", "A", false},
    };
    for (size_t i = 0; i < HR_COUNT(cases); i++)
        if (dos_name_matches(cases[i].pattern, cases[i].name) != cases[i].matches)
            fail_msg("%s against %s", cases[i].pattern, cases[i].name);
}

static void a_name_with_a_star_stands_for_itself(void **state)
{
    struct floppy *f = *state;
    assert_done(f, floppy_put(f, "AB", 1));
    assert_done(f, floppy_put(f, "A*", 1));
    assert_done(f, EDIT(f, DOS_REMOVE, .pattern = "a*"));
    assert_true(floppy_file(f, "A*")->deleted);
    assert_false(floppy_file(f, "AB")->deleted);
}

static void a_pattern_removes_all_or_none_but_never_the_directory(void **state)
{
    (void)state;
    struct floppy *f = floppy_new(HR_GENIE, NULL);
    assert_done(f, floppy_put(f, "A/BAK", 1));
    assert_done(f, floppy_put(f, "B/BAK", 1));
    assert_done(f, EDIT(f, DOS_ATTRIB, "B/BAK", .protected = FLAG_ON));
    assert_refused(f, STATUS_WRITE_PROTECTED, EDIT(f, DOS_REMOVE, .pattern = "*.bak"), "B/BAK");
    assert_done(f, EDIT(f, DOS_ATTRIB, "B/BAK", .protected = FLAG_OFF));
    assert_done(f, EDIT(f, DOS_REMOVE, .pattern = "*"));
    assert_int_equal(catalogue_live_count(&f->catalogue), 2);
    assert_refused(f, STATUS_NOT_FOUND, EDIT(f, DOS_REMOVE, .pattern = "*"), "matches");
    floppy_free(f);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(patterns_match_as_people_expect),
        floppy_test(laser, a_name_with_a_star_stands_for_itself),
        cmocka_unit_test(a_pattern_removes_all_or_none_but_never_the_directory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
