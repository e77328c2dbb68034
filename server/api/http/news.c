#include "news.h"

#include "alloc.h"
#include "exchange.h"

enum {
    PACE = 200, /* milliseconds */
    HEARTBEAT = 15000,
};

static void note_disk(struct bulletin *bulletin, uint64_t disk)
{
    for (unsigned i = 0; i < bulletin->disk_count; i++)
        if (bulletin->disks[i] == disk)
            return;
    if (disk && bulletin->disk_count < BULLETIN_MAX_DISKS)
        bulletin->disks[bulletin->disk_count++] = disk;
    else
        bulletin->all = true;
}

static void on_news(void *context, enum news news, uint64_t disk)
{
    struct newsroom *newsroom = context;
    uv_mutex_lock(&newsroom->lock);
    if (news == NEWS_DISK)
        note_disk(&newsroom->bulletin, disk);
    newsroom->bulletin.drives |= news == NEWS_DRIVES;
    newsroom->bulletin.tokens |= news == NEWS_TOKENS;
    if (!newsroom->pending)
        uv_async_send(&newsroom->bell);
    newsroom->pending = true;
    uv_mutex_unlock(&newsroom->lock);
}

static void put_event(struct hr_writer *out, const struct bulletin *bulletin)
{
    json_t *disks = json_array();
    for (unsigned i = 0; i < bulletin->disk_count; i++)
        json_array_append_new(disks, shape_number(bulletin->disks[i]));
    const struct field fields[] = {
        {"all", json_boolean(bulletin->all)},
        {"disks", disks},
        {"drives", json_boolean(bulletin->drives)},
        {"tokens", json_boolean(bulletin->tokens)},
    };
    http_put_format(out, "data: ");
    http_put_json(out, SHAPE(fields));
    http_put_format(out, "\n\n");
}

void newsroom_greet(struct hr_writer *out)
{
    put_event(out, &(struct bulletin){.all = true});
}

static void tell(struct exchange *exchange, void *text)
{
    if (exchange->phase != PHASE_LIVE)
        return;
    uint64_t token = exchange->call.caller.token.id;
    if (token && !library_has_token(exchange->api->library, token))
        exchange_push(exchange, hr_span_of_text(""), true);
    else if (exchange->output.size > SMALL_REPLY)
        exchange_drop(exchange, "the client stopped taking events");
    else
        exchange_push(exchange, *(const struct hr_span *)text, false);
}

static void on_heartbeat(uv_timer_t *timer)
{
    struct hr_span comment = hr_span_of_text(":\n\n");
    exchanges_visit(CONTAINER_OF(timer, struct newsroom, heartbeat)->api, tell, &comment);
}

static void on_pace(uv_timer_t *timer)
{
    struct newsroom *newsroom = CONTAINER_OF(timer, struct newsroom, pace);
    uv_mutex_lock(&newsroom->lock);
    struct bulletin bulletin = newsroom->bulletin;
    newsroom->bulletin = (struct bulletin){0};
    newsroom->pending = false;
    uv_mutex_unlock(&newsroom->lock);

    struct hr_writer event = buffer_new();
    put_event(&event, &bulletin);
    struct hr_span text = hr_written(&event);
    exchanges_visit(newsroom->api, tell, &text);
    buffer_free(&event);
    newsroom->next_time = uv_now(timer->loop) + PACE;
    uv_timer_again(&newsroom->heartbeat);
}

static void on_bell(uv_async_t *bell)
{
    struct newsroom *newsroom = CONTAINER_OF(bell, struct newsroom, bell);
    uint64_t now = uv_now(bell->loop);
    uint64_t wait = newsroom->next_time > now ? newsroom->next_time - now : 0;
    uv_timer_start(&newsroom->pace, on_pace, wait, 0);
}

void newsroom_start(struct newsroom *newsroom, struct api *api)
{
    newsroom->api = api;
    uv_mutex_init(&newsroom->lock);
    uv_async_init(api->loop, &newsroom->bell, on_bell);
    uv_timer_init(api->loop, &newsroom->pace);
    uv_timer_init(api->loop, &newsroom->heartbeat);
    uv_timer_start(&newsroom->heartbeat, on_heartbeat, HEARTBEAT, HEARTBEAT);
    library_watch(api->library, on_news, newsroom);
}

void newsroom_stop(struct newsroom *newsroom)
{
    library_watch(newsroom->api->library, NULL, NULL);
    uv_close((uv_handle_t *)&newsroom->bell, NULL);
    uv_close((uv_handle_t *)&newsroom->pace, NULL);
    uv_close((uv_handle_t *)&newsroom->heartbeat, NULL);
    uv_mutex_destroy(&newsroom->lock);
}
