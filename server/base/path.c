#include "path.h"

#include <string.h>

#include "text.h"

/* Takes the next part off the text. It is empty at the end. */
static struct hr_span next_part(const char **text)
{
    *text += strspn(*text, "/");
    struct hr_span part = hr_span_of(*text, strcspn(*text, "/"));
    *text += part.size;
    return part;
}

static bool is_dots(struct hr_span part)
{
    return hr_span_equal(part, hr_span_of_text(".")) || hr_span_equal(part, hr_span_of_text(".."));
}

void path_clean(const char *text, char path[CLEAN_PATH_SIZE])
{
    char last[PATH_PART_MAX_LENGTH + 1] = "";
    *path = '\0';
    for (struct hr_span part; (part = next_part(&text)).size;) {
        if (is_dots(part))
            continue;
        size_t needed = strlen(path) + strlen("/") + strlen(last);
        if (*last && needed <= FOLDER_MAX_LENGTH)
            text_append(path, CLEAN_PATH_SIZE, "/", "%s", last);
        text_copy(last, sizeof last, part);
    }
    text_append(path, CLEAN_PATH_SIZE, "/", "%s", last);
}

enum status path_check_folder(const char *text, char folder[CLEAN_PATH_SIZE], struct error *error)
{
    if (!text_is_clean(hr_span_of_text(text)))
        return FAIL(error, STATUS_BAD_REQUEST,
                    "a folder's name must be UTF-8, with no control characters");
    *folder = '\0';
    for (struct hr_span part; (part = next_part(&text)).size;) {
        if (is_dots(part))
            return FAIL(error, STATUS_BAD_REQUEST, "a folder cannot be named \".\" or \"..\"");
        if (part.size > PATH_PART_MAX_LENGTH ||
            strlen(folder) + strlen("/") + part.size > FOLDER_MAX_LENGTH)
            return FAIL(error, STATUS_BAD_REQUEST,
                        "a folder's name may have %d bytes, and its whole path %d",
                        PATH_PART_MAX_LENGTH, FOLDER_MAX_LENGTH);
        text_append(folder, CLEAN_PATH_SIZE, "/", "%.*s", (int)part.size, (const char *)part.data);
    }
    return STATUS_OK;
}

const char *path_file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

void path_folder(const char *path, char folder[CLEAN_PATH_SIZE])
{
    size_t length = (size_t)(path_file_name(path) - path);
    text_copy(folder, CLEAN_PATH_SIZE, hr_span_of(path, length ? length - 1 : 0));
}

const char *path_extension(const char *path)
{
    const char *name = path_file_name(path), *period = strrchr(name, '.');
    return period && period != name ? period : strchr(name, '\0');
}
