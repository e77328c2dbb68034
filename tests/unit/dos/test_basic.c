/* Laser and Genie BASIC, both ways. tests/e2e/basic-roms.test.js holds the same to the ROMs. */
#include <stdio.h>

#include "alloc.h"
#include "floppy.h"
#include "listings.h"

enum {
    LINE_HEAD_SIZE = 4,
    PROGRAM_END_SIZE = 3,
};

static int insert_genie(void **state)
{
    *state = floppy_new(HR_GENIE, NULL);
    return 0;
}

/* For a listing of one line. */
static void assert_tokens(struct floppy *f, const char *listing, struct hr_span tokens)
{
    assert_done(f, put_listing(f, listing));
    assert_done(f, GET(f, "P", .form = FORM_RAW));
    size_t head = (f->system == HR_GENIE) + (size_t)LINE_HEAD_SIZE;
    assert_int_equal(f->content.size, head + tokens.size + PROGRAM_END_SIZE);
    assert_memory_equal(f->content.data + head, tokens.data, tokens.size);
}

static void a_listing_becomes_a_linked_program(void **state)
{
    struct floppy *f = *state;
    assert_done(f, put_listing(f, "20 goto 10\r\n\r\n  10 ?\"HI\"\r\n30\r\n"));
    assert_string_equal(floppy_file(f, "P")->type, "T");
    assert_int_equal(floppy_file(f, "P")->start, 0x7AE9);
    assert_done(f, GET(f, "P", .form = FORM_RAW));
    assert_content(f, BYTES("\xF3\x7A\x0A\0\xB2\"HI\"\0\xFC\x7A\x14\0\x8D 10\0\0\0"));
    assert_listing(f, "10 PRINT\"HI\"\n20 GOTO 10\n");
}

static void only_a_listing_is_tokenised(void **state)
{
    struct floppy *f = *state;
    struct hr_span text = BYTES("10 END\n");
    assert_done(f, EDIT(f, DOS_PUT, "A", .content = text, .host_name = "a.txt"));
    assert_done(f, EDIT(f, DOS_PUT, "B", .content = text, .host_name = "b.bas", .form = FORM_TEXT));
    assert_done(f, EDIT(f, DOS_PUT, "C", .content = text, .host_name = "c.bas", .type = "D"));
    assert_done(f, EDIT(f, DOS_PUT, "D", .content = text, .host_name = "d.bas", .form = FORM_RAW));
    assert_done(f, EDIT(f, DOS_PUT, "E", .content = text, .host_name = "E.BAS"));
    assert_done(f, EDIT(f, DOS_PUT, "F", .content = text, .form = FORM_BASIC));
    for (size_t i = 0; i < 6; i++)
        assert_int_equal(f->catalogue.files[i].type[0], "DDDBTT"[i]);
    assert_refused(f, STATUS_UNSUPPORTED, GET(f, "A", .form = FORM_BASIC), "no tokenised BASIC");

    /* A listing replaces a data file, and numbered text of any name replaces a program. */
    assert_done(f, EDIT(f, DOS_PUT, .content = text, .host_name = "a.bas", .replace = true));
    assert_done(f, EDIT(f, DOS_PUT, .content = text, .host_name = "e.txt", .replace = true));
    assert_string_equal(floppy_file(f, "A")->type, "T");
    assert_string_equal(floppy_file(f, "E")->type, "T");
}

static void only_padding_is_stripped(void **state)
{
    struct floppy *f = *state;
    static const char *const cases[][2] = {
        {"1 REM A  \n2 END\t\n", "1 REM A\n2 END\n"},
        {"1 ?\"A \n2 END\n", "1 PRINT\"A \n2 END\n"},
        {"1 END\u3000\n2 END \n", "1 END\u3000\n2 END \n"},
    };
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        assert_done(f, put_listing(f, cases[i][0]));
        assert_listing(f, cases[i][1]);
    }
}

static void bad_lines_are_named(void **state)
{
    struct floppy *f = *state;
    static const char *const cases[][2] = {
        {"10 END\nPRINT\n", "line 2 of the file has no line number"},
        {"10 END\n65530 END\n", "line 65530 (line 2 of the file) has a number"},
        {"10 END\n20 END\n10 CLS\n", "line 10 (line 3 of the file) has the same number as line 1"},
        {"\n30 PRINT “A”\n", "line 30 (line 2 of the file) has the character “"},
        {"40 PRINT ▚\n", "line 40 (line 1 of the file) has a graphic character outside"},
        {"50 PRINT \"{A\"\n", "line 50 (line 1 of the file) has a {"},
        {"60 A=«MEN»\n", "line 60 (line 1 of the file) has a «"},
        {"70 REM ␀\n", "line 70 (line 1 of the file) has a NUL"},
    };
    for (size_t i = 0; i < HR_COUNT(cases); i++)
        assert_refused(f, STATUS_BAD_REQUEST, put_listing(f, cases[i][0]), cases[i][1]);
    assert_refused(f, STATUS_BAD_REQUEST,
                   EDIT(f, DOS_PUT, .content = BYTES("1 END\n2 END\0\n"), .host_name = "p.bas"),
                   "line 2 is not UTF-8");
    char line[300];
    snprintf(line, sizeof line, "80 REM%0255d", 0);
    assert_refused(f, STATUS_BAD_REQUEST, put_listing(f, line), "takes 256 bytes");
    assert_refused(f, STATUS_BAD_REQUEST,
                   EDIT(f, DOS_PUT, "P", .content = BYTES("1 END\n2 END"), .form = FORM_BASIC,
                        .start = "FFF8h"),
                   "line 2 (line 2 of the file) does not fit");
}

