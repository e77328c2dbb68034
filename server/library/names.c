#include "names.h"

#include <string.h>

#include "disk_table.h"
#include "text.h"

static bool is_dots(const char *name)
{
    return strcmp(name, ".") == 0 || strcmp(name, "..") == 0;
}

enum status name_check(const char *name, const char *what, struct error *error)
{
    struct hr_span text = hr_span_of_text(name);
    if (text.size == 0)
        return FAIL(error, STATUS_BAD_REQUEST, "a %s needs a name", what);
    if (text.size > NAME_MAX_LENGTH)
        return FAIL(error, STATUS_BAD_REQUEST, "a %s's name may have %d bytes, and this has %zu",
                    what, NAME_MAX_LENGTH, text.size);
    if (!text_is_clean(text))
        return FAIL(error, STATUS_BAD_REQUEST,
                    "a %s's name must be UTF-8, with no control characters", what);
    if (name[0] == ' ' || name[text.size - 1] == ' ')
        return FAIL(error, STATUS_BAD_REQUEST, "a %s's name cannot start or end with a space",
                    what);
    if (is_dots(name))
        return FAIL(error, STATUS_BAD_REQUEST, "a %s cannot be named \"%s\"", what, name);
    return STATUS_OK;
}

/* "work", "work (2)" and so on. */
static void spell(const char *wanted, unsigned number, char name[NAME_SIZE])
{
    char suffix[sizeof " (4294967295)"] = "", stem[NAME_MAX_LENGTH + 1];
    if (number > 1)
        text_format(suffix, sizeof suffix, " (%u)", number);
    text_copy(stem, sizeof stem - strlen(suffix), hr_span_of_text(wanted + strspn(wanted, " ")));
    for (size_t length = strlen(stem); length && stem[length - 1] == ' ';)
        stem[--length] = '\0';
    text_format(name, NAME_SIZE, "%s%s", stem[0] && !is_dots(stem) ? stem : "disk", suffix);
}

static bool is_taken(struct db *db, const char *wanted, unsigned number)
{
    char name[NAME_SIZE];
    spell(wanted, number, name);
    return disk_table_named(db, NULL, name, false) != 0;
}

void name_adapt(struct db *db, const char *wanted, char name[NAME_SIZE])
{
    /* An archive may hold thousands of files called DISK1, so bisect. */
    unsigned taken = 0, vacant = 1;
    while (is_taken(db, wanted, vacant)) {
        taken = vacant;
        vacant *= 2;
    }
    while (vacant - taken > 1) {
        unsigned middle = taken + (vacant - taken) / 2;
        *(is_taken(db, wanted, middle) ? &taken : &vacant) = middle;
    }
    spell(wanted, vacant, name);
}
