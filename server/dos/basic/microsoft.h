/*
 * The lines of Level II BASIC and the Laser's. Each keyword is one byte from 80h, except in
 * strings, remarks and DATA. ELSE is stored as ":ELSE", and the remark sign as ":REM'".
 */
#ifndef HUBRING_BASIC_MICROSOFT_H
#define HUBRING_BASIC_MICROSOFT_H

#include "program.h"

enum {
    MICROSOFT_DATA = 0x88,
    MICROSOFT_GOTO = 0x8D,
    MICROSOFT_REM = 0x93,
    MICROSOFT_ELSE = 0x95,
    MICROSOFT_PRINT = 0xB2,
    MICROSOFT_THEN = 0xCA,
    MICROSOFT_POWER = 0xD1,
    MICROSOFT_APOSTROPHE = 0xFB,
};

/* The Laser's ROM has Level II's code, but many of its keywords are blanked out. */
enum laser_keyword_kind {
    LASER_KEYWORD,
    LASER_HIDDEN_STATEMENT, /* which the Extended BASICs bring back */
    LASER_HIDDEN_FUNCTION,
    LASER_ABSENT, /* or a command of its DOS, which reads letters */
};

/* microsoft_keywords.c. The first two give NULL for a byte that is no token. */
const char *level2_keyword(uint8_t token);
const char *laser_keyword(uint8_t token);
enum laser_keyword_kind laser_keyword_kind(uint8_t token);

/* microsoft_line.c */
const struct dialect *microsoft_dialect(enum microsoft_basic machine);

#endif
