/*
 * A listing on the host: plain text, with these additions.
 *
 *     {GAME OVER}   the Laser's inverse characters; the machine has no braces
 *     ｃ, １０       in full width: a VERBATIM character, and the number of a verbatim line
 *     «MEM»         a VERBATIM token
 *     U+E000 on     any other VERBATIM byte
 */
#ifndef HUBRING_BASIC_LISTING_TEXT_H
#define HUBRING_BASIC_LISTING_TEXT_H

#include "program.h"

void listing_text_write(const struct program *program, const struct dialect *dialect,
                        const struct glyph *charset, struct hr_writer *out);
/* Adds each line with its text. Blank lines, and numbers with nothing after them, are left out. */
enum status listing_text_read(struct program *program, const struct dialect *dialect,
                              struct hr_span file, struct error *error);

#endif
