/*
 * Plain text, between the host and an 8-bit machine.
 *
 * Printable ASCII and tabs stand for themselves. So that every byte survives a round trip and none
 * reaches a terminal, control codes become their Unicode pictures (U+2400 on), and bytes from 7Fh
 * the private characters U+E07F to U+E0FF, unless the machine's charset has better.
 */
#ifndef HUBRING_PLAIN_TEXT_H
#define HUBRING_PLAIN_TEXT_H

#include "status.h"

enum {
    CONTROL_Z = 0x1A /* marks the end of a text, under CP/M and in many editors */
};

enum {
    FIRST_PRIVATE = 0xE000,
    NO_BYTE = -1,
};

/*
 * A charset is an array of these that ends with a zero code point. NULL is an empty one. Where a
 * byte has several, the first is written and all are read.
 */
struct glyph {
    uint8_t byte;
    uint32_t code_point;
};

/* Appends one of the machine's characters as UTF-8. */
void plain_text_put(struct hr_writer *out, uint8_t byte, const struct glyph *charset);
/* Appends text whose lines end with CR (or CR LF) as UTF-8 with LF. */
void plain_text_to_host(struct hr_writer *out, struct hr_span text, const struct glyph *charset);

/* The machine's byte for a character, or NO_BYTE. */
int plain_text_byte(uint32_t code_point, const struct glyph *charset);
/* STATUS_BAD_REQUEST for a character that has no byte. `where` is such as "line 3". */
enum status plain_text_refuse(uint32_t code_point, const char *where, struct error *error);

/* Whether a host file looks like text in any encoding, rather than a binary. An empty one does. */
bool is_plain_text(struct hr_span file);
/* Whether it has a byte-order mark or is UTF-8 beyond ASCII, as no 8-bit machine's own text is. */
bool is_unicode_text(struct hr_span file);

/* Gets each line without its end. Lines count from 1. */
typedef enum status line_visitor(void *context, struct hr_span line, size_t number,
                                 struct error *error);

/*
 * Reads a host's text file in the machine's characters, and stops at the visitor's first failure.
 * It takes UTF-8, UTF-16 and
 * UTF-32, byte-order marks, any line ends, and a final Ctrl-Z. STATUS_BAD_REQUEST names the line of
 * a character that the machine lacks.
 */
enum status plain_text_lines(struct hr_span file, const struct glyph *charset, line_visitor *visit,
                             void *context, struct error *error);
/* The same, but gives the lines as UTF-8. */
enum status plain_text_utf8_lines(struct hr_span file, line_visitor *visit, void *context,
                                  struct error *error);
/* As plain_text_lines, appending the lines with CR after each. */
enum status plain_text_from_host(struct hr_writer *out, struct hr_span file,
                                 const struct glyph *charset, struct error *error);

#endif
