/* Copying host files onto a disk. */
#include <errno.h>
#include <string.h>

#include "file_edit.h"

enum {
    LARGEST_FILE = 8 * 1024 * 1024
};

static struct phrase filename_of(const char *path)
{
    struct phrase filename = phrase_of("%s", base_name(path));
    make_printable(filename.text);
    return filename;
}

/* One that none of the files holds. */
static struct phrase boundary_for(const struct hr_writer *contents, size_t count)
{
    for (unsigned number = 0;; number++) {
        struct phrase boundary = phrase_of("--hubring-%08x", number);
        size_t i = 0;
        while (i < count && !(contents[i].size && memmem(contents[i].data, contents[i].size,
                                                         boundary.text, strlen(boundary.text))))
            i++;
        if (i == count)
            return boundary;
    }
}

static void write_part(FILE *form, const char *boundary, const char *path, struct hr_span content)
{
    fprintf(form, "%s\r\nContent-Disposition: form-data; name=\"file\"; filename=\"", boundary);
    struct phrase filename = filename_of(path);
    for (const char *at = filename.text; *at; at++)
        fputs(*at == '"' ? "%22" : (char[]){*at, '\0'}, form);
    fputs("\"\r\n\r\n", form);
    if (content.size)
        fwrite(content.data, 1, content.size, form);
    fputs("\r\n", form);
}

static bool write_form(struct input *form, char *const *paths, const struct hr_writer *contents,
                       size_t count)
{
    struct phrase boundary = boundary_for(contents, count);
    *form = (struct input){.file = tmpfile()};
    for (size_t i = 0; form->file && i < count; i++)
        write_part(form->file, boundary.text, paths[i], hr_written(&contents[i]));
    if (form->file && fprintf(form->file, "%s--\r\n", boundary.text) > 0 &&
        fflush(form->file) == 0 && !ferror(form->file)) {
        form->size = ftell(form->file);
        if (fseek(form->file, 0, SEEK_SET) == 0)
            return true;
    }
    complain("cannot gather the files in a temporary one: %s", strerror(errno));
    input_close(form);
    return false;
}

/* Gives the files as multipart/form-data. */
static bool open_form(struct input *form, char *const *paths, size_t count)
{
    struct hr_writer *contents = allocate(count, sizeof *contents);
    bool good = true;
    for (size_t i = 0; good && i < count; i++) {
        contents[i] = growing_writer();
        good = read_file(paths[i], LARGEST_FILE, &contents[i]);
    }
    good = good && write_form(form, paths, contents, count);
    for (size_t i = 0; i < count; i++)
        free(contents[i].data);
    free(contents);
    return good;
}

static bool check_several(const struct call *call)
{
    for (size_t i = 1; i < call->count; i++)
        if (is_standard_stream(call->operands[i]))
            return !call_misused(call,
                                 "standard input has no name, and cannot go with other files");
    return !call_has(call, "name") || !call_misused(call, "--name goes with one PATH");
}

static int run_put(struct call *call)
{
    struct attributes given;
    bool several = call->count > 2;
    if (!call_at_most_one(call, "raw", "text") || !call_at_most_one(call, "raw", "basic") ||
        !call_at_most_one(call, "text", "basic") || !take_attributes(call, &given) ||
        (several && !check_several(call)))
        return EXIT_USAGE;
    const char *path = call->operands[1];
    struct input input;
    if (several ? !open_form(&input, call->operands + 1, call->count - 1)
                : !input_open(&input, path))
        return EXIT_FAILED;

    struct phrase filename = filename_of(path);
    json_auto_t *outcome = ASK_EDIT(
        call, "PUT", .path = several ? "/files" : "/file", .upload = &input,
        .query = PAIRS({"name", call_value(call, "name")},
                       {"filename", several || is_standard_stream(path) ? NULL : filename.text},
                       {"form", file_form(call)}, {"replace", call_switch(call, "replace")},
                       {"type", given.type}, {"start", given.start}, {"protected", given.protected},
                       {"hidden", given.hidden}),
        .hints = PAIRS({"EXISTS", "--replace replaces it, and --name gives another name."}));
    input_close(&input);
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
                       {.name = "raw", .help = "store the bytes as they are, header and all"},
                       {.name = "text", .help = "store UTF-8 or UTF-16 text as the system's text"},
                       {.name = "basic", .help = "tokenise a BASIC listing, whatever its name"},
                       {.name = "replace", .help = "replace a file of that name"},
                       ATTRIBUTE_OPTIONS, IMAGE_OPTION),
    .reports = true,
    .run = run_put,
};
