/* A container for tests: 16 bare sectors of 128 bytes, then a magic word and a protect byte. */
#include "grid.h"

#define MAGIC "TOYBOX"

enum {
    MAGIC_AT = 16 * 128,
    PROTECT_AT = MAGIC_AT + sizeof MAGIC - 1,
};

static const struct grid shape = {.cylinders = 4, .heads = 1, .sectors = 4};

static enum match identify(struct hr_span file, const struct image_hints *hints)
{
    (void)hints;
    struct hr_span magic = hr_span_of_text(MAGIC);
    return hr_span_equal(hr_span_at(file, MAGIC_AT, magic.size), magic) ? MATCH_SURE : MATCH_NONE;
}

static enum status decode(struct hr_span file, const struct image_hints *hints,
                          struct decoding *decoding, struct error *error)
{
    if (identify(file, hints) == MATCH_NONE)
        return FAIL(error, STATUS_BAD_IMAGE, "it does not end in " MAGIC);
    grid_decode(&shape, file, decoding);
    return STATUS_OK;
}

static struct grid grid_for(const struct disk *disk)
{
    (void)disk;
    return shape;
}

static void encode(const struct disk *disk, const struct fitting *fitting, struct hr_writer *file)
{
    grid_encode(disk, fitting, file);
    hr_put_span(file, hr_span_of_text(MAGIC "w"));
}

const struct container toybox_container = {
    .name = "toybox",
    .description = "the tests' own sector data",
    .extension = "toy",
    .extensions = "toy",
    .protect = {.at = PROTECT_AT, .protected = 'p', .writable = 'w'},
    .takes = "16 sectors of 128 bytes",
    .system = HR_TOY,
    .identify = identify,
    .decode = decode,
    .grid = grid_for,
    .fit = grid_fit,
    .encode = encode,
    .patch = grid_patch,
};
