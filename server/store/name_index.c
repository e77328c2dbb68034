#include "name_index.h"

#include <inttypes.h>
#include <string.h>

#include "alloc.h"
#include "file_index.h"
#include "path.h"
#include "selection.h"
#include "text.h"

/* A disk's number has 27 bits, and an origin's has those that are left. */
#define KIND_SHIFT 59
#define DISK_SHIFT 32
#define SQL_DISK_OF_ROW "(names.rowid >> 32 & 0x7FFFFFF)"

enum {
    TRIGRAM = 3
};

static uint64_t key_of(enum name_kind kind, uint64_t disk, uint64_t origin)
{
    return ((uint64_t)kind << KIND_SHIFT) + (disk << DISK_SHIFT) + origin;
}

void name_index_fold(char *text)
{
    text_fold(text);
    for (char *slash = text; (slash = strchr(slash, '/'));)
        *slash = '.';
}

static void add_line(struct hr_writer *lines, struct hr_span text)
{
    if (!text.size)
        return;
    if (!lines->size)
        hr_put_u8(lines, '\n');
    hr_put_span(lines, text);
    if (text.data[text.size - 1] != '\n')
        hr_put_u8(lines, '\n');
}

/* Takes the buffer. */
static void put_row(struct db *db, uint64_t key, struct hr_writer *lines)
{
    hr_put_u8(lines, '\0');
    char *text = (char *)lines->data;
    name_index_fold(text);
    struct row old =
        DB_QUERY(db, "SELECT lines = ? FROM names WHERE rowid = ?", DB_TEXT(text), DB_INT(key));
    if (!db_number(old))
        DB_RUN(db, "REPLACE INTO names (rowid, lines) VALUES (?, ?)", DB_INT(key), DB_TEXT(text));
    buffer_free(lines);
}

void name_index_update(struct db *db, uint64_t disk)
{
    struct row row = DB_QUERY(db,
                              "SELECT name, name || '.' || coalesce(extension, ''), volume, folder,"
                              " (SELECT group_concat(name, char(10)) FROM"
                              " (SELECT name FROM tags WHERE disk = ?1 ORDER BY folded)),"
                              " note FROM disks WHERE id = ?1",
                              DB_INT(disk));
    if (!row_next(&row)) {
        db_refuse(db, STATUS_NO_DISK, "there is no disk number %" PRIu64, disk);
        return;
    }
    struct hr_writer names = buffer_new(), files = buffer_new(), others = buffer_new();
    add_line(&names, row_bytes(&row));
    add_line(&names, row_bytes(&row));
    for (unsigned i = 0; i < 4; i++) /* the volume, folder, tags and note */
        add_line(&others, row_bytes(&row));
    db_run(row);
    add_line(&files, file_index_list(db, disk).names);

    put_row(db, key_of(NAME_OF_DISK, disk, 0), &names);
    put_row(db, key_of(NAME_OF_FILE, disk, 0), &files);
    put_row(db, key_of(NAME_OF_OTHER, disk, 0), &others);
}

void name_index_add_origin(struct db *db, uint64_t disk, uint64_t number, const char *path)
{
    struct hr_writer lines = buffer_new();
    const char *name = path_file_name(path);
    add_line(&lines, hr_span_of(name, (size_t)(path_extension(name) - name)));
    add_line(&lines, hr_span_of_text(name));
    put_row(db, key_of(NAME_OF_DISK, disk, number), &lines);
    if (name == path)
        return;
    add_line(&lines, hr_span_of_text(path));
    put_row(db, key_of(NAME_OF_OTHER, disk, number), &lines);
}

void name_index_discard(struct db *db, uint64_t disk)
{
    for (enum name_kind kind = 0; kind < NAME_KIND_COUNT; kind++)
        DB_RUN(db, "DELETE FROM names WHERE rowid >= ? AND rowid < ?",
               DB_INT(key_of(kind, disk, 0)), DB_INT(key_of(kind, disk + 1, 0)));
}

bool name_index_search(struct db *db, const struct name_search *search)
{
    struct selection selection = {0};
    selection_add(&selection, "SELECT disks.id, names.rowid, lines FROM names"
                              " CROSS JOIN disks ON disks.id = " SQL_DISK_OF_ROW);
    selection_filter(&selection, search->filter);
    /* The quotes make the text one phrase, whatever it holds. */
    selection_bind(&selection,
                   text_length(search->phrase) >= TRIGRAM ? " AND names MATCH printf('\"%w\"', ?)"
                                                          : " AND instr(lines, ?)",
                   DB_TEXT(search->phrase));
    if (search->kind != NAME_KIND_COUNT) {
        selection_bind(&selection, " AND names.rowid >= ?", DB_INT(key_of(search->kind, 0, 0)));
        selection_bind(&selection, " AND names.rowid < ?", DB_INT(key_of(search->kind + 1, 0, 0)));
    }
    selection_add(&selection, " ORDER BY names.rowid");

    for (struct row row = selection_run(db, &selection); row_next(&row);) {
        uint64_t disk = row_number(&row);
        enum name_kind kind = (enum name_kind)(row_number(&row) >> KIND_SHIFT);
        if (!search->visit(search->context, disk, kind, row_bytes(&row)))
            return false;
    }
    return true;
}
