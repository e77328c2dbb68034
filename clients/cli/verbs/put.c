/* Copying host files onto a disk. */

#include "file_edit.h"

#define PUT_PAIRS(call) {"form", file_form(call)}, call_pair(call, "replace"), ATTRIBUTE_PAIRS(call)

enum {
    LARGEST_FILE = 8 * 1024 * 1024
};

static json_t *put_one(struct call *call, const char *path)
{
    struct input input;
    if (!input_open(&input, path))
        return NULL;
    struct phrase filename = printable_name(path);
    json_t *outcome =
        ASK_EDIT(call, "PUT", .path = "/file", .upload = &input,
                 .query = PAIRS(call_pair(call, "name"),
                                {"filename", is_standard_stream(path) ? NULL : filename.text},
                                PUT_PAIRS(call)),
                 .hints = PAIRS({"EXISTS", FILE_EXISTS_HINT}));
    input_close(&input);
    return outcome;
}

static json_t *put_several(struct call *call, char *const *paths, size_t count)
{
    struct form_file *form = allocate(count + 1, sizeof *form);
    bool good = true;
    for (size_t i = 0; good && i < count; i++) {
        form[i] = (struct form_file){paths[i], growing_writer()};
        good = read_file(paths[i], LARGEST_FILE, &form[i].content);
    }
    json_t *outcome = NULL;
    if (good)
        outcome =
            ASK_EDIT(call, "PUT", .path = "/files", .form = form, .query = PAIRS(PUT_PAIRS(call)),
                     .hints = PAIRS({"EXISTS", FILE_EXISTS_HINT}));
    for (size_t i = 0; i < count; i++)
        free(form[i].content.data);
    free(form);
    return outcome;
}

static int run_put(struct call *call)
{
    char *const *paths = call->operands + 1;
    size_t count = call->count - 1;
    for (size_t i = 0; count > 1 && i < count; i++)
        if (is_standard_stream(paths[i]))
            return call_misused(call, "standard input has no name, and cannot go with other files");
    if (count > 1 && call_has(call, "name"))
        return call_misused(call, "--name goes with one PATH");
    json_auto_t *outcome = count > 1 ? put_several(call, paths, count) : put_one(call, *paths);
    return report_edit(call, outcome, "Put", "on");
}

const struct verb verb_put = {
    .name = "put",
    .operands = "DISK PATH...",
    .summary = "Copy host files onto a disk",
    .description =
        "A .vz, .cvz, TIFILES or V9T9 file is known by its content, and brings its own name and "
        "type. Any other is named after the host file. It keeps the type and load address of a "
        "file that it replaces. Otherwise a binary loads at 7AE9h on a Laser, and object code "
        "becomes DIS/FIX 80 on a TI.\n"
        "Text in a .bas file is a BASIC listing, and is tokenised.\n"
        "Several files go as one revision, all or none. The PATH - is standard input.",
    .examples = "hubring put work invaders.vz\n"
                "hubring put work game.bin --name GAME --type B --start 8000h\n"
                "hubring put work game.bas --replace\n"
                "hubring put notes letter.txt --text\n"
                "hubring put --image game.dsk main.obj sound.obj --replace",
    .options = OPTIONS({.name = "name", .value = "NAME", .help = "its name on the disk"},
                       {.name = "raw",
                        .help = "store the bytes as they are, header and all",
                        .not_with = "text basic"},
                       {.name = "text",
                        .help = "store UTF-8 or UTF-16 text as the system's text",
                        .not_with = "basic"},
                       {.name = "basic", .help = "tokenise a BASIC listing, whatever its name"},
                       {.name = "replace", .help = "replace a file of that name"},
                       ATTRIBUTE_OPTIONS, IMAGE_OPTION),
    .reports = true,
    .run = run_put,
};
