#include "queue.h"

#include <string.h>

static struct queue_entry *entry_at(struct queue *queue, unsigned index)
{
    return &queue->entries[(queue->first + index) % QUEUE_SIZE];
}

static struct queue_entry *find_format(struct queue *queue, unsigned cylinder)
{
    for (unsigned i = 0; i < queue->counts.count; i++) {
        struct queue_entry *entry = entry_at(queue, i);
        if (entry->is_format && entry->cylinder == cylinder)
            return entry;
    }
    return NULL;
}

bool queue_admits_write(struct queue *queue, unsigned cylinder)
{
    return queue->writes < QUEUE_WRITES && !find_format(queue, cylinder);
}

static void add_format(struct queue *queue, unsigned cylinder)
{
    struct queue_entry *entry = find_format(queue, cylinder);
    if (entry)
        entry->outdated = true;
    else
        *entry_at(queue, queue->counts.count++) =
            (struct queue_entry){true, .cylinder = (uint8_t)cylinder};
}

void queue_add(struct queue *queue, const struct dd20_change *change)
{
    if (change->kind == DD20_FORMAT) {
        add_format(queue, change->cylinder);
        return;
    }
    struct queue_entry *entry = entry_at(queue, queue->counts.count++);
    *entry = (struct queue_entry){.address = change->target.address};
    memcpy(entry->data, change->data, sizeof entry->data);
    queue->writes++;
}

struct dd20_change queue_send(struct queue *queue, const struct dd20_track *tracks)
{
    struct queue_entry *entry = entry_at(queue, queue->counts.sent++);
    entry->outdated = false;
    if (entry->is_format)
        return (struct dd20_change){DD20_FORMAT, entry->cylinder,
                                    .track = &tracks[entry->cylinder]};
    return (struct dd20_change){DD20_WRITE, .target.address = entry->address, .data = entry->data};
}

void queue_add_its_track(struct queue *queue)
{
    add_format(queue, entry_at(queue, queue->counts.answered)->address.cylinder);
}

void queue_release(struct queue *queue)
{
    for (; queue->counts.answered > 0; queue->counts.answered--) {
        const struct queue_entry *entry = entry_at(queue, 0);
        queue->first = (queue->first + 1) % QUEUE_SIZE;
        queue->counts.count--;
        queue->counts.sent--;
        if (!entry->is_format)
            queue->writes--;
        else if (entry->outdated)
            add_format(queue, entry->cylinder);
    }
}

void queue_rewind(struct queue *queue)
{
    queue->counts.sent = queue->counts.answered = 0;
}
