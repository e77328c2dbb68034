/* Disks and files for the tests of the containers. Whoever gets one frees it. */
#ifndef HUBRING_SAMPLES_H
#define HUBRING_SAMPLES_H

#include "image.h"
#include "testing.h"

/* Tracks that are all alike. */
struct format {
    unsigned cylinders, heads, sectors, first;
    uint8_t size, flags;
};

extern const struct format laser_format, dai_format, trs80_format, ti_format;

/* In numerical order, with random data. */
struct disk plain_disk(struct format format, uint64_t seed);
/* A random disk with every oddity that the container keeps. It is small where that is possible. */
struct disk sample_disk(const char *container, struct dice *dice);
/* Gives sector 0 the fields by which a TI volume states its geometry. */
void write_ti_volume(struct disk *disk, unsigned cylinders, unsigned heads, unsigned sectors);
/* Adds flags to a sector of side 0, and sets its mark. */
void set_id(struct disk *disk, unsigned cylinder, unsigned r, uint8_t flags, uint8_t mark);
/* Writes random data to a random sector that has a good ID and data. */
struct place write_somewhere(struct disk *disk, struct dice *dice);

/* These fail the test if the product refuses. */
const struct container *named(const char *name);
struct hr_writer encoded(const struct disk *disk, const char *container);
struct image decoded(const struct hr_writer *file, struct image_hints hints);
struct hr_writer filled_shell(const struct image *image, const struct hr_writer *shell,
                              const struct disk *disk);
/* The file that `image` came from, with `disk` put into its shell. */
struct hr_writer refilled(const struct image *image, const struct hr_writer *file,
                          const struct disk *disk);

/* Fails the test unless decoding gives that status, with those words in its message. */
void assert_refused(const struct hr_writer *file, struct image_hints hints, enum status status,
                    const char *words);

#define NO_HINTS ((struct image_hints){0})
#define assert_same_file(a, b) assert_true(hr_span_equal(hr_written(a), hr_written(b)))

#endif
