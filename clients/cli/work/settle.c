/* Deciding when a working copy's file is sent, spooled or given up. */
#include <errno.h>
#include <string.h>

#include "copy.h"

enum {
    QUIET_MS = 300
};

void copy_note_write(struct copy *copy)
{
    if (copy->mode != HUBRING_WRITE)
        return;
    (void)stat(copy->spool.file, &copy->written);
    copy->state = COPY_CHANGED;
    copy->closed = false;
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
                    copy_deliver(copy, hr_written(&first.image), first.closed) != DELIVERY_DELAYED;
        free(first.image.data);
        if (!done || !spool_drop_first(&copy->spool))
            return false;
    }
    copy->queued = 0;
    return true;
}

static enum delivery send_in_order(struct copy *copy, struct hr_span image, bool closed)
{
    if (!drain_queue(copy))
        return DELIVERY_DELAYED;
    return digest_of(image) == copy->sent ? DELIVERED : copy_deliver(copy, image, closed);
}

static void mark_sent(struct copy *copy)
{
    if (copy->delayed)
        advise("The server now has the changes to %s.", copy_name(copy));
    copy->delayed = false;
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

static void mark_unfit(struct copy *copy)
{
    if (copy->closed && copy->state != COPY_REJECTED)
        complain("%s was closed in a state that cannot be stored: %s", copy_name(copy),
                 copy->why.text);
    spool_sync_file(&copy->spool);
    copy->delayed = false;
    copy->state = copy->closed ? COPY_REJECTED : COPY_UNSETTLED;
    copy->due = NEVER;
}

static void enqueue(struct copy *copy, struct hr_span image)
{
    uint64_t digest = digest_of(image);
    if (digest == copy->queued && (copy->queued_closed || !copy->closed))
        return;
    spool_sync_file(&copy->spool);
    (void)spool_push(&copy->spool, image, copy->closed); /* if not, the file itself has it */
    copy->queued = digest;
    copy->queued_closed = copy->closed;
}

static void settle_image(struct copy *copy, struct hr_span image)
{
    enum delivery delivery = send_in_order(copy, image, copy->closed);
    if (delivery == DELIVERED) {
        mark_sent(copy);
    } else if (delivery == DELIVERY_DELAYED) {
        enqueue(copy, image);
        mark_spooled(copy);
    } else {
        mark_unfit(copy);
    }
}

static void settle_unreadable(struct copy *copy, int error)
{
    if (!drain_queue(copy)) {
        mark_spooled(copy);
        return;
    }
    copy->why = phrase_of("%s", error == ENOENT ? "its file is gone" : strerror(error));
    mark_unfit(copy);
}

static void go_astray(struct copy *copy)
{
    if (!copy->closed) {
        complain("%s was changed or taken elsewhere, while it is open here", copy_name(copy));
        advise("What the emulator writes from now on becomes a new disk. To use the disk as it "
               "now is, close it and open it again.");
    }
    copy->astray = true;
    (void)copy_cut_off(copy);
}

/* For a copy that was opened while the server was away. */
static void claim_disk(struct copy *copy)
{
    if (flag_field(copy->spool.record, "cut_off"))
        return;
    int status = session_is_online(copy->session) ? copy_attach(copy) : HUBRING_OFFLINE;
    if (status == HUBRING_OFFLINE)
        copy->due = now() + RETRY_MS;
    else if (status)
        go_astray(copy);
}

void copy_settle(struct copy *copy)
{
    if (copy->mode != HUBRING_WRITE) {
        copy_follow(copy);
        return;
    }
    struct hr_writer image;
    struct stat status;
    int error = spool_read_file(&copy->spool, &image, &status);
    if (error)
        settle_unreadable(copy, error);
    else if (copy->state != COPY_SENT && !is_same_version(&status, &copy->written))
        copy_note_write(copy); /* it is being written after all */
    else
        settle_image(copy, hr_written(&image));
    free(image.data);
    if (copy->state == COPY_SENT && !copy->disk && !copy->closed)
        claim_disk(copy);
}

void copy_offer(struct copy *copy)
{
    if (copy->state != COPY_CHANGED)
        return;
    struct hr_writer image;
    struct stat status;
    if (spool_read_file(&copy->spool, &image, &status) == 0 &&
        is_same_version(&status, &copy->written) &&
        send_in_order(copy, hr_written(&image), false) == DELIVERED)
        mark_sent(copy);
    free(image.data);
}

void copy_note_close(struct copy *copy)
{
    copy->closed = true;
    if (copy->state == COPY_UNSETTLED)
        copy->due = now() + QUIET_MS;
}

void copy_hear(struct copy *copy, unsigned event_kind)
{
    if (event_kind == HUBRING_EVENT_REPLACED)
        go_astray(copy);
    else if (event_kind == HUBRING_EVENT_CHANGED && copy->mode == HUBRING_READ)
        copy->due = now();
}
