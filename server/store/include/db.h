/*
 * One connection to SQLite, used by one thread at a time.
 *
 * Like a byte reader, a connection remembers its first failure, and from then on does nothing:
 * queries give no rows. So a caller runs all its statements, and checks once.
 */
#ifndef HUBRING_DB_H
#define HUBRING_DB_H

#include <stdatomic.h>

#include "status.h"

/* It locks the file once, against every other process, and not again for each transaction. */
#define DB_VFS "unix-excl"

struct db {
    struct sqlite3 *sqlite;
    enum status status;
    struct error error;
    bool broken;      /* SQLite failed, rather than a caller refusing, so the transaction is lost */
    bool may_be_busy; /* some statement has not run to its end */
    atomic_bool interrupted;
    size_t statement_count;
    struct db_statement *statements; /* one for each literal that it has run */
    struct sqlite3_stmt *built;      /* the latest of db_query_built, or NULL */
};

/* The file must exist. Call db_close even if this fails. */
void db_open(struct db *db, const char *path);
void db_close(struct db *db);
/* On any thread: fails the query that is running, and every later one. */
void db_interrupt(struct db *db);
bool db_ok(const struct db *db);
/* Fails the connection, unless it has failed already. */
void db_refuse(struct db *db, enum status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Fails it with one of SQLite's result codes, unless that is a success. */
bool db_check(struct db *db, int result);
/* Ends every query, and gives and forgets the failure. */
enum status db_finish(struct db *db, struct error *error);
/* Leaves the transaction, if SQLite has not done so already. */
void db_roll_back(struct db *db);

struct db_value {
    enum {
        DB_IS_NULL,
        DB_IS_INT,
        DB_IS_TEXT,
        DB_IS_BLOB,
    } type;
    int64_t number;
    struct hr_span bytes; /* must last as long as the query */
};

#define DB_NULL ((struct db_value){.type = DB_IS_NULL})
#define DB_INT(n) ((struct db_value){.type = DB_IS_INT, .number = (int64_t)(n)})
#define DB_TEXT(text) ((struct db_value){.type = DB_IS_TEXT, .bytes = hr_span_of_text(text)})
#define DB_BLOB(span) ((struct db_value){.type = DB_IS_BLOB, .bytes = (span)})

/* The result of a query. Each row_ function takes the next column of the present row. */
struct row {
    struct db *db;
    struct sqlite3_stmt *statement;
    int column;
};

/* `sql` is a literal, which is prepared once. One value follows for each of its parameters. */
#define DB_QUERY(db, sql, ...) db_query(db, "" sql, (const struct db_value[]){__VA_ARGS__})
/* Gives the first column of the first row, or 0. */
#define DB_NUMBER(db, sql, ...) db_number(DB_QUERY(db, sql, __VA_ARGS__))
/* Gives true if it changed any row. */
#define DB_RUN(db, sql, ...) db_run(DB_QUERY(db, sql, __VA_ARGS__))
/* The same for a statement with no parameters. */
#define DB_DO(db, sql) db_run(db_query(db, "" sql, NULL))

struct row db_query(struct db *db, const char *sql, const struct db_value *values);
/* For SQL that was put together. It is prepared each time, and ends the one before it. */
struct row db_query_built(struct db *db, const char *sql, const struct db_value *values);
uint64_t db_number(struct row row);
bool db_run(struct row row);
/* Runs any number of statements, and keeps none of them prepared. */
void db_script(struct db *db, const char *sql);
enum checkpoint {
    CHECKPOINT_NOW,       /* as far as the readers allow */
    CHECKPOINT_AND_EMPTY, /* waits for them, and then gives the log's room back */
};

/* Copies the log into the database's file. True if the file now has every commit. */
bool db_checkpoint(struct db *db, enum checkpoint how);
/* Makes it read from storage again what it has cached. */
void db_drop_cache(struct db *db);
/* True if it has written any page since this was last asked. */
bool db_has_written(struct db *db);

bool row_next(struct row *row);
int64_t row_int(struct row *row);
uint64_t row_number(struct row *row);
/* Text or a blob. It lasts until the next row. */
struct hr_span row_bytes(struct row *row);
#define ROW_TEXT(row, array) text_copy(array, sizeof(array), row_bytes(row))

#endif
