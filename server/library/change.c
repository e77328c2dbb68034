#include "change.h"

#include <inttypes.h>
#include <string.h>

#include "alloc.h"
#include "delta.h"
#include "episode_table.h"
#include "handle.h"
#include "indexer.h"
#include "log.h"
#include "snapshot_table.h"
#include "text.h"

/* All that the store needs for one revision. */
struct queued_change {
    STAILQ_ENTRY(queued_change) link;
    struct revision revision;
    struct shell shell;
    struct version *keyframe; /* if one is due */

    uint64_t episode;       /* its first revision */
    struct episode *opened; /* if it is new */
    uint64_t wipe;          /* as in struct change_cause */
    bool new_author;
    struct last_author last_author;
};

static void free_changes(struct changes *changes)
{
    for (struct queued_change *change = STAILQ_FIRST(changes), *next; change; change = next) {
        next = STAILQ_NEXT(change, link);
        buffer_free(&change->revision.delta.bytes);
        buffer_free(&change->shell.packed.bytes);
        if (change->keyframe)
            disk_free(&change->keyframe->disk);
        free(change->keyframe);
        free(change->opened);
        free(change);
    }
    STAILQ_INIT(changes);
}

/* Queueing */

static bool is_from_writer(const struct change_cause *cause)
{
    return cause->handle || cause->session;
}

/* True if the cause comes from the client of the last episode, and soon enough to be part of it. */
static bool continues_episode(const struct open_disk *open_disk, const struct change_cause *cause,
                              int64_t time)
{
    return is_from_writer(cause) && open_disk->last_author.by_wire &&
           library_episode_is_open(open_disk->library, &open_disk->episode, time) &&
           episode_is_by(&open_disk->episode, cause->client, cause->member);
}

/* A format makes no revisions while it passes over blank tracks, but that is no pause. */
static void prolong_format(struct open_disk *open_disk, const struct change_cause *cause,
                           int64_t time)
{
    bool formats = open_disk->episode.kind == EPISODE_WIPE || open_disk->wipes.run.first;
    if (formats && continues_episode(open_disk, cause, time))
        open_disk->episode.ended = time;
}

/* Makes the staged version the tip. Gives the first revision of the wipe that it is in, or 0. */
static uint64_t advance_tip(struct open_disk *open_disk, struct staged_version *staged,
                            const struct change_cause *cause, int64_t time)
{
    const struct episode *episode = &open_disk->episode;
    struct disk_state before = open_disk->tip;
    open_disk->tip.version.disk = (struct disk){0};
    staged_apply(staged, &open_disk->tip);
    struct tracked_change change = {
        .before = &before,
        .after = &open_disk->tip,
        .time = time,
        .formats_data = staged->formats_data,
        .same_client = episode_is_by(episode, cause->client, cause->member),
        .same_episode = continues_episode(open_disk, cause, time),
        .pause = llabs(time - episode->ended),
        .wipe = episode->kind == EPISODE_WIPE ? episode->first : 0,
    };
    uint64_t wipe = 0;
    if (cause->kind == EPISODE_WRITE)
        wipe = wipe_track(&open_disk->wipes, &change);
    else
        wipe_tracker_reset(&open_disk->wipes);
    disk_free(&before.version.disk);
    return wipe;
}

/* A wipe may start at an earlier revision, and then takes those from the episodes that had them. */
static void place_in_episode(struct open_disk *open_disk, struct queued_change *change,
                             const struct change_cause *cause, uint64_t wipe)
{
    struct episode *episode = &open_disk->episode;
    const struct revision *revision = &change->revision;
    bool joins = wipe ? episode->kind == EPISODE_WIPE && episode->first == wipe
                      : continues_episode(open_disk, cause, revision->time);
    if (!joins) {
        *episode = (struct episode){.first = wipe ? wipe : revision->number,
                                    .kind = wipe ? EPISODE_WIPE : cause->kind};
        episode->started =
            episode->first < revision->number ? open_disk->wipes.run.started : revision->time;
        TEXT_SET(episode->client, cause->client);
        TEXT_SET(episode->member, cause->member);
        TEXT_SET(episode->summary, cause->note);
        change->opened = memcpy(xcalloc(1, sizeof *episode), episode, sizeof *episode);
    }
    episode->last = revision->number;
    episode->ended = revision->time;
    change->episode = episode->first;
    change->wipe = cause->wipe;
}

