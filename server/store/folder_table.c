#include "folder_table.h"

#include <string.h>

#include "alloc.h"
#include "disk_list.h"
#include "selection.h"
#include "text.h"

/* Gives the parts that exist, but for the last `kept` bytes, the case that they have already. */
static void adopt_spelling(struct db *db, char folder[CLEAN_PATH_SIZE], size_t kept)
{
    char key[CLEAN_PATH_SIZE];
    folder_key_of(folder, key);
    for (size_t length = strlen(folder) - kept; length; length--) {
        if (key[length] != '/')
            continue;
        key[length + 1] = '\0';
        struct row row =
            DB_QUERY(db,
                     "SELECT folder FROM disks WHERE binned IS NULL AND folder_key >= ?1"
                     " AND folder_key < ?1" SQL_PAST_PREFIX " LIMIT 1",
                     DB_TEXT(key));
        struct hr_span known =
            row_next(&row) ? hr_span_at(row_bytes(&row), 0, length) : hr_span_of_text("");
        if (known.size == length) { /* folding keeps a text's length */
            struct hr_writer start = hr_writer_at(folder, length, 0);
            hr_put_span(&start, known);
            return;
        }
    }
}

void folder_table_get(struct db *db, uint64_t disk, char folder[CLEAN_PATH_SIZE])
{
    struct row row = DB_QUERY(db, "SELECT folder FROM disks WHERE id = ?", DB_INT(disk));
    text_copy(folder, CLEAN_PATH_SIZE, row_next(&row) ? row_bytes(&row) : hr_span_of_text(""));
}

static void set_folder(struct db *db, uint64_t disk, const char *folder)
{
    char key[CLEAN_PATH_SIZE];
    folder_key_of(folder, key);
    DB_RUN(db, "UPDATE disks SET folder = ?, folder_key = ? WHERE id = ?", DB_TEXT(folder),
           DB_TEXT(key), DB_INT(disk));
}

void folder_table_put(struct db *db, uint64_t disk, const char *folder)
{
    char spelt[CLEAN_PATH_SIZE];
    TEXT_SET(spelt, folder);
    adopt_spelling(db, spelt, 0);
    set_folder(db, disk, spelt);
}

static void move_below(struct db *db, uint64_t disk, size_t old_length, const char *to)
{
    char old[CLEAN_PATH_SIZE], moved[2 * CLEAN_PATH_SIZE];
    folder_table_get(db, disk, old);
    const char *rest = old + strnlen(old, old_length);
    text_format(moved, sizeof moved, "%s%s", to, *to ? rest : rest + strspn(rest, "/"));
    if (strlen(moved) > FOLDER_MAX_LENGTH)
        db_refuse(db, STATUS_BAD_REQUEST, "a folder's whole path may have %d bytes",
                  FOLDER_MAX_LENGTH);
    set_folder(db, disk, moved);
}

uint64_t *folder_table_rename(struct db *db, const char *from, const char *to, size_t *count)
{
    char from_key[CLEAN_PATH_SIZE], to_key[CLEAN_PATH_SIZE], spelt[CLEAN_PATH_SIZE];
    folder_key_of(from, from_key);
    folder_key_of(to, to_key);
    TEXT_SET(spelt, to);
    bool only_case = *to && strcmp(from_key, to_key) == 0;
    adopt_spelling(db, spelt, only_case ? 1 : 0);

    const struct disk_filter below = {.folder = from, .subfolders = true};
    uint64_t *disks = disk_list_ids(db, &below, count);
    for (size_t i = 0; i < *count; i++)
        move_below(db, disks[i], strlen(from), spelt);
    return disks;
}

void folder_table_visit(struct db *db, const struct disk_filter *filter, folder_visitor *visit,
                        void *context)
{
    struct selection selection = {0};
    selection_add(&selection, "SELECT folder, count(*) FROM disks");
    selection_filter(&selection, filter);
    selection_add(&selection, " GROUP BY folder_key ORDER BY folder_key");
    for (struct row row = selection_run(db, &selection); row_next(&row);) {
        char folder[CLEAN_PATH_SIZE];
        ROW_TEXT(&row, folder);
        visit(context, folder, row_number(&row));
    }
}
