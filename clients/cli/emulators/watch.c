#include "watch.h"

#include <errno.h>
#include <stdalign.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "changes.h"

enum {
    EVENT_BUFFER_SIZE = 16 * 1024
};

/* The folder is watched, since an emulator may put another file in the place of its own. */
static bool watch_copy(int watch, struct copy *copy)
{
    char *folder = format_text("%s/files", copy->spool.folder);
    copy->watch = inotify_add_watch(watch, folder, IN_MODIFY | IN_CLOSE_WRITE | IN_MOVED_TO);
    free(folder);
    return copy->watch >= 0;
}

int watch_copies(struct session *session)
{
    int watch = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    bool good = watch >= 0;
    for (struct copy *copy = session->copies; copy && good; copy = copy->next)
        good = copy->mode != COPY_WRITE || watch_copy(watch, copy);
    if (good)
        return watch;
    complain("cannot watch the disks' files with inotify: %s", strerror(errno));
    if (watch >= 0)
        close(watch);
    return -1;
}

static void take_event(struct copy *copy, const struct inotify_event *event)
{
    if (event->mask & IN_Q_OVERFLOW) {
        copy_note_write(copy);
        return;
    }
    if (event->wd != copy->watch || !event->len ||
        strcmp(event->name, base_name(copy->spool.file)) != 0)
        return;
    copy_note_write(copy); /* at a close too: writes through a mapping raise no event */
    if (event->mask & (IN_CLOSE_WRITE | IN_MOVED_TO))
        copy_note_close(copy);
}

void watch_take(int watch, struct session *session)
{
    alignas(struct inotify_event) char buffer[EVENT_BUFFER_SIZE];
    for (ssize_t size; (size = read(watch, buffer, sizeof buffer)) > 0;) {
        for (const char *at = buffer; at < buffer + size;) {
            const struct inotify_event *event = (const void *)at;
            for (struct copy *copy = session->copies; copy; copy = copy->next)
                take_event(copy, event);
            at += sizeof *event + event->len;
        }
    }
    for (struct copy *copy = session->copies; copy; copy = copy->next)
        if (copy->closed)
            copy_send_if_whole(copy);
}
