/* TI BASIC and Extended BASIC, both ways. Tokens and blanks are as the real ROMs made them. */
#include <stdio.h>

#include "alloc.h"
#include "floppy.h"
#include "listings.h"

enum {
    FIRST_TOKEN_AT = 13, /* in a program of one line */
};

static void assert_line(struct floppy *f, const char *typed, struct hr_span tokens,
                        const char *listed)
{
    assert_done(f, put_listing(f, typed));
    assert_done(f, GET(f, "P", .form = FORM_RAW));
    assert_int_equal(f->content.size, FIRST_TOKEN_AT + tokens.size + 1);
    assert_memory_equal(f->content.data + FIRST_TOKEN_AT, tokens.data, tokens.size);
    assert_listing(f, listed);
}

static void lines_are_as_extended_basic_makes_them(void **state)
{
    struct floppy *f = *state;
    assert_line(f, "1 print\"a\"\"\"::PRINT:::b!c",
                BYTES("\x9C\xC7\2a\"\x82\x9C\x82\xB5\x42\x83\x63"),
                "1 PRINT \"a\"\"\" :: PRINT :: :B !c\n");
    assert_line(f, "1 DATA a b , \"x\" ,,1 :: A",
                BYTES("\x93\xC8\3a b\xB3\xC7\1x\xB3\xB3\xC8\0061 :: A"),
                "1 DATA a b,\"x\",,1 :: A\n");
    assert_line(
        f, "1 ON A GO SUB 010,2::call rem(1E+5)",
        BYTES("\x9B\x41\x85\xA1\xC9\0\x0A\xB3\xC9\0\2\x82\x9D\xC8\3REM\xB7\xC8\0041E+5\xB6"),
        "1 ON A GO SUB 10,2 :: CALL REM(1E+5)\n");
    assert_line(f, "1 IMAGE  a, b ", BYTES("\xA3\xC8\4a, b"), "1 IMAGE a, b\n");
}

static void console_basic_is_recognised(void **state)
{
    struct floppy *f = *state;
    assert_line(f, "1 PRINT \"A\"::\"B\"", BYTES("\x9C\xC7\1A\xB5\xB5\xC7\1B"),
                "1 PRINT \"A\": :\"B\"\n");
    assert_line(f, "1 SIZE=PI+MAX", BYTES("SIZE\xBEPI\xC1MAX"), "1 SIZE=PI+MAX\n");
    assert_line(f, "1 A=PI", BYTES("A\xBE\xDD"), "1 A=PI\n");
    assert_line(f, "1 A=ＰI", BYTES("A\xBEPI"), "1 A=ＰI\n");
}

static void bad_lines_are_named(void **state)
{
    struct floppy *f = *state;
    static const char *const cases[][2] = {
        {"0 END", "line 0 (line 1 of the file) has a number"},
        {"1 END\n32768 END", "line 32768 (line 2 of the file) has a number"},
        {"10 PRINT \"A", "line 10 (line 1 of the file) has a string with no closing quote"},
        {"10 GOTO 40000", "refers to a line outside"},
        {"10 DATA \"A\"B", "after a quoted item"},
        {"10 A=1%", "has a %"},
        {"10 A=LIST", "has LIST, which is a command"},
        {"10 PRNT A", "has PRNT and then another name"},
        {"10 ABCDEFGHIJKLMNOP=1", "more than 15"},
        {"\n", "no lines"},
    };
    for (size_t i = 0; i < HR_COUNT(cases); i++)
        assert_refused(f, STATUS_BAD_REQUEST, put_listing(f, cases[i][0]), cases[i][1]);
}

static enum status put_as(struct floppy *f, const char *type, const char *listing)
{
    return EDIT(f, DOS_PUT, .content = hr_span_of_text(listing), .host_name = "p.bas",
                .replace = true, .type = type);
}

