#include "microsoft.h"

/* clang-format off */
static const char *const level2[FIRST_TOKEN] = {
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

static const char *const laser[FIRST_TOKEN] = {
    [0x96 - FIRST_TOKEN] = "COPY", "COLOR", "VERIFY",
    [0x9C - FIRST_TOKEN] = "CRUN", "MODE", "SOUND",
    [MICROSOFT_POWER - FIRST_TOKEN] = "^",
};

static const struct {
    uint8_t first, last;
    enum laser_keyword_kind kind;
} blanked[] = {
    {0x85, 0x86, LASER_HIDDEN_STATEMENT}, /* CMD, RANDOM */
    {0x99, 0x9B, LASER_HIDDEN_STATEMENT}, /* DEFINT to DEFDBL */
    {0x9F, 0x9F, LASER_HIDDEN_STATEMENT}, /* RESUME */
    {0xA1, 0xA1, LASER_HIDDEN_STATEMENT}, /* ON */
    {0xA2, 0xAD, LASER_ABSENT},           /* OPEN to SAVE */
    {0xAE, 0xAE, LASER_HIDDEN_STATEMENT}, /* SYSTEM */
    {0xB0, 0xB0, LASER_HIDDEN_STATEMENT}, /* DEF */
    {0xB6, 0xB7, LASER_HIDDEN_STATEMENT}, /* DELETE, AUTO */
    {0xBE, 0xBE, LASER_ABSENT},           /* FN */
    {0xC0, 0xC0, LASER_HIDDEN_FUNCTION},  /* VARPTR */
    {0xC2, 0xC5, LASER_HIDDEN_FUNCTION},  /* ERL to INSTR */
    {0xC7, 0xC7, LASER_ABSENT},           /* TIME$ */
    {0xC8, 0xC8, LASER_HIDDEN_FUNCTION},  /* MEM */
    {0xDA, 0xDA, LASER_HIDDEN_FUNCTION},  /* FRE */
    {0xDC, 0xDC, LASER_HIDDEN_FUNCTION},  /* POS */
    {0xE6, 0xEE, LASER_ABSENT},           /* CVI to MKD$ */
    {0xEF, 0xF2, LASER_HIDDEN_FUNCTION},  /* CINT to FIX */
};
/* clang-format on */

const char *level2_keyword(uint8_t token)
{
    return token < FIRST_TOKEN ? NULL : level2[token - FIRST_TOKEN];
}

const char *laser_keyword(uint8_t token)
{
    const char *own = token < FIRST_TOKEN ? NULL : laser[token - FIRST_TOKEN];
    return own ? own : level2_keyword(token);
}

enum laser_keyword_kind laser_keyword_kind(uint8_t token)
{
    for (size_t i = 0; i < HR_COUNT(blanked); i++)
        if (token >= blanked[i].first && token <= blanked[i].last)
            return blanked[i].kind;
    return LASER_KEYWORD;
}
