#include "bell.h"

#include <errno.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "alloc.h"

static void on_readable(uv_poll_t *poll, int status, int events)
{
    (void)status;
    (void)events;
    struct bell *bell = CONTAINER_OF(poll, struct bell, poll);
    eventfd_t rings;
    eventfd_read(bell->descriptor, &rings); /* first, so that a ring during the answer is heard */
    bell->answer(bell);
}

enum status bell_init(struct bell *bell, uv_loop_t *loop, void (*answer)(struct bell *bell),
                      struct error *error)
{
    *bell = (struct bell){.descriptor = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC), .answer = answer};
    int result = bell->descriptor < 0 ? uv_translate_sys_error(errno)
                                      : uv_poll_init(loop, &bell->poll, bell->descriptor);
    if (result != 0) {
        bell_free(bell);
        return FAIL(error, STATUS_IO_ERROR, "cannot start: %s", uv_strerror(result));
    }
    uv_poll_start(&bell->poll, UV_READABLE, on_readable);
    return STATUS_OK;
}

void bell_ring(const struct bell *bell)
{
    eventfd_write(bell->descriptor, 1);
}

void bell_free(struct bell *bell)
{
    if (bell->descriptor >= 0)
        close(bell->descriptor);
}