static void each_form_is_written_and_kept(void **state)
{
    struct floppy *f = *state;
    const struct {
        const char *type;
        struct hr_span raw;
    } forms[] = {
        {"PROGRAM",
         BYTES("\0\x1B\x37\xD1\x37\xCA\x37\xD7\0\2\x37\xD3\0\1\x37\xD6\2\x8B\0\2\x98\0")},
        {"DV163", BYTES("\4\0\1\x98\0\4\0\2\x8B\0\2\xFF\xFF")},
    };
    for (size_t i = 0; i < HR_COUNT(forms); i++) {
        assert_done(f, put_as(f, forms[i].type, "1 END\n"));
        assert_done(f, put_listing(f, "1 STOP\n2 END\n"));
        assert_done(f, GET(f, "P", .form = FORM_RAW));
        assert_content(f, forms[i].raw);
        assert_listing(f, "1 STOP\n2 END\n");
        assert_string_equal(f->got.host_name, "P.bas");
    }
    /* The long form's memory is padded to a whole record. */
    assert_done(f, put_as(f, "IV254", "1 STOP\n"));
    assert_done(f, put_listing(f, "1 END\n"));
    assert_done(f, GET(f, "P", .form = FORM_RAW));
    assert_memory_equal(f->content.data, "\x0A\xAB\xCD\xFE\xEA\xFE\xED\0\7\xFF\xE7\xFF", 12);
    assert_memory_equal(f->content.data + 256, "\xFE\0\1\xFE\xEF\2\x8B\0\0", 9);
    assert_listing(f, "1 END\n");
    assert_string_equal(f->got.warning, "");

    assert_done(f, put_as(f, "DV80", "1 END\n"));
    assert_done(f, GET(f, "P", .form = FORM_TEXT));
    assert_false(f->got.basic);
}

static enum status put_remarks(struct floppy *f, const char *type, unsigned count)
{
    struct hr_writer text = buffer_new();
    for (unsigned i = 1; i <= count; i++) {
        char line[220];
        snprintf(line, sizeof line, "%u !%0193d\n", i, 0);
        hr_put_span(&text, hr_span_of_text(line));
    }
    hr_put_u8(&text, 0);
    enum status status = put_as(f, type, (const char *)text.data);
    if (status == STATUS_OK)
        assert_listing(f, (const char *)text.data);
    buffer_free(&text);
    return status;
}

static void a_large_program_takes_the_long_form(void **state)
{
    struct floppy *f = *state;
    assert_done(f, put_remarks(f, NULL, 57));
    assert_string_equal(floppy_file(f, "P")->type, "PROGRAM");
    assert_done(f, put_remarks(f, NULL, 58));
    assert_int_equal(floppy_file(f, "P")->record_length, 254);
    assert_refused(f, STATUS_BAD_REQUEST, put_remarks(f, NULL, 123), "takes 24600 bytes");
    assert_refused(f, STATUS_BAD_REQUEST, put_remarks(f, "PROGRAM", 70), "a PROGRAM file");
    assert_refused(f, STATUS_BAD_REQUEST, put_remarks(f, "DV163", 1), "a MERGE file");
}

static void protection_and_machine_code_outlast_an_edit(void **state)
{
    struct floppy *f = *state;
    /* Its check is negated, and its line has lost its length. */
    assert_done(f,
                EDIT(f, DOS_PUT, "P",
                     .content = BYTES("\xFF\xE3\x37\xD2\x37\xCF\x37\xD7\0\1\x37\xD4\0\x8B\0ml")));
    assert_listing(f, "1 END\n");
    assert_contains(f->got.warning, "leaves out 2 bytes");
    assert_done(f, put_listing(f, "1 AB\n"));
    assert_done(f, GET(f, "P", .form = FORM_RAW));
    assert_content(f, BYTES("\xFF\xE1\x37\xD1\x37\xCE\x37\xD7\0\1\x37\xD3\3AB\0ml"));
}

static void a_string_that_overruns_its_line_stays_in_it(void **state)
{
    struct floppy *f = *state;
    assert_done(f, put_as(f, "IV254", "1 \uE0C7\uE009\n"));
    assert_listing(f, "1 \uE0C7\uE009\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        floppy_test(ti99, lines_are_as_extended_basic_makes_them),
        floppy_test(ti99, console_basic_is_recognised),
        floppy_test(ti99, bad_lines_are_named),
        floppy_test(ti99, each_form_is_written_and_kept),
        floppy_test(ti99, a_large_program_takes_the_long_form),
        floppy_test(ti99, a_string_that_overruns_its_line_stays_in_it),
        floppy_test(ti99, protection_and_machine_code_outlast_an_edit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
