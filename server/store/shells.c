#include "shells.h"

#include <string.h>

#include "alloc.h"
#include "history.h"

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

bool shell_is_none(const uint8_t hash[HASH_SIZE])
{
    static const uint8_t none[HASH_SIZE];
    return memcmp(hash, none, HASH_SIZE) == 0;
}

void shells_add(struct db *db, uint64_t disk, const struct shell *shell)
{
    if (!shell_is_none(shell->hash))
        DB_RUN(db, "INSERT OR IGNORE INTO shells (disk, hash, size, data) VALUES (?, ?, ?, ?)",
               DB_INT(disk), DB_BLOB(hr_span_of(shell->hash, HASH_SIZE)),
               DB_INT(shell->packed.size), DB_BLOB(hr_written(&shell->packed.bytes)));
}

bool shells_has(struct db *db, uint64_t disk, const uint8_t hash[HASH_SIZE])
{
    return shell_is_none(hash) || DB_NUMBER(db, "SELECT 1 FROM shells WHERE disk = ? AND hash = ?",
                                            DB_INT(disk), DB_BLOB(hr_span_of(hash, HASH_SIZE)));
}

static bool is_sound(const struct shell *shell)
{
    struct hr_writer bytes = buffer_new();
    uint8_t hash[HASH_SIZE] = {0};
    if (shell_unpack(shell, &bytes) && bytes.size)
        hash_of(hr_written(&bytes), hash);
    buffer_free(&bytes);
    return memcmp(hash, shell->hash, HASH_SIZE) == 0;
}

struct shell shells_load(struct db *db, uint64_t disk, const uint8_t hash[HASH_SIZE])
{
    struct shell shell = {.packed.bytes = buffer_new()};
    if (shell_is_none(hash))
        return shell;
    memcpy(shell.hash, hash, HASH_SIZE);
    struct row row = DB_QUERY(db, "SELECT size, data FROM shells WHERE disk = ? AND hash = ?",
                              DB_INT(disk), DB_BLOB(hr_span_of(hash, HASH_SIZE)));
    if (row_next(&row)) {
        shell.packed.size = (size_t)row_number(&row);
        hr_put_span(&shell.packed.bytes, row_bytes(&row));
    }
    if (!is_sound(&shell))
        db_refuse(db, STATUS_IO_ERROR,
                  "the image file's headers and gaps are damaged in the database: export the disk "
                  "in another format, or restore a backup");
    return shell;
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
