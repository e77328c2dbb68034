/* The address and the data of a single sector. */
#include "sectors.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    HEX = 16
};

static const char *take_by(const struct call *call)
{
    static const char *const names[] = {"id", "position", "logical"};
    const char *text = call_value(call, "by");
    for (size_t i = 0; i < HR_COUNT(names); i++)
        if (!text || strcasecmp(text, names[i]) == 0)
            return names[i];
    call_misused(call, "--by is id, position or logical, not '%s'", text);
    return NULL;
}

bool take_address(const struct call *call, struct sector_address *address)
{
    unsigned long cylinder = 0, head = call_number_value(call, "head", 0), n = 0;
    const char *by;
    if (!call_number(call, "CYLINDER", call->operands[1], 0, UINT8_MAX, &cylinder) ||
        !call_number(call, "SECTOR", call->operands[2], 0, UINT16_MAX, &n) || !(by = take_by(call)))
        return false;
    if (strcmp(by, "logical") == 0 && (cylinder || head)) {
        call_misused(call, "logical sectors count from the start of the disk: give CYLINDER 0");
        return false;
    }
    *address = (struct sector_address){phrase_of("%lu", cylinder), phrase_of("%lu", head),
                                       phrase_of("%lu", n), by};
    return true;
}

const char *take_hex(const char *text, struct hr_writer *bytes)
{
    for (; text && *(text += strspn(text, " \t\r\n,")); text += 2) {
        if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1]))
            return text;
        hr_put_u8(bytes, (uint8_t)strtoul((char[]){text[0], text[1], '\0'}, NULL, HEX));
    }
    return NULL;
}
