#include "backup.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "alloc.h"
#include "hash.h"
#include "history.h"
#include "text.h"

enum {
    PIECE_SIZE = 256 * 1024
};

static enum status status_of_errno(void)
{
    return errno == ENOSPC || errno == EDQUOT ? STATUS_STORAGE_FULL : STATUS_IO_ERROR;
}

enum status backup_create_beside(const char *database, char path[PATH_MAX], int *descriptor,
                                 struct error *error)
{
    snprintf(path, PATH_MAX, "%s.tmp-XXXXXX", database);
    *descriptor = mkostemp(path, O_CLOEXEC);
    if (*descriptor >= 0)
        return STATUS_OK;
    enum status status = status_of_errno();
    return FAIL(error, status, "cannot make a file beside the database: %s", strerror(errno));
}

static void copy_pages(struct db *from, struct db *to)
{
    if (!db_ok(to))
        return;
    sqlite3_backup *backup = sqlite3_backup_init(to->sqlite, "main", from->sqlite, "main");
    db_check(to, backup ? sqlite3_backup_step(backup, -1) : sqlite3_errcode(to->sqlite));
    sqlite3_backup_finish(backup);
}

static bool give_name(int descriptor, char *path, const char *name)
{
    if (fsync(descriptor) != 0 || rename(path, name) != 0)
        return false;
    int folder = open(dirname(path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return false;
    bool synced = fsync(folder) == 0;
    close(folder);
    return synced;
}

void backup_copy(struct db *db, const char *database, const char *name)
{
    char path[PATH_MAX];
    int descriptor;
    struct error error;
    enum status status = backup_create_beside(database, path, &descriptor, &error);
    if (status != STATUS_OK) {
        db_refuse(db, status, "%s", error.message);
        return;
    }

    struct db copy;
    db_open(&copy, path);
    db_script(&copy, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF");
    copy_pages(db, &copy);
    if (!db_ok(&copy))
        db_refuse(db, copy.status, "cannot copy the database: %s", copy.error.message);
    db_close(&copy);

    if (!db_ok(db))
        unlink(path);
    else if (!give_name(descriptor, path, name))
        db_refuse(db, status_of_errno(), "cannot keep %s: %s", name, strerror(errno));
    close(descriptor);
}

/* The revisions of a disk that is half purged do not count. */
static void count(struct db *db, struct backup_summary *summary)
{
    summary->format = (unsigned)db_number(db_query(db, "PRAGMA user_version", NULL));
    summary->disks = db_number(db_query(db, "SELECT count(*) FROM disks", NULL));
    summary->revisions =
        DB_NUMBER(db, "SELECT count(*) FROM revisions WHERE id >> ? IN (SELECT id FROM disks)",
                  DB_INT(REVISION_BITS));
    summary->snapshots = db_number(db_query(db, "SELECT count(*) FROM snapshots", NULL));
    summary->tokens = db_number(db_query(db, "SELECT count(*) FROM tokens", NULL));
    summary->counted = db_finish(db, NULL) == STATUS_OK;
}

enum status backup_summarise(struct db *db, backup_reader *read, void *source,
                             struct backup_summary *summary, struct error *error)
{
    count(db, summary);
    uint8_t *piece = xcalloc(PIECE_SIZE, 1), hash[HASH_SIZE];
    struct hasher *hasher = hasher_new();
    enum status status = STATUS_OK;
    for (uint64_t at = 0; at < summary->size && status == STATUS_OK; at += PIECE_SIZE) {
        size_t size = summary->size - at < PIECE_SIZE ? (size_t)(summary->size - at) : PIECE_SIZE;
        status = read(source, at, piece, size, error);
        hasher_add(hasher, hr_span_of(piece, size));
    }
    hasher_finish(hasher, hash);
    text_hex(summary->sha256, hr_span_of(hash, sizeof hash));
    free(piece);
    return status;
}
