/* TI-99: file commands, and finding room for a file. */
#include <assert.h>

#include "alloc.h"
#include "ti99.h"

enum {
    FIRST_DATA = 34 /* as on a TI, the sectors before it are kept for descriptors while possible */
};

/* Where a new file goes. */
struct plan {
    struct ti_volume volume;
    unsigned descriptor;
    unsigned *sectors;
    size_t count;
    bool *taken; /* by logical sector */
};

static bool is_unit_free(const struct change *change, const struct plan *plan, unsigned first)
{
    for (unsigned n = first; n < first + plan->volume.unit; n++)
        if (!listing_is_free(change->listing, n) || plan->taken[n])
            return false;
    return first < TI_CLUSTER_LIMIT * ti_cluster_scale(&plan->volume);
}

static enum status find_room(const struct change *change, struct plan *plan, size_t sectors)
{
    unsigned unit = plan->volume.unit, units = layout_total(&plan->volume.layout) / unit;
    size_t available = 0;
    for (unsigned u = units; u-- > 0;) {
        if (is_unit_free(change, plan, u * unit)) {
            plan->descriptor = u * unit;
            available += unit;
        }
    }
    size_t needed = unit + (sectors + unit - 1) / unit * unit;
    if (needed > available)
        return change_no_room(change, needed, available, "sector");
    if (sectors > TI_CLUSTER_LIMIT)
        return FAIL(change->error, STATUS_DISK_FULL, "a TI file can have only %d sectors, not %zu",
                    TI_CLUSTER_LIMIT, sectors);

    assert(units > 0);
    plan->taken[plan->descriptor] = true;
    plan->sectors = xcalloc(sectors, sizeof *plan->sectors);
    for (unsigned u = (FIRST_DATA + unit - 1) / unit; plan->count < sectors; u++) {
        unsigned first = u % units * unit;
        if (!is_unit_free(change, plan, first))
            continue;
        for (unsigned n = first; n < first + unit && plan->count < sectors; n++) {
            plan->sectors[plan->count++] = n;
            plan->taken[n] = true;
        }
    }
    return STATUS_OK;
}

static void put_clusters(struct hr_writer *writer, const struct plan *plan)
{
    for (size_t first = 0, last = 0; first < plan->count; first = ++last) {
        while (last + 1 < plan->count && plan->sectors[last + 1] == plan->sectors[last] + 1)
            last++;
        size_t start = plan->sectors[first] / ti_cluster_scale(&plan->volume);
        size_t packed = start + last * TI_CLUSTER_LIMIT;
        hr_put_u16(writer, (uint16_t)packed);
        hr_put_u8(writer, (uint8_t)(packed >> 16));
    }
}

/* A deleted file that loses data to the new one must not seem whole when that has gone too. */
static void forget_overwritten(const struct change *change, const struct plan *plan)
{
    const struct catalogue *catalogue = change->listing->catalogue;
    for (size_t f = 0; f < catalogue->file_count; f++) {
        const struct dos_file *file = &catalogue->files[f];
        const struct claims *claims = listing_claims(change->listing, file);
        bool overwritten = false;
        for (size_t i = 0; file->deleted && i < claims->count; i++)
            overwritten |= plan->taken[claims->items[i].n];
        if (overwritten)
            change_fill(change, ti_descriptor_of(file), (struct hr_span){0});
    }
}

static enum status set_used(const struct change *change, unsigned unit, unsigned n, bool used)
{
    return change_bit(change, 0, TI_AT_MAP, n / unit, used);
}

static enum status write_file(const struct change *change, const struct plan *plan,
                              const struct ti_file *file)
{
    uint8_t descriptor[TI_SECTOR_SIZE];
    struct hr_writer writer = hr_writer_at(descriptor, sizeof descriptor, 0);
    ti_header_put(&writer, &file->header);
    put_clusters(&writer, plan);
    if (writer.failed)
        return FAIL(change->error, STATUS_DISK_FULL,
                    "the disk's free space is in too many pieces: a TI file can have only %d",
                    TI_MAX_CLUSTERS);

    forget_overwritten(change, plan);
    change_fill(change, plan->descriptor, hr_written(&writer));
    enum status status = set_used(change, plan->volume.unit, plan->descriptor, true);
    struct hr_reader data = hr_reader_at(hr_written(&file->data), 0);
    for (size_t i = 0; i < plan->count && status == STATUS_OK; i++) {
        change_fill(change, plan->sectors[i], hr_get_span(&data, TI_SECTOR_SIZE));
        status = set_used(change, plan->volume.unit, plan->sectors[i], true);
    }
    return status == STATUS_OK ? ti_enter(change, plan->descriptor) : status;
}