static void note_author(struct open_disk *open_disk, struct queued_change *change,
                        const struct change_cause *cause, bool same_member)
{
    struct last_author author = {.since = change->revision.number - 1};
    if (is_from_writer(cause)) {
        author.by_wire = true;
        author.instance = cause->handle ? cause->handle->client->instance : *cause->session;
    }
    change->new_author = !same_member || author.by_wire != open_disk->last_author.by_wire ||
                         author.instance != open_disk->last_author.instance;
    if (change->new_author)
        open_disk->last_author = change->last_author = author;
    open_disk->author = cause->handle;
    open_disk->displaces = is_from_writer(cause)             ? NULL
                           : cause->kind == EPISODE_ROLLBACK ? "rolled back"
                                                             : "changed by someone else";
}

static void plan_keyframe(struct open_disk *open_disk, struct queued_change *change)
{
    open_disk->backlog += change->revision.delta.bytes.size;
    if (!history_keyframe_is_due(open_disk->backlog, &open_disk->tip.version.disk))
        return;
    open_disk->backlog = 0;
    change->keyframe = xcalloc(1, sizeof *change->keyframe);
    *change->keyframe = version_copy(&open_disk->tip.version);
}

bool change_queue(struct open_disk *open_disk, struct staged_version *staged,
                  const struct change_cause *cause)
{
    const struct version *tip = &open_disk->tip.version;
    struct revision revision = {
        .disk = open_disk->id,
        .number = (open_disk->loaded ? tip->revision : open_disk->info.revision) + 1,
        .base = tip->revision,
        .time = time_now(),
        .delta.bytes = buffer_new(),
    };
    delta_put(&revision.delta.bytes, &tip->disk, &staged->version.disk);
    if (!version_same_form(tip, &staged->version)) {
        revision.form = version_form(&staged->version);
    } else if (revision.delta.bytes.size == 0) {
        prolong_format(open_disk, cause, revision.time);
        return false;
    }

    struct queued_change *change = xcalloc(1, sizeof *change);
    change->revision = revision;
    change->shell = staged->shell;
    staged->shell.packed.bytes = buffer_new();
    staged->version.revision = revision.number;
    bool same_member = member_is(open_disk->episode.member, cause->member);
    place_in_episode(open_disk, change, cause,
                     advance_tip(open_disk, staged, cause, revision.time));
    note_author(open_disk, change, cause, same_member);
    plan_keyframe(open_disk, change);
    STAILQ_INSERT_TAIL(&open_disk->queued, change, link);
    open_disk->queued_bytes += revision.delta.bytes.size;
    return true;
}

/* On the commit thread */

static void store_episode(struct db *db, const struct queued_change *change)
{
    uint64_t disk = change->revision.disk;
    const struct episode *episode = change->opened;
    if (episode->kind == EPISODE_ROLLBACK)
        disk_table_set_wipe(db, disk, change->wipe);
    if (episode->kind == EPISODE_WIPE) {
        struct snapshot before = {.revision = episode->first - 1, .created = episode->started};
        text_format(before.name, sizeof before.name, "before-wipe-%" PRIu64, episode->first);
        snapshot_table_add(db, disk, &before);
        episode_table_cut(db, disk, episode->first);
        disk_table_set_wipe(db, disk, episode->first);
    }
    episode_table_add(db, disk, episode);
}

static void store_keyframe(struct db *db, const struct queued_change *change)
{
    struct revision keyframe = history_keyframe(&change->revision, &change->keyframe->disk);
    keyframe.form = version_form(change->keyframe);
    history_add_keyframe(db, &keyframe);
    buffer_free(&keyframe.delta.bytes);
}

