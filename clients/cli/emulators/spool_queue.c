/* A spool's queue: one file a state, named by its place in line. */
#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "input.h"
#include "output.h"
#include "print.h"
#include "spool.h"
#include "wire.h"

enum {
    LONGEST_QUEUE = 500,
    DECIMAL = 10,
};

static const char closed_suffix[] = ".closed", open_suffix[] = ".open";

struct ends {
    int count;
    char *first, *last; /* paths, or NULL */
};

static int is_state(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

static struct ends find_ends(const struct spool *spool)
{
    struct dirent **entries = NULL;
    struct ends ends = {.count = scandirat(spool->lock, "queue", &entries, is_state, versionsort)};
    if (ends.count > 0) {
        ends.first = format_text("%s/queue/%s", spool->folder, entries[0]->d_name);
        ends.last = format_text("%s/queue/%s", spool->folder, entries[ends.count - 1]->d_name);
    }
    for (int i = 0; i < ends.count; i++)
        free(entries[i]);
    free(entries);
    return ends;
}

static void ends_free(struct ends *ends)
{
    free(ends->first);
    free(ends->last);
}

bool spool_push(const struct spool *spool, struct hr_span image, bool closed)
{
    struct ends ends = find_ends(spool);
    unsigned long place = ends.last ? strtoul(base_name(ends.last), NULL, DECIMAL) + 1 : 1;
    char *path = format_text("%s/queue/%010lu%s", spool->folder, place,
                             closed ? closed_suffix : open_suffix);
    bool pushed = write_file(path, image, OUTPUT_PRIVATE);
    if (pushed && ends.last && ends.count >= LONGEST_QUEUE)
        unlink(ends.last);
    free(path);
    ends_free(&ends);
    return pushed;
}

bool spool_has_queue(const struct spool *spool)
{
    struct ends ends = find_ends(spool);
    ends_free(&ends);
    return ends.count > 0;
}

bool spool_read_first(const struct spool *spool, struct queued *first)
{
    struct ends ends = find_ends(spool);
    *first = (struct queued){.image = growing_writer()};
    bool good = ends.first && read_file(ends.first, HR_MAX_PAYLOAD, &first->image);
    first->closed = good && strstr(base_name(ends.first), closed_suffix);
    ends_free(&ends);
    return good;
}

bool spool_drop_first(const struct spool *spool)
{
    struct ends ends = find_ends(spool);
    bool dropped = !ends.first || unlink(ends.first) == 0;
    if (!dropped)
        complain("cannot remove %s: %s", ends.first, strerror(errno));
    ends_free(&ends);
    return dropped;
}
