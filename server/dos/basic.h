/* Listings of tokenised Microsoft BASIC, of the family of the TRS-80's Level II. */
#ifndef HUBRING_BASIC_H
#define HUBRING_BASIC_H

#include "plain_text.h"

enum {
    BASIC_FIRST_TOKEN = 0x80,
    BASIC_TOKENS = 128,
};

struct basic_dialect {
    /* By token, less BASIC_FIRST_TOKEN. Where this has NULL, Level II's keyword is used. */
    const char *keywords[BASIC_TOKENS];
    const struct glyph *charset;
};

/*
 * Appends the listing as UTF-8. `program` starts at the first line's link, and whatever follows
 * the last line is ignored. STATUS_UNSUPPORTED if it does not start with a whole line or an end.
 */
enum status basic_list(struct hr_writer *out, struct hr_span program,
                       const struct basic_dialect *dialect, struct error *error);

#endif