static void the_lasers_hidden_keywords_spoil_no_names(void **state)
{
    struct floppy *f = *state;
    assert_tokens(f, "1 ONE=MEM:DEFY(1)=POS:OPEN\"A\"",
                  BYTES("ONE\xD5MEM:DEFY(1)\xD5POS:OPEN\"A\""));
    assert_tokens(f, "1 RANDOM:BONUS=MEM+XPOS", BYTES("\x86:BONUS\xD5\xC8\xCDXPOS"));
    assert_tokens(f, "1 ONXGOTO1", BYTES("\xA1X\x8D\x31"));
    assert_tokens(f, "1 A=«MEM»", BYTES("A\xD5\xC8"));
    assert_listing(f, "1 A=«MEM»\n");
}

static void the_lasers_graphics_have_a_text_form(void **state)
{
    struct floppy *f = *state;
    const char *listing = "1 PRINT\"▗▘█\u2800{@A \"?}B｛\"\n";
    assert_tokens(f, listing, BYTES("\xB2\"\x81\x88\x8F\x80\xC0\xC1\xE0\xE2\xFF\x42{\""));
    assert_listing(f, listing);
    assert_string_equal(f->got.characters, "laser");
}

static void the_genie_has_graphics_and_german_letters(void **state)
{
    struct floppy *f = *state;
    const char *listing = "1 PRINT\"Größe 🬀▌🬔▐🬻█\";2[3\n";
    assert_tokens(f, listing, BYTES("\xB2\"Gr|~e \x81\x95\x96\xAA\xBE\xBF\";2\xD1\x33"));
    assert_listing(f, listing);
    assert_string_equal(f->got.characters, "german");
    assert_tokens(f, "1 on x goto 2^3 else'a", BYTES("\xA1 X \x8D 2\xD1\x33 :\x95:\x93\xFB\x61"));
}

static void every_character_survives_as_text(void **state)
{
    struct floppy *f = *state;
    struct hr_writer text = buffer_new();
    for (unsigned byte = UINT8_MAX - 1; byte > 0; byte--)
        hr_put_u8(&text, (uint8_t)(byte == '\r' ? UINT8_MAX : byte));
    hr_put_u8(&text, '\r');
    const char *type = f->system == HR_LASER ? "D" : NULL;
    assert_done(
        f, EDIT(f, DOS_PUT, "A", .content = hr_written(&text), .form = FORM_RAW, .type = type));
    assert_done(f, GET(f, "A", .form = FORM_TEXT));
    assert_done(f, EDIT(f, DOS_PUT, "B", .content = hr_written(&f->content), .form = FORM_TEXT));
    assert_done(f, GET(f, "B", .form = FORM_RAW));
    assert_memory_equal(f->content.data, text.data, text.size);
    buffer_free(&text);
}

static void what_typing_would_not_give_is_marked(void **state)
{
    struct floppy *f = *state;
    struct hr_span program = BYTES("\xFF\x4F\x6A\x14\0\xB0\x63TO\0\x56\x6A\x0A\0\x95?\0\0\0");
    assert_done(f, EDIT(f, DOS_PUT, "P", .content = program));
    assert_listing(f, "20 DEFｃＴO\n１０ «ELSE»？\n");
    assert_done(f, EDIT(f, DOS_PUT, "Q", .content = hr_written(&f->content), .form = FORM_BASIC));
    assert_done(f, GET(f, "Q", .form = FORM_RAW));
    assert_content(f, program);
}

static void an_edit_leaves_machine_code_at_its_address(void **state)
{
    struct floppy *f = *state;
    assert_done(f, EDIT(f, DOS_PUT, "P", .type = "T", .start = "9000h",
                        .content = BYTES("\x08\x90\1\0ABC\0\0\0code")));
    assert_listing(f, "1 ABC\n");
    assert_contains(f->got.warning, "leaves out 4 bytes");
    assert_done(f, put_listing(f, "1 A\n"));
    assert_done(f, GET(f, "P", .form = FORM_RAW));
    assert_content(f, BYTES("\x06\x90\1\0A\0\0\0\0\0code"));
    assert_done(f, put_listing(f, "1 ABCD\n"));
    assert_done(f, GET(f, "P", .form = FORM_RAW));
    assert_content(f, BYTES("\x09\x90\1\0ABCD\0\0\0ode"));
    assert_done(f, put_listing(f, "2 END\n"));
    assert_int_equal(floppy_file(f, "P")->size, 8);
}

static void edited_text_keeps_its_line_ends_and_end_mark(void **state)
{
    struct floppy *f = *state;
    assert_done(f, EDIT(f, DOS_PUT, "A", .content = BYTES("a\r\n\x1A\x1A"), .form = FORM_RAW));
    assert_done(
        f, EDIT(f, DOS_PUT, "A", .content = BYTES("b\nc\n"), .form = FORM_TEXT, .replace = true));
    assert_done(f, GET(f, "A", .form = FORM_RAW));
    assert_content(f, BYTES("b\r\nc\r\n\x1A"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        floppy_test(laser, a_listing_becomes_a_linked_program),
        floppy_test(laser, only_a_listing_is_tokenised),
        floppy_test(laser, only_padding_is_stripped),
        floppy_test(laser, bad_lines_are_named),
        floppy_test(laser, the_lasers_hidden_keywords_spoil_no_names),
        floppy_test(laser, the_lasers_graphics_have_a_text_form),
        floppy_test(genie, the_genie_has_graphics_and_german_letters),
        floppy_test(laser, every_character_survives_as_text),
        floppy_test(genie, every_character_survives_as_text),
        floppy_test(genie, what_typing_would_not_give_is_marked),
        floppy_test(laser, an_edit_leaves_machine_code_at_its_address),
        floppy_test(genie, edited_text_keeps_its_line_ends_and_end_mark),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
