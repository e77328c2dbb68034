/*
 * The readers of host files. An input is a row of `ways`, then the file. What `put` accepts must
 * leave a faultless disk, and come back as a host file that gives the same content again.
 */
#include <assert.h>

#include "alloc.h"
#include "dos.h"
#include "fuzz.h"

static const struct way {
    enum hr_system system;
    enum file_form form;
    const char *type, *start;
} ways[] = {
    {HR_LASER, FORM_HOST, NULL, NULL},  {HR_LASER, FORM_TEXT, NULL, NULL},
    {HR_LASER, FORM_RAW, "T", NULL},    {HR_LASER, FORM_HOST, NULL, "FF00h"},
    {HR_GENIE, FORM_HOST, NULL, NULL},  {HR_GENIE, FORM_TEXT, NULL, NULL},
    {HR_TI99, FORM_HOST, NULL, NULL},   {HR_TI99, FORM_TEXT, "DV255", NULL},
    {HR_TI99, FORM_HOST, "DF7", NULL},  {HR_TI99, FORM_RAW, "DV80", NULL},
    {HR_TI99, FORM_RAW, "IF200", NULL},
};

static struct disk new_disk(enum hr_system system)
{
    static struct disk made[HR_SYSTEM_COUNT];
    struct error error;
    if (!made[system].cylinders)
        dos_format(system, NULL, "FUZZ", &made[system], &error);
    return disk_copy(&made[system]);
}

static bool put(const struct way *way, struct disk *disk, struct hr_span content,
                char name[DOS_NAME_SIZE])
{
    struct dos_edit edit = {DOS_PUT,           .content = content, .host_name = "file.vz",
                            .form = way->form, .type = way->type,  .start = way->start};
    struct error error;
    return dos_edit(way->system, disk, &edit, name, &error) == STATUS_OK;
}

/* Empty if the file has no such form. */
static struct hr_writer get(const struct way *way, const struct disk *disk, const char *name,
                            enum file_form form)
{
    struct hr_writer content = buffer_new();
    struct dos_got got;
    struct error error;
    enum status status =
        dos_get(way->system, disk, &(struct dos_get){name, form, false}, &content, &got, &error);
    assert(status == STATUS_OK || form == FORM_TEXT);
    return content;
}

/* Only a host form with a header says enough to be put back with no more ado. */
static bool has_header(const struct way *way, const struct catalogue *catalogue)
{
    return way->system == HR_TI99 || (way->system == HR_LASER && catalogue->files[0].start >= 0);
}

static void check_round_trip(const struct way *way, const struct disk *disk, const char *name)
{
    struct hr_writer host = get(way, disk, name, FORM_HOST), raw = get(way, disk, name, FORM_RAW);
    struct disk second = new_disk(way->system);
    char second_name[DOS_NAME_SIZE];
    if (!put(&(struct way){.system = way->system}, &second, hr_written(&host), second_name))
        abort();
    struct hr_writer again = get(way, &second, second_name, FORM_RAW);
    assert(hr_span_equal(hr_written(&raw), hr_written(&again)));
    buffer_free(&again);
    disk_free(&second);
    buffer_free(&raw);
    buffer_free(&host);
}

static void fuzz_one(struct hr_span input)
{
    struct hr_reader reader = hr_reader_at(input, 0);
    const struct way *way = &ways[hr_get_u8(&reader) % HR_COUNT(ways)];
    struct disk disk = new_disk(way->system);
    char name[DOS_NAME_SIZE];
    if (put(way, &disk, hr_get_rest(&reader), name)) {
        struct catalogue catalogue;
        dos_list(way->system, &disk, &catalogue);
        assert(catalogue.fault_count == 0);
        struct hr_writer text = get(way, &disk, name, FORM_TEXT);
        buffer_free(&text);
        if (has_header(way, &catalogue))
            check_round_trip(way, &disk, name);
        catalogue_free(&catalogue);
    }
    disk_free(&disk);
}

static void add_seed(struct seeds *seeds, size_t way, struct hr_span file)
{
    struct hr_writer seed = buffer_new();
    hr_put_u8(&seed, (uint8_t)way);
    hr_put_span(&seed, file);
    fuzz_add_seed(seeds, hr_written(&seed));
    buffer_free(&seed);
}

/* Each sample, and the host file that it becomes. */
static void fuzz_seeds(struct seeds *seeds)
{
    static const char basic[] = "\xFF\xF4\x7A\x0A\0\xB2 \"HI\"\0\0";
    static const char utf16[] = "\xFF\xFEH\0I\0\r\0\n";
    const struct hr_span samples[] = {
        hr_span_of_text("\xEF\xBB\xBFONE\r\nTWO\n"), hr_span_of(utf16, sizeof utf16),
        hr_span_of(basic, sizeof basic), hr_span_of(basic + 1, sizeof basic - 1)};
    for (size_t w = 0; w < HR_COUNT(ways); w++) {
        for (size_t s = 0; s < HR_COUNT(samples); s++) {
            add_seed(seeds, w, samples[s]);
            struct disk disk = new_disk(ways[w].system);
            char name[DOS_NAME_SIZE];
            if (ways[w].form == FORM_HOST && put(&ways[w], &disk, samples[s], name)) {
                struct hr_writer host = get(&ways[w], &disk, name, FORM_HOST);
                add_seed(seeds, w, hr_written(&host));
                buffer_free(&host);
            }
            disk_free(&disk);
        }
    }
}
