#include "exchange.h"

#include <assert.h>

#include "alloc.h"
#include "etag.h"
#include "guard.h"
#include "routes/parameters.h"
#include "routes/permission.h"
#include "text.h"

static struct exchange *exchange_of(struct lane_job *job)
{
    return CONTAINER_OF(job, struct exchange, job);
}

static void count_connections(struct api *api)
{
    listener_hold(&api->listener, api->exchanges.count >= MAX_CONNECTIONS);
}

struct exchange *exchange_open(struct api *api, struct lws *wsi, const char *peer)
{
    struct exchange *exchange = xcalloc(1, sizeof *exchange);
    exchange->api = api;
    exchange->wsi = wsi;
    TEXT_SET(exchange->peer, peer);
    exchange->deadline = uv_now(api->loop);
    exchange->job.lanes = &api->lanes;
    exchange->output = buffer_new();
    exchange->buffers = buffers_new(&api->bodies_memory);
    exchange->call = (struct call){
        .library = api->library,
        .options = &api->options,
        .caller.peer = exchange->peer,
        .arguments = json_object(),
        .body = blob_new(),
        .reply = reply_new(),
    };
    lws_set_opaque_user_data(wsi, exchange);
    lws_dll2_add_tail(&exchange->link, &api->exchanges);
    count_connections(api);
    return exchange;
}

void exchanges_visit(struct api *api, void (*visit)(struct exchange *exchange, void *context),
                     void *context)
{
    for (lws_dll2_t *link = api->exchanges.head, *next; link; link = next) {
        next = link->next;
        struct exchange *exchange = CONTAINER_OF(link, struct exchange, link);
        if (exchange->wsi)
            visit(exchange, context);
    }
}

static void start_job(struct exchange *exchange, enum lane lane, void (*run)(struct lane_job *job),
                      void (*done)(struct lane_job *job))
{
    exchange->working = true;
    const struct continuation *continuation = exchange->call.continuation;
    exchange->job.holds_image =
        lane == LANE_IMAGE || (lane == LANE_UPKEEP && continuation && continuation->holds_image);
    exchange->job.run = run;
    exchange->job.done = done;
    job_start(&exchange->job, lane);
}

/* The end */

static void free_call(struct lane_job *job)
{
    struct call *call = &exchange_of(job)->call;
    if (call->continuation)
        call->continuation->free(call->continuation);
    blob_free(&call->body);
    buffers_free(&exchange_of(job)->buffers);
    json_decref(call->arguments);
    reply_free(&call->reply);
}

static void free_exchange(struct lane_job *job)
{
    struct exchange *exchange = exchange_of(job);
    lws_dll2_remove(&exchange->link);
    count_connections(exchange->api);
    buffer_free(&exchange->output);
    free(exchange);
}

static void dispose(struct exchange *exchange)
{
    /* To close a large nameless file is to wait for the disk. */
    if (exchange->call.continuation || exchange->call.body.descriptor >= 0 ||
        buffers_have_rest(&exchange->buffers)) {
        start_job(exchange, LANE_FILE, free_call, free_exchange);
        return;
    }
    job_leave(&exchange->job);
    free_call(&exchange->job);
    free_exchange(&exchange->job);
}

void exchange_end(struct exchange *exchange)
{
    lws_set_opaque_user_data(exchange->wsi, NULL);
    exchange->wsi = NULL;
    exchange->phase = PHASE_DROPPED;
    atomic_store(&exchange->call.abandoned, true);
    if (!exchange->working || job_cancel(&exchange->job))
        dispose(exchange);
}

bool exchange_open_next(struct exchange *exchange)
{
    struct api *api = exchange->api;
    struct lws *wsi = exchange->wsi;
    if (lws_http_transaction_completed(wsi) || head_is_pipelined(wsi))
        return false;
    char peer[ENDPOINT_SIZE];
    TEXT_SET(peer, exchange->peer);
    exchange_end(exchange);
    exchange_open(api, wsi, peer)->reused = true;
    return true;
}

/* Takes the call back from the pool. False if nobody waits for it any more. */
static bool take_back(struct exchange *exchange)
{
    exchange->working = false;
    if (exchange->wsi)
        return exchange->phase != PHASE_DROPPED;
    dispose(exchange);
    return false;
}

/* The handler */

static enum status call_handler(struct call *call)
{
    if (atomic_load(&call->abandoned))
        return STATUS_BAD_REQUEST;
    enum status status = guard_route(call);
    if (status == STATUS_OK && call->continuation)
        return call->continuation->step(call);
    if (status == STATUS_OK)
        status = permission_check_disk(call);
    if (status == STATUS_OK)
        status = parameters_finish(call);
    if (status == STATUS_OK)
        status = permission_check_arguments(call);
    return status == STATUS_OK ? call->route->handle(call) : status;
}

