/* Files as other tools write them, as time leaves them, and as nobody should write them. */
#include <string.h>
#include <zlib.h>

#include "laser.h"
#include "samples.h"

static const struct format one_laser_track = {.cylinders = 1, .heads = 1, .sectors = 16};

/* The file decodes to the disk, and comes out of its shell as it went in. Frees the file. */
static void assert_reads_as(struct hr_writer *file, const struct disk *disk)
{
    struct image image = decoded(file, NO_HINTS);
    assert_true(disk_equal(&image.disk, disk));
    struct hr_writer again = refilled(&image, file, disk);
    assert_same_file(&again, file);
    buffer_free(&again);
    disk_free(&image.disk);
    buffer_free(file);
}

static void vz_with_any_gaps_and_track_length(void **state)
{
    (void)state;
    struct disk disk = plain_disk(laser_format, 1);
    struct dice dice = {1};
    for (unsigned longer = 0; longer < 3; longer++) {
        struct hr_writer file = buffer_new();
        for (unsigned n = 0; n < 640; n++) {
            hr_put_fill(&file, 0x80, longer < 2 ? longer : dice_roll(&dice, 9));
            hr_laser_put_sector(&file, &disk_track(&disk, n / 16, 0)->sectors[n % 16]);
        }
        assert_reads_as(&file, &disk);
    }
    disk_free(&disk);
}

static void vz_with_an_id_in_its_padding(void **state)
{
    (void)state;
    struct disk disk = plain_disk(laser_format, 1);
    struct hr_sector sectors[17] = {[16] = {.id = {.c = 4, .flags = HR_NO_DATA}}};
    memcpy(sectors, disk_track(&disk, 3, 0)->sectors, 16 * sizeof *sectors);
    disk_format(&disk, 3, 0, sectors, HR_COUNT(sectors));
    struct hr_writer file = encoded(&disk, "vz");
    assert_int_equal(file.size, 99200);
    assert_reads_as(&file, &disk);
    disk_free(&disk);
}

static void vz_that_ends_inside_a_sector(void **state)
{
    (void)state;
    struct disk disk = plain_disk(laser_format, 1);
    struct hr_writer file = encoded(&disk, "vz");
    file.size = 98560;
    struct image image = decoded(&file, NO_HINTS);
    struct place last = {39, 0, 11};
    assert_int_equal(disk_track(&image.disk, 39, 0)->count, 12);
    assert_int_equal(disk_sector(&image.disk, last)->id.flags, HR_BAD_DATA);

    struct disk mended = disk_copy(&image.disk);
    disk_write(&mended, last, HR_MARK_KEEP, disk_sector(&disk, last)->data);
    struct hr_writer longer = refilled(&image, &file, &mended);
    file.size = 39 * 2480 + 12 * 154;
    assert_same_file(&longer, &file);
    buffer_free(&longer);
    buffer_free(&file);
    disk_free(&mended);
    disk_free(&image.disk);
    disk_free(&disk);
}

static void jv3_with_a_free_header_and_two_blocks(void **state)
{
    (void)state;
    struct disk disk = plain_disk((struct format){82, 2, 18, 0, 1, HR_DOUBLE_DENSITY}, 1);
    struct hr_writer file = encoded(&disk, "jv3");
    assert_int_equal(file.size, 2 * 8704 + 82 * 2 * 18 * 256);
    memset(file.data, 0xFF, 3); /* free, with room for 256 bytes */
    disk_format(&disk, 0, 0, disk_track(&disk, 0, 0)->sectors + 1, 17);
    assert_reads_as(&file, &disk);
    disk_free(&disk);
}

static void dmk_with_single_bytes_and_tracks_not_yet_written(void **state)
{
    (void)state;
    struct disk disk = plain_disk((struct format){1, 1, 10, 0, 1, 0}, 1);
    struct hr_writer doubled = encoded(&disk, "dmk"), file = buffer_new();
    hr_put_span(&file, hr_span_of((uint8_t[16]){0, 40, 0xC0, 0x0C, 0x50}, 16));
    for (size_t i = 0; i < 64; i++) {
        unsigned pointer = hr_u16_at(hr_written(&doubled), 16 + 2 * i);
        hr_put_u16(&file, (uint16_t)(pointer ? 128 + (pointer - 128) / 2 : 0));
    }
    for (size_t at = 16 + 128; at < doubled.size; at += 2)
        hr_put_u8(&file, doubled.data[at]);
    disk_reshape(&disk, 40, 1);
    assert_reads_as(&file, &disk);
    buffer_free(&doubled);
    disk_free(&disk);
}

