#include "selection.h"

#include <assert.h>
#include <string.h>

#include "text.h"

void selection_add(struct selection *selection, const char *sql)
{
    size_t used = strlen(selection->sql), size = strlen(sql) + 1;
    assert(used + size <= sizeof selection->sql);
    memcpy(selection->sql + used, sql, size);
}

void selection_bind(struct selection *selection, const char *sql, struct db_value value)
{
    assert(selection->value_count < SELECTION_MAX_VALUES);
    selection->values[selection->value_count++] = value;
    selection_add(selection, sql);
}

void folder_key_of(const char *folder, char key[CLEAN_PATH_SIZE])
{
    folder += strspn(folder, "/");
    size_t length = strlen(folder);
    while (length && folder[length - 1] == '/')
        length--;
    text_format(key, CLEAN_PATH_SIZE, "%.*s%s", (int)length, folder, length ? "/" : "");
    text_fold(key);
}

static void filter_folder(struct selection *selection, const struct disk_filter *filter)
{
    folder_key_of(filter->folder, selection->folder_key);
    struct db_value key = DB_TEXT(selection->folder_key);
    if (!filter->subfolders) {
        selection_bind(selection, " AND folder_key = ?", key);
    } else if (*selection->folder_key) {
        selection_bind(selection, " AND folder_key >= ?", key);
        selection_bind(selection, " AND folder_key < ?" SQL_PAST_PREFIX, key);
    }
}

void selection_filter(struct selection *selection, const struct disk_filter *filter)
{
    selection_add(selection,
                  filter->binned ? " WHERE binned IS NOT NULL" : " WHERE binned IS NULL");
    if (filter->viewer) /* as a list, so that the query can keep to its index */
        selection_bind(selection,
                       " AND disks.id NOT IN (SELECT id FROM disks WHERE " SQL_HIDDEN ")",
                       DB_TEXT(filter->viewer));
    if (filter->owner)
        selection_bind(selection, " AND owner = ?", DB_TEXT(filter->owner));
    if (filter->access)
        selection_bind(selection, " AND access = ?", DB_TEXT(filter->access));
    if (filter->has_system) /* a plus keeps SQLite from choosing its index by this */
        selection_bind(selection, selection->by_system ? " AND system = ?" : " AND +system = ?",
                       DB_INT(filter->system));
    if (filter->wiped)
        selection_add(selection, " AND wipe IS NOT NULL");
    if (filter->damaged)
        selection_add(selection, " AND faults > 0");
    if (filter->folder)
        filter_folder(selection, filter);
    if (filter->tag) {
        TEXT_SET_FOLDED(selection->tag, filter->tag);
        selection_bind(selection, " AND disks.id IN (SELECT disk FROM tags WHERE tags.folded = ?)",
                       DB_TEXT(selection->tag));
    }
    if (filter->format)
        selection_bind(selection, " AND instr(',' || formats || ',', ',' || ? || ',')",
                       DB_TEXT(filter->format));
    if (filter->ids)
        selection_bind(selection, " AND disks.id IN (SELECT value FROM json_each('[' || ? || ']'))",
                       DB_TEXT(filter->ids));
}

struct row selection_run(struct db *db, const struct selection *selection)
{
    return db_query_built(db, selection->sql, selection->values);
}
