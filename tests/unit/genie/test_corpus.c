/* The geometry of real disks. The tests in ../dos compare their files. */
#include <jansson.h>
#include <string.h>

#include "genie_floppy.h"
#include "text.h"

static long number_of(const json_t *layout, const char *key)
{
    return strtol(json_string_value(json_object_get(layout, key)), NULL, 10);
}

static void expect_layout(const struct floppy *floppy, const json_t *layout)
{
    struct directory_scan scan;
    dos_scan(HR_GENIE, &floppy->disk, &scan);
    assert_int_equal(scan.layout.first_cylinder, number_of(layout, "track0_skipped"));
    assert_int_equal(scan.layout.heads, number_of(layout, "sides"));
    assert_int_equal(scan.layout.sectors, number_of(layout, "sectors_per_side"));
}

static void expect_filling(struct floppy *floppy)
{
    size_t room = (size_t)floppy->catalogue.free_bytes;
    size_t faults = floppy->catalogue.fault_count;
    put(floppy, "FILLER", room);
    floppy_expect(floppy, "FILLER", room);
    assert_int_equal(floppy->catalogue.fault_count, faults);
    assert_int_equal(floppy->catalogue.free_bytes, 0);
}

static void real_disks_are_measured_to_their_last_granule(void **state)
{
    (void)state;
    struct hr_writer text = corpus_file("genie/expected.json");
    json_t *disks = json_loadb((const char *)text.data, text.size, 0, NULL);
    assert_true(json_object_size(disks) > 0);
    for (void *at = json_object_iter(disks); at; at = json_object_iter_next(disks, at)) {
        const json_t *wanted = json_object_iter_value(at);
        if (!json_is_true(json_object_get(wanted, "complete")))
            continue;
        char path[DOS_TEXT_SIZE];
        text_format(path, sizeof path, "genie/%s", json_object_iter_key(at));
        struct floppy *floppy = floppy_from_corpus(path);
        expect_layout(floppy, json_object_get(wanted, "layout"));
        assert_true(floppy->catalogue.writable);
        expect_filling(floppy);
        floppy_free(floppy);
    }
    json_decref(disks);
    buffer_free(&text);
}

static void ldos_dates_have_a_time(void **state)
{
    (void)state;
    struct floppy *floppy = floppy_from_corpus("genie/ldos-531.dsk");
    assert_string_equal(floppy->catalogue.dos, "LDOS");
    assert_string_equal(floppy_file(floppy, "SYS6/SYS")->updated, "1991-07-26T17:46:00");
    assert_clean(floppy);
    floppy_free(floppy);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(real_disks_are_measured_to_their_last_granule),
        cmocka_unit_test(ldos_dates_have_a_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
