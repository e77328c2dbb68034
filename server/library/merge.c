/*
 * Copies of one sector are those on the same track with the same number. Where a track has a number
 * more than once, as protected disks do, the first goes with the first and so on.
 */
#include <string.h>

#include "alloc.h"
#include "create.h"
#include "hidden.h"
#include "text.h"

/* One sector of the result, and each dump's copy of it, or NULL. */
struct sector_copies {
    uint8_t r;
    bool bad_id; /* it cannot be told from any other, so it has no second copy */
    const struct hr_sector *copies[MERGE_MAX_DUMPS];
};

/* In the order that they pass the head. */
struct slots {
    struct sector_copies items[TRACK_MAX_SECTORS];
    unsigned count;
};

static bool has_bad_id(const struct hr_sector *sector)
{
    return sector->id.flags & HR_BAD_ID;
}

static bool is_good(const struct hr_sector *sector)
{
    return sector && !(sector->id.flags & (HR_BAD_ID | HR_BAD_DATA | HR_NO_DATA));
}

static unsigned count_found(const struct track *track)
{
    unsigned count = 0;
    for (unsigned i = 0; i < track->count; i++)
        count += !has_bad_id(&track->sectors[i]);
    return count;
}

static unsigned find_slot(const struct slots *slots, size_t dump, unsigned r)
{
    unsigned at = 0;
    while (at < slots->count &&
           (slots->items[at].bad_id || slots->items[at].r != r || slots->items[at].copies[dump]))
        at++;
    return at;
}

/* A sector that no earlier dump had goes after the one that it follows in this dump. */
static void add_track(struct slots *slots, size_t dump, const struct track *track, bool bad_ids_too)
{
    unsigned next = 0;
    for (const struct hr_sector *sector = track->sectors; sector < track->sectors + track->count;
         sector++) {
        if (has_bad_id(sector) && !bad_ids_too)
            continue;
        unsigned at = has_bad_id(sector) ? slots->count : find_slot(slots, dump, sector->id.r);
        if (at == TRACK_MAX_SECTORS)
            continue;
        if (at == slots->count) {
            at = next;
            memmove(&slots->items[at + 1], &slots->items[at],
                    (slots->count++ - at) * sizeof *slots->items);
            slots->items[at] =
                (struct sector_copies){.r = sector->id.r, .bad_id = has_bad_id(sector)};
        }
        slots->items[at].copies[dump] = sector;
        next = at + 1;
    }
}

/* The fullest track gives the order. Its unreadable IDs stay, unless others have what it lacks. */
static void line_up(struct slots *slots, const struct track *const *tracks, size_t count)
{
    size_t fullest = 0;
    for (size_t i = 1; i < count; i++)
        if (count_found(tracks[i]) > count_found(tracks[fullest]) || !tracks[fullest]->count)
            fullest = i;
    for (bool bad_ids_too = true;; bad_ids_too = false) {
        slots->count = 0;
        add_track(slots, fullest, tracks[fullest], bad_ids_too);
        for (size_t i = 0; i < count; i++)
            if (i != fullest)
                add_track(slots, i, tracks[i], false);
        if (!bad_ids_too || slots->count == tracks[fullest]->count)
            return;
    }
}

static bool same_data(const struct hr_sector *a, const struct hr_sector *b)
{
    return hr_span_equal(hr_sector_data(a), hr_sector_data(b));
}

/* Data beats none, and a good copy beats both by as many as agree with it. */
static unsigned merit(const struct sector_copies *slot, const struct hr_sector *copy)
{
    if (!copy)
        return 0;
    unsigned merit = copy->id.flags & HR_NO_DATA ? 1 : 2;
    for (size_t i = 0; i < MERGE_MAX_DUMPS && is_good(copy); i++)
        merit += is_good(slot->copies[i]) && same_data(slot->copies[i], copy);
    return merit;
}

static const struct hr_sector *choose(const struct sector_copies *slot, struct merged_sector report,
                                      struct merge *merge)
{
    for (size_t i = 1; i < merge->dump_count; i++)
        if (merit(slot, slot->copies[i]) > merit(slot, slot->copies[report.from]))
            report.from = (uint8_t)i;
    const struct hr_sector *best = slot->copies[report.from];
    for (size_t i = 0; i < merge->dump_count; i++)
        if (is_good(slot->copies[i]) && !same_data(slot->copies[i], best))
            report.differing |= (uint16_t)(1U << i);

    merge->good += is_good(best);
    if (is_good(slot->copies[0]) && !report.differing)
        return best;
    report.result = report.differing ? MERGE_DISPUTED : is_good(best) ? MERGE_RECOVERED : MERGE_BAD;
    merge->sectors = xgrow(merge->sectors, merge->sector_count, sizeof report);
    merge->sectors[merge->sector_count++] = report;
    return best;
}

