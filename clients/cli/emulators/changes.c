#include "changes.h"

#include <errno.h>
#include <string.h>

#include "copy_file.h"
#include "signals.h"

enum {
    QUIET_MS = 300
};

enum upload {
    UPLOAD_STORED,
    UPLOAD_REFUSED, /* the copy's `why` has the cause */
    UPLOAD_DELAYED, /* likewise */
};

static json_t *put_image(struct copy *copy, struct hr_span image, bool closed)
{
    struct phrase revision = phrase_of("%lld", copy->revision);
    const struct pair *query =
        PAIRS({"session", copy->session->id}, {"if_revision", revision.text},
              {"keep_sectors", closed ? NULL : "true"},
              {"fork", copy_must_fork(copy) ? "always" : "on-conflict"}, {"name", copy_name(copy)},
              {"system", json_string_value(field(copy->spool.record, "system"))});
    return SESSION_ASK(copy->session, "PUT", copy->disk, "/image", query, .body = image,
                       .client = json_string_value(field(copy->spool.record, "client")),
                       .repeatable = true);
}

static enum upload upload(struct copy *copy, struct hr_span image, bool closed)
{
    struct session *session = copy->session;
    bool online = session_is_online(session);
    if (online && !copy_check_hold(copy))
        return UPLOAD_DELAYED;
    json_auto_t *outcome = online ? put_image(copy, image, closed) : NULL;
    if (!outcome) {
        copy->why = phrase_of("%s", session->reply.message);
        copy->error = reply_is(&session->reply, "TOO_LARGE") ? EFBIG : 0;
        if (online && session_was_refused(session))
            return UPLOAD_REFUSED;
        if (online)
            copy->sent = 0; /* the server may have either image */
        return UPLOAD_DELAYED;
    }
    const json_t *fork = field(field(outcome, "fork"), "disk");
    if (fork) {
        complain("%s cannot take these changes: %s", copy_name(copy),
                 text_field(field(outcome, "fork"), "reason"));
        advise("Nothing is lost: they are in the new disk \"%s\", where later ones go too.",
               text_field(fork, "name"));
    }
    copy->sent = digest_of(image);
    copy_note_stored(copy, fork, number_field(outcome, "revision"));
    return UPLOAD_STORED;
}

void copy_note_write(struct copy *copy)
{
    if (copy->mode != COPY_WRITE)
        return;
    (void)stat(copy->spool.file, &copy->written);
    copy->state = COPY_CHANGED;
    copy->closed = false;
    copy->error = 0;
    copy->due = now() + QUIET_MS;
}

static bool is_same_version(const struct stat *a, const struct stat *b)
{
    return a->st_ino == b->st_ino && a->st_size == b->st_size &&
           a->st_mtim.tv_sec == b->st_mtim.tv_sec && a->st_mtim.tv_nsec == b->st_mtim.tv_nsec;
}

/* A state that turns out to be half written is passed over: a later one completes it. */
static bool drain_queue(struct copy *copy)
{
    while (spool_has_queue(&copy->spool)) {
        struct queued first = {0};
        copy->why = phrase_of("its queue in %s cannot be used", copy->spool.folder);
        bool done = spool_read_first(&copy->spool, &first) &&
                    upload(copy, hr_written(&first.image), first.closed) != UPLOAD_DELAYED;
        free(first.image.data);
        if (!done || !spool_drop_first(&copy->spool))
            return false;
    }
    copy->queued = 0;
    return true;
}

static enum upload send_in_order(struct copy *copy, struct hr_span image, bool closed)
{
    if (!drain_queue(copy))
        return UPLOAD_DELAYED;
    return digest_of(image) == copy->sent ? UPLOAD_STORED : upload(copy, image, closed);
}

static void mark_sent(struct copy *copy)
{
    if (copy->delayed)
        advise("The server now has the changes to %s.", copy_name(copy));
    copy->delayed = false;
    copy->error = 0;
    copy->state = COPY_SENT;
    copy->due = NEVER;
}

static void mark_spooled(struct copy *copy)
{
    if (!copy->delayed)
        complain("the changes to %s are spooled for now: %s", copy_name(copy), copy->why.text);
    copy->delayed = true;
    copy->state = COPY_SPOOLED;
    copy->due = now() + RETRY_MS;
}

