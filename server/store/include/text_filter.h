/*
 * A Bloom filter of the trigrams in some lines of text. It may say that they hold a phrase when
 * they do not, but never the reverse. Databases hold these, so a change to the hash needs a
 * migration that puts every disk in the table `unindexed`.
 *
 * Each trigram sets two bits. A filter starts large, and is then folded in half for as long as that
 * leaves three quarters of its bits clear. So it takes one or two bytes for each distinct trigram,
 * and lets one absent trigram in sixteen through at most.
 */
#ifndef HUBRING_TEXT_FILTER_H
#define HUBRING_TEXT_FILTER_H

#include "bytes.h"

/* The caller frees the buffer. */
struct hr_writer text_filter_new(void);
void text_filter_add(struct hr_writer *filter, struct hr_span lines);
/* Shrinks it. Nothing can be added afterwards. */
void text_filter_finish(struct hr_writer *filter);

bool text_filter_may_hold(struct hr_span filter, struct hr_span phrase);

#endif
