#include <string.h>

#include "alloc.h"
#include "line_diff.h"
#include "testing.h"

enum {
    MOST_LINES = 7,
    LETTERS = 2,
};

/* Texts with one letter a line. A line that changed is struck out with a dash. */
struct pair {
    char letters[2][MOST_LINES + 1];
    size_t changes;
};

static void strike(void *context, const struct line_change *change)
{
    struct pair *pair = context;
    char *letter = &pair->letters[change->added][change->number - 1];
    assert_true(hr_span_equal(change->text, hr_span_of(letter, 1)));
    *letter = '-';
    pair->changes++;
}

static size_t longest_common(const char *a, const char *b)
{
    size_t table[MOST_LINES + 1][MOST_LINES + 1] = {0};
    for (size_t i = 0; a[i]; i++) {
        for (size_t k = 0; b[k]; k++) {
            size_t best = table[i][k + 1] > table[i + 1][k] ? table[i][k + 1] : table[i + 1][k];
            table[i + 1][k + 1] = a[i] == b[k] ? table[i][k] + 1 : best;
        }
    }
    return table[strlen(a)][strlen(b)];
}

/* The bits of `code` below its highest are the letters. */
static struct hr_span spell(unsigned code, char *letters, char *text)
{
    size_t count = 0;
    for (; code > 1; code /= LETTERS, count++) {
        text[2 * count] = letters[count] = (char)('a' + code % LETTERS);
        text[2 * count + 1] = '\n';
    }
    return hr_span_of(text, 2 * count);
}

static void drop_struck(char *letters)
{
    char *end = letters;
    for (; *letters; letters++)
        if (*letters != '-')
            *end++ = *letters;
    *end = '\0';
}

static void the_changes_are_the_fewest(void **state)
{
    (void)state;
    for (unsigned a = 1; a < 1U << MOST_LINES; a += 2) {
        for (unsigned b = 1; b < 1U << MOST_LINES; b += 5) {
            struct pair pair = {0};
            char texts[2][2 * MOST_LINES];
            struct hr_span before = spell(a, pair.letters[0], texts[0]);
            struct hr_span after = spell(b, pair.letters[1], texts[1]);
            size_t common = longest_common(pair.letters[0], pair.letters[1]);
            line_diff(before, after, strike, &pair);
            assert_int_equal(pair.changes, (before.size + after.size) / 2 - 2 * common);
            drop_struck(pair.letters[0]);
            drop_struck(pair.letters[1]);
            assert_string_equal(pair.letters[0], pair.letters[1]);
        }
    }
}

static void count(void *counts, const struct line_change *change)
{
    ((size_t *)counts)[change->added]++;
}

static void very_different_texts_keep_their_common_ends(void **state)
{
    (void)state;
    struct hr_writer texts[2] = {buffer_new(), buffer_new()};
    for (size_t side = 0; side < 2; side++)
        for (size_t line = 0; line < 1002; line++)
            hr_put_span(&texts[side], hr_span_of_text(line % 1001 == 0 ? "same\n"
                                                      : side           ? "new\n"
                                                                       : "old\n"));
    size_t counts[2] = {0};
    line_diff(hr_written(&texts[0]), hr_written(&texts[1]), count, counts);
    assert_int_equal(counts[0], 1000);
    assert_int_equal(counts[1], 1000);
    buffer_free(&texts[0]);
    buffer_free(&texts[1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_changes_are_the_fewest),
        cmocka_unit_test(very_different_texts_keep_their_common_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
