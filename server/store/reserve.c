#include "reserve.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "alloc.h"

#define SUFFIX "-reserve"

enum {
    MAX_SIZE = 32 * 1024 * 1024,
    VOLUME_SHARE = 8, /* of a small volume it takes one part in so many */
    LOG_SHARE = 4,    /* the log needs so much less than the reserve */
};

/* In bytes. */
struct room {
    int64_t free, held, wanted, for_log;
};

static struct room measure(struct reserve *reserve)
{
    if (reserve->descriptor < 0)
        reserve->descriptor =
            open(reserve->path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, S_IRUSR | S_IWUSR);
    struct statvfs volume;
    struct stat file;
    if (fstatvfs(reserve->descriptor, &volume) != 0 || fstat(reserve->descriptor, &file) != 0)
        return (struct room){0};
    int64_t share = (int64_t)(volume.f_blocks * volume.f_frsize / VOLUME_SHARE);
    int64_t wanted = share < MAX_SIZE ? share : MAX_SIZE;
    return (struct room){(int64_t)(volume.f_bavail * volume.f_frsize), file.st_size, wanted,
                         wanted / LOG_SHARE};
}

static void resize(struct reserve *reserve, int64_t from, int64_t to)
{
    int failed = to > from   ? fallocate(reserve->descriptor, 0, 0, to)
                 : to < from ? ftruncate(reserve->descriptor, to)
                             : 0;
    (void)failed;
}

/* Only after the log was emptied may it `shrink`: or the log would take its room over and over. */
static void fill(struct reserve *reserve, bool shrink)
{
    struct room room = measure(reserve);
    int64_t spare = room.free + room.held - room.for_log;
    reserve->tight = spare < room.wanted;
    int64_t size = !reserve->tight ? room.wanted : spare > 0 ? spare : 0;
    if (shrink || size > room.held)
        resize(reserve, room.held, size);
}

void reserve_open(struct reserve *reserve, const char *database)
{
    size_t size = strlen(database) + sizeof SUFFIX;
    *reserve = (struct reserve){
        .lock = PTHREAD_MUTEX_INITIALIZER, .descriptor = -1, .path = xcalloc(size, 1)};
    snprintf(reserve->path, size, "%s" SUFFIX, database);
    reserve->lent = true; /* so that the first commit fills it */
}

void reserve_close(struct reserve *reserve)
{
    if (reserve->descriptor >= 0 && lseek(reserve->descriptor, 0, SEEK_END) == 0)
        unlink(reserve->path);
    if (reserve->descriptor >= 0)
        close(reserve->descriptor);
    free(reserve->path);
}

void reserve_borrow(struct reserve *reserve)
{
    pthread_mutex_lock(&reserve->lock);
    reserve->borrowers++;
    struct room room = measure(reserve);
    if (room.free < room.wanted) {
        resize(reserve, room.held, 0);
        reserve->lent = true;
    }
    pthread_mutex_unlock(&reserve->lock);
}

bool reserve_return(struct reserve *reserve)
{
    pthread_mutex_lock(&reserve->lock);
    bool due = --reserve->borrowers == 0 && reserve->lent;
    pthread_mutex_unlock(&reserve->lock);
    return due;
}

bool reserve_is_tight(struct reserve *reserve)
{
    pthread_mutex_lock(&reserve->lock);
    bool tight = reserve->tight;
    pthread_mutex_unlock(&reserve->lock);
    return tight;
}

bool reserve_volume_is_nearly_full(struct reserve *reserve)
{
    pthread_mutex_lock(&reserve->lock);
    struct room room = measure(reserve);
    pthread_mutex_unlock(&reserve->lock);
    return room.free < room.for_log;
}

void reserve_before_write(struct reserve *reserve, struct db *db)
{
    pthread_mutex_lock(&reserve->lock);
    if (reserve->tight && !reserve->lent)
        fill(reserve, false); /* somebody may have made room */
    bool capped = reserve->tight && !reserve->borrowers;
    if (capped != reserve->capped) /* SQLite raises too low a limit to the present size */
        db_script(db, capped ? "PRAGMA max_page_count = 1" : "PRAGMA max_page_count = 1073741823");
    if (db_ok(db))
        reserve->capped = capped;
    pthread_mutex_unlock(&reserve->lock);
}

void reserve_after_commit(struct reserve *reserve, struct db *db, enum status status)
{
    pthread_mutex_lock(&reserve->lock);
    if (reserve->lent && !reserve->borrowers) {
        struct room room = measure(reserve);
        if (room.free < room.wanted + room.for_log)
            db_checkpoint(db, CHECKPOINT_AND_EMPTY);
        fill(reserve, true);
        reserve->lent = false;
    } else if (reserve->tight && (status == STATUS_STORAGE_FULL || reserve->lent)) {
        db_checkpoint(db, CHECKPOINT_NOW); /* so that the log starts again */
    }
    db_finish(db, NULL);
    pthread_mutex_unlock(&reserve->lock);
}
