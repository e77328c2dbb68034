/* What every C test includes: cmocka, seeded randomness, and files. */
#ifndef HUBRING_TESTING_H
#define HUBRING_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "alloc.h"
#include "status.h"

/* Fails with the error's message, unless the call gives the status. */
#define assert_status(expected, call, error) check_status(expected, call, error, __FILE__, __LINE__)
#define assert_ok(call, error) assert_status(STATUS_OK, call, error)
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)

void check_status(enum status expected, enum status got, const struct error *error,
                  const char *file, int line);

static inline void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (strstr(text, part))
        return;
    print_error("\"%s\" is not in \"%s\"\n", part, text);
    _fail(file, line);
}

/* The same seed gives the same numbers on every machine. */
struct dice {
    uint64_t seed;
};

/* From 0 to `sides` - 1. */
unsigned dice_roll(struct dice *dice, unsigned sides);
void dice_fill(struct dice *dice, uint8_t *data, size_t size);

/* A test that runs in a new, empty working folder, which is removed after it. */
#define test_in_folder(test) cmocka_unit_test_setup_teardown(test, enter_folder, leave_folder)

int enter_folder(void **state);
int leave_folder(void **state);

/* A file of the project's, by its path from the root. The caller frees it with buffer_free. */
struct hr_writer project_file(const char *path);
/* A real disk such as "laser/hello.dsk", from HUBRING_CORPUS. Skips the test if it is not there. */
struct hr_writer corpus_file(const char *path);

#endif
