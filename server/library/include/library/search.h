/* Searching the library. What library.h says of threads and memory holds here. */
#ifndef HUBRING_LIBRARY_SEARCH_H
#define HUBRING_LIBRARY_SEARCH_H

#include "dos.h"
#include "records.h"

enum {
    MATCH_MAX_ORIGINS = 10,
    MATCH_LINE_SIZE = 128,
    CONTENT_MIN_LENGTH = 3, /* characters; shorter text would mean reading every disk */
};

struct library;

struct file_match {
    char name[DOS_NAME_SIZE];
    char line[MATCH_LINE_SIZE]; /* the first that holds the text, in a search of contents */
};

/* A disk, and what on it matched. */
struct match {
    struct disk_info disk;
    uint64_t cursor; /* the `after` of the matches that follow it */
    struct file_match *files;
    size_t file_count;
    char (*origins)[CLEAN_PATH_SIZE];
    size_t origin_count;
};

/* One page of a search. The caller zeroes the results, and frees them with search_free. */
struct search {
    struct disk_filter filter;
    uint64_t after; /* or 0 */
    unsigned limit;
    bool count; /* library_search_names is to find the total, which takes longer */

    struct match *matches;
    size_t match_count;
    uint64_t total;
};

/*
 * Looks for the text, in any case, in the names of disks, origins, files, volumes, folders and
 * tags, and in notes. With `*` or `?` in it, it is a pattern for a whole name. Best match first.
 */
enum status library_search_names(struct library *library, const char *text, struct search *search,
                                 struct error *error);
/* Looks for the text, in any case, in each file's bytes and in its text form. Oldest disk first. */
enum status library_search_contents(struct library *library, const char *text,
                                    struct search *search, struct error *error);
/* Looks for files with exactly these bytes. Oldest disk first. */
enum status library_search_copies(struct library *library, struct hr_span raw,
                                  struct search *search, struct error *error);
void search_free(struct search *search);

#endif
