/* Myers's greedy algorithm, from "An O(ND) Difference Algorithm and Its Variations". */
#include "line_diff.h"

#include <string.h>

#include "alloc.h"

enum {
    MAX_CHANGES = 1000,
};

struct text {
    struct line_change *lines;
    bool *changed;
    long count;
};

static struct text split(struct hr_span bytes, bool added)
{
    struct text text = {0};
    for (size_t at = 0, count = 0; at < bytes.size; text.count = (long)++count) {
        const uint8_t *end = memchr(bytes.data + at, '\n', bytes.size - at);
        size_t size = end ? (size_t)(end - bytes.data) - at : bytes.size - at;
        text.lines = xgrow(text.lines, count, sizeof *text.lines);
        text.lines[count] = (struct line_change){added, count + 1, hr_span_at(bytes, at, size)};
        at += size + 1;
    }
    text.changed = xcalloc((size_t)text.count + 1, sizeof *text.changed);
    return text;
}

static bool is_common(const struct text *a, const struct text *b, long x, long y)
{
    return x >= 0 && y >= 0 && x < a->count && y < b->count &&
           hr_span_equal(a->lines[x].text, b->lines[y].text);
}

/* Row d has the furthest line of `a` that d changes reach, for each count of removals among them.
 */
static long *row(long *furthest, long d)
{
    return furthest + d * (d + 1) / 2;
}

static bool came_by_adding(long *furthest, long d, long removals)
{
    const long *last = row(furthest, d - 1);
    return removals == 0 || (removals < d && last[removals - 1] < last[removals]);
}

static void mark_path(struct text *a, struct text *b, long *furthest, long d, long removals)
{
    for (; d > 0; d--) {
        bool added = came_by_adding(furthest, d, removals);
        removals -= !added;
        long x = row(furthest, d - 1)[removals];
        if (added)
            b->changed[x - removals + (d - 1 - removals)] = true;
        else
            a->changed[x] = true;
    }
}

static bool mark_fewest(struct text *a, struct text *b, long *furthest, long most)
{
    for (long d = 0; d <= most; d++) {
        for (long removals = 0; removals <= d; removals++) {
            long x = 0;
            if (d > 0)
                x = came_by_adding(furthest, d, removals) ? row(furthest, d - 1)[removals]
                                                          : row(furthest, d - 1)[removals - 1] + 1;
            long y = x - removals + (d - removals);
            for (; is_common(a, b, x, y); y++)
                x++;
            row(furthest, d)[removals] = x;
            if (x == a->count && y == b->count) {
                mark_path(a, b, furthest, d, removals);
                return true;
            }
        }
    }
    return false;
}

static void mark_between_common_ends(struct text *a, struct text *b)
{
    long head = 0, x = a->count, y = b->count;
    while (is_common(a, b, head, head))
        head++;
    for (; x > head && y > head && is_common(a, b, x - 1, y - 1); y--)
        x--;
    memset(a->changed + head, true, (size_t)(x - head));
    memset(b->changed + head, true, (size_t)(y - head));
}

void line_diff(struct hr_span before, struct hr_span after, line_change_visitor *visit,
               void *context)
{
    struct text a = split(before, false), b = split(after, true);
    long most = a.count + b.count < MAX_CHANGES ? a.count + b.count : MAX_CHANGES;
    long *furthest = xcalloc((size_t)((most + 1) * (most + 2) / 2), sizeof *furthest);
    if (!mark_fewest(&a, &b, furthest, most))
        mark_between_common_ends(&a, &b);
    for (long x = 0, y = 0; x < a.count || y < b.count; x++, y++) {
        for (; x < a.count && a.changed[x]; x++)
            visit(context, &a.lines[x]);
        for (; y < b.count && b.changed[y]; y++)
            visit(context, &b.lines[y]);
    }
    free(furthest);
    free(a.lines);
    free(a.changed);
    free(b.lines);
    free(b.changed);
}
