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

/* 10 PRINT"HELLO FROM HUBRING", as both BASICs store it. The Genie's ignores the first link. */
#define HELLO "\x03\x7B\x0A\0\xB2\"HELLO FROM HUBRING\"\0\0\0"

enum {
    MAX_PATTERN = 6144
};

struct demo_file {
    const char *name;
    enum file_form form;
    const char *content; /* or NULL for a test pattern */
    size_t size;
    const char *type, *start;
};

#define CONTENT(literal) literal, sizeof(literal) - 1

static const struct demo_file laser_files[] = {
    {"HELLO", FORM_RAW, CONTENT(HELLO), "T", NULL},
    {"README", FORM_TEXT, CONTENT(WELCOME), NULL, NULL},
    {"SCORES", FORM_TEXT, CONTENT(SCORES), NULL, NULL},
    {"PICTURE", FORM_RAW, NULL, 2048, "B", "0x7000"},
};

static const struct demo_file genie_files[] = {
    {"HELLO/BAS", FORM_RAW, CONTENT("\xFF" HELLO), NULL, NULL},
    {"README/TXT", FORM_TEXT, CONTENT(WELCOME), NULL, NULL},
    {"SCORES/TXT", FORM_TEXT, CONTENT(SCORES), NULL, NULL},
    {"PATTERN/DAT", FORM_RAW, NULL, MAX_PATTERN, NULL, NULL},
};

static const struct demo_file ti99_files[] = {
    {"README", FORM_TEXT, CONTENT(WELCOME), NULL, NULL},
    {"SCORES", FORM_TEXT, CONTENT(SCORES), NULL, NULL},
    {"PICTURE_P", FORM_RAW, NULL, MAX_PATTERN, "PROGRAM", NULL},
};

static const struct demo_disk {
    const char *name;
    enum hr_system system;
    const struct demo_file *files;
    size_t file_count;
} disks[] = {
    {"Laser demo", HR_LASER, laser_files, HR_COUNT(laser_files)},
    {"Genie demo", HR_GENIE, genie_files, HR_COUNT(genie_files)},
    {"TI-99 demo", HR_TI99, ti99_files, HR_COUNT(ti99_files)},
    {"DAI demo", HR_DAI, NULL, 0}, /* too little of its directory is known to write files */
};

static enum status add_file(struct library *library, uint64_t disk, const struct demo_file *file,
                            struct error *error)
{
    uint8_t pattern[MAX_PATTERN];
    for (size_t i = 0; i < sizeof pattern; i++)
        pattern[i] = (uint8_t)(0x55 * ((i / 4 + i / 256) % 4));
    struct dos_edit edit = {
        .verb = DOS_PUT,
        .name = file->name,
        .form = file->form,
        .type = file->type,
        .start = file->start,
        .content = hr_span_of(file->content ? (const void *)file->content : pattern, file->size),
    };
    struct edit_target target = {.disk = disk, .actor.client = CLIENT};
    return library_edit(library, &target, &edit, &(struct outcome){0}, error);
}

static enum status add_disk(struct library *library, const struct demo_disk *disk,
                            struct error *error)
{
    struct new_disk new_disk = {.actor.client = CLIENT, .name = disk->name};
    struct disk_info info;
    enum status status = library_create(library, &new_disk, disk->system, NULL, NULL, &info, error);
    for (size_t i = 0; status == STATUS_OK && i < disk->file_count; i++)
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
