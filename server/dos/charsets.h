/* The machines' characters that are not ASCII, and the Unicode that stands for each. */
#ifndef HUBRING_CHARSETS_H
#define HUBRING_CHARSETS_H

#include "plain_text.h"

/* Block graphics of 2 by 2 cells, at 80h to 8Fh. */
extern const struct glyph laser_charset[];
/* Block graphics of 2 by 3 cells, at 80h to BFh. */
extern const struct glyph trs80_charset[];
/* The same, and the letters of German ISO 646 in place of brackets. */
extern const struct glyph german_charset[];

/* "laser", "genie", "german", or "ascii" for NULL. */
const char *charset_name(const struct glyph *charset);
/* One of the last two, by what the text looks like: no file records which it was written in. */
const struct glyph *genie_charset_of(struct hr_span text);

#endif
