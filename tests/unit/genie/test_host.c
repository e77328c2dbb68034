#include "genie_floppy.h"

static void names_are_spelled_as_the_dos_wants_them(void **state)
{
    struct floppy *floppy = *state;
    static const char *const good[][2] = {
        {"hello", "HELLO"},
        {"a1.b2", "A1/B2"},
        {"abcdefgh/xyz", "ABCDEFGH/XYZ"},
        {"Ärger", "[RGER"},
    };
    static const char *const bad[] = {"",    "1A",    "A/1", "ABCDEFGHI", "A/BCDE",
                                      "A B", "A/B/C", "/A",  "../A",      "é"};
    for (size_t i = 0; i < HR_COUNT(good); i++) {
        put(floppy, good[i][0], 1);
        assert_string_equal(floppy->name, good[i][1]);
        assert_int_equal(floppy_file(floppy, good[i][1])->size, 1);
    }
    for (size_t i = 0; i < HR_COUNT(bad); i++)
        assert_status(STATUS_BAD_REQUEST, floppy_put(floppy, bad[i], 1), &floppy->error);
}

static void host_names_are_made_to_fit(void **state)
{
    struct floppy *floppy = *state;
    static const char *const names[][2] = {
        {"games/invaders.cmd", "INVADERS/CMD"},
        {"01 my long-name.text", "MYLONGNA/TEX"},
        {"part.001", "PART"},
    };
    for (size_t i = 0; i < HR_COUNT(names); i++) {
        assert_done(floppy, EDIT(floppy, DOS_PUT, .host_name = names[i][0]));
        assert_string_equal(floppy->name, names[i][1]);
    }
    assert_status(STATUS_BAD_REQUEST, EDIT(floppy, DOS_PUT, .host_name = "1.txt"), &floppy->error);
}

static void a_file_keeps_its_name_on_the_host(void **state)
{
    struct floppy *floppy = *state;
    put(floppy, "GAME/CMD", 0);
    assert_done(floppy, GET(floppy, .name = "game/cmd", .form = FORM_RAW));
    assert_string_equal(floppy->got.host_name, "GAME.CMD");
}

static void assert_text(struct floppy *floppy, enum file_form form, const char *text)
{
    assert_done(floppy, GET(floppy, "T", .form = form));
    assert_content(floppy, hr_span_of_text(text));
}

static void put_host_file(struct floppy *floppy, struct hr_span content)
{
    assert_done(floppy, EDIT(floppy, DOS_PUT, "T", .content = content, .replace = true));
}

static void host_text_is_recognised_and_converted(void **state)
{
    struct floppy *floppy = *state;
    const struct hr_span files[] = {
        BYTES("für\nx\n"),
        BYTES("für\r\nx"),
        BYTES("für\rx"),
        BYTES("\xef\xbb\xbf"
              "für\rx\r"),
        BYTES("\xff\xfe"
              "f\0\xfc\0r\0\r\0\n\0x\0"),
    };
    for (size_t i = 0; i < HR_COUNT(files); i++) {
        put_host_file(floppy, files[i]);
        assert_text(floppy, FORM_RAW, "f}r\rx\r");
        assert_text(floppy, FORM_TEXT, "für\nx\n");
    }
}

static void a_genies_own_files_go_back_unchanged(void **state)
{
    struct floppy *floppy = *state;
    static const char *const files[] = {"ONE\rTWO", "10 A=1:\nB=2\r20 END\r", "\x01\x02\n"};
    for (size_t i = 0; i < HR_COUNT(files); i++) {
        put_host_file(floppy, hr_span_of_text(files[i]));
        assert_text(floppy, FORM_HOST, files[i]);
    }
}

static void brackets_and_umlauts_are_told_apart(void **state)
{
    struct floppy *floppy = *state;
    static const char *const texts[] = {"Grüße, Ärger und Spaß\n", "if (a[i]) {b = ~c|d;}\n",
                                        "{comment}\n"};
    for (size_t i = 0; i < HR_COUNT(texts); i++) {
        put_host_file(floppy, hr_span_of_text(texts[i]));
        assert_text(floppy, FORM_TEXT, texts[i]);
    }
}

/* The bytes are what Genie BASIC saved, and the text what it saved with ",A". */
static void tokenised_basic_is_listed(void **state)
{
    struct floppy *floppy = *state;
    struct hr_span program = BYTES("\xffSj\n\0\xb2\"x\":\x93 a\0lj\x14\0\x8f A \xca 10 :\x95 20 "
                                   ":\x93\xfbhi\0\0\0");
    put_host_file(floppy, program);
    assert_text(floppy, FORM_TEXT, "10 PRINT\"x\":REM a\n20 IF A THEN 10 ELSE 20 'hi\n");
}

static void machine_code_is_no_text(void **state)
{
    struct floppy *floppy = *state;
    put_host_file(floppy, BYTES("\1\3\0\x52\xc9\2\2\0\x52"));
    assert_status(STATUS_UNSUPPORTED, GET(floppy, .name = "T", .form = FORM_TEXT), &floppy->error);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        genie_test(names_are_spelled_as_the_dos_wants_them),
        genie_test(host_names_are_made_to_fit),
        genie_test(a_file_keeps_its_name_on_the_host),
        genie_test(host_text_is_recognised_and_converted),
        genie_test(a_genies_own_files_go_back_unchanged),
        genie_test(brackets_and_umlauts_are_told_apart),
        genie_test(tokenised_basic_is_listed),
        genie_test(machine_code_is_no_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
