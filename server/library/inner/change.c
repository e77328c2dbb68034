#include "change.h"

#include <inttypes.h>
#include <string.h>

#include "alloc.h"
#include "delta.h"
#include "episode_table.h"
#include "handle.h"
#include "log.h"
#include "snapshot_table.h"
#include "text.h"

/* All that the store needs for one revision. */
struct change {
    STAILQ_ENTRY(change) link;
    struct revision revision;
    struct shell shell;
    struct version *keyframe; /* if one is due */

    uint64_t episode;       /* its first revision */
    struct episode *opened; /* if this is that one */
    uint64_t wipe;          /* as in struct deed */
    bool new_author;
    struct authorship authorship;
};

static void free_changes(struct changes *changes)
{
    for (struct change *change = STAILQ_FIRST(changes), *next; change; change = next) {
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

/* True if the deed comes from the client of the last episode, and soon enough to be part of it. */
static bool follows_on(const struct medium *medium, const struct deed *deed, int64_t time)
{
    return deed->handle && medium->authorship.by_wire &&
           library_episode_is_open(medium->library, &medium->episode, time) &&
           strcmp(medium->episode.client, deed->client) == 0;
}

/* An INIT makes no revisions while it formats tracks that were blank, but that is no pause. */
static void prolong_wipe(struct medium *medium, const struct deed *deed, int64_t time)
{
    if (medium->episode.kind == EPISODE_WIPE && follows_on(medium, deed, time))
        medium->episode.ended = time;
}

static void place_in_episode(struct medium *medium, struct change *change, const struct deed *deed,
                             bool wipes)
{
    struct episode *episode = &medium->episode;
    const struct revision *revision = &change->revision;
    enum episode_kind kind = wipes && deed->kind == EPISODE_WRITE ? EPISODE_WIPE : deed->kind;
    bool joins = follows_on(medium, deed, revision->time) &&
                 (kind != EPISODE_WIPE || episode->kind == EPISODE_WIPE);
    if (!joins) {
        *episode = (struct episode){.first = revision->number, .kind = kind};
        episode->started = revision->time;
        TEXT_SET(episode->client, deed->client);
        TEXT_SET(episode->summary, deed->note);
        change->opened = memcpy(xcalloc(1, sizeof *episode), episode, sizeof *episode);
    }
    episode->last = revision->number;
    episode->ended = revision->time;
    change->episode = episode->first;
    change->wipe = deed->wipe;
}

static void note_author(struct medium *medium, struct change *change, const struct deed *deed)
{
    struct authorship author = {.since = change->revision.number - 1};
    if (deed->handle) {
        author.by_wire = true;
        author.instance = deed->handle->client->instance;
    }
    change->new_author = author.by_wire != medium->authorship.by_wire ||
                         author.instance != medium->authorship.instance;
    if (change->new_author)
        medium->authorship = change->authorship = author;
    medium->author = deed->handle;
    medium->displaces = deed->handle                     ? NULL
                        : deed->kind == EPISODE_ROLLBACK ? "rolled back"
                                                         : "changed by someone else";
}

static void plan_keyframe(struct medium *medium, struct change *change)
{
    medium->backlog += change->revision.delta.bytes.size;
    if (!history_keyframe_is_due(medium->backlog, &medium->tip.version.disk))
        return;
    medium->backlog = 0;
    change->keyframe = xcalloc(1, sizeof *change->keyframe);
    *change->keyframe = version_copy(&medium->tip.version);
}

bool change_queue(struct medium *medium, struct draft *draft, const struct deed *deed)
{
    const struct version *tip = &medium->tip.version;
    struct revision revision = {
        .disk = medium->id,
        .number = (medium->loaded ? tip->revision : medium->info.revision) + 1,
        .base = tip->revision,
        .time = time_now(),
        .delta.bytes = buffer_new(),
    };
    delta_put(&revision.delta.bytes, &tip->disk, &draft->version.disk);
    if (!version_same_form(tip, &draft->version)) {
        revision.form = version_form(&draft->version);
    } else if (revision.delta.bytes.size == 0) {
        prolong_wipe(medium, deed, revision.time);
        return false;
    }

    struct change *change = xcalloc(1, sizeof *change);
    change->revision = revision;
    change->shell = draft->shell;
    draft->shell.packed.bytes = buffer_new();
    draft->version.revision = revision.number;
    place_in_episode(medium, change, deed, draft_apply(draft, &medium->tip));
    note_author(medium, change, deed);
    plan_keyframe(medium, change);
    STAILQ_INSERT_TAIL(&medium->queued, change, link);
    medium->queued_bytes += revision.delta.bytes.size;
    return true;
}

/* On the commit thread */

static void store_episode(struct db *db, const struct change *change)
{
    uint64_t disk = change->revision.disk;
    const struct episode *episode = change->opened;
    if (episode->kind == EPISODE_ROLLBACK)
        disk_table_set_wipe(db, disk, change->wipe);
    if (episode->kind == EPISODE_WIPE) {
        struct snapshot before = {.revision = episode->first - 1, .created = episode->started};
        text_format(before.name, sizeof before.name, "before-wipe-%" PRIu64, episode->first);
        snapshot_table_add(db, disk, &before);
        disk_table_set_wipe(db, disk, episode->first);
    }
    episode_table_add(db, disk, episode);
}

static void store_keyframe(struct db *db, const struct change *change)
{
    struct revision keyframe = history_keyframe(&change->revision, &change->keyframe->disk);
    keyframe.form = version_form(change->keyframe);
    history_add_keyframe(db, &keyframe);
    buffer_free(&keyframe.delta.bytes);
}

static void store_changes(struct job *job, struct db *db)
{
    struct medium *medium = CONTAINER_OF(job, struct medium, job);
    library_lock(medium->library);
    STAILQ_CONCAT(&medium->landing, &medium->queued);
    medium->queued_bytes = 0;
    state_assign(&medium->landed, &medium->tip);
    library_unlock(medium->library);

    struct change *change = STAILQ_FIRST(&medium->landing);
    episode_table_extend(db, medium->id, change->episode);
    STAILQ_FOREACH (change, &medium->landing, link) {
        history_add(db, &change->revision);
        shells_add(db, medium->id, &change->shell);
        if (change->opened)
            store_episode(db, change);
        if (change->new_author)
            disk_table_set_authorship(db, medium->id, &change->authorship);
        if (change->keyframe)
            store_keyframe(db, change);
    }
}

static void log_wipes(const struct medium *medium)
{
    const struct change *change;
    STAILQ_FOREACH (change, &medium->landing, link)
        if (change->opened && change->opened->kind == EPISODE_WIPE)
            log_line("wipe: \"%s\" by \"%s\", from revision %" PRIu64, medium->info.name,
                     change->opened->client, change->episode);
}

static void finish_changes(struct job *job, enum status status, const struct error *error)
{
    struct medium *medium = CONTAINER_OF(job, struct medium, job);
    struct library *library = medium->library;
    if (status == STATUS_OK)
        log_wipes(medium);
    free_changes(&medium->landing);
    scribe_nudge(&library->scribe);

    library_lock(library);
    medium->status = status;
    if (status == STATUS_OK) {
        medium_publish(medium, &medium->landed);
        library_tell(library, NEWS_DISK, medium->id);
    } else {
        medium->error = *error;
        free_changes(&medium->queued);
        medium->queued_bytes = 0;
        state_assign(&medium->tip, &medium->stable);
    }
    disk_free(&medium->landed.version.disk);
    handles_landed(medium);

    medium->submitted = false;
    if (change_job(medium))
        store_submit(library->store, job);
    medium_drop(medium);
    pthread_cond_broadcast(&library->changed);
    library_unlock(library);
}

struct job *change_job(struct medium *medium)
{
    if (medium->submitted || STAILQ_EMPTY(&medium->queued))
        return NULL;
    medium->submitted = true;
    medium->users++;
    medium->job = (struct job){.apply = store_changes, .done = finish_changes};
    return &medium->job;
}

enum status change_commit(struct medium *medium, struct draft *draft, const struct deed *deed,
                          bool *changed, struct error *error)
{
    struct library *library = medium->library;
    library_lock(library);
    struct authorship authorship = medium->authorship;
    struct episode episode = medium->episode;
    *changed = change_queue(medium, draft, deed);
    if (*changed)
        store_submit(library->store, change_job(medium));
    while (!medium_is_at_rest(medium))
        pthread_cond_wait(&library->changed, &library->lock);

    enum status status = *changed ? medium->status : STATUS_OK;
    if (status != STATUS_OK) { /* the disk may have a writer, whose episode goes on */
        *error = medium->error;
        medium->authorship = authorship;
        medium->episode = episode;
    }
    library_unlock(library);
    return status;
}
