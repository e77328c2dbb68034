/* TI-99: what the content of a program tells of it. */
#include <ctype.h>

#include "ti99.h"

enum {
    OBJECT_RECORD = 80,
    OBJECT_FIRST_TAG = '0', /* then the program's size, in four hex digits */
    OBJECT_FIRST_TAG_COMPRESSED = 0x01,
    OBJECT_LAST_RECORD = ':',
    BASIC_HEADER_SIZE = 8,
};

/* Of each record, which on the host may have a line end after it. */
static size_t record_spacing(struct hr_span content)
{
    size_t spacing = OBJECT_RECORD;
    spacing += hr_u8_at(content, spacing) == '\r';
    return spacing + (hr_u8_at(content, spacing) == '\n');
}

bool ti_is_object_code(struct hr_span content)
{
    bool compressed = hr_u8_at(content, 0) == OBJECT_FIRST_TAG_COMPRESSED;
    bool plain = hr_u8_at(content, 0) == OBJECT_FIRST_TAG;
    for (size_t i = 1; i <= 4; i++)
        plain &= isxdigit(hr_u8_at(content, i)) != 0;
    size_t spacing = plain ? record_spacing(content) : OBJECT_RECORD;
    return (plain || compressed) && content.size > spacing && content.size % spacing == 0 &&
           hr_u8_at(content, content.size - spacing) == OBJECT_LAST_RECORD;
}

/*
 * A memory image starts with 0, or FFFF if another follows, and its size. BASIC starts with a check
 * word, negated if it is protected, the last and first address of its line table, and its own last.
 */
size_t ti_program_size(struct hr_span program)
{
    unsigned first = hr_u16be_at(program, 0), second = hr_u16be_at(program, 2);
    unsigned table = hr_u16be_at(program, 4), last = hr_u16be_at(program, 6);
    if (first == 0 || first == UINT16_MAX)
        return second;
    bool basic = first == (second ^ table) || first == (uint16_t) - (second ^ table);
    return basic && table <= second && second <= last ? BASIC_HEADER_SIZE + last + 1 - table : 0;
}
