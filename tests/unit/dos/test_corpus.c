/* Real disks, against what other readers made of them. */
#include <jansson.h>
#include <openssl/sha.h>
#include <string.h>

#include "compare.h"
#include "floppy.h"
#include "text.h"

static const char *text_of(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static void expect_number(const json_t *object, const char *key, long actual)
{
    if (json_is_integer(json_object_get(object, key)))
        assert_int_equal(actual, json_integer_value(json_object_get(object, key)));
}

static void expect_digest(struct hr_span content, const char *wanted)
{
    uint8_t digest[SHA256_DIGEST_LENGTH];
    char hex[2 * sizeof digest + 1];
    SHA256(content.data, content.size, digest);
    for (size_t i = 0; i < sizeof digest; i++)
        text_format(hex + 2 * i, 3, "%02x", digest[i]);
    assert_memory_equal(hex, wanted, strlen(wanted));
}

static void expect_file(struct floppy *floppy, const json_t *wanted)
{
    const struct dos_file *file = floppy_file(floppy, text_of(wanted, "name"));
    assert_false(file->deleted);
    if (text_of(wanted, "type"))
        assert_string_equal(file->type, text_of(wanted, "type"));
    expect_number(wanted, "size", file->size);
    expect_number(wanted, "start", file->start);
    if (strcmp(file->type, "PROGRAM") != 0)
        expect_number(wanted, "record_length", file->record_length);
    if (json_object_get(wanted, "protected"))
        assert_int_equal(file->protected, json_is_true(json_object_get(wanted, "protected")));
    if (text_of(wanted, "sha256")) {
        assert_done(floppy, GET(floppy, file->name, .form = FORM_RAW));
        expect_digest(hr_written(&floppy->content), text_of(wanted, "sha256"));
    }
}

/* However odd the disk, a new file leaves all the others as they were. */
static void expect_harmless_put(struct floppy *floppy)
{
    struct catalogue before;
    dos_list(floppy->system, &floppy->disk, &before);
    if (before.writable && before.free_bytes > 2048 &&
        floppy_put(floppy, "NEWFILE", (size_t)before.free_bytes / 2) == STATUS_OK) {
        floppy_expect(floppy, "NEWFILE", (size_t)before.free_bytes / 2);
        struct comparison comparison = compare_catalogues(&before, &floppy->catalogue);
        assert_int_equal(comparison.count, 1);
        free(comparison.changes);
    }
    catalogue_free(&before);
}

static void expect_disk(enum hr_system system, const char *name, const json_t *wanted)
{
    char path[DOS_TEXT_SIZE];
    text_format(path, sizeof path, "%s/%s", hr_system_name(system), name);
    struct floppy *floppy = floppy_from_corpus(path);
    const json_t *files = json_object_get(wanted, "files");
    /* Some Genie disks are CP/M's or TRSDOS 1.3's. */
    if (files || system != HR_GENIE)
        assert_int_equal(floppy->system, system);
    if (json_is_true(json_object_get(wanted, "complete")))
        assert_int_equal(catalogue_live_count(&floppy->catalogue), json_array_size(files));
    /* The other reader counts sectors 0 and 1 as free where the map says so. */
    if (!floppy_has_fault(floppy, "map", "needed by the DOS"))
        expect_number(wanted, "free", floppy->catalogue.free_bytes / 256);
    for (size_t i = 0; i < json_array_size(files); i++)
        expect_file(floppy, json_array_get(files, i));
    expect_harmless_put(floppy);
    floppy_free(floppy);
}

static void expect_system(enum hr_system system)
{
    char path[DOS_TEXT_SIZE];
    text_format(path, sizeof path, "%s/expected.json", hr_system_name(system));
    struct hr_writer text = corpus_file(path);
    json_t *disks = json_loadb((const char *)text.data, text.size, 0, NULL);
    assert_true(json_object_size(disks) > 0);
    for (void *at = json_object_iter(disks); at; at = json_object_iter_next(disks, at))
        if (!json_object_get(json_object_iter_value(at), "refused"))
            expect_disk(system, json_object_iter_key(at), json_object_iter_value(at));
    json_decref(disks);
    buffer_free(&text);
}

static void reads_real_laser_disks(void **state)
{
    (void)state;
    expect_system(HR_LASER);
}

static void reads_real_genie_disks(void **state)
{
    (void)state;
    expect_system(HR_GENIE);
}

static void reads_real_ti_disks(void **state)
{
    (void)state;
    expect_system(HR_TI99);
}

static void detects_dai_disks(void **state)
{
    (void)state;
    expect_system(HR_DAI);
}

static void reports_a_damaged_ti_disk(void **state)
{
    (void)state;
    struct floppy *floppy = floppy_from_corpus("ti99/bad.dsk");
    assert_true(floppy->catalogue.fault_count > 0);
    floppy_free(floppy);
}

static void expect_sectors_of(const struct floppy *floppy, const char *path)
{
    struct floppy *real = floppy_from_corpus(path);
    assert_true(disk_equal(&floppy->disk, &real->disk));
    floppy_free(real);
}

static void writes_what_laser_dos_wrote(void **state)
{
    (void)state;
    static const uint8_t zeros[252];
    floppy_free(floppy_from_corpus("laser/dos/1-init.dsk"));
    struct floppy *f = floppy_new(HR_LASER, NULL);
    expect_sectors_of(f, "laser/dos/1-init.dsk");
    assert_done(f, EDIT(f, DOS_PUT, "HELLO", .content = BYTES("\xF4\x7A\x0A\0\xB2 \"HI\"\0\0\0")));
    expect_sectors_of(f, "laser/dos/2-save.dsk");
    assert_done(f, EDIT(f, DOS_PUT, "ZEROS", .content = {zeros, sizeof zeros}, .start = "9000h"));
    expect_sectors_of(f, "laser/dos/3-bsave.dsk");
    assert_done(f, EDIT(f, DOS_PUT, "NOTES", .content = BYTES("ONE, 2 \nTHREE, 4 \n")));
    expect_sectors_of(f, "laser/dos/4-data.dsk");
    assert_done(f, EDIT(f, DOS_REMOVE, .name = "HELLO"));
    expect_sectors_of(f, "laser/dos/5-era.dsk");
    assert_done(f, EDIT(f, DOS_RENAME, "ZEROS", .new_name = "EMPTY"));
    expect_sectors_of(f, "laser/dos/6-ren.dsk");
    assert_int_equal(f->catalogue.free_bytes, 621 * 126);
    floppy_free(f);
}

static void takes_real_host_files(void **state)
{
    (void)state;
    static const struct {
        enum hr_system system;
        const char *path, *name, *type;
        long size;
    } files[] = {
        {HR_LASER, "laser/files/BARS6.VZ", "BARS6", "T", DOS_NONE},
        {HR_LASER, "laser/files/DEFPEN_JS.VZ", "DPEN J/S", "T", DOS_NONE},
        {HR_LASER, "laser/files/burn.vz", "BURN", "T", DOS_NONE},
        {HR_TI99, "ti99/files/F10R.tfi", "F10R", "DIS/FIX", 256},
        {HR_TI99, "ti99/files/F10R.v9t9", "F10R", "DIS/FIX", 256},
        {HR_TI99, "ti99/files/V10R.tfi", "V10R", "DIS/VAR", 69},
        {HR_TI99, "ti99/files/V10R.v9t9", "V10R", "DIS/VAR", 69},
        {HR_TI99, "ti99/files/prog00255.tfi", "MULTFJ", "PROGRAM", 255},
        {HR_TI99, "ti99/files/prog00255.v9t9", "MULV9T", "PROGRAM", 255},
    };
    for (size_t i = 0; i < HR_COUNT(files); i++) {
        struct hr_writer host = corpus_file(files[i].path);
        struct floppy *f = floppy_new(files[i].system, NULL);
        assert_done(f, EDIT(f, DOS_PUT, .content = hr_written(&host), .host_name = files[i].path));
        assert_string_equal(floppy_file(f, files[i].name)->type, files[i].type);
        assert_done(f, GET(f, files[i].name, .form = FORM_RAW));
        assert_content(f, files[i].system == HR_LASER
                              ? hr_span_at(hr_written(&host), 24, host.size - 24)
                              : hr_span_at(hr_written(&host), 128, (size_t)files[i].size));
        floppy_free(f);
        buffer_free(&host);
    }
}

/* The records on these disks were written by a TI. */
static void packs_records_as_a_ti_does(void **state)
{
    (void)state;
    struct floppy *real = floppy_from_corpus("ti99/recsdis.dsk");
    for (size_t i = 0; i < real->catalogue.file_count; i++) {
        const struct dos_file *file = &real->catalogue.files[i];
        if (file->deleted)
            continue;
        char type[DOS_NAME_SIZE];
        text_format(type, sizeof type, "%s %ld", file->type, file->record_length);
        struct floppy *f = floppy_new(HR_TI99, NULL);
        assert_done(real, GET(real, file->name, .form = FORM_TEXT));
        assert_done(f, EDIT(f, DOS_PUT, file->name, .content = hr_written(&real->content),
                            .form = FORM_TEXT, .type = type));
        assert_done(f, GET(f, file->name, .form = FORM_HOST));
        assert_done(real, GET(real, file->name, .form = FORM_HOST));
        assert_memory_equal(f->content.data, real->content.data, 26);
        floppy_free(f);
    }
    floppy_free(real);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_real_laser_disks),    cmocka_unit_test(reads_real_genie_disks),
        cmocka_unit_test(reads_real_ti_disks),       cmocka_unit_test(detects_dai_disks),
        cmocka_unit_test(reports_a_damaged_ti_disk), cmocka_unit_test(writes_what_laser_dos_wrote),
        cmocka_unit_test(takes_real_host_files),     cmocka_unit_test(packs_records_as_a_ti_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
