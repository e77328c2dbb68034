#include "split.h"

#include <ctype.h>
#include <fnmatch.h>
#include <string.h>
#include <strings.h>

#include "signature.h"
#include "text.h"

enum {
    SMALLEST_ZIP_VOLUME = 64 * 1024,
    ZIP_VOLUME_AT = 4, /* in the end record */
};

static bool is_named(const char *path, const char *pattern)
{
    return fnmatch(pattern, path, FNM_CASEFOLD) == 0;
}

bool split_is_volume(const struct blob *blob, const char *path)
{
    static const char *const numbered[] = {"*.zip.0[0-9][0-9]", "*.7z.0[0-9][0-9]",
                                           "*.rar.0[0-9][0-9]"};
    for (size_t i = 0; i < HR_COUNT(numbered); i++)
        if (is_named(path, numbered[i]))
            return true;
    /* Not .z80 or .z88, which are programs. */
    if (is_named(path, "*.z[0-7][0-9]") && blob_size(blob) >= SMALLEST_ZIP_VOLUME)
        return true;
    uint8_t bytes[ZIP_END_SPAN];
    if (hr_span_equal(blob_peek(blob, 0, bytes, 6), hr_span_of_text("PK\7\bPK")))
        return true;
    return hr_u16_at(zip_end_record(blob, bytes), ZIP_VOLUME_AT) > 0;
}

/* "x.part09.rar" gives "x.part10.rar", and "x.rar" gives "x.r00". */
static void name_next_volume(const char *path, char name[NAME_SIZE])
{
    const char *slash = strrchr(path, '/');
    text_copy(name, NAME_SIZE, hr_span_of_text(slash ? slash + 1 : path));
    size_t end = strlen(name);
    if (is_named(name, "*.part*[0-9].rar")) {
        end -= strlen(".rar");
    } else if (is_named(name, "*.rar")) {
        name[end - 2] = name[end - 1] = '0';
        return;
    }
    for (; end > 0 && name[end - 1] == '9'; end--)
        name[end - 1] = '0';
    if (end > 0 && isdigit((unsigned char)name[end - 1]))
        name[end - 1]++;
    else
        name[0] = '\0';
}

enum status split_refuse(const char *path, bool goes_on, struct unpack_error *error)
{
    char next[NAME_SIZE] = "";
    if (goes_on)
        name_next_volume(path, next);
    error->cause = UNPACK_SPLIT;
    return FAIL(&error->error, STATUS_BAD_IMAGE,
                "it is one volume of a split archive, and needs %s too: unpack the "
                "whole set, and import the folder",
                *next     ? next
                : goes_on ? "the next volume"
                          : "the other volumes");
}
