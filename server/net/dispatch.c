#include "dispatch.h"

#include "alloc.h"
#include "greeting.h"
#include "image_jobs.h"
#include "refusals.h"

/* Replies */

static void add_events(struct session *session)
{
    if (session->client)
        session->holds_events = client_take_events(session->client, &session->output.bytes);
}

static void dispatch_reply(struct session *session, struct hr_header header, enum status status,
                           struct hr_span payload, const struct error *error)
{
    if (status != STATUS_OK && status != STATUS_CHECKSUM) {
        refusal_note(session, header, status, error);
        payload = hr_span_of_text(error->message);
    }
    struct hr_writer *output = &session->output.bytes;
    header.status = (uint8_t)status_on_wire(status);
    size_t start = hr_begin_frame(output, header);
    hr_put_span(output, payload);
    hr_end_frame(output, start);
}

void dispatch_end(struct session *session, struct hr_header header, enum status status,
                  const struct error *error, const char *why)
{
    if (session->ending)
        return;
    dispatch_reply(session, header, status, hr_span_of(NULL, 0), error);
    session->ending = why;
}

/* Events go first, since the reply may reflect them. */
static void answer(struct session *session, const struct request *request, enum status status)
{
    add_events(session);
    dispatch_reply(session, request->header, status, hr_written(request->reply), &request->error);
    request->reply->size = 0;
    if (request->reply->capacity > SESSION_ALLOWANCE)
        buffer_free(request->reply);
}

static void add_pending_reply(struct session *session, const struct request *request)
{
    if (!session->pending)
        session->pending = xrealloc(NULL, SESSION_MAX_PENDING * sizeof *session->pending);
    unsigned slot = (session->first_pending + session->pending_count++) % SESSION_MAX_PENDING;
    session->pending[slot] =
        (struct pending_reply){request->header, request->handle, request->revision};
}

/* Answers the changes whose outcome is known. True if there were any. */
static bool send_committed_replies(struct session *session)
{
    unsigned before = session->pending_count;
    for (; session->pending_count; session->pending_count--) {
        const struct pending_reply *pending = &session->pending[session->first_pending];
        struct error error;
        enum status status = handle_collect(pending->handle, pending->revision, &error);
        if (status == STATUS_BUSY)
            break;
        uint8_t bytes[sizeof pending->revision];
        struct hr_writer reply = hr_writer_at(bytes, sizeof bytes, 0);
        hr_put_u64(&reply, pending->revision);
        add_events(session);
        dispatch_reply(session, pending->header, status, hr_written(&reply), &error);
        handle_answered(pending->handle);
        session->first_pending = (session->first_pending + 1) % SESSION_MAX_PENDING;
    }
    return session->pending_count < before;
}

/* Requests that go to the pool */

struct task {
    struct image_job job;
    struct session *session;
    const struct operation *operation;
    struct request request;
    struct byte_queue input;
    struct hr_writer reply;
    enum status status;
};

static void run_task(uv_work_t *work)
{
    struct task *task = work->data;
    if (!task->session->closed || !task->operation->replies_large)
        task->status = task->operation->serve(&task->request);
}

static size_t frame_size(size_t payload)
{
    return HR_HEADER_SIZE + payload;
}

/* Makes the task's request the session's next again. */
static void put_back(struct session *session, struct task *task)
{
    task->input.bytes.size = task->input.used + frame_size(task->request.header.length);
    hr_put_span(&task->input.bytes, byte_queue_rest(&session->input));
    buffer_free(&session->input.bytes);
    session->input = task->input;
    task->input.bytes = buffer_new();
}

static void finish_task(uv_work_t *work, int cancelled)
{
    (void)cancelled;
    struct task *task = work->data;
    struct session *session = task->session;
    bool opened = task->request.header.op == HR_OPEN && task->status == STATUS_OK;
    if (opened)
        task->request.header.handle = handle_number(task->request.handle);
    bool wanted = !session->closed && !session->ending;
    if (wanted && task->operation->replies_large &&
        !hub_claim(session, frame_size(task->reply.size)))
        put_back(session, task);
    else if (wanted)
        answer(session, &task->request, task->status);
    buffer_free(&task->input.bytes);
    if (opened)
        handle_answered(task->request.handle);
    buffer_free(&task->reply);
    free(task);
    session->resume(session);
}

