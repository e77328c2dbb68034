#include "shells.h"

#include <sqlite3.h>
#include <string.h>
#include <zlib.h>

#include "alloc.h"
#include "history.h"

/* A shell may be as large as an image, so it goes to and from SQLite without a further copy. */
enum {
    PIECE = 16 * 1024
};

struct shell shell_of(struct hr_writer bytes)
{
    struct shell shell = {.packed.bytes = bytes};
    if (bytes.size)
        hash_of(hr_written(&bytes), shell.hash);
    pack(&shell.packed);
    return shell;
}

bool shell_unpack(const struct shell *shell, struct hr_writer *bytes)
{
    if (shell->packed.size)
        return unpack(hr_written(&shell->packed.bytes), shell->packed.size, bytes);
    hr_put_span(bytes, hr_written(&shell->packed.bytes));
    return true;
}

struct hr_span shell_start(const struct shell *shell, uint8_t *room, size_t size)
{
    struct hr_span stored = hr_written(&shell->packed.bytes);
    if (!shell->packed.size)
        return stored;
    uLongf got = size;
    uncompress(room, &got, stored.data, stored.size);
    return hr_span_of(room, got);
}

bool shell_is_none(const uint8_t hash[HASH_SIZE])
{
    static const uint8_t none[HASH_SIZE];
    return memcmp(hash, none, HASH_SIZE) == 0;
}

/* NULL if it fails. */
static sqlite3_blob *open_data(struct db *db, int64_t row, bool to_write)
{
    sqlite3_blob *blob = NULL;
    db_check(db, sqlite3_blob_open(db->sqlite, "main", "shells", "data", row, to_write, &blob));
    return blob;
}

void shells_add(struct db *db, uint64_t disk, const struct shell *shell)
{
    struct hr_span data = hr_written(&shell->packed.bytes);
    if (shell_is_none(shell->hash) ||
        !DB_RUN(db,
                "INSERT OR IGNORE INTO shells (disk, hash, size, data)"
                " VALUES (?, ?, ?, zeroblob(?))",
                DB_INT(disk), DB_BLOB(hr_span_of(shell->hash, HASH_SIZE)),
                DB_INT(shell->packed.size), DB_INT(data.size)))
        return;
    sqlite3_blob *blob = open_data(db, sqlite3_last_insert_rowid(db->sqlite), true);
    if (blob)
        db_check(db, sqlite3_blob_write(blob, data.data, (int)data.size, 0));
    db_check(db, sqlite3_blob_close(blob));
}

bool shells_has(struct db *db, uint64_t disk, const uint8_t hash[HASH_SIZE])
{
    return shell_is_none(hash) || DB_NUMBER(db, "SELECT 1 FROM shells WHERE disk = ? AND hash = ?",
                                            DB_INT(disk), DB_BLOB(hr_span_of(hash, HASH_SIZE)));
}

/* Gives zlib's result: Z_OK, or Z_BUF_ERROR, while it wants more. */
static int hash_inflated(z_stream *stream, struct hasher *hasher)
{
    uint8_t plain[PIECE];
    int result;
    do {
        stream->next_out = plain;
        stream->avail_out = sizeof plain;
        result = inflate(stream, Z_NO_FLUSH);
        hasher_add(hasher, hr_span_of(plain, sizeof plain - stream->avail_out));
    } while (result == Z_OK && stream->avail_out == 0);
    return result;
}

/* Reads the row's data, appending it to `kept` unless that is NULL. True if it has that hash. */
static bool read_data(struct db *db, int64_t row, size_t plain_size, const uint8_t hash[HASH_SIZE],
                      struct hr_writer *kept)
{
    sqlite3_blob *blob = open_data(db, row, false);
    struct hasher *hasher = hasher_new();
    z_stream stream = {0};
    int inflated = plain_size ? inflateInit(&stream) : Z_STREAM_END;
    for (int at = 0, size; blob && (size = sqlite3_blob_bytes(blob) - at) > 0; at += size) {
        uint8_t piece[PIECE];
        size = size < PIECE ? size : PIECE;
        if (!db_check(db, sqlite3_blob_read(blob, piece, size, at)))
            break;
        if (kept)
            hr_put_span(kept, hr_span_of(piece, (size_t)size));
        stream.next_in = piece;
        stream.avail_in = (unsigned)size;
        if (plain_size)
            inflated = hash_inflated(&stream, hasher);
        else
            hasher_add(hasher, hr_span_of(piece, (size_t)size));
    }
    uint8_t found[HASH_SIZE];
    hasher_finish(hasher, found);
    inflateEnd(&stream);
    sqlite3_blob_close(blob);
    return inflated == Z_STREAM_END && stream.total_out == plain_size &&
           memcmp(found, hash, HASH_SIZE) == 0;
}

/* Gives the size before compression, as in struct packed. */
static size_t read_shell(struct db *db, uint64_t disk, const uint8_t hash[HASH_SIZE],
                         struct hr_writer *kept)
{
    if (shell_is_none(hash))
        return 0;
    struct row row = DB_QUERY(
        db, "SELECT size, rowid FROM shells WHERE disk = ? AND hash = ? AND typeof(data) = 'blob'",
        DB_INT(disk), DB_BLOB(hr_span_of(hash, HASH_SIZE)));
    bool found = row_next(&row);
    size_t size = found ? (size_t)row_number(&row) : 0;
    if (!found || !read_data(db, row_int(&row), size, hash, kept))
        db_refuse(db, STATUS_IO_ERROR,
                  "the image file's headers and gaps are damaged in the database: export the disk "
                  "in another format, or restore a backup");
    return size;
}

struct shell shells_load(struct db *db, uint64_t disk, const uint8_t hash[HASH_SIZE])
{
    struct shell shell = {.packed.bytes = buffer_new()};
    memcpy(shell.hash, hash, HASH_SIZE);
    shell.packed.size = read_shell(db, disk, shell.hash, &shell.packed.bytes);
    return shell;
}

void shells_check(struct db *db, uint64_t disk, const uint8_t hash[HASH_SIZE])
{
    read_shell(db, disk, hash, NULL);
}

void shells_sweep(struct db *db, uint64_t disk)
{
    /* Most disks have only their first, and then their history is not read. */
    DB_RUN(db,
           "DELETE FROM shells WHERE disk = ?1"
           " AND hash IS NOT (SELECT shell FROM revisions WHERE id = " SQL_KEY(
               "?1", "1") ")"
                          " AND hash NOT IN"
                          " (SELECT shell FROM revisions WHERE shell IS NOT NULL AND " SQL_OF_DISK(
                              "?1") ")",
           DB_INT(disk));
}
