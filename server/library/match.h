/* What the kinds of search share. */
#ifndef HUBRING_MATCH_H
#define HUBRING_MATCH_H

#include "core.h"

/* Brings the indexes up to date, and gives a view of them for search_end. */
struct db *search_begin(struct library *library);
enum status search_end(struct library *library, struct db *db, struct search *search,
                       struct error *error);
/* The pointers last until the next of their kind. */
struct match *search_add(struct search *search, struct db *db, uint64_t disk, uint64_t cursor);
struct file_match *match_add_file(struct match *match, struct hr_span name);

/* Takes the first line off the text, without its line feed. False at the end. */
bool next_line(struct hr_span *text, struct hr_span *line);

#endif
