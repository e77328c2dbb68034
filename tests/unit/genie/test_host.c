#include "floppy.h"

#define BYTES(literal) hr_span_of(literal, sizeof(literal) - 1)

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
        assert_ok(floppy_put(floppy, good[i][0], 1), &floppy->error);
        assert_string_equal(floppy->name, good[i][1]);
        assert_intact(floppy, good[i][1], 1);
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
        assert_ok(floppy_edit(floppy, (struct dos_edit){.host_name = names[i][0]}), &floppy->error);
        assert_string_equal(floppy->name, names[i][1]);
    }
    assert_status(STATUS_BAD_REQUEST, floppy_edit(floppy, (struct dos_edit){.host_name = "1.txt"}),
                  &floppy->error);
}

static void a_file_keeps_its_name_on_the_host(void **state)
{
    struct floppy *floppy = *state;
    assert_ok(floppy_put(floppy, "GAME/CMD", 0), &floppy->error);
    struct hr_writer content = buffer_new();
    struct dos_got got;
    struct dos_get get = {.name = "game/cmd", .form = FORM_RAW};
    assert_ok(dos_get(HR_GENIE, &floppy->disk, &get, &content, &got, &floppy->error),
              &floppy->error);
    assert_string_equal(got.host_name, "GAME.CMD");
    buffer_free(&content);
}

static void put_host_file(struct floppy *floppy, struct hr_span content)
{
    struct dos_edit put = {.name = "T", .content = content, .replace = true};
    assert_ok(floppy_edit(floppy, put), &floppy->error);
}

static void host_text_is_recognised_and_converted(void **state)
{
    struct floppy *floppy = *state;
    const struct hr_span files[] = {
        BYTES("für\nx\n"),
        BYTES("für\r\nx"),
        BYTES("\xef\xbb\xbf"
              "für\rx\r"),
        BYTES("\xff\xfe"
              "f\0\xfc\0r\0\r\0\n\0x\0"),
    };
    for (size_t i = 0; i < HR_COUNT(files); i++) {
        put_host_file(floppy, files[i]);
        assert_text(floppy, "T", FORM_RAW, "f}r\rx\r");
        assert_text(floppy, "T", FORM_TEXT, "für\nx\n");
    }
}

static void a_genies_own_files_go_back_unchanged(void **state)
{
    struct floppy *floppy = *state;
    static const char *const files[] = {"ONE\rTWO", "10 A=1:\nB=2\r20 END\r", "\x01\x02\n"};
    for (size_t i = 0; i < HR_COUNT(files); i++) {
        put_host_file(floppy, hr_span_of_text(files[i]));
        assert_text(floppy, "T", FORM_HOST, files[i]);
    }
}

static void brackets_and_umlauts_are_told_apart(void **state)
{
    struct floppy *floppy = *state;
    static const char *const texts[] = {"Grüße, Ärger und Spaß\n", "if (a[i]) {b = ~c|d;}\n",
                                        "{comment}\n"};
    for (size_t i = 0; i < HR_COUNT(texts); i++) {
        put_host_file(floppy, hr_span_of_text(texts[i]));
        assert_text(floppy, "T", FORM_TEXT, texts[i]);
    }
}

/* The bytes are what Genie BASIC saved, and the text what it saved with ",A". */
static void tokenised_basic_is_listed(void **state)
{
    struct floppy *floppy = *state;
    struct hr_span program = BYTES("\xffSj\n\0\xb2\"x\":\x93 a\0lj\x14\0\x8f A \xca 10 :\x95 20 "
                                   ":\x93\xfbhi\0\0\0");
    put_host_file(floppy, program);
    assert_text(floppy, "T", FORM_TEXT, "10 PRINT\"x\":REM a\n20 IF A THEN 10 ELSE 20 'hi\n");
}

static void machine_code_is_no_text(void **state)
{
    struct floppy *floppy = *state;
    put_host_file(floppy, BYTES("\1\3\0\x52\xc9\2\2\0\x52"));
    struct hr_writer content = buffer_new();
    struct dos_got got;
    struct dos_get get = {.name = "T", .form = FORM_TEXT};
    assert_status(STATUS_UNSUPPORTED,
                  dos_get(HR_GENIE, &floppy->disk, &get, &content, &got, &floppy->error),
                  &floppy->error);
    buffer_free(&content);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        floppy_test(names_are_spelled_as_the_dos_wants_them),
        floppy_test(host_names_are_made_to_fit),
        floppy_test(a_file_keeps_its_name_on_the_host),
        floppy_test(host_text_is_recognised_and_converted),
        floppy_test(a_genies_own_files_go_back_unchanged),
        floppy_test(brackets_and_umlauts_are_told_apart),
        floppy_test(tokenised_basic_is_listed),
        floppy_test(machine_code_is_no_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
