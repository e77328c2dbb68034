#include "names.h"

#include <string.h>
#include <strings.h>

enum {
    ESCAPE_LENGTH = 3
};

/* The character that `text` starts with an escape of, or 0. */
static char unescape(const char *text)
{
    for (const char *c = "/.%"; *c && text[0] == '%'; c++)
        if (strncmp(text, phrase_of("%%%02X", *c).text, ESCAPE_LENGTH) == 0)
            return *c;
    return 0;
}

const char *extension_of(const json_t *disk, const char *format)
{
    return json_string_value(format ? field(field(disk, "formats"), format)
                                    : field(disk, "extension"));
}

char *file_name_of(const json_t *disk, const char *format)
{
    const char *extension = extension_of(disk, format);
    if (!extension)
        return NULL;
    const char *name = text_field(disk, "name");
    struct hr_writer stem = growing_writer();
    for (const char *c = name; *c; c++) {
        if (*c == '/' || (*c == '.' && c == name) || unescape(c))
            hr_put_span(&stem, hr_span_of_text(phrase_of("%%%02X", *c).text));
        else
            hr_put_u8(&stem, (uint8_t)*c);
    }
    hr_put_u8(&stem, '\0');
    char *file_name = format_text("%s.%s", (const char *)stem.data, extension);
    free(stem.data);
    return file_name;
}

char *disk_name_of(const char *file_name)
{
    const char *dot = strrchr(file_name, '.');
    if (!dot || file_name[0] == '.')
        return NULL;
    char *name = copy_text(file_name), *end = name;
    for (const char *c = file_name; c < dot; c += unescape(c) ? ESCAPE_LENGTH : 1)
        *end++ = (char)(unescape(c) ? unescape(c) : *c);
    *end = '\0';
    return name;
}

char *path_in(const struct folder *parent, const char *name)
{
    return format_text("%s%s%s", parent->path, *parent->path ? "/" : "", name);
}

bool has_extension(const char *file_name, const char *extension)
{
    const char *dot = strrchr(file_name, '.');
    return dot && extension && strcasecmp(dot + 1, extension) == 0;
}

bool is_image_name(const struct mount *mount, const char *name)
{
    const json_t *container, *extension;
    foreach (container, mount->containers)
        foreach (extension, field(container, "extensions"))
            if (has_extension(name, json_string_value(extension)))
                return name[0] != '.';
    return false;
}

const json_t *container_named(const struct mount *mount, const char *name)
{
    const json_t *container;
    foreach (container, mount->containers)
        if (field_is(container, "name", name))
            break;
    return container;
}
