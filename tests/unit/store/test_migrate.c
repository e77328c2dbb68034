#include "testing.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "migrate.h"
#include "store.h"

#define MIGRATION(sql)                              \
    {                                               \
        "sql",                                      \
        {                                           \
            (const uint8_t *)(sql), sizeof(sql) - 1 \
        }                                           \
    }
#define FIRST MIGRATION("CREATE TABLE notes (text); INSERT INTO notes VALUES ('kept')")

static const struct embedded_file first[] = {FIRST, {0}};
static const struct embedded_file second[] = {FIRST, MIGRATION("ALTER TABLE notes ADD more"), {0}};
static const struct embedded_file faulty[] = {
    FIRST, MIGRATION("DELETE FROM notes"), MIGRATION("NONSENSE"), {0}};

static enum status upgrade(const char *path, const struct embedded_file *migrations,
                           struct error *error)
{
    fclose(fopen(path, "a"));
    struct db db;
    db_open(&db, path);
    migrate(&db, path, migrations, migrate_version(&db, path, migrations));
    enum status status = db_finish(&db, error);
    db_close(&db);
    return status;
}

static uint64_t ask(const char *path, const char *sql)
{
    struct db db;
    struct error error;
    db_open(&db, path);
    uint64_t number = db_number(db_query(&db, sql, NULL));
    assert_ok(db_finish(&db, &error), &error);
    db_close(&db);
    return number;
}

static void an_upgrade_keeps_a_copy_of_the_old_database(void **state)
{
    (void)state;
    struct error error;
    assert_ok(upgrade("library.db", first, &error), &error);
    assert_int_not_equal(access("library.db.v0.backup", F_OK), 0);
    assert_ok(upgrade("library.db", second, &error), &error);
    assert_int_equal(ask("library.db", "PRAGMA user_version"), 2);
    assert_int_equal(ask("library.db", "SELECT text = 'kept' AND more IS NULL FROM notes"), 1);
    assert_int_equal(ask("library.db.v1.backup", "PRAGMA user_version"), 1);
    assert_int_equal(ask("library.db.v1.backup", "SELECT count(*) FROM notes"), 1);
}

static void a_failed_upgrade_changes_nothing(void **state)
{
    (void)state;
    struct error error;
    assert_ok(upgrade("library.db", first, &error), &error);
    assert_status(STATUS_IO_ERROR, upgrade("library.db", faulty, &error), &error);
    assert_contains(error.message, "NONSENSE");
    assert_int_equal(ask("library.db", "PRAGMA user_version"), 1);
    assert_int_equal(ask("library.db", "SELECT count(*) FROM notes"), 1);
}

static void a_newer_database_is_refused(void **state)
{
    (void)state;
    struct error error;
    assert_ok(upgrade("library.db", second, &error), &error);
    assert_status(STATUS_UNSUPPORTED, upgrade("library.db", first, &error), &error);
    assert_contains(error.message, "newer version");
}

static void other_files_are_refused_untouched(void **state)
{
    (void)state;
    struct error error;
    struct store *store;
    FILE *file = fopen("letter.txt", "w");
    fputs("This is somebody's only copy of a letter.\n", file);
    fclose(file);
    fclose(fopen("other.db", "w"));
    ask("other.db", "CREATE TABLE theirs (x)");

    static const char *const paths[] = {"letter.txt", "other.db"};
    for (size_t i = 0; i < HR_COUNT(paths); i++) {
        struct stat before, after;
        assert_int_equal(stat(paths[i], &before), 0);
        assert_status(STATUS_BAD_REQUEST, store_open(paths[i], &store, &error), &error);
        assert_contains(error.message, "is not a Hubring database");
        assert_int_equal(stat(paths[i], &after), 0);
        assert_int_equal(after.st_mode, before.st_mode);
        assert_memory_equal(&after.st_mtim, &before.st_mtim, sizeof after.st_mtim);
    }
}

static void a_database_in_use_is_refused_by_any_name(void **state)
{
    (void)state;
    struct error error;
    struct store *store, *rival;
    assert_ok(store_open("library.db", &store, &error), &error);
    assert_int_equal(symlink("library.db", "alias.db"), 0);
    assert_status(STATUS_BUSY, store_open("alias.db", &rival, &error), &error);
    assert_contains(error.message, "in use by another hubringd");
    store_close(store);
    assert_ok(store_open("alias.db", &rival, &error), &error);
    store_close(rival);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(an_upgrade_keeps_a_copy_of_the_old_database),
        test_in_folder(a_failed_upgrade_changes_nothing),
        test_in_folder(a_newer_database_is_refused),
        test_in_folder(other_files_are_refused_untouched),
        test_in_folder(a_database_in_use_is_refused_by_any_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
