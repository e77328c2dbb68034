/*
 * BASIC programs, between the files that the machines save and listings on the host.
 *
 * A listing is UTF-8, and tokenises back to the very lines that it was made from. What typing would
 * not give is marked in it: see listing_text.h.
 */
#ifndef HUBRING_BASIC_H
#define HUBRING_BASIC_H

#include "plain_text.h"

enum {
    BASIC_WARNING_SIZE = 160,
};

/* One conversion, either way. */
struct basic_job {
    struct hr_span input;
    struct hr_writer *output; /* to append to */
    /* When tokenising: the program that this one replaces, or empty. */
    struct hr_span replaced;
    /* When listing: saves the time of finding what to mark, for text that will not go back. */
    bool unmarked;
    const struct glyph *charset;      /* set to the one that a listing was written in */
    char warning[BASIC_WARNING_SIZE]; /* or empty */
    struct error *error;
};

/*
 * The Laser's and the Genie's, both of the family of the TRS-80's Level II. A program starts with
 * its first line's link.
 */
enum microsoft_basic {
    BASIC_LASER,
    BASIC_GENIE,
};

/* STATUS_UNSUPPORTED if the input starts with neither a whole line nor an end. */
enum status microsoft_basic_list(enum microsoft_basic machine, struct basic_job *job);
/* The lines are linked for the address `start`. STATUS_BAD_REQUEST names a bad line. */
enum status microsoft_basic_tokenise(enum microsoft_basic machine, unsigned start,
                                     struct basic_job *job);
/* The address that a program's first link implies, or `otherwise`. */
unsigned microsoft_basic_start(struct hr_span program, unsigned otherwise);

/* The files of TI BASIC and Extended BASIC. The last two are records, each after its length. */
enum ti_basic_form {
    TI_BASIC_ANY, /* when tokenising: as SAVE would choose */
    TI_BASIC_PROGRAM,
    TI_BASIC_LONG,  /* INT/VAR 254 */
    TI_BASIC_MERGE, /* DIS/VAR 163 */
};

enum {
    TI_BASIC_LONG_RECORD = 254,
    TI_BASIC_MERGE_RECORD = 163,
};

bool ti_basic_is_program(enum ti_basic_form form, struct hr_span file);
/* The input is one for which ti_basic_is_program. */
void ti_basic_list(enum ti_basic_form form, struct basic_job *job);
/* Sets `form` if it is TI_BASIC_ANY. `replaced_form` is that of job->replaced. */
enum status ti_basic_tokenise(enum ti_basic_form *form, enum ti_basic_form replaced_form,
                              struct basic_job *job);

#endif
