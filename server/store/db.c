#include "db.h"

#include <errno.h>
#include <pthread.h>
#include <sqlite3.h>
#include <string.h>

#include "alloc.h"
#include "text.h"

enum {
    BUSY_TIMEOUT = 5000 /* milliseconds; only another program can make a connection wait */
};

struct db_statement {
    const char *sql;
    sqlite3_stmt *prepared;
};

/* Otherwise each connection starts with 20 pages of cache, and each allocation takes a lock. */
static void configure_sqlite(void)
{
    sqlite3_config(SQLITE_CONFIG_PAGECACHE, NULL, 0, 0);
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, false);
}

void db_open(struct db *db, const char *path)
{
    static pthread_once_t configured = PTHREAD_ONCE_INIT;
    pthread_once(&configured, configure_sqlite);
    *db = (struct db){0};
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX;
    if (db_check(db, sqlite3_open_v2(path, &db->sqlite, flags, DB_VFS)))
        sqlite3_busy_timeout(db->sqlite, BUSY_TIMEOUT);
}

static void end_built(struct db *db)
{
    sqlite3_finalize(db->built);
    db->built = NULL;
}

void db_close(struct db *db)
{
    end_built(db);
    for (size_t i = 0; i < db->statement_count; i++)
        sqlite3_finalize(db->statements[i].prepared);
    DISCARD(db->statements, db->statement_count);
    sqlite3_close(db->sqlite);
    db->sqlite = NULL;
}

void db_interrupt(struct db *db)
{
    db->interrupted = true;
    sqlite3_interrupt(db->sqlite);
}

bool db_ok(const struct db *db)
{
    return db->status == STATUS_OK;
}

void db_refuse(struct db *db, enum status status, const char *format, ...)
{
    if (!db_ok(db))
        return;
    va_list arguments;
    va_start(arguments, format);
    text_vformat(db->error.message, sizeof db->error.message, format, arguments);
    va_end(arguments);
    db->status = status;
}

bool db_check(struct db *db, int result)
{
    if (result == SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE)
        return true;
    /* sqlite3_system_errno misses the failures of a COMMIT. */
    int cause = result == SQLITE_IOERR || result == SQLITE_CANTOPEN ? errno : 0;
    if (result == SQLITE_CORRUPT && errno == EIO) { /* SQLite blames the file for a failed read */
        result = SQLITE_IOERR;
        cause = EIO;
    }
    if (result == SQLITE_FULL || cause == ENOSPC || cause == EDQUOT || cause == EFBIG)
        db_refuse(db, STATUS_STORAGE_FULL, "the server's storage is full");
    else if (result == SQLITE_INTERRUPT)
        db_refuse(db, STATUS_IO_ERROR, "the server is stopping");
    else if (cause)
        db_refuse(db, STATUS_IO_ERROR, "the database failed: %s (%s)", sqlite3_errstr(result),
                  strerror(cause));
    else
        db_refuse(db, STATUS_IO_ERROR, "the database failed: %s",
                  result == SQLITE_ERROR ? sqlite3_errmsg(db->sqlite) : sqlite3_errstr(result));
    db->broken = true;
    return false;
}

enum status db_finish(struct db *db, struct error *error)
{
    for (size_t i = 0; db->may_be_busy && i < db->statement_count; i++)
        if (sqlite3_stmt_busy(db->statements[i].prepared))
            sqlite3_reset(db->statements[i].prepared);
    db->may_be_busy = false;
    end_built(db);

    enum status status = db->status;
    if (status != STATUS_OK && error)
        *error = db->error;
    db->status = STATUS_OK;
    db->broken = false;
    return status;
}

void db_roll_back(struct db *db)
{
    if (!sqlite3_get_autocommit(db->sqlite))
        sqlite3_exec(db->sqlite, "ROLLBACK", NULL, NULL, NULL);
}

