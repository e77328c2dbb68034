#include "workload.h"

#include <zlib.h>

#include "laser.h"
#include "testing.h"

enum {
    WORK = 1,
    FORK = 2,
    BATCH = 3,
};

static void wake(void *woken)
{
    sem_post(woken);
}

void workload_open(struct workload *workload, const char *path)
{
    *workload = (struct workload){0};
    struct error *error = &workload->error;
    assert_ok(library_open(&(struct library_options){.path = path}, &workload->library, error),
              error);
    sem_init(&workload->woken, 0, 0);
    struct client_options options = {.wake = wake, .context = &workload->woken};
    workload->client = client_join(workload->library, &options);
}

void workload_close(struct workload *workload)
{
    client_leave(workload->client);
    library_close(workload->library);
}

static void reopen(struct workload *workload, enum hr_mode mode, struct handle **handle)
{
    if (*handle)
        handle_close(*handle);
    struct hr_writer info = buffer_new();
    struct hr_open open = {.mode = (uint8_t)mode, .disk = WORK};
    assert_ok(client_open(workload->client, &open, handle, &info, &workload->error),
              &workload->error);
    handle_answered(*handle);
    buffer_free(&info);
}

/* Sends the changes together. They must all succeed, or all fail and leave the handle refusing. */
static enum status write_all(struct workload *workload, const struct write_request *writings,
                             size_t count)
{
    struct error *error = &workload->error;
    reopen(workload, HR_MODE_READ, &workload->reader);
    reopen(workload, HR_MODE_WRITE, &workload->writer);
    uint64_t revisions[BATCH];
    for (size_t i = 0; i < count; i++)
        assert_ok(handle_write(workload->writer, &writings[i], &revisions[i], error), error);
    client_flush(workload->client);

    enum status first = STATUS_OK, status;
    for (size_t i = 0; i < count; i++) {
        while ((status = handle_collect(workload->writer, revisions[i], error)) == STATUS_BUSY)
            sem_wait(&workload->woken);
        handle_answered(workload->writer);
        first = i ? first : status;
        assert_int_equal(status, first);
    }
    if (first != STATUS_OK)
        assert_status(first, handle_write(workload->writer, writings, revisions, error), error);
    return first;
}

static enum status write_sectors(struct workload *workload, uint8_t cylinder, size_t count)
{
    static const uint8_t data[HR_LASER_DATA_SIZE] = "not blank";
    struct write_request writings[BATCH];
    for (size_t i = 0; i < count; i++)
        writings[i] = (struct write_request){.address = {.cylinder = cylinder, .n = (uint16_t)i},
                                             .data = hr_span_of(data, sizeof data)};
    return write_all(workload, writings, count);
}

static enum status wipe_directory(struct workload *workload)
{
    struct hr_sector sectors[HR_LASER_SECTORS] = {0};
    for (unsigned i = 0; i < HR_LASER_SECTORS; i++)
        sectors[i].id = (struct hr_id){.r = hr_laser_interleave(i), .mark = HR_MARK_DATA};
    return write_all(workload,
                     &(struct write_request){.sectors = sectors, .count = HR_LASER_SECTORS}, 1);
}

/* Imports a disk, or with `put` makes the image the first disk's next revision. */
static enum status take_image(struct workload *workload, bool put)
{
    static uint8_t image[HR_LASER_TRACKS * HR_LASER_SECTORS * HR_LASER_DATA_SIZE];
    dice_fill(&(struct dice){put}, image + sizeof image / 2, sizeof image / 8);
    struct hr_span file = hr_span_of(image, sizeof image);
    if (!put)
        return library_import(workload->library,
                              &(struct new_disk){.actor.client = "test", .name = "work"}, file,
                              &(struct image_hints){0}, false, NULL, &workload->error);
    uint64_t revision;
    reopen(workload, HR_MODE_WRITE, &workload->writer);
    return handle_put_image(workload->writer, file, &revision, &workload->error);
}