static enum status refuse_unrecorded(const struct change *change)
{
    if (change->edit->hidden == SETTING_ON)
        return FAIL(change->error, STATUS_UNSUPPORTED, "a TI file cannot be hidden");
    if (change->start != DOS_NONE)
        return FAIL(change->error, STATUS_UNSUPPORTED, "a TI disk records no load address");
    return STATUS_OK;
}

static uint8_t with_protection(uint8_t flags, enum setting setting)
{
    if (setting == SETTING_KEEP)
        return flags;
    return (uint8_t)(setting == SETTING_ON ? flags | TI_PROTECTED : flags & ~TI_PROTECTED);
}

enum status ti_put(const struct change *change)
{
    struct ti_file file = {.data = buffer_new()};
    struct plan plan = {
        .volume = ti_volume_of(change->listing->disk),
        .taken = xcalloc(layout_total(&change->listing->layout), sizeof(bool)),
    };
    enum status status = refuse_unrecorded(change);
    if (status == STATUS_OK)
        status = change_check_strays(change, 0);
    if (status == STATUS_OK)
        status = ti_from_host(change, &file);
    if (status == STATUS_OK)
        status = find_room(change, &plan, file.data.size / TI_SECTOR_SIZE);
    file.header.flags = with_protection(file.header.flags, change->edit->protected);
    if (status == STATUS_OK)
        status = write_file(change, &plan, &file);
    free(plan.sectors);
    free(plan.taken);
    buffer_free(&file.data);
    return status;
}

static bool is_unit_alone(const struct change *change, unsigned unit, unsigned n)
{
    unsigned bit = n / unit;
    for (unsigned i = 0; i < unit; i++)
        if (!listing_is_alone(change->listing, change->file, bit * unit + i))
            return false;
    return bit < TI_MAP_BITS;
}

static enum status set_all_used(const struct change *change, bool used)
{
    unsigned unit = ti_volume_of(change->listing->disk).unit;
    const struct claims *claims = listing_claims(change->listing, change->file);
    enum status status = STATUS_OK;
    for (size_t i = 0; i < claims->count && status == STATUS_OK; i++)
        if (used || is_unit_alone(change, unit, claims->items[i].n))
            status = set_used(change, unit, claims->items[i].n, used);
    return status;
}

enum status ti_remove(const struct change *change)
{
    enum status status = ti_strike(change);
    return status == STATUS_OK ? set_all_used(change, false) : status;
}

static enum status check_descriptor(const struct change *change)
{
    if (!listing_is_alone(change->listing, change->file, ti_descriptor_of(change->file)))
        return FAIL(change->error, STATUS_DAMAGED,
                    "the descriptor of %s is also part of another file, which this would alter",
                    change->file->name);
    return STATUS_OK;
}

enum status ti_rename(const struct change *change)
{
    enum status status = check_descriptor(change);
    if (status == STATUS_OK)
        status = ti_strike(change);
    return status == STATUS_OK ? ti_enter(change, ti_descriptor_of(change->file)) : status;
}

enum status ti_undelete(const struct change *change)
{
    enum status status = set_all_used(change, true);
    return status == STATUS_OK ? ti_enter(change, ti_descriptor_of(change->file)) : status;
}

enum status ti_attrib(const struct change *change)
{
    if (change->edit->type)
        return FAIL(change->error, STATUS_UNSUPPORTED,
                    "a TI file's type decides how its data is laid out, and cannot be changed: "
                    "put the file again with --type");
    enum status status = refuse_unrecorded(change);
    if (status == STATUS_OK)
        status = check_descriptor(change);
    if (status != STATUS_OK)
        return status;
    unsigned n = ti_descriptor_of(change->file);
    uint8_t flags =
        with_protection(hr_u8_at(change_read(change, n), TI_AT_FLAGS), change->edit->protected);
    return change_patch(change, n, TI_AT_FLAGS, hr_span_of(&flags, 1));
}
