/* Replays what the real DOS sent to port 10h: a line for each write, of T-states and the value. */
#include "rig.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    GZIP_WINDOW = 16 + MAX_WBITS,
};

/* The text with a NUL after it. */
static struct hr_writer recording(const char *path)
{
    struct hr_writer packed = corpus_file(path);
    uint32_t size = hr_u32_at(hr_written(&packed), packed.size - sizeof size);
    struct hr_writer text = buffer_new();
    z_stream stream = {.next_in = packed.data, .avail_in = (uInt)packed.size};
    stream.next_out = hr_reserve(&text, size);
    stream.avail_out = size;
    assert_int_equal(inflateInit2(&stream, GZIP_WINDOW), Z_OK);
    assert_int_equal(inflate(&stream, Z_FINISH), Z_STREAM_END);
    inflateEnd(&stream);
    buffer_free(&packed);
    hr_put_u8(&text, 0);
    return text;
}

static bool next_line(char **at, unsigned *wait, unsigned *latch)
{
    char *start = *at;
    *wait = (unsigned)strtoul(*at, at, 10);
    *latch = (unsigned)strtoul(*at, at, 16);
    return *at != start;
}

static void init_formats_forty_tracks(void **state)
{
    struct rig *rig = *state;
    struct hr_writer text = recording("laser/dos/init.port10.gz");
    rig_step(rig, 17);
    unsigned wait;
    unsigned latch;
    for (char *at = (char *)text.data; next_line(&at, &wait, &latch);)
        rig_out(rig, wait, latch);
    buffer_free(&text);

    assert_int_equal(rig->counts[DD20_FORMAT], HR_LASER_TRACKS);
    assert_int_equal(rig->counts[DD20_STRAY] + rig->counts[DD20_SPOILED], 0);
    for (unsigned c = 0; c < HR_LASER_TRACKS; c++) {
        assert_int_equal(rig->tracks[c].count, HR_LASER_SECTORS);
        for (unsigned i = 0; i < HR_LASER_SECTORS; i++) {
            struct dd20_sector blank = {(uint8_t)c, hr_laser_interleave(i), 0, (uint8_t)i, {0}};
            assert_memory_equal(&rig->tracks[c].sectors[i], &blank, sizeof blank);
        }
    }
}

/* The image must hold that sector's ID, and after it the data that the drive has for it. */
static void assert_in_image(struct hr_span image, const struct dd20_sector *sector)
{
    uint8_t bytes[HR_LASER_SECTOR_SIZE];
    struct hr_writer writer = hr_writer_at(bytes, sizeof bytes, 0);
    struct hr_sector wire = dd20_wire_sector(sector);
    hr_laser_put_sector(&writer, &wire);
    assert_non_null(memmem(image.data, image.size, bytes, sizeof bytes));
}

/* The recording has no reads, so the test finds each ID, as the DOS did before it wrote. */
static void save_writes_the_sectors_that_the_disk_then_had(void **state)
{
    struct rig *rig = *state;
    struct hr_writer text = recording("laser/dos/save.port10.gz");
    const unsigned ids[][2] = {{0, 0}, {1, 0}, {0, 0}, {0, 15}};
    size_t writes = 0;
    unsigned wait;
    unsigned latch;
    for (char *at = (char *)text.data; next_line(&at, &wait, &latch);) {
        if (rig->latch & LATCH_READ && !(latch & LATCH_READ) && writes < HR_COUNT(ids)) {
            assert_true(rig_find(rig, ids[writes][0], ids[writes][1]));
            writes++;
            wait = 0;
        }
        rig_out(rig, wait, latch);
    }
    buffer_free(&text);
    assert_int_equal(rig->counts[DD20_WRITE], HR_COUNT(ids));

    struct hr_writer image = corpus_file("laser/dos/2-save.dsk");
    assert_in_image(hr_written(&image), &rig->tracks[0].sectors[0]);
    assert_in_image(hr_written(&image), &rig->tracks[1].sectors[0]);
    assert_in_image(hr_written(&image), &rig->tracks[0].sectors[13]);
    buffer_free(&image);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(init_formats_forty_tracks),
        RIG_TEST(save_writes_the_sectors_that_the_disk_then_had),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
