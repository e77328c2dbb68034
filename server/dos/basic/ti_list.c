/* A line's text, with blanks where Extended BASIC's LIST puts them. */
#include <stdio.h>
#include <string.h>

#include "ti.h"

size_t ti_token_size(struct hr_span line, size_t at)
{
    uint8_t token = hr_u8_at(line, at);
    if (token == TI_QUOTED || token == TI_UNQUOTED)
        return 2 + (size_t)hr_u8_at(line, at + 1);
    return token == TI_LINE_NUMBER ? 3 : 1;
}

/* What an element of a line is, as far as blanks go. */
enum element {
    ELEMENT_NONE,
    ELEMENT_NAME, /* one character of it */
    ELEMENT_WORD, /* a number, or the keyword of a function or clause */
    ELEMENT_STRING,
    ELEMENT_STATEMENT, /* a keyword that a blank always follows */
    ELEMENT_COLON,
    ELEMENT_HASH,
    ELEMENT_SIGN,
    ELEMENT_SEPARATOR,
    ELEMENT_TAIL_REMARK,
};

static enum element element_of(uint8_t token)
{
    switch (token) {
    case TI_QUOTED:
        return ELEMENT_STRING;
    case TI_COLON:
        return ELEMENT_COLON;
    case TI_HASH:
        return ELEMENT_HASH;
    case TI_SEPARATOR:
        return ELEMENT_SEPARATOR;
    case TI_TAIL_REMARK:
        return ELEMENT_TAIL_REMARK;
    case TI_UNQUOTED:
    case TI_LINE_NUMBER:
        return ELEMENT_WORD;
    default:
        if (!ti_keyword(token))
            return ELEMENT_NAME;
        if (token <= TI_STEP || token == TI_USING)
            return ELEMENT_STATEMENT;
        return is_letter((uint8_t)*ti_keyword(token)) ? ELEMENT_WORD : ELEMENT_SIGN;
    }
}

static bool has_blank_between(enum element left, enum element right)
{
    if (left == ELEMENT_NONE)
        return false;
    if (left == ELEMENT_STATEMENT || left == ELEMENT_SEPARATOR || right == ELEMENT_TAIL_REMARK)
        return true;
    if (right == ELEMENT_SEPARATOR)
        return left != ELEMENT_SIGN;
    if (left == right && left != ELEMENT_WORD)
        return left == ELEMENT_COLON || left == ELEMENT_STRING;
    return (left == ELEMENT_NAME || left == ELEMENT_WORD || left == ELEMENT_STRING) &&
           (right == ELEMENT_NAME || right == ELEMENT_WORD || right == ELEMENT_STATEMENT ||
            right == ELEMENT_HASH);
}

static void list_bytes(struct hr_writer *text, struct hr_span bytes, bool quoted)
{
    for (size_t i = 0; i < bytes.size; i++) {
        if (quoted && bytes.data[i] == '"')
            put_char(text, '"');
        put_char(text, bytes.data[i]);
    }
}

static void list_element(struct hr_writer *text, struct hr_span element)
{
    uint8_t token = hr_u8_at(element, 0);
    if (token == TI_QUOTED || token == TI_UNQUOTED) {
        const char *quote = token == TI_QUOTED ? "\"" : "";
        put_word(text, quote);
        list_bytes(text, hr_span_at(element, 2, element.size - 2), token == TI_QUOTED);
        put_word(text, quote);
    } else if (token == TI_LINE_NUMBER) {
        char number[sizeof "65535"];
        snprintf(number, sizeof number, "%u", hr_u16be_at(element, 1));
        put_word(text, number);
    } else if (ti_keyword(token)) {
        put_word(text, ti_keyword(token));
    } else {
        put_char(text, token);
    }
}

void ti_list_line(const struct dialect *dialect, struct hr_span line, const bool *verbatim,
                  struct hr_writer *text)
{
    (void)dialect;
    enum element last = ELEMENT_NONE;
    bool remark = false;
    for (size_t at = 0, size; at < line.size; at += size) {
        uint8_t token = line.data[at];
        size = remark ? 1 : ti_token_size(line, at);
        bool whole = size <= line.size - at;
        size = whole ? size : line.size - at;
        bool as_it_is = !whole || memchr(verbatim + at, true, size);
        enum element element = as_it_is ? ELEMENT_NAME : element_of(token);
        if (!remark && has_blank_between(last, element))
            put_char(text, ' ');
        last = element;
        if (as_it_is) {
            for (size_t i = 0; i < size; i++)
                put_char(text, VERBATIM + line.data[at + i]);
        } else if (remark) {
            put_char(text, token);
        } else {
            list_element(text, hr_span_at(line, at, size));
            remark = token == TI_REM || token == TI_TAIL_REMARK;
        }
    }
}