/* The task takes the input buffer, into which its request points. */
static void start_task(struct session *session, const struct operation *operation,
                       const struct request *request)
{
    struct task *task = xcalloc(1, sizeof *task);
    task->job.work.data = task;
    task->session = session;
    task->operation = operation;
    task->request = *request;
    task->reply = buffer_new();
    task->request.reply = &task->reply;

    struct hr_reader rest =
        hr_reader_at(byte_queue_rest(&session->input), frame_size(request->header.length));
    task->input = session->input;
    session->input = (struct byte_queue){.bytes = buffer_new()};
    hr_put_span(&session->input.bytes, hr_get_rest(&rest));
    session->on_pool = true;
    if (operation->schedule == RUN_AS_IMAGE_JOB)
        image_job_start(session->hub, &task->job, run_task, finish_task);
    else
        uv_queue_work(session->hub->loop, &task->job.work, run_task, finish_task);
}

/* Each function below gives false if the session must wait, having changed nothing. */

static bool serve(struct session *session, struct request *request)
{
    const struct operation *operation;
    enum status status = operation_admit(request, &operation);
    if (status == STATUS_OK && operation->schedule == RUN_QUEUED) {
        status =
            session->pending_count < SESSION_MAX_PENDING ? operation->serve(request) : STATUS_BUSY;
        session->blocked = status == STATUS_BUSY;
        if (status == STATUS_OK)
            add_pending_reply(session, request);
        if (status == STATUS_OK || status == STATUS_BUSY)
            return status == STATUS_OK;
    }
    if (session->pending_count)
        return false;
    if (status == STATUS_OK && operation->schedule >= RUN_ON_POOL) {
        start_task(session, operation, request);
        return true;
    }
    if (status == STATUS_OK)
        status = operation->serve(request);
    if (!hub_claim(session, frame_size(request->reply->size))) {
        buffer_free(request->reply); /* a huge track, which can be read again */
        return false;
    }
    answer(session, request, status);
    return true;
}

static bool refuse_oversized(struct session *session, struct request *request)
{
    struct hr_header header = request->header;
    if (session->pending_count)
        return false;
    if (!session->client) {
        error_set(&request->error,
                  "the first frame must be a HELLO of at most %d bytes, and this claims %u",
                  HR_MAX_HELLO, header.length);
    } else if (header.length > HR_MAX_PAYLOAD) {
        error_set(&request->error, "a frame may hold %d bytes, and this claims %u", HR_MAX_PAYLOAD,
                  header.length);
    } else { /* the protocol allows it, so it is passed over unread, and the session goes on */
        error_set(&request->error, "an image may have %d MB, and this frame holds %u bytes",
                  IMAGE_MAX_SIZE >> 20, header.length);
        answer(session, request, STATUS_TOO_LARGE);
        size_t size = frame_size(header.length), here = byte_queue_rest(&session->input).size;
        session->skipping = size > here ? size - here : 0;
        byte_queue_use(&session->input, size - session->skipping, hub_allowance(session->hub));
        return true;
    }
    dispatch_end(session, header, STATUS_TOO_LARGE, &request->error, "it sent too large a frame");
    return true;
}

static bool serve_next(struct session *session)
{
    struct hr_reader input = hr_reader_at(byte_queue_rest(&session->input), 0);
    if (hr_left(&input) < HR_HEADER_SIZE)
        return false;
    struct request request; /* to clear its error would take a fifth of a READ's time */
    request.header = hr_get_header(&input);
    request.client = session->client;
    request.role = session->role;
    request.handle = NULL;
    request.reply = &session->hub->scratch;
    request.revision = 0;
    if (request.header.length > (session->client ? IMAGE_MAX_SIZE : HR_MAX_HELLO))
        return refuse_oversized(session, &request);

    size_t size = frame_size(request.header.length);
    request.payload = hr_reader_at(hr_get_span(&input, request.header.length), 0);
    if (input.failed) {
        if (hub_claim(session, size))
            session->arriving = size;
        return false;
    }
    if (session->client) {
        if (!serve(session, &request))
            return false;
    } else {
        enum status status = greeting_serve(session, &request);
        if (status == STATUS_OK)
            answer(session, &request, status);
        else
            dispatch_end(session, request.header, status, &request.error, "its HELLO failed");
    }
    if (!session->on_pool) {
        byte_queue_use(&session->input, size, hub_allowance(session->hub));
        if (session->arriving > SMALL_FRAME)
            frame_memory_set(&session->hub->frames, &session->claim, 0);
        session->arriving = 0;
    }
    return true;
}

static bool has_room(const struct session *session)
{
    return byte_queue_rest(&session->output).size < hub_allowance(session->hub);
}

static bool may_serve(const struct session *session)
{
    return !session->on_pool && !session->claim.wanted && !session->ending && has_room(session);
}

void dispatch(struct session *session)
{
    session->blocked = false;
    send_committed_replies(session);
    do {
        while (may_serve(session) && serve_next(session))
            continue;
    } while (send_committed_replies(session)); /* some changes need no commit */
    if (session->pending_count)
        client_flush(session->client);
    if (has_room(session))
        add_events(session);
}
