/* Text and names on the host. */
#include "floppy.h"
#include "names.h"
#include "plain_text.h"

static void reads_text_however_it_was_saved(void **state)
{
    (void)state;
    const struct hr_span forms[] = {
        BYTES("AB\n\nC\n"),
        BYTES("AB\r\n\r\nC"),
        BYTES("AB\r\rC\r"),
        BYTES("AB\r\n\nC\r\n\x1A"),
        BYTES("\uFEFFAB\n\nC"),
        BYTES("\xFF\xFE"
              "A\0B\0\r\0\n\0\n\0C\0"),
        BYTES("\xFE\xFF\0A\0B\0\n\0\n\0C"),
        BYTES("A\0B\0\n\0\n\0C\0"),
        BYTES("\0A\0B\0\n\0\n\0C"),
        BYTES("\xFF\xFE\0\0"
              "A\0\0\0B\0\0\0\n\0\0\0\n\0\0\0C\0\0\0"),
    };
    for (size_t i = 0; i < HR_COUNT(forms); i++) {
        struct error error;
        struct hr_writer out = buffer_new();
        assert_true(is_plain_text(forms[i]));
        assert_ok(plain_text_from_host(&out, forms[i], NULL, &error), &error);
        assert_true(hr_span_equal(hr_written(&out), BYTES("AB\r\rC\r")));
        buffer_free(&out);
    }
}

static void names_the_line_that_it_cannot_take(void **state)
{
    (void)state;
    const struct {
        struct hr_span text;
        const char *reason;
    } cases[] = {
        {BYTES("one\r\ncafé"), "line 2 has the character é (U+00E9)"},
        {BYTES("one\n\ncaf\xE9"), "line 3 is not UTF-8"},
        {BYTES("\xFF\xFE\x3D\xD8\0\xDE"), "U+1F600"},
        {BYTES("\xFF\xFE"
               "A\0B\0C\0D\0E"),
         "line 1 is not"},
    };
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        struct error error;
        struct hr_writer out = buffer_new();
        assert_true(is_plain_text(cases[i].text));
        assert_status(STATUS_BAD_REQUEST, plain_text_from_host(&out, cases[i].text, NULL, &error),
                      &error);
        assert_contains(error.message, cases[i].reason);
        buffer_free(&out);
    }
}

static void takes_decomposed_letters_and_no_break_spaces(void **state)
{
    (void)state;
    static const struct glyph charset[] = {{'[', 0xC4}, {0}};
    struct error error;
    struct hr_writer out = buffer_new();
    assert_ok(plain_text_from_host(&out, BYTES("AA\u0308\u00A0\u00C4"), charset, &error), &error);
    assert_true(hr_span_equal(hr_written(&out), BYTES("A[ [\r")));
    buffer_free(&out);
}

static void every_byte_survives_as_text(void **state)
{
    (void)state;
    static const struct glyph charset[] = {{'[', 0xC4}, {0}};
    struct hr_writer bytes = buffer_new(), text = buffer_new(), back = buffer_new();
    for (unsigned byte = 0; byte <= UINT8_MAX; byte++)
        hr_put_u8(&bytes, (uint8_t)byte);
    hr_put_u8(&bytes, '\r');
    assert_false(is_plain_text(hr_written(&bytes)));
    plain_text_to_host(&text, hr_written(&bytes), charset);
    for (size_t i = 0; i < text.size; i++)
        assert_true(text.data[i] >= ' ' || text.data[i] == '\n' || text.data[i] == '\t');
    struct error error;
    assert_ok(plain_text_from_host(&back, hr_written(&text), charset, &error), &error);
    assert_true(hr_span_equal(hr_written(&back), hr_written(&bytes)));
    buffer_free(&bytes);
    buffer_free(&text);
    buffer_free(&back);
}

static void a_name_never_becomes_a_path(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"HELLO", "HELLO"}, {"../../X", "_.__._X"}, {"..", "__"},      {".", "_"},
        {"/ETC", "_ETC"},   {"A\\B", "A_B"},        {"-RF", "_RF"},    {"", "_"},
        {"C:X", "C_X"},     {"con.A", "_con.A"},    {"LPT1", "_LPT1"}, {"CONSOLE", "CONSOLE"},
    };
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        char name[DOS_NAME_SIZE];
        host_name_for(name, sizeof name, cases[i][0], "");
        assert_string_equal(name, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_text_however_it_was_saved),
        cmocka_unit_test(names_the_line_that_it_cannot_take),
        cmocka_unit_test(takes_decomposed_letters_and_no_break_spaces),
        cmocka_unit_test(every_byte_survives_as_text),
        cmocka_unit_test(a_name_never_becomes_a_path),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
