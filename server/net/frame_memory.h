/*
 * BUDGET_FRAMES, which sessions get in the order that they asked. So that one slow transfer does
 * not hold up all, a claim may go ahead of those that wait, in the room that the largest frame
 * leaves. That never makes them wait longer.
 */
#ifndef HUBRING_FRAME_MEMORY_H
#define HUBRING_FRAME_MEMORY_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/queue.h>

/* It starts out zeroed. */
struct frame_claim {
    TAILQ_ENTRY(frame_claim) link;
    size_t held;
    size_t wanted; /* not 0 while it waits */
    bool went_ahead;
};

struct frame_memory {
    size_t held, held_ahead;
    TAILQ_HEAD(, frame_claim) waiting;
    void (*granted)(struct frame_claim *claim); /* to one that has waited */
};

void frame_memory_init(struct frame_memory *memory, void (*granted)(struct frame_claim *claim));
bool frame_memory_has_waiters(const struct frame_memory *memory);
/* True if the claim now holds at least `size`. If not, it gives up what it held, and waits. */
bool frame_memory_claim(struct frame_memory *memory, struct frame_claim *claim, size_t size);
/* Ends its wait, and makes it hold `size` whether or not there is room. */
void frame_memory_set(struct frame_memory *memory, struct frame_claim *claim, size_t size);

#endif
