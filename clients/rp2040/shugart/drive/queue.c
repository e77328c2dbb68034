#include "queue.h"

size_t queue_room(const struct queue *queue)
{
    return QUEUE_SIZE - queue->size;
}

static struct hr_writer begin(struct queue *queue, enum hr_op op)
{
    struct hr_writer writer = hr_writer_at(queue->frames, QUEUE_SIZE, queue->size);
    hr_begin_frame(&writer, (struct hr_header){.op = (uint8_t)op});
    return writer;
}

static void end(struct queue *queue, struct hr_writer *writer)
{
    hr_end_frame(writer, queue->size);
    queue->size = writer->size;
    queue->counts.count++;
}

void queue_write(struct queue *queue, struct track_key key, unsigned position,
                 const struct hr_sector *sector)
{
    struct hr_writer writer = begin(queue, HR_WRITE);
    hr_put_address(&writer,
                   (struct hr_address){HR_BY_POSITION, key.cylinder, key.head, (uint16_t)position});
    hr_put_u8(&writer, sector->id.mark);
    hr_put_span(&writer, hr_sector_data(sector));
    end(queue, &writer);
}

void put_format(struct hr_writer *writer, struct track_key key, struct hr_span track)
{
    hr_put_u8(writer, key.cylinder);
    hr_put_u8(writer, key.head);
    hr_put_span(writer, track);
}

void queue_format(struct queue *queue, struct track_key key, struct hr_span track)
{
    struct hr_writer writer = begin(queue, HR_FORMAT);
    put_format(&writer, key, track);
    end(queue, &writer);
}

/* Moves `at` on to the frame after it. */
static struct frame frame_at(const struct queue *queue, size_t *at)
{
    struct hr_reader reader = hr_reader_at(hr_span_of(queue->frames, queue->size), *at);
    struct frame frame = {.header = hr_get_header(&reader)};
    frame.payload = hr_get_span(&reader, frame.header.length);
    *at = reader.at;
    return frame;
}

struct frame queue_send(struct queue *queue)
{
    queue->counts.sent++;
    return frame_at(queue, &queue->unsent_at);
}

void queue_release(struct queue *queue)
{
    struct queue_counts *counts = &queue->counts;
    size_t safe = 0;
    for (; counts->answered > 0; counts->answered--, counts->sent--, counts->count--)
        frame_at(queue, &safe);
    struct hr_writer writer = hr_writer_at(queue->frames, QUEUE_SIZE, queue->size);
    hr_drop(&writer, safe);
    queue->size -= safe;
    queue->unsent_at -= safe;
}

void queue_rewind(struct queue *queue)
{
    queue->counts.sent = queue->counts.answered = 0;
    queue->unsent_at = 0;
}
