/* Real disks, where there are any. Their expected.json says what each one is. */
#include <jansson.h>
#include <openssl/sha.h>
#include <stdio.h>

#include "layout.h"
#include "samples.h"

static struct hr_writer load(const char *system, const char *name)
{
    char path[256];
    snprintf(path, sizeof path, "%s/%s", system, name);
    return corpus_file(path);
}

static void assert_digest(const struct disk *disk, const char *expected)
{
    struct hr_writer data = buffer_new();
    const struct hr_sector *sector;
    for (unsigned n = 0; (sector = layout_find(&(struct layout){0}, disk, n, NULL)); n++)
        hr_put_span(&data, hr_sector_data(sector));
    uint8_t hash[SHA256_DIGEST_LENGTH];
    char hex[2 * sizeof hash + 1];
    SHA256(data.data, data.size, hash);
    for (size_t i = 0; i < sizeof hash; i++)
        snprintf(hex + 2 * i, 3, "%02x", hash[i]);
    assert_string_equal(hex, expected);
    buffer_free(&data);
}

static void assert_same_sectors(const struct image *image, const char *system, const char *name)
{
    struct hr_writer expected = load(system, name);
    struct image twin = decoded(&expected, NO_HINTS);
    struct hr_writer converted = encoded(&image->disk, container_name(twin.container));
    assert_same_file(&converted, &expected);
    buffer_free(&converted);
    disk_free(&twin.disk);
    buffer_free(&expected);
}

static void assert_write_stays_small(const struct image *image, const struct hr_writer *file,
                                     const struct hr_writer *shell)
{
    struct disk disk = disk_copy(&image->disk);
    struct place place = write_somewhere(&disk, &(struct dice){file->size});
    struct hr_writer after = filled_shell(image, shell, &disk);
    struct image read = decoded(&after, (struct image_hints){.container = image->container});
    assert_true(disk_equal(&read.disk, &disk));

    if (image->container != named("imd") && image->container != named("mfi")) {
        assert_int_equal(after.size, file->size);
        size_t changed = 0;
        for (size_t i = 0; i < file->size; i++)
            changed += file->data[i] != after.data[i];
        assert_in_range(changed, 1, 4 * (hr_data_size(disk_sector(&disk, place)->id) + 3));
    }
    disk_free(&read.disk);
    buffer_free(&after);
    disk_free(&disk);
}

static void check_file(const char *system, const char *name, const json_t *expected)
{
    struct hr_writer file = load(system, name);
    const char *container = json_string_value(json_object_get(expected, "container"));
    const char *digest = json_string_value(json_object_get(expected, "sectors_sha256"));
    const char *twin = json_string_value(json_object_get(expected, "same_sectors_as"));
    if (!container) {
        assert_refused(&file, NO_HINTS, STATUS_BAD_IMAGE, "not a disk image");
        buffer_free(&file);
        return;
    }
    struct image image = decoded(&file, NO_HINTS);
    assert_string_equal(container_name(image.container), container);
    if (digest)
        assert_digest(&image.disk, digest);
    if (twin)
        assert_same_sectors(&image, system, twin);
    struct hr_writer shell = buffer_new();
    image_put_shell(&image, hr_written(&file), &shell);
    struct hr_writer again = filled_shell(&image, &shell, &image.disk);
    assert_same_file(&again, &file);
    assert_write_stays_small(&image, &file, &shell);
    buffer_free(&shell);
    buffer_free(&again);
    disk_free(&image.disk);
    buffer_free(&file);
}

static void reads_and_gives_back_real_disks(void **state)
{
    const char *system = *state, *name;
    struct hr_writer text = load(system, "expected.json");
    json_t *all = json_loadb((const char *)text.data, text.size, JSON_ALLOW_NUL, NULL), *expected;
    assert_true(json_object_size(all) > 0);
    json_object_foreach (all, name, expected) {
        print_message("%s/%s\n", system, name);
        check_file(system, name, expected);
    }
    json_decref(all);
    buffer_free(&text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(reads_and_gives_back_real_disks, "laser"),
        cmocka_unit_test_prestate(reads_and_gives_back_real_disks, "genie"),
        cmocka_unit_test_prestate(reads_and_gives_back_real_disks, "ti99"),
        cmocka_unit_test_prestate(reads_and_gives_back_real_disks, "dai"),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
