#include "genie_floppy.h"

#include <string.h>

/* What a name such as "ss-dd-40" promises. */
static struct layout layout_of(const char *geometry)
{
    bool dense = strstr(geometry, "-dd-");
    return (struct layout){
        .cylinders = (uint8_t)strtol(strrchr(geometry, '-') + 1, NULL, 10),
        .heads = geometry[0] == 'd' ? 2 : 1,
        .sectors = dense ? 18 : 10,
        .first_cylinder = dense,
    };
}

static void assert_layout(struct floppy *floppy, struct layout expected)
{
    struct directory_scan scan;
    dos_scan(HR_GENIE, &floppy->disk, &scan);
    assert_true(scan.readable);
    assert_memory_equal(&scan.layout, &expected, sizeof expected);
}

static void every_geometry_is_found_again_empty_and_full(void **state)
{
    struct floppy *floppy = *state;
    const struct dos_geometry *geometry;
    for (size_t i = 0; (geometry = dos_geometry_at(HR_GENIE, i)); i++) {
        reformat(floppy, geometry->name);
        floppy_poke(floppy, 2, 0,
                    hr_span_of((uint8_t[16]){0}, 16)); /* no help from the drive settings */
        assert_int_equal(dos_detect(&floppy->disk, HR_OTHER), HR_GENIE);
        assert_layout(floppy, layout_of(geometry->name));
        assert_clean(floppy);

        size_t room = (size_t)floppy->catalogue.free_bytes;
        assert_int_equal(room, floppy->catalogue.total_bytes);
        assert_status(STATUS_DISK_FULL, floppy_put(floppy, "ALL", room + 1), &floppy->error);
        put(floppy, "ALL", room);
        assert_layout(floppy, layout_of(geometry->name));
        floppy_expect(floppy, "ALL", room);
        assert_clean(floppy);
    }
}

/* The values are those of a disk that G-DOS 2.1b formatted. */
static void a_new_disk_is_as_the_dos_makes_it(void **state)
{
    struct floppy *floppy = *state;
    reformat(floppy, "ss-dd-40");
    static const uint8_t directory_entry[] =
        "\x5d\0\0\0\0INHALT  SYS\xa7\x1d\xf9\xe5\x0f\0\x18\x02\xff\xff\xff\xff\xff\xff\xff\xff";
    static const unsigned bytes[][3] = {
        {0, 2, 24},        {360, 0, 0xF9},    {360, 24, 0xFF},   {360, 47, 0xF8},
        {360, 48, 0xFF},   {360, 0x8F, 0xF8}, {360, 0x90, 0xFF}, {360, 0xCB, 0x82},
        {360, 0xE0, '\r'}, {361, 0, 0xA1},    {361, 1, 0xCE},    {361, 31, 5},
    };
    for (size_t i = 0; i < HR_COUNT(bytes); i++)
        assert_int_equal(peek(floppy, bytes[i][0], bytes[i][1]), bytes[i][2]);
    assert_memory_equal(disk_find(&floppy->disk, 21, 0, 3, NULL)->data, directory_entry, 32);
    for (unsigned r = 0; r < 18; r++)
        assert_int_equal(disk_find(&floppy->disk, 21, 0, r, NULL)->id.mark, r < 15 ? 0xF8 : 0xFB);
    assert_int_equal(disk_track(&floppy->disk, 0, 0)->count, 10);
    assert_int_equal(disk_find(&floppy->disk, 0, 0, 0, NULL)->id.flags, 0);
    assert_string_equal(floppy->catalogue.volume, "TEST");
    assert_string_equal(floppy->catalogue.dos, "G-DOS");
}

static void copy_track(struct disk *to, unsigned cylinder, unsigned head, const struct track *track,
                       uint8_t first_sector)
{
    struct hr_sector sectors[18];
    for (unsigned i = 0; i < track->count; i++) {
        sectors[i] = track->sectors[i];
        sectors[i].id.r += first_sector;
    }
    disk_format(to, cylinder, head, sectors, track->count);
}

static void a_formatted_second_side_proves_nothing(void **state)
{
    struct floppy *floppy = *state;
    reformat(floppy, "ss-dd-80");
    put(floppy, "A", 50000);
    struct disk front = disk_copy(&floppy->disk);
    for (unsigned cylinder = 0; cylinder < front.cylinders; cylinder++)
        copy_track(&floppy->disk, cylinder, 1, disk_track(&front, 80, 0), 0);
    disk_free(&front);
    assert_layout(floppy, layout_of("ss-dd-80"));
    floppy_expect(floppy, "A", 50000);
}