static void mark_refused(struct copy *copy)
{
    if (copy->closed && copy->state != COPY_REJECTED)
        complain("%s was closed in a state that cannot be stored: %s", copy_name(copy),
                 copy->why.text);
    spool_sync_file(&copy->spool);
    copy->delayed = false;
    copy->state = copy->closed ? COPY_REJECTED : COPY_INCOMPLETE;
    copy->due = NEVER;
}

static void enqueue(struct copy *copy, struct hr_span image, bool closed)
{
    uint64_t digest = digest_of(image);
    if (digest == copy->queued && (copy->queued_closed || !closed))
        return;
    spool_sync_file(&copy->spool);
    (void)spool_push(&copy->spool, image, closed); /* if not, the file itself has it */
    copy->queued = digest;
    copy->queued_closed = closed;
}

static void sync_image(struct copy *copy, struct hr_span image)
{
    /* With no room left, a short file is one whose writer failed. */
    bool closed = copy->closed && !spool_is_full(&copy->spool);
    enum upload result = send_in_order(copy, image, closed);
    if (result == UPLOAD_STORED) {
        mark_sent(copy);
    } else if (result == UPLOAD_DELAYED) {
        enqueue(copy, image, closed);
        mark_spooled(copy);
    } else {
        mark_refused(copy);
    }
}

static void sync_unreadable(struct copy *copy, int error)
{
    if (!drain_queue(copy)) {
        mark_spooled(copy);
        return;
    }
    copy->why = phrase_of("%s", error == ENOENT ? "its file is gone" : strerror(error));
    copy->error = error;
    mark_refused(copy);
}

void copy_sync(struct copy *copy)
{
    struct hr_writer image;
    struct stat status;
    int error = spool_read_file(&copy->spool, &image, &status);
    if (error)
        sync_unreadable(copy, error);
    else if (copy->state != COPY_SENT && !is_same_version(&status, &copy->written))
        copy_note_write(copy); /* it is being written after all */
    else
        sync_image(copy, hr_written(&image));
    free(image.data);
}

void copy_send_if_whole(struct copy *copy)
{
    if (copy->state != COPY_CHANGED)
        return;
    struct hr_writer image;
    struct stat status;
    if (spool_read_file(&copy->spool, &image, &status) == 0 &&
        is_same_version(&status, &copy->written) &&
        send_in_order(copy, hr_written(&image), false) == UPLOAD_STORED)
        mark_sent(copy);
    free(image.data);
}

void copy_note_close(struct copy *copy)
{
    copy->closed = true;
    if (copy->state == COPY_INCOMPLETE)
        copy->due = now() + QUIET_MS;
}

bool copies_poll(struct session *session, struct pollfd *watches, size_t count, moment until)
{
    for (const struct copy *copy = session->copies; copy; copy = copy->next)
        until = earlier(until, earlier(copy->due, session->check_due));
    return http_poll(server_http(session->server), watches, count, until);
}

/* Takes in what others have done to the disks. False if that must be tried again. */
static bool check_copies(struct session *session)
{
    bool done = session_is_online(session);
    for (struct copy *copy = session->copies; copy && session->online; copy = copy->next)
        if (copy->mode != COPY_SCRATCH)
            done &= copy->mode == COPY_READ ? copy_follow(copy) : copy_check_hold(copy);
    return done;
}

void copies_work(struct session *session, bool notified)
{
    if (!session->online)
        session->check_due = earlier(session->check_due, now() + RETRY_MS);
    if (session->copies && (notified || session->check_due <= now()))
        session->check_due = check_copies(session) ? NEVER : now() + RETRY_MS;
    for (struct copy *copy = session->copies; copy; copy = copy->next)
        if (copy->due <= now())
            copy_sync(copy);
}

static bool has_unsent(const struct session *session)
{
    for (const struct copy *copy = session->copies; copy; copy = copy->next)
        if (copy->state == COPY_CHANGED || copy->state == COPY_SPOOLED)
            return true;
    return false;
}

void copies_finish(struct session *session, int signals)
{
    moment end = now() + server_timeout_ms();
    for (struct copy *copy = session->copies; copy; copy = copy->next)
        if (copy->state != COPY_SENT)
            copy_sync(copy);
    while (has_unsent(session) && now() < end) {
        bool notified = copies_poll(session, &(struct pollfd){signals, POLLIN, 0}, 1, end);
        if (signals_take(signals, 0))
            return;
        copies_work(session, notified);
    }
}

void copies_close(struct session *session)
{
    while (session->copies)
        copy_close(session->copies);
}