static sqlite3_stmt *prepare(struct db *db, const char *sql)
{
    for (size_t i = 0; i < db->statement_count; i++)
        if (db->statements[i].sql == sql)
            return db->statements[i].prepared;

    sqlite3_stmt *prepared;
    if (!db_check(db, sqlite3_prepare_v3(db->sqlite, sql, -1, SQLITE_PREPARE_PERSISTENT, &prepared,
                                         NULL)))
        return NULL;
    db->statements = xgrow(db->statements, db->statement_count, sizeof *db->statements);
    db->statements[db->statement_count++] = (struct db_statement){sql, prepared};
    return prepared;
}

static int bind(sqlite3_stmt *statement, int index, const struct db_value *value)
{
    /* SQLite would take a null pointer for NULL. */
    const char *bytes = value->bytes.size ? (const char *)value->bytes.data : "";
    switch (value->type) {
    case DB_IS_INT:
        return sqlite3_bind_int64(statement, index, value->number);
    case DB_IS_TEXT:
        return sqlite3_bind_text(statement, index, bytes, (int)value->bytes.size, SQLITE_STATIC);
    case DB_IS_BLOB:
        return sqlite3_bind_blob(statement, index, bytes, (int)value->bytes.size, SQLITE_STATIC);
    default:
        return sqlite3_bind_null(statement, index);
    }
}

static struct row start(struct db *db, sqlite3_stmt *statement, const struct db_value *values)
{
    struct row row = {.db = db, .statement = statement};
    if (!row.statement)
        return row;
    sqlite3_reset(row.statement);
    for (int i = 0; values && i < sqlite3_bind_parameter_count(row.statement); i++)
        db_check(db, bind(row.statement, i + 1, &values[i]));
    return row;
}

struct row db_query(struct db *db, const char *sql, const struct db_value *values)
{
    return start(db, db_ok(db) ? prepare(db, sql) : NULL, values);
}

struct row db_query_built(struct db *db, const char *sql, const struct db_value *values)
{
    end_built(db);
    if (db_ok(db))
        db_check(db, sqlite3_prepare_v2(db->sqlite, sql, -1, &db->built, NULL));
    return start(db, db->built, values);
}

uint64_t db_number(struct row row)
{
    uint64_t number = row_next(&row) ? row_number(&row) : 0;
    db_check(row.db, sqlite3_reset(row.statement));
    return number;
}

bool db_run(struct row row)
{
    while (row_next(&row))
        continue;
    return db_ok(row.db) && sqlite3_changes(row.db->sqlite) > 0;
}

void db_script(struct db *db, const char *sql)
{
    errno = 0;
    if (db_ok(db))
        db_check(db, sqlite3_exec(db->sqlite, sql, NULL, NULL, NULL));
}

bool db_checkpoint(struct db *db, enum checkpoint how)
{
    if (!db_ok(db))
        return false;
    int mode = how == CHECKPOINT_NOW ? SQLITE_CHECKPOINT_PASSIVE : SQLITE_CHECKPOINT_TRUNCATE;
    int logged, copied;
    errno = 0;
    int result = sqlite3_wal_checkpoint_v2(db->sqlite, NULL, mode, &logged, &copied);
    return result != SQLITE_BUSY && db_check(db, result) && copied == logged;
}

void db_drop_cache(struct db *db)
{
    sqlite3_db_release_memory(db->sqlite);
}

bool db_has_written(struct db *db)
{
    int pages = 0, unused;
    sqlite3_db_status(db->sqlite, SQLITE_DBSTATUS_CACHE_WRITE, &pages, &unused, true);
    return pages > 0;
}

bool row_next(struct row *row)
{
    if (!db_ok(row->db))
        return false;
    errno = 0;
    int result = row->db->interrupted ? SQLITE_INTERRUPT : sqlite3_step(row->statement);
    row->column = 0;
    row->db->may_be_busy |= result != SQLITE_DONE;
    return db_check(row->db, result) && result == SQLITE_ROW;
}

int64_t row_int(struct row *row)
{
    return sqlite3_column_int64(row->statement, row->column++);
}

uint64_t row_number(struct row *row)
{
    return (uint64_t)row_int(row);
}

struct hr_span row_bytes(struct row *row)
{
    const void *data = sqlite3_column_blob(row->statement, row->column);
    int size = sqlite3_column_bytes(row->statement, row->column++);
    return data ? hr_span_of(data, (size_t)size) : hr_span_of_text("");
}
