/* A program as numbered lines, and what a BASIC must say of itself. */
#ifndef HUBRING_BASIC_PROGRAM_H
#define HUBRING_BASIC_PROGRAM_H

#include "basic.h"

enum {
    FIRST_TOKEN = 0x80,
    /* Added to a character that is to be stored as it is, and has no part in the syntax. */
    VERBATIM = 0x100,
    LINE_PLACE_SIZE = 64,
};

struct line {
    unsigned number;
    bool verbatim;           /* its number, place or length is one that typing would not give */
    size_t row;              /* in the host's file, from 1 */
    struct hr_writer text;   /* after the number: see char_at */
    struct hr_writer tokens; /* without the zero that ends them */
};

struct program {
    struct line *lines;
    size_t count;
};

struct dialect {
    unsigned first_number, last_number;
    size_t line_size; /* the most bytes of tokens */
    const struct glyph *charset;
    bool has_inverse; /* the bytes from C0h are the Laser's inverse characters */
    /* NULL if the byte is no token. */
    const char *(*keyword)(uint8_t token);
    /* Appends a line's text. It shows each byte whose flag in `verbatim` is set as VERBATIM. */
    void (*list)(const struct dialect *dialect, struct hr_span tokens, const bool *verbatim,
                 struct hr_writer *text);
    /* Appends a line's tokens. An error's message goes on from "line 10 ". */
    enum status (*tokenise)(const struct dialect *dialect, struct hr_span text,
                            struct hr_writer *tokens, struct error *error);
    /* For a machine with several: the dialect that the lines' text is in. They list alike. */
    const struct dialect *(*recognise)(const struct program *program);
};

/* A line's text has 16 bits for each character: the machine's byte, and perhaps VERBATIM. */
size_t char_count(struct hr_span text);
/* 0 beyond the end. */
unsigned char_at(struct hr_span text, size_t at);
void put_char(struct hr_writer *text, unsigned character);
void drop_last_char(struct hr_writer *text);
/* A keyword or a number. It is written as ASCII whatever the charset, as is_in_word tells. */
void put_word(struct hr_writer *text, const char *word);
bool is_in_word(struct hr_span text, size_t at);
/* Of ASCII alone, and false for VERBATIM characters. */
bool is_digit(unsigned character);
bool is_letter(unsigned character);
bool is_blank(unsigned character);
unsigned to_capital(unsigned character);
size_t skip_blanks(struct hr_span text, size_t at);
/* The failure of a tokeniser that meets a graphic character where it would be taken for a token. */
enum status refuse_graphic(struct error *error);

struct line *program_add(struct program *program, unsigned number, struct hr_span tokens);
void program_free(struct program *program);
/* For telling padding from machine code, beside the lines. */
bool is_all_zero(struct hr_span bytes);
bool program_equal(const struct program *a, const struct program *b);
/* Whether they have so much in common that one must have been made by editing the other. */
bool program_is_edit_of(const struct program *program, const struct program *old);

/* "line 20 (line 2 of the file)" */
void line_place(const struct line *line, char place[LINE_PLACE_SIZE]);
/* STATUS_BAD_REQUEST with "line 20 (line 2 of the file) " and the fault. */
enum status line_fail(const struct line *line, struct error *error, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
