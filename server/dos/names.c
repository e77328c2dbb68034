#include "names.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "text.h"

enum {
    ESCAPE_SIZE = sizeof "\\xNN",
    STEM_LENGTH = 8,
    TYPE_LENGTH = 3,
};

void name_show(char *out, size_t size, struct hr_span field)
{
    while (field.size && hr_u8_at(field, field.size - 1) == ' ')
        field.size--;
    struct hr_writer writer = hr_writer_at(out, size - 1, 0);
    for (size_t i = 0; i < field.size; i++) {
        uint8_t byte = hr_u8_at(field, i);
        char shown[ESCAPE_SIZE];
        text_format(shown, sizeof shown, byte >= ' ' && byte <= '~' ? "%c" : "\\x%02x", byte);
        hr_put_span(&writer, hr_span_of_text(shown));
    }
    out[writer.size] = '\0';
}

void name_put(struct hr_writer *writer, const char *name, size_t size)
{
    size_t length = strnlen(name, size);
    hr_put_span(writer, hr_span_of(name, length));
    hr_put_fill(writer, ' ', size - length);
}

void name_put_typed(struct hr_writer *writer, const char *name, char separator)
{
    size_t stem = (size_t)(strchrnul(name, separator) - name);
    hr_put_span(writer, hr_span_of(name, stem));
    hr_put_fill(writer, ' ', STEM_LENGTH - stem);
    name_put(writer, name[stem] ? name + stem + 1 : "", TYPE_LENGTH);
}

void name_raise(char *name)
{
    for (; *name; name++)
        if (*name >= 'a' && *name <= 'z')
            *name = (char)(*name - 'a' + 'A');
}

void name_fit(char *out, size_t length, struct hr_span text, const char *others)
{
    size_t used = 0;
    for (size_t i = 0; i < text.size && used < length; i++) {
        uint8_t byte = hr_u8_at(text, i);
        if (byte >= ' ' && byte <= '~' && (isalnum(byte) || strchr(others, byte)))
            out[used++] = (char)byte;
    }
    while (used && out[used - 1] == ' ')
        used--;
    out[used] = '\0';
    name_raise(out);
}

static const char *base_name(const char *path)
{
    const char *base = path ? path : "";
    for (const char *at = base; *at; at++)
        if (*at == '/' || *at == '\\')
            base = at + 1;
    return base;
}

struct hr_span host_stem(const char *path)
{
    const char *base = base_name(path);
    const char *dot = strrchr(base, '.');
    return hr_span_of(base, dot && dot != base ? (size_t)(dot - base) : strlen(base));
}

struct hr_span host_extension(const char *path)
{
    const char *rest = base_name(path) + host_stem(path).size;
    return hr_span_of_text(*rest ? rest + 1 : rest);
}

bool host_extension_is(const char *path, const char *extension)
{
    struct hr_span found = host_extension(path);
    return found.size && strcasecmp((const char *)found.data, extension) == 0;
}

/* Windows takes these for devices, whatever their extension. */
static bool is_device(const char *name)
{
    static const char *const devices[] = {"CON", "PRN", "AUX", "NUL", "COM", "LPT"};
    enum {
        LETTERS = 3,
        FIRST_NUMBERED = 4
    };
    size_t stem = strcspn(name, ".");
    for (size_t i = 0; i < HR_COUNT(devices); i++) {
        if (strncasecmp(name, devices[i], LETTERS) != 0)
            continue;
        return i < FIRST_NUMBERED ? stem == LETTERS
                                  : stem == LETTERS + 1 && isdigit((uint8_t)name[LETTERS]);
    }
    return false;
}

void host_name_for(char *out, size_t size, const char *name, const char *extension)
{
    text_format(out, size, "%s%s%s", !*name || is_device(name) ? "_" : "", name, extension);
    for (char *at = out; *at; at++) {
        bool bad_start = at == out && strchr(".-~ ", *at);
        bool bad_end = !at[1] && strchr(". ", *at);
        bool climbs = at[0] == '.' && at[1] == '.';
        if (bad_start || bad_end || climbs || strchr("/\\:*?\"<>|", *at))
            *at = '_';
    }
}

static bool match_folded(const char *a, const char *b)
{
    char first[DOS_NAME_SIZE + 1], second[DOS_NAME_SIZE + 1];
    TEXT_SET(first, a);
    TEXT_SET(second, b);
    text_fold(first);
    text_fold(second);
    return strcmp(first, second) == 0;
}

/* Of deleted files with one name, the soundest is the one that is wanted. */
static bool is_better(const struct dos_file *file, const struct dos_file *than)
{
    return !than || (file->deleted && file->health < than->health);
}

/* BASIC/CMD for basic.cmd. It is only suggested, since some DOSes can hold both names. */
static const struct dos_file *find_respelt(const struct catalogue *catalogue, const char *name,
                                           bool deleted)
{
    for (size_t i = 0; i < catalogue->file_count && !strpbrk(name, "*?"); i++) {
        const struct dos_file *file = &catalogue->files[i];
        if (file->deleted == deleted && dos_name_matches(name, file->name))
            return file;
    }
    return NULL;
}

enum status name_find(const struct catalogue *catalogue, const char *name, bool deleted,
                      const struct dos_file **file, struct error *error)
{
    const struct dos_file *exact = NULL, *near = NULL, *other = NULL;
    for (size_t i = 0; i < catalogue->file_count; i++) {
        const struct dos_file *each = &catalogue->files[i];
        if (each->deleted != deleted || !match_folded(each->name, name))
            continue;
        if (strcmp(each->name, name) == 0)
            exact = is_better(each, exact) ? each : exact;
        else if (near && strcmp(each->name, near->name) != 0)
            other = each;
        else if (is_better(each, near))
            near = each;
    }
    if (!exact && other)
        return FAIL(error, STATUS_AMBIGUOUS, "\"%s\" could be %s or %s: give the exact case", name,
                    near->name, other->name);
    *file = exact ? exact : near;
    if (*file)
        return STATUS_OK;
    const struct dos_file *meant = find_respelt(catalogue, name, deleted);
    return FAIL(error, STATUS_NOT_FOUND, "there is no %sfile \"%.100s\" on the disk%s%s",
                deleted ? "deleted " : "", name, meant ? ", but there is " : "",
                meant ? meant->name : "");
}

void name_warn_of_duplicates(const struct catalogue *catalogue, const struct dos_file *file,
                             char warning[DOS_WARNING_SIZE])
{
    size_t count = 0;
    for (size_t i = 0; !file->deleted && i < catalogue->file_count; i++)
        count += !catalogue->files[i].deleted && strcmp(catalogue->files[i].name, file->name) == 0;
    if (count > 1)
        text_append(warning, DOS_WARNING_SIZE, "; ",
                    "%zu files are named %s, and this is the first in the directory, of %ld bytes",
                    count, file->name, file->size < 0 ? 0 : file->size);
}
