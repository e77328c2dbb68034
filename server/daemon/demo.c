#include "demo.h"

#include "log.h"

#define CLIENT "demo"

#define WELCOME                           \
    "WELCOME TO HUBRING.\n"               \
    "EVERY WRITE TO THIS DISK IS KEPT.\n" \
    "GO ON: FORMAT IT BY MISTAKE, THEN UNDO.\n"

#define SCORES   \
    "ADA 9100\n" \
    "BOB 7450\n" \
    "EVE 3200\n"

struct demo_file {
    const char *name;
    enum file_form form;
    const char *type, *start;
    const char *content; /* or NULL for `pattern` bytes of a test pattern */
    size_t pattern;
};

enum {
    MAX_FILES = 4,
    MAX_PATTERN = 6144,
};

static const struct demo_disk {
    const char *name;
    enum hr_system system;
    struct demo_file files[MAX_FILES];
} disks[] = {
    {"Laser demo",
     HR_LASER,
     {
         {"README", FORM_TEXT, NULL, NULL, WELCOME, 0},
         {"SCORES", FORM_TEXT, NULL, NULL, SCORES, 0},
         {"PICTURE", FORM_RAW, "B", "0x7000", NULL, 2048},
     }},
    {"Genie demo",
     HR_GENIE,
     {
         {"README/TXT", FORM_TEXT, NULL, NULL, WELCOME, 0},
         {"SCORES/TXT", FORM_TEXT, NULL, NULL, SCORES, 0},
         {"PATTERN/DAT", FORM_RAW, NULL, NULL, NULL, MAX_PATTERN},
     }},
    {"TI-99 demo",
     HR_TI99,
     {
         {"README", FORM_TEXT, NULL, NULL, WELCOME, 0},
         {"SCORES", FORM_TEXT, NULL, NULL, SCORES, 0},
         {"PICTURE_P", FORM_RAW, "PROGRAM", NULL, NULL, MAX_PATTERN},
     }},
    {"DAI demo", HR_DAI, {{0}}},
};

static enum status add_file(struct library *library, uint64_t disk, const struct demo_file *file,
                            struct error *error)
{
    uint8_t pattern[MAX_PATTERN];
    for (size_t i = 0; i < file->pattern; i++)
        pattern[i] = (uint8_t)(0x55 * ((i / 4 + i / 256) % 4));
    struct dos_edit edit = {
        .verb = DOS_PUT,
        .name = file->name,
        .form = file->form,
        .type = file->type,
        .start = file->start,
        .content =
            file->content ? hr_span_of_text(file->content) : hr_span_of(pattern, file->pattern),
    };
    return library_edit(library, disk, CLIENT, &edit, &(struct outcome){0}, error);
}

static enum status add_disk(struct library *library, const struct demo_disk *disk,
                            struct error *error)
{
    struct newcomer newcomer = {.client = CLIENT, .name = disk->name};
    struct disk_info info;
    enum status status = library_create(library, &newcomer, disk->system, NULL, NULL, &info, error);
    for (size_t i = 0; status == STATUS_OK && i < MAX_FILES && disk->files[i].name; i++)
        status = add_file(library, info.id, &disk->files[i], error);
    return status;
}

void demo_fill(struct library *library)
{
    for (size_t i = 0; i < HR_COUNT(disks); i++) {
        struct error error;
        if (add_disk(library, &disks[i], &error) != STATUS_OK)
            log_line("cannot make the disk %s: %s", disks[i].name, error.message);
    }
}
