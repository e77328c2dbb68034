#include "bundle.h"

#include <errno.h>
#include <string.h>

enum {
    BLOCK_SIZE = 512,
    NAME_SIZE = 100,
    SIZE_AT = 124,
    SIZE_SIZE = 12,
    SUM_AT = 148,
    SUM_SIZE = 8,
    TYPE_AT = 156,
    MAGIC_AT = 257,
    TYPE_FILE = '0',
    TYPE_LONG_NAME = 'L', /* GNU's: its content is the next member's name */
};

#define MAGIC "ustar  "

static void put_header(struct hr_writer *bundle, const char *name, char type, size_t size)
{
    char block[BLOCK_SIZE] = "";
    memcpy(block, name, strnlen(name, NAME_SIZE - 1));
    snprintf(block + SIZE_AT, SIZE_SIZE, "%011o", (unsigned)size);
    memset(block + SUM_AT, ' ', SUM_SIZE);
    block[TYPE_AT] = type;
    memcpy(block + MAGIC_AT, MAGIC, sizeof MAGIC);
    unsigned sum = 0;
    for (size_t i = 0; i < sizeof block; i++)
        sum += (unsigned char)block[i];
    snprintf(block + SUM_AT, SUM_SIZE, "%06o", sum);
    hr_put_span(bundle, hr_span_of(block, sizeof block));
}

static void pad(struct hr_writer *bundle)
{
    hr_put_fill(bundle, 0, -bundle->size % BLOCK_SIZE);
}

int bundle_add(struct hr_writer *bundle, const char *name, const char *path)
{
    struct input input;
    int error = input_try(&input, path);
    if (error)
        return error;
    size_t start = bundle->size, size = (size_t)input.size, name_size = strlen(name) + 1;
    if (name_size > NAME_SIZE) {
        put_header(bundle, "name", TYPE_LONG_NAME, name_size);
        hr_put_span(bundle, hr_span_of(name, name_size));
        pad(bundle);
    }
    put_header(bundle, name, TYPE_FILE, size);
    if (size && fread(hr_reserve(bundle, size), 1, size, input.file) != size) {
        error = ferror(input.file) ? errno : ENODATA;
        bundle->size = start;
    }
    pad(bundle);
    input_close(&input);
    return error;
}

int bundle_open(struct hr_writer *bundle, struct input *input)
{
    hr_put_fill(bundle, 0, 2 * BLOCK_SIZE);
    *input = (struct input){fmemopen(bundle->data, bundle->size, "r"), (long long)bundle->size};
    return input->file ? 0 : errno;
}
