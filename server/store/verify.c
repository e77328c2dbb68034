#include "verify.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "alloc.h"
#include "replay.h"
#include "shells.h"
#include "text.h"

enum {
    MAX_FLAWS = 1000
};

struct check {
    struct db *db;
    struct verify_report *report;
    uint64_t disk; /* 0 for the database as a whole */
    char name[NAME_SIZE];
};

static void add_flaw(struct check *check, uint64_t revision, struct hr_span what)
{
    struct verify_report *report = check->report;
    if (report->flaw_count == MAX_FLAWS)
        return;
    report->flaws = xgrow(report->flaws, report->flaw_count, sizeof *report->flaws);
    struct flaw *flaw = &report->flaws[report->flaw_count++];
    flaw->disk = check->disk;
    flaw->revision = revision;
    TEXT_SET(flaw->name, check->name);
    text_copy(flaw->what.message, sizeof flaw->what.message, what);
}

/* Here a failure to read is a finding, after which the check goes on. */
static void report_failure(struct check *check, uint64_t revision)
{
    if (db_ok(check->db))
        return;
    add_flaw(check, revision, hr_span_of_text(check->db->error.message));
    db_finish(check->db, NULL);
}

void verify_database(struct db *db, struct verify_report *report)
{
    struct check check = {.db = db, .report = report};
    db_drop_cache(db);
    for (struct row row = db_query(db, "PRAGMA integrity_check", NULL); row_next(&row);) {
        struct hr_span line = row_bytes(&row);
        if (!hr_span_equal(line, hr_span_of_text("ok")))
            add_flaw(&check, 0, line);
    }
    report_failure(&check, 0);
    if (DB_NUMBER(db,
                  "SELECT 1 FROM revisions WHERE id >> ? NOT IN"
                  " (SELECT id FROM disks UNION ALL SELECT disk FROM purges) LIMIT 1",
                  DB_INT(REVISION_BITS)))
        add_flaw(&check, 0, hr_span_of_text("there are revisions that belong to no disk"));
    report_failure(&check, 0);
}

/* SQLite's own check passes a name that has changed, as long as the schema still parses. */
#define SQL_SCHEMA_PARTS                                                         \
    "SELECT type || ' ' || name AS part FROM main.sqlite_schema UNION ALL"       \
    " SELECT 'column ' || s.name || '.' || c.name FROM main.sqlite_schema AS s," \
    " pragma_table_info(s.name, 'main') AS c WHERE s.type = 'table' AND s.rootpage"

void verify_schema(struct db *db, struct db *model, struct verify_report *report)
{
    struct check check = {.db = db, .report = report};
    for (struct row row = db_query(model, SQL_SCHEMA_PARTS, NULL); row_next(&row);) {
        char part[NAME_SIZE], flaw[SUMMARY_SIZE];
        ROW_TEXT(&row, part);
        text_format(flaw, sizeof flaw, "the %s is missing", part);
        if (!DB_NUMBER(db, "SELECT 1 FROM (" SQL_SCHEMA_PARTS ") WHERE part = ?", DB_TEXT(part)) &&
            db_ok(db))
            add_flaw(&check, 0, hr_span_of_text(flaw));
    }
    report_failure(&check, 0);
}

static void replay_to(struct check *check, struct replay *replay, uint64_t last)
{
    struct row rows = replay_revisions(check->db, replay->id, replay->revision, last);
    for (uint64_t known = replay->damaged; replay_next(replay, &rows); known = replay->damaged) {
        check->report->revisions++;
        if (replay->damaged && replay->damaged != known)
            add_flaw(
                check, replay->damaged,
                hr_span_of_text("it fails its checksum, or the revision before it is missing"));
    }
}

static bool same_content(const struct replay *a, const struct replay *b)
{
    return a->revision == b->revision && disk_equal(&a->disk, &b->disk) &&
           strcmp(a->form.container, b->form.container) == 0 &&
           memcmp(a->form.shell, b->form.shell, HASH_SIZE) == 0;
}

static void check_revisions(struct check *check)
{
    struct replay replay = {.id = check->disk}, keyframe = replay;
    struct row keyframes = replay_keyframes(check->db, replay.id, 0, MAX_REVISION);
    for (; replay_next(&keyframe, &keyframes); keyframe.damaged = 0) {
        replay_to(check, &replay, keyframe.revision);
        if (keyframe.damaged || (!replay.damaged && !same_content(&replay, &keyframe)))
            add_flaw(check, keyframe.revision, hr_span_of_text("its keyframe is damaged"));
    }
    report_failure(check, keyframe.revision);
    replay_to(check, &replay, MAX_REVISION);
    report_failure(check, replay.revision + 1);
    if (replay.revision == 0)
        add_flaw(check, 0, hr_span_of_text("it has no revisions"));
    disk_free(&replay.disk);
    disk_free(&keyframe.disk);
}

static void check_shells(struct check *check)
{
    struct db *db = check->db;
    for (uint64_t revision = 0;;) {
        struct row row =
            DB_QUERY(db,
                     "SELECT id, shell FROM revisions WHERE length(shell) = ?3"
                     " AND " SQL_RANGE("?1", "?2", SQL_MAX_REVISION) " ORDER BY id LIMIT 1",
                     DB_INT(check->disk), DB_INT(revision), DB_INT(HASH_SIZE));
        uint64_t next = row_next(&row) ? row_number(&row) & MAX_REVISION : 0;
        if (next <= revision)
            break;
        revision = next;
        shells_check(db, check->disk, row_bytes(&row).data);
        report_failure(check, revision);
    }
    report_failure(check, 0);
}

/* Every snapshot, and the end of every episode, must be a revision that is there. */
static void check_named_revisions(struct check *check)
{
    struct row row = DB_QUERY(
        check->db,
        "SELECT revision FROM (SELECT revision FROM snapshots WHERE disk = ?1"
        " UNION SELECT first - 1 FROM episodes WHERE disk = ?1 AND first > 1)"
        " WHERE NOT EXISTS (SELECT 1 FROM revisions WHERE id = " SQL_KEY("?1", "revision") ")",
        DB_INT(check->disk));
    while (row_next(&row))
        add_flaw(check, row_number(&row), hr_span_of_text("it is missing"));
    report_failure(check, 0);
}

void verify_disk(struct db *db, uint64_t disk, struct verify_report *report)
{
    struct check check = {.db = db, .report = report, .disk = disk};
    report->disks++;
    db_drop_cache(db);
    for (struct row row = DB_QUERY(db, "SELECT name FROM disks WHERE id = ?", DB_INT(disk));
         row_next(&row);)
        ROW_TEXT(&row, check.name);
    report_failure(&check, 0);
    check_revisions(&check);
    check_shells(&check);
    check_named_revisions(&check);
}

void verify_checksum(const char *sha256, const char *expected, bool has_log,
                     struct verify_report *report)
{
    struct check check = {.report = report};
    if (*expected && strcasecmp(sha256, expected) != 0)
        add_flaw(&check, 0, hr_span_of_text("the file's SHA-256 is not the expected one"));
    else if (*expected && has_log)
        add_flaw(&check, 0, hr_span_of_text("its -wal file has changes that no SHA-256 covers"));
}
