#include "event_stream.h"

#include "alloc.h"
#include "exchange.h"
#include "routes/arguments.h"

enum {
    PACE = 200, /* milliseconds */
    HEARTBEAT = 15000,
};

static void note_disk(struct event_batch *batch, uint64_t disk)
{
    for (unsigned i = 0; i < batch->disk_count; i++)
        if (batch->disks[i] == disk)
            return;
    if (disk && batch->disk_count < EVENT_BATCH_MAX_DISKS)
        batch->disks[batch->disk_count++] = disk;
    else
        batch->all = true;
}

static void on_event(void *context, enum library_event event, uint64_t disk)
{
    struct event_stream *event_stream = context;
    uv_mutex_lock(&event_stream->lock);
    if (event == LIBRARY_EVENT_DISK)
        note_disk(&event_stream->batch, disk);
    event_stream->batch.drives |= event == LIBRARY_EVENT_DRIVES;
    event_stream->batch.tokens |= event == LIBRARY_EVENT_TOKENS;
    event_stream->batch.activity |= event == LIBRARY_EVENT_ACTIVITY;
    if (!event_stream->pending)
        uv_async_send(&event_stream->wakeup);
    event_stream->pending = true;
    uv_mutex_unlock(&event_stream->lock);
}

static void put_event(struct hr_writer *out, const struct event_batch *batch)
{
    json_t *disks = json_array();
    for (unsigned i = 0; i < batch->disk_count; i++)
        json_array_append_new(disks, shape_number(batch->disks[i]));
    const struct field fields[] = {
        {"all", json_boolean(batch->all)},
        {"disks", disks},
        {"drives", json_boolean(batch->drives)},
        {"tokens", json_boolean(batch->tokens)},
        {"activity", json_boolean(batch->activity || batch->all || batch->drives || batch->tokens ||
                                  json_array_size(disks))},
    };
    http_put_format(out, "data: ");
    http_put_json(out, SHAPE(fields));
    http_put_format(out, "\n\n");
}

void event_stream_greet(struct hr_writer *out)
{
    put_event(out, &(struct event_batch){.all = true});
}

static void tell(struct exchange *exchange, void *text)
{
    if (exchange->phase != PHASE_LIVE)
        return;
    uint64_t token = exchange->call.caller.token.id;
    if (token && library_use_token(exchange->api->library, token, &(struct error){0}) != STATUS_OK)
        exchange_push(exchange, hr_span_of_text(""), true);
    else if (exchange->output.size > SMALL_REPLY)
        exchange_drop(exchange, "the client stopped taking events");
    else
        exchange_push(exchange, *(const struct hr_span *)text, false);
}

/* A batch that is only about disks which are hidden from the caller is not sent at all. */
static void tell_batch(struct exchange *exchange, void *whole)
{
    if (exchange->phase != PHASE_LIVE)
        return;
    struct event_batch batch = *(const struct event_batch *)whole;
    unsigned count = batch.disk_count;
    batch.disk_count = 0;
    for (unsigned i = 0; i < count; i++)
        if (!library_hides(exchange->api->library, call_actor(&exchange->call), batch.disks[i]))
            batch.disks[batch.disk_count++] = batch.disks[i];
    batch.activity &= !rights_viewer(call_actor(&exchange->call)); /* it is of admins' entries */
    if (!batch.disk_count && !batch.all && !batch.drives && !batch.tokens && !batch.activity)
        return;
    struct hr_writer event = buffer_new();
    put_event(&event, &batch);
    struct hr_span text = hr_written(&event);
    tell(exchange, &text);
    buffer_free(&event);
}

static void on_heartbeat(uv_timer_t *timer)
{
    struct hr_span comment = hr_span_of_text(":\n\n");
    exchanges_visit(CONTAINER_OF(timer, struct event_stream, heartbeat)->api, tell, &comment);
}

static void on_pace(uv_timer_t *timer)
{
    struct event_stream *event_stream = CONTAINER_OF(timer, struct event_stream, pace);
    uv_mutex_lock(&event_stream->lock);
    struct event_batch batch = event_stream->batch;
    event_stream->batch = (struct event_batch){0};
    event_stream->pending = false;
    uv_mutex_unlock(&event_stream->lock);

    exchanges_visit(event_stream->api, tell_batch, &batch);
    event_stream->next_time = uv_now(timer->loop) + PACE;
}

static void on_wakeup(uv_async_t *wakeup)
{
    struct event_stream *event_stream = CONTAINER_OF(wakeup, struct event_stream, wakeup);
    uint64_t now = uv_now(wakeup->loop);
    uint64_t wait = event_stream->next_time > now ? event_stream->next_time - now : 0;
    uv_timer_start(&event_stream->pace, on_pace, wait, 0);
}

void event_stream_start(struct event_stream *event_stream, struct api *api)
{
    event_stream->api = api;
    uv_mutex_init(&event_stream->lock);
    uv_async_init(api->loop, &event_stream->wakeup, on_wakeup);
    uv_timer_init(api->loop, &event_stream->pace);
    uv_timer_init(api->loop, &event_stream->heartbeat);
    uv_timer_start(&event_stream->heartbeat, on_heartbeat, HEARTBEAT, HEARTBEAT);
    library_watch(api->library, on_event, event_stream);
}

void event_stream_stop(struct event_stream *event_stream)
{
    library_watch(event_stream->api->library, NULL, NULL);
    uv_close((uv_handle_t *)&event_stream->wakeup, NULL);
    uv_close((uv_handle_t *)&event_stream->pace, NULL);
    uv_close((uv_handle_t *)&event_stream->heartbeat, NULL);
    uv_mutex_destroy(&event_stream->lock);
}