static void store_changes(struct commit_job *job, struct db *db)
{
    struct open_disk *open_disk = CONTAINER_OF(job, struct open_disk, job);
    library_lock(open_disk->library);
    STAILQ_CONCAT(&open_disk->committing, &open_disk->queued);
    open_disk->queued_bytes = 0;
    disk_state_assign(&open_disk->committed, &open_disk->tip);
    library_unlock(open_disk->library);

    struct queued_change *change = STAILQ_FIRST(&open_disk->committing);
    if (open_disk->undescribed != change->episode)
        episode_table_outdate(db, open_disk->id, change->episode);
    open_disk->undescribed = change->episode;
    STAILQ_FOREACH (change, &open_disk->committing, link) {
        history_add(db, &change->revision);
        shells_add(db, open_disk->id, &change->shell);
        if (change->opened)
            store_episode(db, change);
        if (change->new_author)
            disk_table_set_last_author(db, open_disk->id, &change->last_author);
        if (change->keyframe)
            store_keyframe(db, change);
    }
}

static void log_wipes(const struct open_disk *open_disk)
{
    const struct queued_change *change;
    STAILQ_FOREACH (change, &open_disk->committing, link)
        if (change->opened && change->opened->kind == EPISODE_WIPE)
            log_line("wipe: \"%s\" by \"%s\", from revision %" PRIu64, open_disk->info.name,
                     ACTOR_LABEL(change->opened->client, change->opened->member), change->episode);
}

static void finish_changes(struct commit_job *job, enum status status, const struct error *error)
{
    struct open_disk *open_disk = CONTAINER_OF(job, struct open_disk, job);
    struct library *library = open_disk->library;
    if (status == STATUS_OK)
        log_wipes(open_disk);
    free_changes(&open_disk->committing);
    indexer_wake(&library->indexer);

    library_lock(library);
    open_disk->status = status;
    if (status == STATUS_OK) {
        open_disk_publish(open_disk, &open_disk->committed);
        library_notify_locked(library, LIBRARY_EVENT_DISK, open_disk->id);
    } else {
        open_disk->error = *error;
        open_disk->undescribed = 0;
        free_changes(&open_disk->queued);
        open_disk->queued_bytes = 0;
        disk_state_assign(&open_disk->tip, &open_disk->stable);
        if (open_disk->wipes.run.first > open_disk->stable.version.revision)
            wipe_tracker_reset(&open_disk->wipes);
    }
    disk_free(&open_disk->committed.version.disk);
    struct client *author = handles_committed(open_disk);

    open_disk->submitted = false;
    if (change_job(open_disk))
        store_submit(library->store, job);
    open_disk_drop(open_disk);
    pthread_cond_broadcast(&library->changed);
    if (author)
        client_unlock_and_wake(author);
    else
        library_unlock(library);
}

struct commit_job *change_job(struct open_disk *open_disk)
{
    if (open_disk->submitted || STAILQ_EMPTY(&open_disk->queued))
        return NULL;
    open_disk->submitted = true;
    open_disk->users++;
    open_disk->job = (struct commit_job){.apply = store_changes, .done = finish_changes};
    return &open_disk->job;
}

enum status change_commit(struct open_disk *open_disk, struct staged_version *staged,
                          const struct change_cause *cause, bool *changed, struct error *error)
{
    struct library *library = open_disk->library;
    library_lock(library);
    struct last_author last_author = open_disk->last_author;
    struct episode episode = open_disk->episode;
    *changed = change_queue(open_disk, staged, cause);
    if (*changed)
        store_submit(library->store, change_job(open_disk));
    while (!open_disk_is_at_rest(open_disk))
        pthread_cond_wait(&library->changed, &library->lock);

    enum status status = *changed ? open_disk->status : STATUS_OK;
    if (status != STATUS_OK) { /* the disk may have a writer, whose episode goes on */
        *error = open_disk->error;
        open_disk->last_author = last_author;
        open_disk->episode = episode;
    }
    library_unlock(library);
    return status;
}
