/* Storing a new file. It spares deleted files while it can, so that they may still come back. */
#include "alloc.h"
#include "genie.h"

enum {
    /* The DOS's own files are loaded from fixed slots in these. */
    SYSTEM_ROWS = 4,
    SYSTEM_COLUMNS = 8,
    TRSDOS_SYSTEM_ROWS = 2,
};

/* Where the file is to go. */
struct plan {
    struct extent extents[MAX_GRANULES];
    size_t extent_count;
    uint8_t slots[SLOTS];
    size_t slot_count;
};

static size_t find_free(const struct listing *listing, bool spare_deleted, bool free[MAX_GRANULES])
{
    for (unsigned granule = 0; granule < MAX_GRANULES; granule++)
        free[granule] = genie_is_free(listing, granule);
    for (size_t f = 0; spare_deleted && f < listing->catalogue->file_count; f++) {
        if (listing->catalogue->files[f].health == HEALTH_DAMAGED)
            continue;
        for (size_t i = 0; i < listing->claims[f].count; i++)
            free[genie_granule_of(listing, listing->claims[f].items[i].n)] = false;
    }
    size_t count = 0;
    for (unsigned granule = 0; granule < MAX_GRANULES; granule++)
        count += free[granule];
    return count;
}

/* The first run of `wanted` free granules, or else the longest that there is. */
static struct extent best_run(const bool free[MAX_GRANULES], size_t wanted)
{
    struct extent best = {0};
    unsigned length = 0;
    for (unsigned granule = 0; granule < MAX_GRANULES && best.count < wanted; granule++) {
        length = free[granule] ? length + 1 : 0;
        if (length > best.count)
            best = (struct extent){granule + 1 - length, length};
    }
    return best;
}

static unsigned longest_extent(const struct file_op *op)
{
    return EXTENT_MAX_GRANULES - 1 + entry_format(op->listing->state)->count_bias;
}

static enum status plan_extents(const struct file_op *op, size_t needed, bool spare_deleted,
                                struct plan *plan)
{
    bool free[MAX_GRANULES];
    size_t available = find_free(op->listing, spare_deleted, free);
    if (available < needed)
        return op_no_room(op, needed, available, "granule");
    plan->extent_count = 0;
    while (needed) {
        struct extent run =
            best_run(free, needed < longest_extent(op) ? needed : longest_extent(op));
        for (unsigned i = 0; i < run.count; i++)
            free[run.first + i] = false;
        plan->extents[plan->extent_count++] = run;
        needed -= run.count;
    }
    return STATUS_OK;
}

/* The granules of a file that is on a disk of the same granule size, if all of them are free. */
static bool plan_same_extents(const struct file_op *op, struct listed_file model, size_t needed,
                              struct plan *plan)
{
    const struct claims *claims = listing_claims(model.listing, model.file);
    const struct volume *from = model.listing->state, *to = op->listing->state;
    if (from->granule_sectors != to->granule_sectors ||
        claims->count < needed * to->granule_sectors)
        return false;
    bool free[MAX_GRANULES];
    find_free(op->listing, false, free);
    plan->extent_count = 0;
    for (size_t i = 0; i < needed; i++) {
        unsigned granule = claims->items[i * to->granule_sectors].n / to->granule_sectors;
        if (!free[granule])
            return false;
        free[granule] = false;
        struct extent *last = i ? &plan->extents[plan->extent_count - 1] : NULL;
        if (last && last->first + last->count == granule && last->count < longest_extent(op))
            last->count++;
        else
            plan->extents[plan->extent_count++] = (struct extent){granule, 1};
    }
    return true;
}

static bool is_system_slot(const struct volume *volume, unsigned slot)
{
    unsigned rows = volume_is_genie(volume) ? SYSTEM_ROWS : TRSDOS_SYSTEM_ROWS;
    return volume->family != FAMILY_TRSDOS13 && slot / SLOTS_IN_ROW < rows &&
           slot % SLOTS_IN_ROW < SYSTEM_COLUMNS;
}

/* Slots are taken in this order. */
enum slot_rank {
    SLOT_BLANK,
    SLOT_BLANK_SYSTEM,
    SLOT_ONCE_USED,
    SLOT_ONCE_USED_SYSTEM,
    SLOT_RESERVED, /* TRSDOS and LDOS give it to none but their own files */
    SLOT_TAKEN,
};

