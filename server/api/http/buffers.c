#include "buffers.h"

#include "alloc.h"
#include "bounds.h"

struct buffers buffers_new(atomic_size_t *shared)
{
    return (struct buffers){.shared = shared, .rest = blob_new()};
}

void buffers_free(struct buffers *buffers)
{
    atomic_fetch_sub(buffers->shared, buffers->for_body + buffers->for_reply);
    blob_free(&buffers->rest);
}

/* Gives `size`, or 0. */
static size_t reserve(atomic_size_t *shared, size_t size)
{
    for (size_t used = atomic_load(shared); used + size <= BUDGET_BODIES;)
        if (atomic_compare_exchange_weak(shared, &used, used + size))
            return size;
    return 0;
}

void buffers_reserve_body(struct buffers *buffers, size_t size)
{
    buffers->for_body = reserve(buffers->shared, size);
}

enum status buffers_keep_reply(struct buffers *buffers, struct call *call)
{
    struct hr_writer *body = &call->reply.body;
    if (body->size <= SMALL_REPLY)
        return STATUS_OK;
    buffers->for_reply = reserve(buffers->shared, body->size);
    if (buffers->for_reply || library_is_nearly_full(call->library))
        return STATUS_OK;

    buffers->rest.tail = *body;
    buffers->rest_read = 0;
    *body = buffer_new();
    struct error ignored;
    if (blob_spill(&buffers->rest, call->library, &ignored) == STATUS_OK)
        return buffers_read_rest(buffers, call);
    enum status status = blob_read(&buffers->rest, 0, SIZE_MAX, body, &call->error);
    blob_free(&buffers->rest);
    return status;
}

void buffers_release_reply(struct buffers *buffers)
{
    atomic_fetch_sub(buffers->shared, buffers->for_reply);
    buffers->for_reply = 0;
}

bool buffers_have_rest(const struct buffers *buffers)
{
    return buffers->rest.descriptor >= 0;
}

enum status buffers_read_rest(struct buffers *buffers, struct call *call)
{
    enum status status =
        blob_read(&buffers->rest, buffers->rest_read, SMALL_REPLY, &call->reply.body, &call->error);
    buffers->rest_read += SMALL_REPLY;
    if (status != STATUS_OK || buffers->rest_read >= blob_size(&buffers->rest))
        blob_free(&buffers->rest);
    return status;
}
