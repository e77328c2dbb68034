/*
 * A line is a link to the next (0 ends the program), its number, its text, and a zero byte. In the
 * text each keyword is one byte from 80h, except in strings, remarks and DATA. ELSE is stored as
 * ":ELSE", and the remark sign as ":REM'".
 */
#include "basic.h"

#include <stdio.h>

enum {
    TOKEN_DATA = 0x88,
    TOKEN_REM = 0x93,
    TOKEN_ELSE = 0x95,
    TOKEN_APOSTROPHE = 0xFB,
};

/* clang-format off */
static const char *const level2[BASIC_TOKENS] = {
    "END",    "FOR",     "RESET",   "SET",    "CLS",     "CMD",    "RANDOM", "NEXT",
    "DATA",   "INPUT",   "DIM",     "READ",   "LET",     "GOTO",   "RUN",    "IF",
    "RESTORE", "GOSUB",  "RETURN",  "REM",    "STOP",    "ELSE",   "TRON",   "TROFF",
    "DEFSTR", "DEFINT",  "DEFSNG",  "DEFDBL", "LINE",    "EDIT",   "ERROR",  "RESUME",
    "OUT",    "ON",      "OPEN",    "FIELD",  "GET",     "PUT",    "CLOSE",  "LOAD",
    "MERGE",  "NAME",    "KILL",    "LSET",   "RSET",    "SAVE",   "SYSTEM", "LPRINT",
    "DEF",    "POKE",    "PRINT",   "CONT",   "LIST",    "LLIST",  "DELETE", "AUTO",
    "CLEAR",  "CLOAD",   "CSAVE",   "NEW",    "TAB(",    "TO",     "FN",     "USING",
    "VARPTR", "USR",     "ERL",     "ERR",    "STRING$", "INSTR",  "POINT",  "TIME$",
    "MEM",    "INKEY$",  "THEN",    "NOT",    "STEP",    "+",      "-",      "*",
    "/",      "[",       "AND",     "OR",     ">",       "=",      "<",      "SGN",
    "INT",    "ABS",     "FRE",     "INP",    "POS",     "SQR",    "RND",    "LOG",
    "EXP",    "COS",     "SIN",     "TAN",    "ATN",     "PEEK",   "CVI",    "CVS",
    "CVD",    "EOF",     "LOC",     "LOF",    "MKI$",    "MKS$",   "MKD$",   "CINT",
    "CSNG",   "CDBL",    "FIX",     "LEN",    "STR$",    "VAL",    "ASC",    "CHR$",
    "LEFT$",  "RIGHT$",  "MID$",    "'",
};
/* clang-format on */

static const char *keyword(uint8_t byte, const struct basic_dialect *dialect)
{
    if (byte < BASIC_FIRST_TOKEN)
        return NULL;
    const char *own = dialect->keywords[byte - BASIC_FIRST_TOKEN];
    return own ? own : level2[byte - BASIC_FIRST_TOKEN];
}

/* How many bytes at `at` are there only for the interpreter. */
static size_t unlisted(struct hr_span line, size_t at)
{
    if (hr_u8_at(line, at) != ':')
        return 0;
    if (hr_u8_at(line, at + 1) == TOKEN_REM && hr_u8_at(line, at + 2) == TOKEN_APOSTROPHE)
        return 2;
    return hr_u8_at(line, at + 1) == TOKEN_ELSE;
}

static void list_line(struct hr_writer *out, struct hr_span line,
                      const struct basic_dialect *dialect)
{
    bool quoted = false, remark = false, data = false;
    for (size_t at = 0; at < line.size; at++) {
        if (!quoted && !remark) {
            data &= hr_u8_at(line, at) != ':';
            at += unlisted(line, at);
        }
        uint8_t byte = hr_u8_at(line, at);
        const char *word = quoted || remark || data ? NULL : keyword(byte, dialect);
        if (word) {
            hr_put_span(out, hr_span_of_text(word));
            remark = byte == TOKEN_REM || byte == TOKEN_APOSTROPHE;
            data = byte == TOKEN_DATA;
        } else {
            plain_text_put(out, byte, dialect->charset);
            quoted ^= byte == '"';
        }
    }
    hr_put_u8(out, '\n');
}

enum status basic_list(struct hr_writer *out, struct hr_span program,
                       const struct basic_dialect *dialect, struct error *error)
{
    struct hr_reader reader = hr_reader_at(program, 0);
    size_t lines = 0;
    for (; hr_get_u16(&reader) != 0; lines++) {
        char number[sizeof "65535 "];
        snprintf(number, sizeof number, "%u ", hr_get_u16(&reader));
        size_t start = reader.at;
        while (hr_get_u8(&reader) != 0)
            continue;
        if (reader.failed && lines == 0)
            break;
        /* A last line that is cut short is still worth having. */
        size_t size = reader.at - start - !reader.failed;
        if (size || !reader.failed) {
            hr_put_span(out, hr_span_of_text(number));
            list_line(out, hr_span_at(program, start, size), dialect);
        }
    }
    if (reader.failed && lines == 0 && program.size)
        return FAIL(error, STATUS_UNSUPPORTED, "the file holds no BASIC program to list");
    return STATUS_OK;
}