static enum slot_rank rank_slot(const struct volume *volume, unsigned slot)
{
    struct hr_span entry = entry_at(volume, slot);
    struct hr_span hit = volume->directory[HIT];
    unsigned kind = hr_u8_at(entry, ENTRY_KIND);
    /* G-DOS takes the directory's size from the HIT, and would miss an entry beyond that. */
    unsigned searched = MIN_DIRECTORY_SECTORS + hr_u8_at(hit, HIT_EXTRA_SECTORS);
    bool missed = volume_is_genie(volume) && slot_sector(volume, slot) >= searched;
    if (!entry.size || slot_is_boot_or_directory(volume, slot) || missed || kind & ENTRY_IN_USE ||
        hr_u8_at(hit, slot))
        return SLOT_TAKEN;
    bool system = is_system_slot(volume, slot);
    if (system && !volume_is_genie(volume))
        return SLOT_RESERVED;
    if (entry_is_deleted(entry) || kind == ENTRY_EXTENSION)
        return system ? SLOT_ONCE_USED_SYSTEM : SLOT_ONCE_USED;
    return system ? SLOT_BLANK_SYSTEM : SLOT_BLANK;
}

/* `wanted` is the slot for its first entry if that is free, or SLOTS. */
static enum status plan_slots(const struct file_op *op, unsigned wanted, struct plan *plan)
{
    const struct volume *volume = op->listing->state;
    unsigned extents = entry_format(volume)->extents;
    size_t needed = plan->extent_count ? (plan->extent_count - 1) / extents + 1 : 1;
    if (needed > 1 && volume->family == FAMILY_TRSDOS13)
        return FAIL(
            op->error, STATUS_DISK_FULL,
            "the free space is too scattered: %s would be in %zu pieces, and TRSDOS 1.3 allows %u",
            op->name, plan->extent_count, extents);
    plan->slot_count = 0;
    if (wanted < SLOTS && rank_slot(volume, wanted) != SLOT_TAKEN)
        plan->slots[plan->slot_count++] = (uint8_t)wanted;
    for (enum slot_rank rank = SLOT_BLANK; rank < SLOT_RESERVED; rank++) {
        for (unsigned index = 0; index < SLOTS && plan->slot_count < needed; index++) {
            unsigned slot = slot_in_order(volume, index);
            if (slot != wanted && rank_slot(volume, slot) == rank)
                plan->slots[plan->slot_count++] = (uint8_t)slot;
        }
    }
    return plan->slot_count == needed ? STATUS_OK : op_no_slots(op, needed, plan->slot_count);
}

static enum status make_plan(const struct file_op *op, const struct genie_file *file,
                             struct plan *plan)
{
    const struct volume *volume = op->listing->state;
    size_t granule_size = (size_t)volume->granule_sectors * SECTOR_SIZE;
    size_t granules = (file->data.size + granule_size - 1) / granule_size;
    const struct dos_file *model = file->place_of.file;
    unsigned slot = model ? model->entry : SLOTS;
    if (model && plan_same_extents(op, file->place_of, granules, plan) &&
        plan_slots(op, slot, plan) == STATUS_OK)
        return STATUS_OK;
    if (plan_extents(op, granules, true, plan) == STATUS_OK &&
        plan_slots(op, slot, plan) == STATUS_OK)
        return STATUS_OK;
    enum status status = plan_extents(op, granules, false, plan);
    return status == STATUS_OK ? plan_slots(op, slot, plan) : status;
}

static void write_data(const struct file_op *op, const struct plan *plan, struct hr_span raw)
{
    const struct volume *volume = op->listing->state;
    /* TRSDOS 1.3 wants the mark that its FORMAT gave each sector. */
    uint8_t mark = volume->family == FAMILY_TRSDOS13 ? HR_MARK_KEEP : HR_MARK_DATA;
    struct hr_reader reader = hr_reader_at(raw, 0);
    for (size_t i = 0; i < plan->extent_count; i++) {
        struct extent extent = plan->extents[i];
        for (unsigned granule = extent.first; extent.count--; granule++) {
            genie_write_map(op, granule, true);
            for (unsigned s = 0; s < volume->granule_sectors && hr_left(&reader); s++) {
                size_t size = hr_left(&reader) < SECTOR_SIZE ? hr_left(&reader) : SECTOR_SIZE;
                op_fill_marked(op, granule * volume->granule_sectors + s, mark,
                               hr_get_span(&reader, size));
            }
        }
    }
}