static void merge_track(const struct version *dumps, uint8_t cylinder, uint8_t head,
                        struct merge *merge, struct disk *disk)
{
    const struct track *tracks[MERGE_MAX_DUMPS];
    for (size_t i = 0; i < MERGE_MAX_DUMPS; i++) /* those beyond the last are empty */
        tracks[i] = disk_track(&dumps[i].disk, cylinder, head);
    struct slots slots;
    line_up(&slots, tracks, merge->dump_count);

    struct hr_sector sectors[TRACK_MAX_SECTORS];
    for (unsigned i = 0; i < slots.count; i++) {
        struct merged_sector report = {.cylinder = cylinder, .head = head, .r = slots.items[i].r};
        sectors[i] = *choose(&slots.items[i], report, merge);
    }
    if (slots.count)
        disk_format(disk, cylinder, head, sectors, slots.count);
}

/* The result starts as the first dump, and keeps its container and shell if it can. */
static enum status merge_disks(const struct version *dumps, struct merge *merge,
                               struct version *result, struct error *error)
{
    for (unsigned cylinder = 0; cylinder < DISK_MAX_CYLINDERS; cylinder++)
        for (unsigned head = 0; head < DISK_MAX_HEADS; head++)
            merge_track(dumps, (uint8_t)cylinder, (uint8_t)head, merge, &result->disk);
    if (disk_size(&result->disk) > DISK_MAX_SIZE)
        return FAIL(error, STATUS_TOO_LARGE, "these make a disk that is larger than any floppy");

    result->revision = 0;
    result->container = container_for(dumps[0].container, &result->disk, result->system);
    if (!result->container)
        return FAIL(error, STATUS_UNSUPPORTED, "no container can hold the merged disk");
    if (result->container != dumps[0].container)
        memset(result->shell, 0, HASH_SIZE);
    return STATUS_OK;
}

/* A dump whose directory is unreadable may have been taken for no system's. */
static enum status read_dumps(struct library *library, struct new_disk *new_disk,
                              const struct merge *merge, struct version *dumps,
                              enum hr_system *system, char names[SUMMARY_SIZE], struct error *error)
{
    for (size_t i = 0; i < merge->dump_count; i++) {
        struct disk_info info;
        enum status status = library_info(library, merge->dumps[i], &info, error);
        if (status == STATUS_OK)
            status = rights_require(new_disk->actor, RIGHT_READ, &info, error);
        for (size_t earlier = 0; earlier < i && status == STATUS_OK; earlier++)
            if (merge->dumps[earlier] == info.id)
                status = FAIL(error, STATUS_BAD_REQUEST, "\"%s\" is given twice", info.name);
        if (status == STATUS_OK)
            status = library_read(library, info.id, 0, &dumps[i], error);
        if (status != STATUS_OK)
            return status;
        if (*system == HR_OTHER)
            *system = info.system;
        if (info.system != HR_OTHER && info.system != *system)
            return FAIL(error, STATUS_BAD_REQUEST,
                        "\"%s\" is a %s disk, so it cannot be a dump of a %s one", info.name,
                        hr_system_name(info.system), hr_system_name(*system));
        new_disk->hidden |= hidden_has(library, info.id);
        text_append(names, SUMMARY_SIZE, ", ", "%s", info.name);
    }
    return STATUS_OK;
}

enum status library_merge(struct library *library, const struct new_disk *new_disk,
                          struct merge *merge, struct error *error)
{
    if (merge->dump_count < 2 || merge->dump_count > MERGE_MAX_DUMPS)
        return FAIL(error, STATUS_BAD_REQUEST, "a merge takes from 2 to %d dumps", MERGE_MAX_DUMPS);
    struct version dumps[MERGE_MAX_DUMPS] = {0}, result = {0};
    enum hr_system system = HR_OTHER;
    char names[SUMMARY_SIZE] = "";
    struct new_disk merged = *new_disk;
    enum status status = read_dumps(library, &merged, merge, dumps, &system, names, error);
    if (status == STATUS_OK) {
        result = version_copy(&dumps[0]);
        result.system = system;
        status = merge_disks(dumps, merge, &result, error);
    }
    if (status == STATUS_OK && !merge->dry_run)
        status =
            create_copy(library, &merged, &result, NULL, "merged from", names, &merge->disk, error);
    disk_free(&result.disk);
    for (size_t i = 0; i < merge->dump_count; i++)
        disk_free(&dumps[i].disk);
    return status;
}
