#include "storage.h"

#include <pthread.h>
#include <sqlite3.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "alloc.h"
#include "db.h"

enum {
    DATABASE,
    LOG,
    FILES
};

static const char *const names[FILES] = {STORAGE_DATABASE, STORAGE_DATABASE "-wal"};

/* SQLite gives its methods no context but the file, so there is one of these. */
static struct {
    sqlite3_vfs vfs, *real;
    struct {
        sqlite3_io_methods ours;
        const sqlite3_io_methods *real;
    } methods[FILES];
    const char *synchronous;

    pthread_mutex_t lock; /* guards the rest */
    unsigned countdown;
    int failure;
    bool has_failed, recording;
    unsigned syncs;
    struct hr_writer synced[FILES];
} storage = {.lock = PTHREAD_MUTEX_INITIALIZER};

static unsigned kind_of(const sqlite3_file *file)
{
    return file->pMethods == &storage.methods[LOG].ours ? LOG : DATABASE;
}

static int next_result(void)
{
    pthread_mutex_lock(&storage.lock);
    int result = storage.countdown && --storage.countdown ? SQLITE_OK : storage.failure;
    storage.has_failed |= result != SQLITE_OK;
    pthread_mutex_unlock(&storage.lock);
    return result;
}

static void save_synced(void)
{
    char path[64];
    snprintf(path, sizeof path, "%u", storage.syncs);
    mkdir(path, S_IRWXU);
    for (unsigned kind = 0; kind < FILES; kind++) {
        snprintf(path, sizeof path, "%u/%s", storage.syncs, names[kind]);
        struct hr_span bytes = hr_written(&storage.synced[kind]);
        FILE *out = fopen(path, "wb");
        if (!out || (bytes.size && fwrite(bytes.data, bytes.size, 1, out) != 1) || fclose(out) != 0)
            abort();
    }
}

static int write_file(sqlite3_file *file, const void *data, int size, sqlite3_int64 offset)
{
    const sqlite3_io_methods *real = storage.methods[kind_of(file)].real;
    int result = next_result(); /* a write that fails is half done */
    int written = real->xWrite(file, data, result == SQLITE_OK ? size : size / 2, offset);
    return result == SQLITE_OK ? written : result;
}

static int sync_file(sqlite3_file *file, int flags)
{
    (void)flags;
    int result = next_result();
    sqlite3_int64 size;
    if (result != SQLITE_OK || (result = file->pMethods->xFileSize(file, &size)) != SQLITE_OK)
        return result;

    pthread_mutex_lock(&storage.lock);
    struct hr_writer *synced = &storage.synced[kind_of(file)];
    if (storage.recording) {
        synced->size = 0;
        if (size)
            result = file->pMethods->xRead(file, hr_reserve(synced, (size_t)size), (int)size, 0);
        storage.syncs++;
        save_synced();
    }
    pthread_mutex_unlock(&storage.lock);
    return result;
}

static int control_file(sqlite3_file *file, int op, void *argument)
{
    char **pragma = argument; /* a result, a name and a value */
    if (op == SQLITE_FCNTL_PRAGMA && storage.synchronous && pragma[2] &&
        strcmp(pragma[1], "synchronous") == 0 && strcmp(pragma[2], "FULL") == 0)
        snprintf(pragma[2], sizeof "FULL", "%s", storage.synchronous);
    return storage.methods[kind_of(file)].real->xFileControl(file, op, argument);
}

static int open_file(sqlite3_vfs *vfs, const char *path, sqlite3_file *file, int flags, int *got)
{
    (void)vfs;
    int result = storage.real->xOpen(storage.real, path, file, flags, got);
    for (unsigned kind = 0; kind < FILES && path && result == SQLITE_OK; kind++) {
        if (strcmp(strrchr(path, '/') + 1, names[kind]) != 0)
            continue;
        if (!storage.methods[kind].real) {
            sqlite3_io_methods *ours = &storage.methods[kind].ours;
            storage.methods[kind].real = file->pMethods;
            *ours = *file->pMethods;
            ours->xWrite = write_file;
            ours->xSync = sync_file;
            ours->xFileControl = control_file;
        }
        file->pMethods = &storage.methods[kind].ours;
    }
    return result;
}

void storage_install(const char *synchronous)
{
    if (!storage.real) {
        storage.real = sqlite3_vfs_find(DB_VFS);
        storage.vfs = *storage.real;
        storage.vfs.xOpen = open_file;
        sqlite3_vfs_register(&storage.vfs, true);
    }
    storage.synchronous = synchronous;
    storage.recording = false;
    storage.syncs = 0;
    for (unsigned kind = 0; kind < FILES; kind++)
        buffer_free(&storage.synced[kind]);
    storage_heal();
}

void storage_fail(unsigned nth, int result)
{
    pthread_mutex_lock(&storage.lock);
    storage.countdown = nth;
    storage.failure = result;
    storage.has_failed = false;
    pthread_mutex_unlock(&storage.lock);
}

bool storage_heal(void)
{
    pthread_mutex_lock(&storage.lock);
    bool has_failed = storage.has_failed;
    storage.countdown = 0;
    storage.failure = SQLITE_OK;
    pthread_mutex_unlock(&storage.lock);
    return has_failed;
}

void storage_record(void)
{
    storage.recording = true;
    save_synced();
}

unsigned storage_syncs(void)
{
    pthread_mutex_lock(&storage.lock);
    unsigned syncs = storage.syncs;
    pthread_mutex_unlock(&storage.lock);
    return syncs;
}
