#include "hub.h"

#include "alloc.h"

void hub_wake(void *context)
{
    struct session *session = context;
    struct hub *hub = session->hub;
    pthread_mutex_lock(&hub->lock);
    if (!session->is_ready && !session->closed) {
        TAILQ_INSERT_TAIL(&hub->ready, session, in_ready);
        session->is_ready = true;
    }
    pthread_mutex_unlock(&hub->lock);
    wakeup_send(&hub->wakeup);
}

bool hub_has_memory(struct session *session, size_t size)
{
    struct hub *hub = session->hub;
    session->awaits_memory = hub->charged + size >= HUB_MAX_CHARGED;
    hub->has_memory_waiters |= session->awaits_memory;
    return !session->awaits_memory;
}

void hub_charge(struct session *session, size_t size)
{
    struct hub *hub = session->hub;
    bool frees = size < session->charged;
    if (!session->charged)
        session->charged_since = uv_now(hub->loop);
    hub->charged += size - session->charged;
    session->charged = size;
    if (!frees || !hub->has_memory_waiters)
        return;
    struct session *other;
    LIST_FOREACH (other, &hub->sessions, link)
        if (other->awaits_memory)
            hub_wake(other);
}

bool hub_join(struct hub *hub, struct session *session)
{
    session->hub = hub;
    session->opened = uv_now(hub->loop);
    LIST_INSERT_HEAD(&hub->sessions, session, link);
    hub->users++;
    return ++hub->session_count <= HUB_MAX_SESSIONS;
}

void hub_leave(struct session *session)
{
    struct hub *hub = session->hub;
    LIST_REMOVE(session, link);
    hub->session_count--;
    pthread_mutex_lock(&hub->lock);
    if (session->is_ready)
        TAILQ_REMOVE(&hub->ready, session, in_ready);
    session->closed = true;
    pthread_mutex_unlock(&hub->lock);
}

static void on_closed(uv_handle_t *handle)
{
    struct hub *hub = handle->data;
    if (--hub->users)
        return;
    wakeup_free(&hub->wakeup);
    buffer_free(&hub->scratch);
    free(hub);
}

void hub_drop(struct hub *hub)
{
    if (--hub->users)
        return;
    void *handles[] = {&hub->clock, &hub->wakeup.poll, &hub->busy_poll.idle};
    for (; hub->users < HR_COUNT(handles); hub->users++)
        uv_close(handles[hub->users], on_closed);
}
