#include "byte_queue.h"

#include "alloc.h"

struct hr_span byte_queue_rest(const struct byte_queue *queue)
{
    return hr_span_at(hr_written(&queue->bytes), queue->used, queue->bytes.size - queue->used);
}

void byte_queue_use(struct byte_queue *queue, size_t size, size_t usual)
{
    queue->used += size;
    struct hr_span rest = byte_queue_rest(queue);
    if (rest.size > queue->used || rest.size > usual)
        return;
    if (queue->bytes.capacity > 2 * usual) { /* give the memory back */
        struct hr_writer smaller = buffer_new();
        hr_put_span(&smaller, rest);
        buffer_free(&queue->bytes);
        queue->bytes = smaller;
    } else {
        hr_drop(&queue->bytes, queue->used);
    }
    queue->used = 0;
}