static void write_entries(const struct file_op *op, const struct plan *plan, struct hr_span head)
{
    const struct volume *volume = op->listing->state;
    uint8_t hash = entry_hash(entry_name(head));
    for (size_t i = 0, next = 0; i < plan->slot_count; i++) {
        uint8_t bytes[ENTRY_MAX_SIZE];
        struct hr_writer entry = hr_writer_at(bytes, sizeof bytes, 0);
        if (i == 0) {
            hr_put_span(&entry, head);
        } else {
            hr_put_u8(&entry, ENTRY_EXTENSION | ENTRY_IN_USE);
            hr_put_u8(&entry, plan->slots[i - 1]);
            hr_put_fill(&entry, 0, ENTRY_EXTENTS - entry.size);
        }
        for (unsigned pair = 0; pair < entry_format(volume)->extents && next < plan->extent_count;
             pair++)
            entry_put_extent(&entry, volume, plan->extents[next++]);
        if (i + 1 < plan->slot_count) {
            hr_put_u8(&entry, PAIR_LINK);
            hr_put_u8(&entry, plan->slots[i + 1]);
        }
        entry_put_end(&entry, volume);
        genie_write_entry(op, plan->slots[i], 0, hr_written(&entry));
        genie_write_hash(op, plan->slots[i], hash);
    }
}

enum status genie_store(const struct file_op *op, const struct genie_file *file, unsigned *slot)
{
    struct plan plan = {0};
    enum status status =
        op_check_directory_uncrossed(op, volume_directory_at(op->listing->state, GAT));
    if (status == STATUS_OK)
        status = make_plan(op, file, &plan);
    if (status != STATUS_OK)
        return status;
    write_data(op, &plan, file->data);
    write_entries(op, &plan, hr_span_of(file->head, sizeof file->head));
    *slot = plan.slots[0];

    const struct dos_file *model = file->place_of.file;
    if (model && model->entry != *slot && model->entry > DIRECTORY_SLOT &&
        is_system_slot(op->listing->state, model->entry))
        op_warn(op, "the DOS loads %s from directory slot %02Xh, which another file has here",
                model->name, model->entry);
    return STATUS_OK;
}

/* A new version keeps the old one's flags, record length and passwords, as when the DOS saves. */
static void keep_attributes(struct listed_file old, struct genie_file *file)
{
    struct hr_span entry = entry_at(old.listing->state, old.file->entry);
    file->head[ENTRY_KIND] = hr_u8_at(entry, ENTRY_KIND);
    file->head[ENTRY_RECORD_LENGTH] = hr_u8_at(entry, ENTRY_RECORD_LENGTH);
    size_t end = entry_has_time(old.listing->state) ? ENTRY_ACCESS_PASSWORD : ENTRY_SECTORS;
    for (size_t at = ENTRY_UPDATE_PASSWORD; at < end; at++)
        file->head[at] = hr_u8_at(entry, at);
    if (old.file->system)
        file->place_of = old;
}

static enum status store_new(const struct file_op *op, struct hr_span raw)
{
    struct genie_file file = {.data = raw};
    struct hr_writer head = hr_writer_at(file.head, sizeof file.head, 0);
    const struct volume *volume = op->listing->state;
    entry_put_head(&head, volume, ENTRY_IN_USE, entry_format(volume)->updated, op->name, raw.size);
    if (op->old.file)
        keep_attributes(op->old, &file);
    unsigned slot;
    enum status status = genie_store(op, &file, &slot);
    return status == STATUS_OK ? genie_write_attributes(op, slot) : status;
}

enum status genie_put(const struct file_op *op)
{
    struct hr_writer raw = buffer_new();
    enum status status = genie_from_host(op, &raw);
    if (status == STATUS_OK)
        status = store_new(op, hr_written(&raw));
    buffer_free(&raw);
    return status;
}
