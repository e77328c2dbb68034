#include "testing.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

void check_status(enum status expected, enum status got, const struct error *error,
                  const char *file, int line)
{
    if (got == expected)
        return;
    print_error("wanted %s, got %s: %s\n", status_name(expected), status_name(got),
                got == STATUS_OK ? "" : error->message);
    _fail(file, line);
}

/* SplitMix64 */
static uint64_t next(struct dice *dice)
{
    uint64_t z = dice->seed += 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return z ^ z >> 31;
}

unsigned dice_roll(struct dice *dice, unsigned sides)
{
    return (unsigned)(next(dice) % sides);
}

void dice_fill(struct dice *dice, uint8_t *data, size_t size)
{
    for (size_t i = 0; i < size; i++)
        data[i] = (uint8_t)next(dice);
}

static bool read_file(const char *folder, const char *name, struct hr_writer *content)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    uint8_t block[BUFSIZ];
    for (size_t size; (size = fread(block, 1, sizeof block, file)) > 0;)
        hr_put_span(content, hr_span_of(block, size));
    fclose(file);
    return true;
}

struct hr_writer project_file(const char *path)
{
    struct hr_writer content = buffer_new();
    assert_true(read_file(HUBRING_ROOT, path, &content));
    return content;
}

struct hr_writer corpus_file(const char *path)
{
    const char *corpus = getenv("HUBRING_CORPUS");
    struct hr_writer content = buffer_new();
    if (!read_file(corpus ? corpus : HUBRING_ROOT "/../shared/corpus", path, &content))
        skip();
    return content;
}

int enter_folder(void **state)
{
    char *folder = *state = strdup(P_tmpdir "/hubring-XXXXXX");
    return folder && mkdtemp(folder) ? chdir(folder) : -1;
}

static int remove_entry(const char *path, const struct stat *stat, int type, struct FTW *walk)
{
    (void)stat, (void)type, (void)walk;
    return remove(path);
}

int leave_folder(void **state)
{
    int result = chdir("/") || nftw(*state, remove_entry, 1, FTW_DEPTH | FTW_PHYS);
    free(*state);
    return result;
}
