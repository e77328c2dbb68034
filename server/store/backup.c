#include "backup.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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
