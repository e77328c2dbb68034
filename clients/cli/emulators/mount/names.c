#include "names.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define FORBIDDEN_ON_WINDOWS "<>:\"\\|?*"

enum {
    ESCAPE_LENGTH = 3,
    DEVICE_LETTERS = 3,
    HEX = 16,
};

enum name_kind {
    DISK_NAME,
    FOLDER_NAME,
    TOP_FOLDER_NAME,
};

/* The character that `text` starts with an escape of, or 0. */
static char escaped_at(const struct mount *mount, const char *text)
{
    if (text[0] != '%' || strspn(text + 1, "0123456789ABCDEF") < 2)
        return 0;
    long c = strtol((char[]){text[1], text[2], '\0'}, NULL, HEX);
    bool used = mount->relay ? c >= ' ' && c <= '~' : c == '/' || c == '.' || c == '%';
    return (char)(used ? c : 0);
}

/* Windows takes "aux.dsk" and "COM1 .old.dsk" for devices. */
static bool is_device(const char *name)
{
    static const char *const devices[] = {"CON", "PRN", "AUX", "NUL", "COM#", "LPT#"};
    for (size_t i = 0; i < HR_COUNT(devices); i++) {
        if (strncasecmp(name, devices[i], DEVICE_LETTERS) != 0)
            continue;
        const char *rest = name + DEVICE_LETTERS;
        if (devices[i][DEVICE_LETTERS] && !isdigit((unsigned char)*rest++))
            return false;
        rest += strspn(rest, " ");
        return !*rest || *rest == '.';
    }
    return false;
}

static bool needs_escape(const struct mount *mount, enum name_kind kind, const char *name,
                         const char *c)
{
    bool first = c == name, last = !c[1];
    if (kind == DISK_NAME && (*c == '/' || (*c == '.' && first) || escaped_at(mount, c)))
        return true;
    if (!mount->relay)
        return false;
    return strchr(FORBIDDEN_ON_WINDOWS, *c) || escaped_at(mount, c) || (first && is_device(name)) ||
           (kind != DISK_NAME && last && (*c == '.' || *c == ' ')) ||
           (kind == TOP_FOLDER_NAME && first && strcasecmp(name, AS_NAME) == 0);
}

static char *escape(const struct mount *mount, enum name_kind kind, const char *name)
{
    char *text = allocate(strlen(name) + 1, ESCAPE_LENGTH), *end = text;
    for (const char *c = name; *c; c++) {
        if (needs_escape(mount, kind, name, c))
            end = stpcpy(end, phrase_of("%%%02X", *c).text);
        else
            *end++ = *c;
    }
    return text;
}

/* A relay's name that would never be listed so stands for itself: "my%20game" is not "my game". */
static char *unescape(const struct mount *mount, enum name_kind kind, const char *text)
{
    char *name = copy_text(text), *end = name;
    for (const char *c = text; *c; c += escaped_at(mount, c) ? ESCAPE_LENGTH : 1)
        *end++ = (char)(escaped_at(mount, c) ? escaped_at(mount, c) : *c);
    *end = '\0';
    char *listed = escape(mount, kind, name);
    bool literal = (mount->relay || kind != DISK_NAME) && strcasecmp(listed, text) != 0;
    free(listed);
    if (!literal)
        return name;
    free(name);
    return copy_text(text);
}

const char *extension_of(const json_t *disk, const char *format)
{
    return json_string_value(format ? field(field(disk, "formats"), format)
                                    : field(disk, "extension"));
}

char *file_name_of(const struct mount *mount, const json_t *disk, const char *format)
{
    const char *extension = extension_of(disk, format);
    if (!extension)
        return NULL;
    char *stem = escape(mount, DISK_NAME, text_field(disk, "name"));
    char *file_name = format_text("%s.%s", stem, extension);
    free(stem);
    return file_name;
}

char *disk_name_of(const struct mount *mount, const char *file_name)
{
    const char *dot = strrchr(file_name, '.');
    if (!dot || file_name[0] == '.')
        return NULL;
    char *stem = format_text("%.*s", (int)(dot - file_name), file_name);
    char *name = unescape(mount, DISK_NAME, stem);
    free(stem);
    return name;
}

static enum name_kind kind_of_folder_in(const struct mount *mount, const struct folder *parent)
{
    return parent == &mount->top ? TOP_FOLDER_NAME : FOLDER_NAME;
}

/* Folders match in any case, so locally one that the library calls "as" can be reached as "AS". */
char *folder_name_of(const struct mount *mount, const struct folder *parent, const char *name)
{
    if (!mount->relay && parent == &mount->top && strcmp(name, AS_NAME) == 0)
        return copy_text("AS");
    return escape(mount, kind_of_folder_in(mount, parent), name);
}

char *path_of_child(const struct folder *parent, const char *name)
{
    return format_text("%s%s%s", parent->path, *parent->path ? "/" : "", name);
}

char *path_in(const struct mount *mount, const struct folder *parent, const char *name)
{
    char *plain = unescape(mount, kind_of_folder_in(mount, parent), name);
    char *path = path_of_child(parent, plain);
    free(plain);
    return path;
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

bool is_desktop_file(const char *name)
{
    return strncmp(name, "._", strlen("._")) == 0 || strcasecmp(name, ".DS_Store") == 0 ||
           strcasecmp(name, "Thumbs.db") == 0 || strcasecmp(name, "desktop.ini") == 0;
}

const json_t *container_named(const struct mount *mount, const char *name)
{
    const json_t *container;
    foreach (container, mount->containers)
        if (field_is(container, "name", name))
            break;
    return container;
}
