#include "wal.h"

#include <sqlite3.h>

enum {
    FRAME_HEADER_SIZE = 24,
    USUAL_SIZE = 4 * 1024 * 1024,
    BULK_WEIGHT = 4,
    RETRY_FRAMES = 64, /* after a checkpoint that a reader kept from finishing */
    EXTENSION = 256 * 1024,
    FEW_COMMITS = 16, /* are not worth an extension */
    BLOCK_SIZE = 4096,
};

static int note_commit(void *wal, sqlite3 *sqlite, const char *schema, int frames)
{
    (void)sqlite, (void)schema;
    ((struct wal *)wal)->frames = frames;
    return SQLITE_OK;
}

void wal_init(struct wal *wal, struct db *db)
{
    uint64_t page_size = db_number(db_query(db, "PRAGMA page_size", NULL));
    *wal = (struct wal){.db = db, .frame_size = FRAME_HEADER_SIZE + (int64_t)page_size};
    db_finish(db, NULL);
    sqlite3_wal_hook(db->sqlite, note_commit, wal);
}

void wal_checkpoint_if_due(struct wal *wal, bool after_bulk_work)
{
    if (wal->frames < wal->frames_before) /* the log has started again */
        wal->frames_before = wal->work = 0;
    wal->work += (wal->frames - wal->frames_before) * (after_bulk_work ? BULK_WEIGHT : 1);
    wal->frames_before = wal->frames;
    int64_t limit = USUAL_SIZE / wal->frame_size;
    if (wal->work < limit)
        return;
    wal->work = limit - RETRY_FRAMES;
    db_checkpoint(wal->db, CHECKPOINT_NOW);
    db_finish(wal->db, NULL);
}

void wal_extend_if_due(struct wal *wal)
{
    static const uint8_t zeros[BLOCK_SIZE];
    int64_t wanted = wal->frames * wal->frame_size + EXTENSION / 4;
    if (++wal->commits < FEW_COMMITS || wal->size >= wanted || wal->size > USUAL_SIZE)
        return;
    sqlite3_file *file = NULL;
    sqlite3_int64 size;
    sqlite3_file_control(wal->db->sqlite, "main", SQLITE_FCNTL_JOURNAL_POINTER, &file);
    if (!file || !file->pMethods || file->pMethods->xFileSize(file, &size) != SQLITE_OK)
        return;
    wal->size = size;
    if (size >= wanted)
        return;
    while (wal->size < size + EXTENSION &&
           file->pMethods->xWrite(file, zeros, BLOCK_SIZE, wal->size) == SQLITE_OK)
        wal->size += BLOCK_SIZE;
}
