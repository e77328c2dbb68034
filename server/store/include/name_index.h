/*
 * The trigram index of all that a disk is known by.
 *
 * A row is a list of texts that have been through name_index_fold, with a line feed before and
 * after each, so that a phrase can ask for a whole text, or for the start of one. Its rowid joins
 * its kind, its disk, and the number of an origin or else 0. So the rows of one kind lie together,
 * and a search for a disk's name costs nothing for the thousands of files that have that name too.
 */
#ifndef HUBRING_NAME_INDEX_H
#define HUBRING_NAME_INDEX_H

#include "db.h"
#include "records.h"

enum name_kind {
    NAME_OF_DISK,  /* its name, and the file names that it came from or would be saved under */
    NAME_OF_FILE,  /* the files on it */
    NAME_OF_OTHER, /* its volume, folder, tags and note, and its origins' whole paths */
    NAME_KIND_COUNT,
};

/* Folds the text in place, and makes periods of slashes: TRSDOS's BASIC/CMD is basic.cmd. */
void name_index_fold(char *text);

/* Indexes what the disk's row, tags and file list hold now. It writes only what has changed. */
void name_index_update(struct db *db, uint64_t disk);
void name_index_add_origin(struct db *db, uint64_t disk, uint64_t number, const char *path);
void name_index_discard(struct db *db, uint64_t disk);

struct name_search {
    const char *phrase;  /* folded. One of under three characters is looked for row by row */
    enum name_kind kind; /* NAME_KIND_COUNT for all */
    const struct disk_filter *filter;
    /* Gets the rows that hold the phrase, by kind and then by disk, until it gives false. */
    bool (*visit)(void *context, uint64_t disk, enum name_kind kind, struct hr_span lines);
    void *context;
};

/* False if the visitor stopped it. */
bool name_index_search(struct db *db, const struct name_search *search);

#endif