enum status workload_step(struct workload *workload, unsigned step)
{
    struct library *library = workload->library;
    struct error *error = &workload->error;
    struct dos_edit put = {
        .name = "FILE", .content = hr_span_of_text("content"), .form = FORM_RAW, .start = "0x8000"};
    struct edit_target target = {.disk = WORK, .actor.client = "test"};
    struct outcome outcome;
    switch (step) {
    case 0:
        return take_image(workload, false);
    case 1:
        return write_sectors(workload, 30, 1);
    case 2:
        return write_sectors(workload, 31, BATCH);
    case 3:
        return take_image(workload, true);
    case 4:
        return library_edit(library, &target, &put, &outcome, error);
    case 5:
        return wipe_directory(workload);
    case 6:
        return library_undo(library, &target, true, &outcome, error);
    case 7:
        return library_snapshot(library, ACTOR_SERVER, WORK, "mine", 2, error);
    case 8:
        return library_fork(library, &(struct new_disk){.actor.client = "test", .name = "fork"},
                            WORK, 3, NULL, error);
    case 9:
        return library_rename(library, ACTOR_SERVER, FORK, "other", error);
    case 10:
        return library_insert(library, ACTOR_SERVER,
                              &(struct drive_target){.client = "desk", .unit = 1}, FORK, error);
    case 11:
        return library_delete(library, ACTOR_SERVER, FORK, error);
    case 12:
        return library_purge(library, ACTOR_SERVER, FORK, error);
    case 13:
        return library_add_token(library, ACTOR_SERVER,
                                 &(struct token_request){.name = "guest", .role = ROLE_READ},
                                 error);
    case 14:
        return library_revoke_token(library, ACTOR_SERVER, "guest", error);
    case 15:
        return write_sectors(workload, 32, 1);
    default:
        return library_protect(library, ACTOR_SERVER, WORK, true, error);
    }
}

static void note_disk(struct workload *workload, const struct disk_info *info,
                      struct hr_writer *facts)
{
    struct library *library = workload->library;
    struct error *error = &workload->error;
    struct snapshot *snapshots;
    struct version version;
    size_t count;
    assert_ok(library_snapshots(library, info->id, &snapshots, &count, error), error);
    free(snapshots);
    const uint64_t numbers[] = {info->revision, info->protected, info->binned != 0,
                                info->wipe.first, count};
    hr_put_span(facts, hr_span_of(numbers, sizeof numbers));
    hr_put_span(facts, hr_span_of_text(info->name));

    assert_ok(library_read(library, info->id, 0, &version, error), error);
    assert_int_equal(version.revision, info->revision);
    assert_ok(library_export(library, &version, NULL, false, facts, error), error);
    if (workload->reader && info->id == WORK) {
        struct disk_view view;
        assert_ok(handle_lock_view(workload->reader, &view, error), error);
        bool same = disk_equal(view.disk, &version.disk);
        handle_unlock_view(workload->reader);
        assert_true(same);
    }
    disk_free(&version.disk);
}

uint32_t workload_fingerprint(struct workload *workload)
{
    struct error *error = &workload->error;
    struct hr_writer facts = buffer_new();
    for (uint64_t id = WORK; id <= FORK; id++) {
        struct disk_info info;
        enum status status = library_info(workload->library, id, &info, error);
        if (status == STATUS_NO_DISK)
            continue;
        assert_ok(status, error);
        note_disk(workload, &info, &facts);
    }
    struct drive *drives;
    struct token *tokens;
    size_t count;
    assert_ok(library_drives(workload->library, &drives, &count, error), error);
    for (size_t i = 0; i < count; i++)
        hr_put_u64(&facts, drives[i].disk);
    library_tokens(workload->library, &tokens, &count);
    hr_put_u64(&facts, count);

    uint32_t fingerprint = (uint32_t)crc32_z(0, facts.data, facts.size);
    free(drives);
    free(tokens);
    buffer_free(&facts);
    return fingerprint;
}