static void double_steps_and_sectors_from_one_are_found(void **state)
{
    struct floppy *floppy = *state;
    put(floppy, "A", 50000);
    struct disk wide = {0};
    for (unsigned cylinder = 0; cylinder < 40; cylinder++)
        copy_track(&wide, 2 * cylinder, 0, disk_track(&floppy->disk, cylinder, 0), 1);
    disk_free(&floppy->disk);
    floppy->disk = wide;
    struct layout layout = layout_of("ss-sd-40");
    floppy_relist(floppy);
    layout.double_step = true;
    layout.first_sector = 1;
    assert_layout(floppy, layout);
    floppy_expect(floppy, "A", 50000);
    assert_clean(floppy);
}

static void tracks_left_from_a_larger_format_are_not_used(void **state)
{
    struct floppy *floppy = *state;
    reformat(floppy, "ss-sd-80");
    long room = floppy->catalogue.free_bytes;
    struct disk formatted = disk_copy(&floppy->disk);
    for (unsigned cylinder = 80; cylinder < 120; cylinder++)
        copy_track(&floppy->disk, cylinder, 0, disk_track(&formatted, 79, 0), 0);
    disk_free(&formatted);
    floppy_relist(floppy);
    assert_clean(floppy);
    assert_int_equal(floppy->catalogue.free_bytes, room);
}

static void more_than_96_lumps_leave_no_lockout_table(void **state)
{
    struct floppy *floppy = *state;
    reformat(floppy, "ds-sd-80");
    /* Halve the lumps: the directory moves from lump 40 to 80, but stays in sector 800. */
    poke(floppy, 0, 2, 80);
    poke(floppy, 803, 0x16, 80);
    uint8_t gat[192];
    for (unsigned lump = 0; lump < sizeof gat; lump++)
        gat[lump] = lump >= 160 || lump / 2 == 40 ? 0xFF : 0xFC | (lump == 0);
    floppy_poke(floppy, 800, 0, hr_span_of(gat, sizeof gat));
    assert_clean(floppy);
    size_t room = (320 - 5) * GRANULE;
    assert_int_equal(floppy->catalogue.free_bytes, room);
    put(floppy, "ALL", room);
    floppy_expect(floppy, "ALL", room);
    assert_clean(floppy);
}

static void an_image_that_is_cut_short_has_missing_sectors(void **state)
{
    struct floppy *floppy = *state;
    put(floppy, "ALL", 77 * GRANULE);
    disk_reshape(&floppy->disk, 35, 1);
    floppy_relist(floppy);
    assert_fault(floppy, "sector", "50 sectors are missing, from track 35 sector 0");
    assert_int_equal(floppy_file(floppy, "ALL")->health, HEALTH_DAMAGED);
}

static void a_ruined_boot_sector_or_directory_entry_hides_nothing(void **state)
{
    struct floppy *floppy = *state;
    put(floppy, "A", 3000);
    poke(floppy, 0, 2, 0xE5);
    floppy_expect(floppy, "A", 3000);
    assert_fault(floppy, "directory", "in lump 229, but it is in lump 17");

    poke(floppy, 0, 2, 17);
    poke_entry(floppy, 1, 0, 0);
    floppy_expect(floppy, "A", 3000);

    poke_entry(floppy, 0, 0, 0);
    assert_false(floppy->catalogue.readable);
    assert_contains(floppy->catalogue.note, "no directory");
}

static void a_scan_watches_the_boot_sector_and_the_directory(void **state)
{
    struct floppy *floppy = *state;
    put(floppy, "A", 1);
    struct directory_scan scan;
    dos_scan(HR_GENIE, &floppy->disk, &scan);
    assert_int_equal(scan.count, 3);
    for (unsigned cylinder = 0; cylinder < 40; cylinder++)
        assert_int_equal(scan.watched[cylinder], cylinder == 0 || cylinder == 17);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        genie_test(every_geometry_is_found_again_empty_and_full),
        genie_test(a_new_disk_is_as_the_dos_makes_it),
        genie_test(a_formatted_second_side_proves_nothing),
        genie_test(double_steps_and_sectors_from_one_are_found),
        genie_test(tracks_left_from_a_larger_format_are_not_used),
        genie_test(more_than_96_lumps_leave_no_lockout_table),
        genie_test(an_image_that_is_cut_short_has_missing_sectors),
        genie_test(a_ruined_boot_sector_or_directory_entry_hides_nothing),
        genie_test(a_scan_watches_the_boot_sector_and_the_directory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
