#include "backup_file.h"

#include <errno.h>
#include <sqlite3.h>
#include <string.h>
#include <unistd.h>

#include "alloc.h"
#include "backup.h"
#include "database_file.h"
#include "disk_table.h"
#include "epochs.h"
#include "migrate.h"
#include "text.h"
#include "token_table.h"
#include "verify.h"

enum {
    FIRST_WITH_RUNNING = 3 /* format */
};

extern const struct embedded_file migrations[];

struct backup_file {
    const char *name; /* as the user gave it */
    struct database_file file;
    struct db db;
    unsigned format;
};

/* What each format lacks of the next, as far as this file's queries need it. They stay in memory.
 */
static const char *const additions[] = {
    [1] = "CREATE TEMP TABLE purges (disk); CREATE TEMP TABLE epochs (serial, id)",
    [2] = "CREATE TEMP VIEW tokens AS SELECT *, 0 AS used, 0 AS expires FROM main.tokens",
};

/*
 * Even to read, SQLite would make a -wal and a -shm file. It makes neither for an immutable file,
 * but then ignores a log that is there. With no locks and exclusive use, it indexes one in memory.
 */
static void open_untouched(struct db *db, const struct database_file *file)
{
    sqlite3_str *builder = sqlite3_str_new(NULL);
    sqlite3_str_appendall(builder, "file:");
    for (const char *c = file->path; *c; c++)
        sqlite3_str_appendf(builder, "%%%02x", (unsigned char)*c);
    sqlite3_str_appendall(builder, file->log.st_size ? "?vfs=unix-none" : "?immutable=1");
    char *uri = sqlite3_str_finish(builder);
    int flags = SQLITE_OPEN_READONLY | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX;
    if (db_check(db, uri ? sqlite3_open_v2(uri, &db->sqlite, flags, NULL) : SQLITE_NOMEM))
        sqlite3_db_config(db->sqlite, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    sqlite3_free(uri);
    db_script(db, "PRAGMA locking_mode = EXCLUSIVE; PRAGMA temp_store = MEMORY;"
                  "PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON");
}

/* SQLite's own failures do not say which file they mean. */
static enum status finish(struct backup_file *file, struct error *error)
{
    bool broken = file->db.broken;
    struct error cause;
    enum status status = db_finish(&file->db, &cause);
    if (status != STATUS_OK && broken)
        error_set(error, "cannot read %s: %s", file->name, cause.message);
    else if (status != STATUS_OK)
        *error = cause;
    return status;
}

/*
 * A library's file says from the start of an epoch that it is running. The rest of that epoch may
 * be in its log alone. Damage that hides the answer is left for the checks to report.
 */
static void require_log(struct backup_file *file)
{
    struct db *db = &file->db;
    if (!db_ok(db) || file->format < FIRST_WITH_RUNNING || !database_file_lacks_log(&file->file))
        return;
    bool running = epochs_last_is_running(db);
    db_finish(db, NULL);
    if (running)
        db_refuse(db, STATUS_IO_ERROR,
                  "%s lacks its -wal file, which has the latest writes: it is from a library that "
                  "was being served. To do without them, serve it once and stop it",
                  file->name);
}

static enum status open_database(struct backup_file *file, struct error *error)
{
    struct db *db = &file->db;
    open_untouched(db, &file->file);
    file->format = migrate_version(db, file->name, migrations);
    if (file->format == 0)
        db_refuse(db, STATUS_BAD_REQUEST,
                  "%s holds no library: it is an empty database, or lacks its -wal file",
                  file->name);
    for (size_t format = file->format; db_ok(db) && format < HR_COUNT(additions); format++)
        db_script(db, additions[format]);
    require_log(file);
    return finish(file, error);
}

enum status backup_file_open(const char *path, struct backup_file **opened, struct error *error)
{
    struct backup_file *file = xcalloc(1, sizeof *file);
    file->name = path;
    enum status status = database_file_open_to_read(&file->file, path, error);
    if (status == STATUS_OK)
        status = open_database(file, error);
    if (status == STATUS_OK)
        *opened = file;
    else
        backup_file_close(file);
    return status;
}

void backup_file_close(struct backup_file *file)
{
    if (!file)
        return;
    db_close(&file->db);
    database_file_close(&file->file);
    free(file);
}

static enum status read_piece(void *source, uint64_t offset, uint8_t *bytes, size_t size,
                              struct error *error)
{
    const struct backup_file *file = source;
    ssize_t got = pread(file->file.descriptor, bytes, size, (off_t)offset);
    if (got == (ssize_t)size)
        return STATUS_OK;
    return FAIL(error, STATUS_IO_ERROR, "cannot read %s: %s", file->name,
                got < 0 ? strerror(errno) : "it has become shorter");
}

/* The model is an empty library of the file's format. */
static enum status check_schema(struct backup_file *file, struct verify_report *report,
                                struct error *error)
{
    struct db model;
    db_open(&model, ":memory:");
    for (unsigned i = 0; i < file->format; i++)
        db_script(&model, (const char *)migrations[i].bytes.data);
    verify_schema(&file->db, &model, report);
    enum status status = db_finish(&model, error);
    db_close(&model);
    return status;
}

enum status backup_file_verify(struct backup_file *file, const char *sha256,
                               struct backup_summary *summary, struct verify_report *report,
                               struct error *error)
{
    struct db *db = &file->db;
    *report = (struct verify_report){0};
    *summary = (struct backup_summary){.size = (uint64_t)file->file.own.st_size};
    enum status status = backup_summarise(db, read_piece, file, summary, error);
    if (status == STATUS_OK)
        status = check_schema(file, report, error);
    if (status != STATUS_OK)
        return status;

    verify_checksum(summary->sha256, sha256, file->file.log.st_size > 0, report);
    verify_database(db, report);
    for (uint64_t disk = 0; (disk = disk_table_after(db, disk));)
        verify_disk(db, disk, report);
    status = finish(file, error);
    if (status == STATUS_OK && !summary->counted)
        status = FAIL(error, STATUS_IO_ERROR, "%s is damaged: it has lost a table", file->name);
    return report->flaw_count ? STATUS_OK : status;
}

enum status backup_file_require_sound(struct backup_file *file, const char *sha256,
                                      struct backup_summary *summary, struct error *error)
{
    struct verify_report report;
    enum status status = backup_file_verify(file, sha256, summary, &report, error);
    if (status == STATUS_OK && report.flaw_count)
        status =
            FAIL(error, STATUS_IO_ERROR, "%s is damaged: %s%s%s", file->name, report.flaws[0].name,
                 *report.flaws[0].name ? ": " : "", report.flaws[0].what.message);
    free(report.flaws);
    return status;
}

uint64_t backup_file_library(struct backup_file *file)
{
    struct epochs epochs = epochs_load(&file->db);
    uint64_t id = db_finish(&file->db, NULL) == STATUS_OK ? epochs_identity(&epochs).library : 0;
    free(epochs.ids);
    return id;
}

enum status backup_file_tokens(struct backup_file *file, struct token **tokens, size_t *count,
                               struct error *error)
{
    *tokens = token_table_list(&file->db, count);
    return finish(file, error);
}

enum status backup_file_copy(struct backup_file *file, const char *path, struct error *error)
{
    backup_copy(&file->db, path, path);
    enum status status = db_finish(&file->db, error);
    if (status != STATUS_OK)
        return status;

    struct db copy;
    db_open(&copy, path);
    if (file->file.log.st_size) /* its last epoch may have gone on, so mark it as a backup */
        db_script(&copy, "PRAGMA journal_mode = DELETE");
    migrate_in_place(&copy, migrations, file->format);
    status = db_finish(&copy, error);
    db_close(&copy);
    return status;
}
