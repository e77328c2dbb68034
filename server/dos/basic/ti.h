/*
 * The lines of TI BASIC and Extended BASIC. Names and remarks are ASCII, a keyword or sign is one
 * byte from 81h, and blanks are not stored. Strings and numbers are a token, a length and the text;
 * a line number is a token and a word.
 */
#ifndef HUBRING_BASIC_TI_H
#define HUBRING_BASIC_TI_H

#include "program.h"

enum ti_token {
    TI_ELSE = 0x81,
    TI_SEPARATOR = 0x82, /* :: */
    TI_TAIL_REMARK = 0x83,
    TI_GO = 0x85,
    TI_GOTO = 0x86,
    TI_GOSUB = 0x87,
    TI_RETURN = 0x88,
    TI_DEF = 0x89,
    TI_DIM = 0x8A,
    TI_FOR = 0x8C,
    TI_LET = 0x8D,
    TI_BREAK = 0x8E,
    TI_UNBREAK = 0x8F,
    TI_INPUT = 0x92,
    TI_DATA = 0x93,
    TI_RESTORE = 0x94,
    TI_READ = 0x97,
    TI_REM = 0x9A,
    TI_PRINT = 0x9C,
    TI_CALL = 0x9D,
    TI_SUB = 0xA1,
    TI_DISPLAY = 0xA2,
    TI_IMAGE = 0xA3,
    TI_ERROR = 0xA5,
    TI_RUN = 0xA9,
    TI_LINPUT = 0xAA, /* the last that starts a statement */
    TI_THEN = 0xB0,
    TI_TO = 0xB1,
    TI_STEP = 0xB2,
    TI_COMMA = 0xB3,
    TI_COLON = 0xB5,
    TI_CLOSING = 0xB6,
    TI_OPENING = 0xB7,
    TI_EQUALS = 0xBE,
    TI_QUOTED = 0xC7,
    TI_UNQUOTED = 0xC8,
    TI_LINE_NUMBER = 0xC9,
    TI_PI = 0xDD,
    TI_MAX = 0xDF,
    TI_MIN = 0xE0,
    TI_RPT = 0xE1,
    TI_SIZE = 0xEB,
    TI_USING = 0xED,
    TI_AT = 0xF0,
    TI_HASH = 0xFD,
    TI_VALIDATE = 0xFE,
};

enum {
    TI_LAST_NUMBER = 32767,
    TI_LINE_SIZE = 254, /* the length byte counts the final zero too */
};

/* ti_dialect.c */
extern const struct dialect ti_console_basic, ti_extended_basic;
/* NULL if the byte is no keyword or sign. */
const char *ti_keyword(uint8_t token);
/* The dialect's token for a word in capitals or a sign, or 0. */
uint8_t ti_token_of(const struct dialect *dialect, const char *word);

/* ti_list.c */
/* Of the token at `at`, with what belongs to it. It may pass the line's end. */
size_t ti_token_size(struct hr_span line, size_t at);
void ti_list_line(const struct dialect *dialect, struct hr_span line, const bool *verbatim,
                  struct hr_writer *text);

/* ti_tokenise.c */
enum status ti_tokenise_line(const struct dialect *dialect, struct hr_span text,
                             struct hr_writer *tokens, struct error *error);

#endif
