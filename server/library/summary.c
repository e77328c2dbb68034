#include "summary.h"

#include <string.h>

#include "alloc.h"
#include "compare.h"
#include "delta.h"
#include "fill.h"
#include "text.h"

/* Two catalogues, and what became of the files between them. */
struct catalogue_diff {
    struct catalogue before, after;
    struct comparison comparison;
};

static void catalogue_diff_init(struct catalogue_diff *diff, const struct version *before,
                                const struct version *after)
{
    dos_list(before->system, &before->disk, &diff->before);
    dos_list(after->system, &after->disk, &diff->after);
    diff->comparison = compare_catalogues(&diff->before, &diff->after);
}

static void catalogue_diff_free(struct catalogue_diff *diff)
{
    free(diff->comparison.changes);
    catalogue_free(&diff->before);
    catalogue_free(&diff->after);
}

/* Formatting writes a DOS's own files afresh, which is neither a loss nor a saving. */
static bool is_loss(const struct file_change *change)
{
    return change->kind == FILE_REMOVED || change->kind == FILE_DAMAGED ||
           (change->kind == FILE_CHANGED && !change->after->system);
}

static bool is_saving(const struct file_change *change)
{
    return (change->kind == FILE_ADDED || change->kind == FILE_CHANGED) && !change->after->system;
}

static bool was_saved(const struct comparison *comparison, const char *name)
{
    for (size_t i = 0; i < comparison->count; i++)
        if (is_saving(&comparison->changes[i]) &&
            strcmp(comparison->changes[i].after->name, name) == 0)
            return true;
    return false;
}

/* True if the file has data that the disk did not have there before. A format only takes away. */
static bool has_new_data(const struct dos_file *file, const struct disk *before,
                         const struct disk *now)
{
    for (size_t i = 0; i < file->places.count; i++) {
        const struct hr_sector *sector = disk_sector(now, file->places.items[i]);
        const struct hr_sector *old = sector_counterpart(now, file->places.items[i], before);
        if (sector_holds_data(sector) && !(old && sector_equal(old, sector)))
            return true;
    }
    return false;
}

/* True if the file's content is on the disk under a name that is new. */
static bool is_back_renamed(const struct comparison *comparison, const struct dos_file *file)
{
    for (size_t i = 0; i < comparison->count && file->size > 0; i++) {
        const struct file_change *change = &comparison->changes[i];
        if (change->kind == FILE_ADDED && change->after->size == file->size &&
            change->after->digest == file->digest)
            return true;
    }
    return false;
}

bool summary_of_wipe(const struct version *before, const struct version *wiped,
                     const struct version *now, struct wipe_info *wipe)
{
    struct catalogue_diff overall, since;
    catalogue_diff_init(&overall, before, now);
    catalogue_diff_init(&since, wiped, now);
    wipe->lost = wipe->saved_since = 0;
    for (size_t i = 0; i < overall.comparison.count; i++) {
        const struct file_change *change = &overall.comparison.changes[i];
        wipe->lost += is_loss(change) && !is_back_renamed(&overall.comparison, change->before);
        /* A file that differs may have been blanked by the wipe itself. */
        wipe->saved_since +=
            is_saving(change) &&
            (change->kind == FILE_ADDED || was_saved(&since.comparison, change->after->name) ||
             has_new_data(change->after, &before->disk, &now->disk));
    }

    struct comparison damage = compare_catalogues(&overall.before, &since.before);
    bool had_losses = false;
    for (size_t i = 0; i < damage.count; i++)
        had_losses = had_losses || is_loss(&damage.changes[i]);
    free(damage.changes);
    catalogue_diff_free(&overall);
    catalogue_diff_free(&since);
    return had_losses && !wipe->lost;
}

void summary_of_new_disk(long files, const char *note, char summary[SUMMARY_SIZE])
{
    if (files > 0)
        text_format(summary, SUMMARY_SIZE, "%s, with %ld file%s", note, files,
                    text_plural((size_t)files));
    else
        text_format(summary, SUMMARY_SIZE, "%s", note);
}

static void add_clause(char summary[SUMMARY_SIZE], const char *clause)
{
    if (clause[0])
        text_format(summary, SUMMARY_SIZE, "%s%s%s", summary, summary[0] ? "; " : "", clause);
}

static void count_sector(void *count, unsigned cylinder, unsigned head,
                         const struct hr_sector *before, const struct hr_sector *after)
{
    (void)cylinder, (void)head, (void)before, (void)after;
    ++*(size_t *)count;
}

static void describe_wipe(struct catalogue_diff *diff, size_t sectors, char summary[SUMMARY_SIZE])
{
    struct comparison *comparison = &diff->comparison;
    size_t lost = 0, total = comparison->count;
    comparison->count = 0; /* it keeps only the files that were added */
    for (size_t i = 0; i < total; i++) {
        struct file_change change = comparison->changes[i];
        lost += is_loss(&change);
        if (change.kind == FILE_ADDED && is_saving(&change))
            comparison->changes[comparison->count++] = change;
    }
    if (lost)
        text_format(summary, SUMMARY_SIZE, "wiped: %zu file%s lost", lost, text_plural(lost));
    else
        text_format(summary, SUMMARY_SIZE, "wiped: %zu sector%s changed%s", sectors,
                    text_plural(sectors), diff->before.readable ? ", no files lost" : "");
}

void summary_of_episode(const struct version *before, const struct version *after,
                        struct episode *episode)
{
    char *summary = episode->summary, clause[SUMMARY_SIZE * 2 / 3];
    size_t sectors = 0;
    delta_visit(&before->disk, &after->disk, count_sector, &sectors);
    struct catalogue_diff diff;
    catalogue_diff_init(&diff, before, after);
    if (episode->kind == EPISODE_WIPE)
        describe_wipe(&diff, sectors, summary);
    compare_describe(&diff.comparison, clause, sizeof clause);
    add_clause(summary, clause);
    catalogue_diff_free(&diff);

    if (!summary[0] && sectors)
        text_format(summary, SUMMARY_SIZE, "changed %zu sector%s", sectors, text_plural(sectors));
    if (!summary[0])
        add_clause(summary, "left every sector as it was");
    if (before->container != after->container) {
        text_format(clause, sizeof clause, "moved from the %s container to %s",
                    container_name(before->container), container_name(after->container));
        add_clause(summary, clause);
    }
}
