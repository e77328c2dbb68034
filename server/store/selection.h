/*
 * Queries over many disks, put together from pieces. Every such query takes its condition from
 * selection_filter, so that is the one place that decides which disks a caller gets to see.
 */
#ifndef HUBRING_SELECTION_H
#define HUBRING_SELECTION_H

#include "db.h"
#include "records.h"

enum {
    SELECTION_SQL_SIZE = 1024,
    SELECTION_MAX_VALUES = 20,
};

/* Starts zeroed, and must last as long as its rows do. */
struct selection {
    char sql[SELECTION_SQL_SIZE];
    struct db_value values[SELECTION_MAX_VALUES];
    size_t value_count;
    bool by_system; /* the index of systems is the best there is, where the filter has one */
    char folder_key[CLEAN_PATH_SIZE], tag[NAME_SIZE]; /* what the filter's values point to */
};

/* Appends SQL that the server itself wrote. */
void selection_add(struct selection *selection, const char *sql);
/* The same for SQL with one `?`. */
void selection_bind(struct selection *selection, const char *sql, struct db_value value);
/* Appends " WHERE" and a condition on the table `disks`. */
void selection_filter(struct selection *selection, const struct disk_filter *filter);
/* As db_query_built, so a connection runs one at a time. */
struct row selection_run(struct db *db, const struct selection *selection);

/* Leaves out the disks that are hidden from a viewer. Its `?` takes VIEWER_VALUE. */
#define SQL_SEEN_BY " AND NOT " SQL_HIDDEN
#define SQL_HIDDEN "(access = 'hidden' AND owner != coalesce(?, owner))"
#define VIEWER_VALUE(viewer) ((viewer) ? DB_TEXT(viewer) : DB_NULL)

/* What `disks.folder_key` holds for a folder. Those below it have keys that start with this. */
void folder_key_of(const char *folder, char key[CLEAN_PATH_SIZE]);
/* No UTF-8 has this byte, so it sorts after all that starts with the text before it. */
#define SQL_PAST_PREFIX " || x'FF'"

#endif