static void hfe_whose_last_sector_passes_the_index(void **state)
{
    (void)state;
    for (unsigned mfm = 0; mfm < 2; mfm++) {
        uint8_t flags = mfm ? HR_DOUBLE_DENSITY : 0;
        struct disk disk = plain_disk((struct format){1, 1, flags ? 18 : 10, 0, 1, flags}, 1);
        struct hr_writer file = encoded(&disk, "hfe"), turned = encoded(&disk, "hfe");
        const size_t cells = 100000, turn = 3001;
        for (size_t from = 0; from < cells; from++) {
            size_t to = (from + turn) % cells;
            unsigned cell = file.data[1024 + from / 2048 * 512 + from / 8 % 256] >> from % 8 & 1U;
            uint8_t *byte = &turned.data[1024 + to / 2048 * 512 + to / 8 % 256];
            *byte = (uint8_t)((*byte & ~(1U << to % 8)) | cell << to % 8);
        }
        assert_reads_as(&turned, &disk);
        buffer_free(&file);
        disk_free(&disk);
    }
}

static void hfe_whose_bad_mfm_data_looks_like_an_fm_id(void **state)
{
    (void)state;
    /* The clocks and bits of 00 FE 00 00 00 01 and their CRC, F1D3. */
    static const uint8_t lookalike[256] = {0xAA, 0xAA, 0xF5, 0x7E, 0xAA, 0xAA, 0xAA, 0xAA,
                                           0xAA, 0xAA, 0xAA, 0xAB, 0xFF, 0xAB, 0xFB, 0xAF};
    struct disk disk = plain_disk((struct format){1, 1, 18, 0, 1, HR_DOUBLE_DENSITY}, 1);
    disk_write(&disk, (struct place){0, 0, 4}, HR_MARK_KEEP, lookalike);
    set_id(&disk, 0, 4, HR_BAD_DATA, HR_MARK_DATA);
    struct hr_writer file = encoded(&disk, "hfe");
    assert_reads_as(&file, &disk);
    disk_free(&disk);
}

/* A file whose every track is these times. */
static struct hr_writer mfi_of(struct hr_span times, unsigned cylinders)
{
    struct hr_writer file = buffer_new();
    uLongf size = compressBound(times.size);
    uint8_t *deflated = xcalloc(size, 1);
    assert_int_equal(compress(deflated, &size, times.data, times.size), Z_OK);
    hr_put_span(&file, hr_span_of("MAMEFLOPPYIMAGE", 16));
    hr_put_u32(&file, cylinders);
    hr_put_u32(&file, cylinders ? 1 : 0);
    hr_put_span(&file, hr_span_of_text("525 SSSD"));
    for (unsigned i = 0; i < cylinders; i++) {
        hr_put_u32(&file, 32 + 16 * cylinders);
        hr_put_u32(&file, (uint32_t)size);
        hr_put_u64(&file, times.size);
    }
    hr_put_span(&file, hr_span_of(deflated, cylinders ? size : 0));
    free(deflated);
    return file;
}

/* The track's bits, from `start` and round again. The last bit of each sum is inverted. */
static struct hr_writer spoiled_times(const struct disk *disk, size_t start, uint32_t splice)
{
    struct hr_writer bytes = buffer_new(), times = buffer_new();
    for (unsigned i = 0; i < 16; i++)
        hr_laser_put_sector(&bytes, &disk_track(disk, 0, 0)->sectors[i]);
    hr_put_u32(&times, 9187);
    for (size_t i = 0; i < 8 * bytes.size; i++) {
        size_t bit = (start + i) % (8 * bytes.size);
        bool last = (bit + 1) % ((size_t)8 * HR_LASER_SECTOR_SIZE) == 0;
        bool one = (bytes.data[bit / 8] >> (7 - bit % 8) & 1) != last;
        if (one)
            hr_put_u32(&times, 2237);
        hr_put_u32(&times, (one ? 6950 : 9187) + (last ? splice : 0));
    }
    times.size -= 4; /* the last change is the first again */
    buffer_free(&bytes);
    return times;
}

