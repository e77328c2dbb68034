#include "wakeup.h"

#include <errno.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "alloc.h"

static void on_readable(uv_poll_t *poll, int status, int events)
{
    (void)status;
    (void)events;
    struct wakeup *wakeup = CONTAINER_OF(poll, struct wakeup, poll);
    eventfd_t rings;
    eventfd_read(wakeup->descriptor, &rings); /* first, so that a ring during the answer is heard */
    wakeup->answer(wakeup);
}

enum status wakeup_init(struct wakeup *wakeup, uv_loop_t *loop,
                        void (*answer)(struct wakeup *wakeup), struct error *error)
{
    *wakeup =
        (struct wakeup){.descriptor = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC), .answer = answer};
    int result = wakeup->descriptor < 0 ? uv_translate_sys_error(errno)
                                        : uv_poll_init(loop, &wakeup->poll, wakeup->descriptor);
    if (result != 0) {
        wakeup_free(wakeup);
        return FAIL(error, STATUS_IO_ERROR, "cannot start: %s", uv_strerror(result));
    }
    uv_poll_start(&wakeup->poll, UV_READABLE, on_readable);
    return STATUS_OK;
}

void wakeup_send(const struct wakeup *wakeup)
{
    eventfd_write(wakeup->descriptor, 1);
}

void wakeup_free(struct wakeup *wakeup)
{
    if (wakeup->descriptor >= 0)
        close(wakeup->descriptor);
}
