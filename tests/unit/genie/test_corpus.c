/* Real disks, against the layouts and files that their expected.json gives. */
#include "floppy.h"

#include <jansson.h>
#include <openssl/sha.h>
#include <stdio.h>
#include <string.h>

#include "image.h"

static void for_each_disk(struct floppy *floppy, void (*check)(struct floppy *, const json_t *))
{
    struct hr_writer text = corpus_file("genie/expected.json");
    json_t *disks = json_loadb((const char *)text.data, text.size, 0, NULL);
    buffer_free(&text);
    const char *name;
    json_t *expected;
    unsigned checked = 0;
    json_object_foreach(disks, name, expected)
    {
        if (!json_object_get(expected, "layout"))
            continue;
        char path[DOS_TEXT_SIZE];
        snprintf(path, sizeof path, "genie/%s", name);
        print_message("%s\n", path);
        struct hr_writer file = corpus_file(path);
        struct image image;
        assert_ok(image_decode(hr_written(&file), &(struct image_hints){0}, &image, &floppy->error),
                  &floppy->error);
        buffer_free(&file);
        disk_free(&floppy->disk);
        floppy->disk = image.disk;
        check(floppy, expected);
        checked++;
    }
    json_decref(disks);
    assert_true(checked > 0);
}

static const char *text_of(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static void check_file(struct floppy *floppy, const json_t *expected)
{
    struct hr_writer raw = buffer_new();
    struct dos_got got;
    struct dos_get get = {.name = text_of(expected, "name"), .form = FORM_RAW};
    assert_ok(dos_get(HR_GENIE, &floppy->disk, &get, &raw, &got, &floppy->error), &floppy->error);
    uint8_t digest[SHA256_DIGEST_LENGTH];
    char hex[2 * sizeof digest + 1];
    SHA256(raw.data, raw.size, digest);
    for (size_t i = 0; i < sizeof digest; i++)
        snprintf(hex + 2 * i, 3, "%02x", digest[i]);
    assert_contains(hex, text_of(expected, "sha256"));
    buffer_free(&raw);
}

static bool is_directory(const json_t *file)
{
    const char *name = text_of(file, "name");
    return strcmp(name, "INHALT/SYS") == 0 || strcmp(name, "DIR/SYS") == 0;
}

static void check_files(struct floppy *floppy, const json_t *expected, bool written)
{
    const json_t *files = json_object_get(expected, "files");
    for (size_t i = 0; i < json_array_size(files); i++)
        if (!written || !is_directory(json_array_get(files, i)))
            check_file(floppy, json_array_get(files, i));
}

static void check_reading(struct floppy *floppy, const json_t *expected)
{
    const json_t *layout = json_object_get(expected, "layout");
    struct survey survey;
    dos_survey(HR_GENIE, &floppy->disk, &survey);
    assert_int_equal(survey.layout.first_cylinder, atoi(text_of(layout, "track0_skipped")));
    assert_int_equal(survey.layout.heads, atoi(text_of(layout, "sides")));
    assert_int_equal(survey.layout.sectors, atoi(text_of(layout, "sectors_per_side")));

    assert_int_equal(catalogue_live_count(floppy_list(floppy)), survey.count);
    if (json_is_true(json_object_get(expected, "complete"))) {
        assert_int_equal(survey.count, json_array_size(json_object_get(expected, "files")));
        assert_int_equal(floppy->catalogue.writable,
                         strcmp(text_of(expected, "dos"), "TRSDOS/LDOS") != 0);
    }
    check_files(floppy, expected, false);
}

static void real_disks_are_read(void **state)
{
    for_each_disk(*state, check_reading);
}

static void check_filling(struct floppy *floppy, const json_t *expected)
{
    if (!floppy_list(floppy)->writable)
        return;
    size_t room = (size_t)floppy->catalogue.free_bytes;
    size_t faults = floppy->catalogue.fault_count;
    assert_ok(floppy_put(floppy, "FILLER", room), &floppy->error);
    assert_intact(floppy, "FILLER", room);
    assert_int_equal(floppy_list(floppy)->fault_count, faults);
    assert_int_equal(floppy->catalogue.free_bytes, 0);
    check_files(floppy, expected, true);
}

static void filling_a_real_disk_harms_no_file(void **state)
{
    for_each_disk(*state, check_filling);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        floppy_test(real_disks_are_read),
        floppy_test(filling_a_real_disk_harms_no_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
