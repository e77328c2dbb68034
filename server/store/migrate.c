#include "migrate.h"

#include <sqlite3.h>
#include <stdio.h>

#include "backup.h"
#include "log.h"

enum {
    APPLICATION_ID = 0x48554252 /* "HUBR" */
};

static unsigned newest_version(const struct embedded_file *migrations)
{
    unsigned count = 0;
    while (migrations[count].path)
        count++;
    return count;
}

unsigned migrate_version(struct db *db, const char *path, const struct embedded_file *migrations)
{
    uint64_t application = db_number(db_query(db, "PRAGMA application_id", NULL));
    uint64_t version = db_number(db_query(db, "PRAGMA user_version", NULL));
    uint64_t changes = db_number(db_query(db, "PRAGMA schema_version", NULL));
    bool foreign = db_ok(db) ? application != APPLICATION_ID && (application || version || changes)
                             : sqlite3_errcode(db->sqlite) == SQLITE_NOTADB;
    if (foreign) {
        db_finish(db, NULL);
        db_refuse(db, STATUS_BAD_REQUEST, "%s is not a Hubring database", path);
    }
    if (version > newest_version(migrations))
        db_refuse(db, STATUS_UNSUPPORTED,
                  "%s is from a newer version of Hubring: its format is %u, and this one reads up "
                  "to %u",
                  path, (unsigned)version, newest_version(migrations));
    return (unsigned)version;
}

static void back_up(struct db *db, const char *path, unsigned version)
{
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s.v%u.backup", path, version);
    backup_copy(db, path, name);
    if (db_ok(db))
        log_line("store: upgrading from format %u, of which %s is a copy", version, name);
}

void migrate(struct db *db, const char *path, const struct embedded_file *migrations,
             unsigned version)
{
    if (db_ok(db) && version > 0 && version < newest_version(migrations))
        back_up(db, path, version);
    migrate_in_place(db, migrations, version);
}

void migrate_in_place(struct db *db, const struct embedded_file *migrations, unsigned version)
{
    unsigned newest = newest_version(migrations);
    if (!db_ok(db) || version == newest)
        return;

    char stamp[80];
    snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %u",
             APPLICATION_ID, newest);
    db_script(db, "BEGIN IMMEDIATE");
    for (unsigned i = version; i < newest; i++)
        db_script(db, (const char *)migrations[i].bytes.data);
    db_script(db, stamp);
    db_script(db, "COMMIT");
    db_roll_back(db);
}