static bool is_whole(const struct exchange *exchange)
{
    const struct call *call = &exchange->call;
    return !exchange->head_sent && !call->reply.live &&
           (!call->continuation || call->continuation->done);
}

static enum status take_step(struct exchange *exchange)
{
    struct call *call = &exchange->call;
    enum status status = call_handler(call);
    if (status == STATUS_OK && exchange->cacheable && is_whole(exchange))
        etag_apply(&call->reply, exchange->if_none_match);
    return status;
}

static void run_step(struct lane_job *job)
{
    struct exchange *exchange = exchange_of(job);
    struct call *call = &exchange->call;
    exchange->status = take_step(exchange);
    blob_free(&call->body);
    /* The one call in LANE_UPKEEP makes small pieces, and must not leave its lane to read them. */
    if (exchange->status != STATUS_OK || job->lane == LANE_UPKEEP)
        return;
    exchange->status = buffers_keep_reply(&exchange->buffers, call);
    if (buffers_have_rest(&exchange->buffers) && is_whole(exchange))
        call->reply.length = blob_size(&exchange->buffers.rest);
}

static void run_read(struct lane_job *job)
{
    struct exchange *exchange = exchange_of(job);
    exchange->status = buffers_read_rest(&exchange->buffers, &exchange->call);
}

static void after_step(struct lane_job *job)
{
    struct exchange *exchange = exchange_of(job);
    const struct continuation *continuation = exchange->call.continuation;
    exchange->export_memory = continuation ? continuation->memory : 0;
    if (take_back(exchange))
        exchange_answer(exchange, exchange->status);
}

/* They start in the order of their connections, each once the size of those before is known. */
static bool may_export(const struct exchange *exchange)
{
    size_t used = 0;
    bool is_first = true, before = true;
    for (lws_dll2_t *link = exchange->api->exchanges.head; link; link = link->next) {
        const struct exchange *other = CONTAINER_OF(link, struct exchange, link);
        used += other->export_memory;
        before &= other != exchange;
        is_first &= !(before && other->postponed);
    }
    return is_first && used < BUDGET_EXPORTS;
}

void exchange_step(struct exchange *exchange)
{
    struct call *call = &exchange->call;
    enum lane lane = call->continuation ? call->continuation->lane : call->route->lane;
    exchange->phase = PHASE_ANSWER;
    if (lane == LANE_EXPORT) {
        exchange->postponed = !may_export(exchange);
        if (exchange->postponed)
            return;
        exchange->export_memory = BUDGET_EXPORTS;
        lane = LANE_QUERY;
    }
    if (buffers_have_rest(&exchange->buffers))
        start_job(exchange, LANE_FILE, run_read, after_step);
    else if (lane == LANE_LOOP)
        exchange_answer(exchange, take_step(exchange));
    else
        start_job(exchange, lane, run_step, after_step);
}

/* The body */

static void run_spill(struct lane_job *job)
{
    struct exchange *exchange = exchange_of(job);
    struct call *call = &exchange->call;
    exchange->status = blob_spill(&call->body, call->library, &call->error);
}

static void after_spill(struct lane_job *job)
{
    struct exchange *exchange = exchange_of(job);
    if (!take_back(exchange))
        return;
    lws_rx_flow_control(exchange->wsi, true);
    lws_cancel_service_pt(exchange->wsi); /* for input that TLS has already taken off the socket */
    enum status status = exchange->status;
    if (status == STATUS_OK)
        status = guard_route(&exchange->call);
    if (status != STATUS_OK)
        exchange_answer(exchange, status);
    else if (!exchange->unread)
        exchange_step(exchange);
}

void exchange_receive(struct exchange *exchange, struct hr_span bytes)
{
    if (bytes.size > exchange->unread)
        bytes.size = (size_t)exchange->unread;
    exchange->unread -= bytes.size;
    if (exchange->phase == PHASE_DONE && bytes.size && !exchange->unread)
        lws_callback_on_writable(exchange->wsi);
    if (exchange->phase != PHASE_BODY || !bytes.size)
        return;

    assert(!exchange->working);
    struct hr_writer *tail = &exchange->call.body.tail;
    hr_put_span(tail, bytes);
    exchange_credit(exchange, bytes.size);
    bool has_room = exchange->buffers.for_body || exchange->upload <= MAX_JSON_SIZE;
    if (has_room && !exchange->unread) {
        exchange_step(exchange);
    } else if (!has_room || tail->size >= BODY_MEMORY) {
        lws_rx_flow_control(exchange->wsi, !exchange->unread);
        start_job(exchange, LANE_FILE, run_spill, after_spill);
    }
}
