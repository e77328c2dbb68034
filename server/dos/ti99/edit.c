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

static bool is_unit_free(const struct file_op *op, const struct plan *plan, unsigned first)
{
    for (unsigned n = first; n < first + plan->volume.unit; n++)
        if (!listing_is_free(op->listing, n) || plan->taken[n])
            return false;
    return first < TI_CLUSTER_LIMIT * ti_cluster_scale(&plan->volume);
}

static enum status find_room(const struct file_op *op, struct plan *plan, size_t sectors)
{
    unsigned unit = plan->volume.unit, units = layout_total(&plan->volume.layout) / unit;
    size_t available = 0;
    for (unsigned u = units; u-- > 0;) {
        if (is_unit_free(op, plan, u * unit)) {
            plan->descriptor = u * unit;
            available += unit;
        }
    }
    size_t needed = unit + (sectors + unit - 1) / unit * unit;
    if (needed > available)
        return op_no_room(op, needed, available, "sector");
    if (sectors > TI_CLUSTER_LIMIT)
        return FAIL(op->error, STATUS_DISK_FULL, "a TI file can have only %d sectors, not %zu",
                    TI_CLUSTER_LIMIT, sectors);

    assert(units > 0);
    plan->taken[plan->descriptor] = true;
    plan->sectors = xcalloc(sectors, sizeof *plan->sectors);
    for (unsigned u = (FIRST_DATA + unit - 1) / unit; plan->count < sectors; u++) {
        unsigned first = u % units * unit;
        if (!is_unit_free(op, plan, first))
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
static void forget_overwritten(const struct file_op *op, const struct plan *plan)
{
    const struct catalogue *catalogue = op->listing->catalogue;
    for (size_t f = 0; f < catalogue->file_count; f++) {
        const struct dos_file *file = &catalogue->files[f];
        const struct claims *claims = listing_claims(op->listing, file);
        bool overwritten = false;
        for (size_t i = 0; file->deleted && i < claims->count; i++)
            overwritten |= plan->taken[claims->items[i].n];
        if (overwritten)
            op_fill(op, ti_descriptor_of(file), (struct hr_span){0});
    }
}

static enum status set_used(const struct file_op *op, unsigned unit, unsigned n, bool used)
{
    return op_bit(op, 0, TI_AT_MAP, n / unit, used);
}

static enum status write_file(const struct file_op *op, const struct plan *plan,
                              const struct ti_file *file)
{
    uint8_t descriptor[TI_SECTOR_SIZE];
    struct hr_writer writer = hr_writer_at(descriptor, sizeof descriptor, 0);
    ti_header_put(&writer, &file->header);
    put_clusters(&writer, plan);
    if (writer.failed)
        return FAIL(op->error, STATUS_DISK_FULL,
                    "the disk's free space is in too many pieces: a TI file can have only %d",
                    TI_MAX_CLUSTERS);

    forget_overwritten(op, plan);
    op_fill(op, plan->descriptor, hr_written(&writer));
    enum status status = set_used(op, plan->volume.unit, plan->descriptor, true);
    struct hr_reader data = hr_reader_at(hr_written(&file->data), 0);
    for (size_t i = 0; i < plan->count && status == STATUS_OK; i++) {
        op_fill(op, plan->sectors[i], hr_get_span(&data, TI_SECTOR_SIZE));
        status = set_used(op, plan->volume.unit, plan->sectors[i], true);
    }
    return status == STATUS_OK ? ti_index_add(op, plan->descriptor) : status;
}

static enum status refuse_unrecorded(const struct file_op *op)
{
    if (op->edit->hidden == FLAG_ON)
        return FAIL(op->error, STATUS_UNSUPPORTED, "a TI file cannot be hidden");
    if (op->start != DOS_NONE)
        return FAIL(op->error, STATUS_UNSUPPORTED, "a TI disk records no load address");
    return STATUS_OK;
}

static uint8_t with_protection(uint8_t flags, enum flag_edit setting)
{
    if (setting == FLAG_KEEP)
        return flags;
    return (uint8_t)(setting == FLAG_ON ? flags | TI_PROTECTED : flags & ~TI_PROTECTED);
}

static enum status store(const struct file_op *op, const struct ti_file *file)
{
    struct plan plan = {
        .volume = ti_volume_of(op->listing->disk),
        .taken = xcalloc(layout_total(&op->listing->layout), sizeof(bool)),
    };
    enum status status = op_check_directory_uncrossed(op, 0);
    if (status == STATUS_OK)
        status = find_room(op, &plan, file->data.size / TI_SECTOR_SIZE);
    if (status == STATUS_OK)
        status = write_file(op, &plan, file);
    free(plan.sectors);
    free(plan.taken);
    return status;
}

enum status ti_put(const struct file_op *op)
{
    struct ti_file file = {.data = buffer_new()};
    enum status status = refuse_unrecorded(op);
    if (status == STATUS_OK)
        status = ti_from_host(op, &file);
    file.header.flags = with_protection(file.header.flags, op->edit->protected);
    if (status == STATUS_OK)
        status = store(op, &file);
    buffer_free(&file.data);
    return status;
}

enum status ti_copy(const struct file_op *op)
{
    struct ti_file file = {ti_header_of(op->source), buffer_new()};
    listing_gather_sectors(op->source.listing, op->source.file, &file.data);
    enum status status = store(op, &file);
    buffer_free(&file.data);
    return status;
}

static bool is_unit_alone(const struct file_op *op, unsigned unit, unsigned n)
{
    unsigned bit = n / unit;
    for (unsigned i = 0; i < unit; i++)
        if (!listing_is_alone(op->listing, op->file, bit * unit + i))
            return false;
    return bit < TI_MAP_BITS;
}

static enum status set_all_used(const struct file_op *op, bool used)
{
    unsigned unit = ti_volume_of(op->listing->disk).unit;
    const struct claims *claims = listing_claims(op->listing, op->file);
    enum status status = STATUS_OK;
    for (size_t i = 0; i < claims->count && status == STATUS_OK; i++)
        if (used || is_unit_alone(op, unit, claims->items[i].n))
            status = set_used(op, unit, claims->items[i].n, used);
    return status;
}

enum status ti_remove(const struct file_op *op)
{
    enum status status = ti_index_remove(op);
    return status == STATUS_OK ? set_all_used(op, false) : status;
}

static enum status check_descriptor(const struct file_op *op)
{
    if (!listing_is_alone(op->listing, op->file, ti_descriptor_of(op->file)))
        return FAIL(op->error, STATUS_DAMAGED,
                    "the descriptor of %s is also part of another file, which this would alter",
                    op->file->name);
    return STATUS_OK;
}

enum status ti_rename(const struct file_op *op)
{
    enum status status = check_descriptor(op);
    if (status == STATUS_OK)
        status = ti_index_remove(op);
    return status == STATUS_OK ? ti_index_add(op, ti_descriptor_of(op->file)) : status;
}

enum status ti_undelete(const struct file_op *op)
{
    enum status status = set_all_used(op, true);
    return status == STATUS_OK ? ti_index_add(op, ti_descriptor_of(op->file)) : status;
}

enum status ti_attrib(const struct file_op *op)
{
    if (op->edit->type)
        return FAIL(op->error, STATUS_UNSUPPORTED,
                    "a TI file's type decides how its data is laid out, and cannot be changed: "
                    "put the file again with --type");
    enum status status = refuse_unrecorded(op);
    if (status == STATUS_OK)
        status = check_descriptor(op);
    if (status != STATUS_OK)
        return status;
    unsigned n = ti_descriptor_of(op->file);
    uint8_t flags = with_protection(hr_u8_at(op_read(op, n), TI_AT_FLAGS), op->edit->protected);
    return op_patch(op, n, TI_AT_FLAGS, hr_span_of(&flags, 1));
}
