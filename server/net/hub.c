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

size_t hub_allowance(const struct hub *hub)
{
    return hub->session_count > HUB_CROWD ? SESSION_CROWDED_ALLOWANCE : SESSION_ALLOWANCE;
}

bool hub_claim(struct session *session, size_t size)
{
    if (size <= SMALL_FRAME)
        return true;
    if (!session->claim.held)
        session->moved_at = uv_now(session->hub->loop);
    return frame_memory_claim(&session->hub->frames, &session->claim, size);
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
