#include "match.h"

#include <string.h>

#include "alloc.h"
#include "disk_table.h"
#include "indexer.h"
#include "text.h"

struct db *search_begin(struct library *library)
{
    indexer_catch_up(&library->indexer, 0);
    return store_read(library->store);
}

enum status search_end(struct library *library, struct db *db, struct search *search,
                       struct error *error)
{
    enum status status = store_end_read(library->store, db, error);
    if (status != STATUS_OK)
        search_free(search);
    return status;
}

struct match *search_add(struct search *search, struct db *db, uint64_t disk, uint64_t cursor)
{
    if (!search->matches)
        search->matches = xcalloc(search->limit, sizeof *search->matches);
    struct match *match = &search->matches[search->match_count++];
    disk_table_get(db, disk, &match->disk, NULL);
    match->cursor = cursor;
    return match;
}

struct file_match *match_add_file(struct match *match, struct hr_span name)
{
    match->files = xgrow(match->files, match->file_count, sizeof *match->files);
    struct file_match *file = &match->files[match->file_count++];
    text_copy(file->name, sizeof file->name, name);
    return file;
}

void search_free(struct search *search)
{
    for (size_t i = 0; i < search->match_count; i++) {
        free(search->matches[i].files);
        free(search->matches[i].origins);
    }
    DISCARD(search->matches, search->match_count);
}

bool next_line(struct hr_span *text, struct hr_span *line)
{
    const uint8_t *end = text->size ? memchr(text->data, '\n', text->size) : NULL;
    if (!end)
        return false;
    *line = hr_span_of(text->data, (size_t)(end - text->data));
    *text = hr_span_of(end + 1, text->size - line->size - 1);
    return true;
}