static void mfi_that_starts_anywhere_and_has_splices(void **state)
{
    (void)state;
    struct disk disk = plain_disk(one_laser_track, 1);
    struct hr_writer times = spoiled_times(&disk, 15 * 154 * 8 + 803, 3000);
    struct hr_writer file = mfi_of(hr_written(&times), 1);
    assert_reads_as(&file, &disk);
    buffer_free(&times);

    /* With no splice to blame, a wrong last bit is a bad checksum. */
    times = spoiled_times(&disk, 5, 0);
    file = mfi_of(hr_written(&times), 1);
    for (unsigned r = 0; r < 16; r++)
        set_id(&disk, 0, r, HR_BAD_DATA, HR_MARK_DATA);
    assert_reads_as(&file, &disk);
    buffer_free(&times);
    disk_free(&disk);
}

static void mfi_that_is_new_or_foreign_or_huge(void **state)
{
    (void)state;
    struct disk unformatted = {0};
    disk_reshape(&unformatted, 40, 1);
    struct hr_writer times = buffer_new();
    hr_put_fill(&times, 0, 4000);
    struct hr_writer file = mfi_of(hr_written(&times), 0);
    assert_reads_as(&file, &unformatted);

    file = mfi_of(hr_written(&times), 2);
    assert_refused(&file, NO_HINTS, STATUS_BAD_IMAGE, "no Laser sectors");
    buffer_free(&file);

    hr_put_fill(&times, 0, 1 << 20);
    file = mfi_of(hr_written(&times), 2);
    assert_refused(&file, NO_HINTS, STATUS_TOO_LARGE, "limit of 1 MB");
    file.data[32 + 10] = 0; /* now it lies about its size */
    assert_refused(&file, NO_HINTS, STATUS_BAD_IMAGE, "track 0 is damaged");
    buffer_free(&file);
    buffer_free(&times);
    disk_free(&unformatted);
}

static void files_that_are_cut_short(void **state)
{
    (void)state;
    struct disk disk = plain_disk(one_laser_track, 1);
    static const char *const names[] = {"imd", "hfe", "mfi"};
    for (size_t i = 0; i < HR_COUNT(names); i++) {
        struct hr_writer file = encoded(&disk, names[i]);
        file.size -= 600;
        assert_refused(&file, NO_HINTS, STATUS_BAD_IMAGE, "cut short");
        buffer_free(&file);
    }
    disk_free(&disk);
}

static void v9t9_that_ends_in_its_first_track(void **state)
{
    (void)state;
    static const char volume[] = "VOLUME    \x02\xD0\x12"
                                 "DSK \x28\x01\x02";
    for (size_t sectors = 1; sectors < 18; sectors++) {
        struct hr_writer file = buffer_new();
        hr_put_span(&file, hr_span_of_text(volume));
        hr_put_fill(&file, 0xE5, sectors * 256 - file.size);
        struct disk disk = decoded(&file, NO_HINTS).disk;
        assert_int_equal(disk_track(&disk, 0, 0)->count, sectors);
        assert_reads_as(&file, &disk);
        disk_free(&disk);
    }
}

static void files_beyond_the_limits(void **state)
{
    (void)state;
    struct hr_writer file = buffer_new();
    hr_put_span(&file, hr_span_of_text("IMD \x1A"));
    for (uint8_t cylinder = 0; cylinder < 255; cylinder++) {
        hr_put_span(&file, hr_span_of((uint8_t[]){5, cylinder, 0, 255, 6}, 5));
        hr_put_fill(&file, 2, (size_t)3 * 255); /* two bytes for each 8 KB */
    }
    assert_refused(&file, NO_HINTS, STATUS_TOO_LARGE, "3 MB");
    hr_put_fill(&file, 0, IMAGE_MAX_SIZE);
    assert_refused(&file, NO_HINTS, STATUS_TOO_LARGE, "8 MB");
    buffer_free(&file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vz_with_any_gaps_and_track_length),
        cmocka_unit_test(vz_with_an_id_in_its_padding),
        cmocka_unit_test(vz_that_ends_inside_a_sector),
        cmocka_unit_test(jv3_with_a_free_header_and_two_blocks),
        cmocka_unit_test(dmk_with_single_bytes_and_tracks_not_yet_written),
        cmocka_unit_test(hfe_whose_last_sector_passes_the_index),
        cmocka_unit_test(hfe_whose_bad_mfm_data_looks_like_an_fm_id),
        cmocka_unit_test(mfi_that_starts_anywhere_and_has_splices),
        cmocka_unit_test(mfi_that_is_new_or_foreign_or_huge),
        cmocka_unit_test(files_that_are_cut_short),
        cmocka_unit_test(v9t9_that_ends_in_its_first_track),
        cmocka_unit_test(files_beyond_the_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
