#include "frame_memory.h"

#include "budget.h"
#include "image.h"

enum {
    MAX_AHEAD = BUDGET_FRAMES - IMAGE_MAX_SIZE - KIB /* which leaves room for a frame's fields */
};

void frame_memory_init(struct frame_memory *memory, void (*granted)(struct frame_claim *claim))
{
    *memory = (struct frame_memory){.granted = granted};
    TAILQ_INIT(&memory->waiting);
}

bool frame_memory_has_waiters(const struct frame_memory *memory)
{
    return !TAILQ_EMPTY(&memory->waiting);
}

static void hold(struct frame_memory *memory, struct frame_claim *claim, size_t size)
{
    if (claim->wanted)
        TAILQ_REMOVE(&memory->waiting, claim, link);
    claim->wanted = 0;
    memory->held += size - claim->held;
    if (claim->went_ahead)
        memory->held_ahead += size - claim->held;
    claim->held = size;
    claim->went_ahead &= size > 0;
}

static bool grant(struct frame_memory *memory, struct frame_claim *claim)
{
    size_t size = claim->wanted;
    bool goes_ahead = claim != TAILQ_FIRST(&memory->waiting);
    if ((memory->held && memory->held + size > BUDGET_FRAMES) ||
        (goes_ahead && memory->held_ahead + size > MAX_AHEAD))
        return false;
    claim->went_ahead = goes_ahead;
    hold(memory, claim, size);
    return true;
}

void frame_memory_set(struct frame_memory *memory, struct frame_claim *claim, size_t size)
{
    bool makes_room = size < claim->held || claim->wanted;
    hold(memory, claim, size);
    if (!makes_room)
        return;
    for (struct frame_claim *other = TAILQ_FIRST(&memory->waiting), *next; other; other = next) {
        next = TAILQ_NEXT(other, link);
        if (grant(memory, other))
            memory->granted(other);
    }
}

bool frame_memory_claim(struct frame_memory *memory, struct frame_claim *claim, size_t size)
{
    if (claim->wanted || claim->held >= size)
        return !claim->wanted;
    frame_memory_set(memory, claim, 0);
    claim->wanted = size;
    TAILQ_INSERT_TAIL(&memory->waiting, claim, link);
    return grant(memory, claim);
}
