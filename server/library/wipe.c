#include "wipe.h"

#include <stdlib.h>

#include "compare.h"
#include "fill.h"

enum {
    SEVERAL_FILES = 2,
    SHORT_RUN = 2, /* sectors. Erasing a file can blank as many, so a pause or FORMAT ends it */
    TRACK_SECTORS = 16, /* typically */
    MUCH_OF_A_DISK = 8  /* one sector in this many */
};

static bool lists(const struct directory_scan *scan, uint32_t name)
{
    for (unsigned i = 0; scan->readable && i < scan->count; i++)
        if (scan->names[i] == name)
            return true;
    return false;
}

/* How many names `scan` has that `other` lacks. `last` gets the last of them. */
static unsigned names_only_in(const struct directory_scan *scan, const struct directory_scan *other,
                              uint32_t *last)
{
    unsigned count = 0;
    for (unsigned i = 0; scan->readable && i < scan->count; i++) {
        if (other->readable && i < other->count && other->names[i] == scan->names[i])
            continue;
        if (!lists(other, scan->names[i])) {
            *last = scan->names[i];
            count++;
        }
    }
    return count;
}

/* Judging */

static bool has_blanked_sector(const struct dos_file *file, const struct disk *before,
                               const struct disk *after)
{
    for (size_t i = 0; i < file->places.count; i++) {
        struct place place = file->places.items[i];
        if (!sector_holds_data(disk_sector(after, place)) &&
            sector_holds_data(sector_counterpart(after, place, before)))
            return true;
    }
    return false;
}

/* Only the catalogues tell a lost file from one that was renamed, moved or saved again. */
static bool loses_files(const struct version *before, const struct version *after,
                        bool blanks_track)
{
    struct catalogue old, new;
    dos_list(before->system, &before->disk, &old);
    dos_list(after->system, &after->disk, &new);
    struct comparison comparison = compare_catalogues(&old, &new);
    unsigned removed = 0, overwritten = 0;
    for (size_t i = 0; i < comparison.count; i++) {
        const struct file_change *change = &comparison.changes[i];
        removed += change->kind == FILE_REMOVED;
        overwritten += change->kind == FILE_DAMAGED ||
                       (change->kind == FILE_CHANGED &&
                        has_blanked_sector(change->after, &before->disk, &after->disk));
    }
    bool lost = removed >= SEVERAL_FILES || (removed && (blanks_track || !new.readable)) ||
                (blanks_track && overwritten >= SEVERAL_FILES);
    free(comparison.changes);
    catalogue_free(&old);
    catalogue_free(&new);
    return lost;
}

static bool fills_much_of(const struct disk *disk, size_t filled)
{
    size_t sectors = 0;
    bool holds_data = false;
    for (unsigned cylinder = 0; cylinder < disk->cylinders; cylinder++) {
        for (unsigned head = 0; head < disk->heads; head++) {
            const struct track *track = disk_track(disk, cylinder, head);
            sectors += track->count;
            holds_data = holds_data || track_holds_data(track);
        }
    }
    return filled * MUCH_OF_A_DISK >= sectors || (!holds_data && filled >= TRACK_SECTORS);
}

/* `base` is the disk before the change's run, if it has one, and `fill` is the change's own. */
static bool is_wipe(const struct disk_state *base, const struct tracked_change *change,
                    struct fill fill)
{
    const struct disk_state *after = change->after;
    uint32_t name;
    bool removes = names_only_in(&change->before->scan, &after->scan, &name) > 0;
    bool lists_files = after->scan.readable && after->scan.count;
    if (change->formats_data)
        return true;
    if (!removes && !fill.blanks_track && (lists_files || !fill.filled))
        return false; /* as for most writes, with no look at the catalogue */

    if (base != change->before)
        fill = fill_between(&base->version.disk, &after->version.disk);
    if (!lists_files && fill.blanks_data && fills_much_of(&after->version.disk, fill.filled))
        return true;
    unsigned gone = names_only_in(&base->scan, &after->scan, &name);
    return (gone >= SEVERAL_FILES || (gone && !after->scan.readable) || fill.blanks_track) &&
           loses_files(&base->version, &after->version, fill.blanks_track);
}

/* Tracking */

static void end_run(struct fill_run *run)
{
    disk_free(&run->before.version.disk);
    run->first = 0;
}

void wipe_tracker_reset(struct wipe_tracker *tracker)
{
    end_run(&tracker->run);
    tracker->formatting = tracker->has_saved = false;
}

static bool extends_run(const struct fill_run *run, const struct tracked_change *change,
                        struct fill fill)
{
    bool in_time = run->sectors > SHORT_RUN ? change->same_episode || change->pause < WIPE_MAX_PAUSE
                                            : change->same_episode && !change->formats_data;
    bool same_fill = fill.filled ? fill.pattern == run->pattern : !fill.others;
    return run->first && change->same_client && in_time && same_fill;
}

static void start_run(struct fill_run *run, const struct tracked_change *change, uint16_t pattern)
{
    run->first = change->after->version.revision;
    run->started = change->time;
    run->pattern = pattern;
    run->sectors = 0;
    disk_state_assign(&run->before, change->before);
}

static uint64_t find_wipe(const struct wipe_tracker *tracker, const struct tracked_change *change,
                          struct fill fill)
{
    const struct fill_run *run = &tracker->run;
    const struct disk_state *base = run->first ? &run->before : change->before;
    bool format_goes_on = change->same_client && tracker->formatting && !tracker->has_saved &&
                          (fill.filled > fill.others || change->formats_data);
    uint64_t joined = change->same_episode || format_goes_on ? change->wipe : 0;
    bool loses_saved = tracker->has_saved && lists(&base->scan, tracker->saved_name) &&
                       !lists(&change->after->scan, tracker->saved_name);
    if ((joined && !loses_saved) || !is_wipe(base, change, fill))
        return joined;
    return run->first ? run->first : change->after->version.revision;
}

uint64_t wipe_track(struct wipe_tracker *tracker, const struct tracked_change *change)
{
    struct fill_run *run = &tracker->run;
    struct fill fill = fill_between(&change->before->version.disk, &change->after->version.disk);
    if (!extends_run(run, change, fill))
        end_run(run);
    if (!run->first && fill.filled && !fill.others)
        start_run(run, change, fill.pattern);
    run->sectors += fill.filled;

    uint64_t wipe = find_wipe(tracker, change, fill);
    if (wipe != change->wipe)
        tracker->has_saved = false;
    if (fill.filled || fill.others)
        tracker->formatting = fill.filled > fill.others;
    if (!fill.others)
        return wipe;
    end_run(run);
    if (wipe && names_only_in(&change->after->scan, &change->before->scan, &tracker->saved_name))
        tracker->has_saved = true;
    return wipe;
}
