/* Storing a new file. It spares deleted files while it can, so that they may still come back. */
#include <string.h>

#include "alloc.h"
#include "cpm.h"
#include "plain_text.h"

struct new_file {
    struct cpm_head head;
    struct hr_span data; /* perhaps with what follows its end, up to a whole sector */
    size_t size;
    uint8_t dates[CPM_DATES_SIZE];
};

struct plan {
    unsigned blocks[CPM_MAX_BLOCKS], slots[CPM_MAX_ENTRIES];
    size_t block_count, slot_count;
};

static size_t parts_of(size_t size, size_t part)
{
    return (size + part - 1) / part;
}

static bool names_block(const struct cpm_volume *volume, struct hr_span entry, unsigned block)
{
    for (unsigned i = 0; i < cpm_pointers(volume); i++)
        if (cpm_entry_block(volume, entry, i) == block)
            return true;
    return false;
}

static bool is_in_deleted_file(const struct cpm_volume *volume, unsigned block)
{
    for (unsigned slot = 0; slot < volume->entries; slot++)
        if (hr_u8_at(volume->directory[slot], CPM_USER) == CPM_UNUSED &&
            names_block(volume, volume->directory[slot], block) &&
            cpm_entry_kind(volume->directory[slot]) == CPM_DELETED)
            return true;
    return false;
}

static enum status make_plan(const struct file_op *op, size_t size, struct plan *plan)
{
    const struct cpm_volume *volume = op->listing->state;
    size_t blocks = parts_of(size, volume->format->block_size);
    size_t slots = size ? parts_of(size, cpm_entry_capacity(volume)) : 1;
    for (int reuse = 0; reuse <= 1; reuse++) {
        for (unsigned block = 0; block < volume->blocks && plan->block_count < blocks; block++)
            if (cpm_is_free(op->listing, block) && is_in_deleted_file(volume, block) == reuse)
                plan->blocks[plan->block_count++] = block;
        for (unsigned slot = 0; slot < volume->entries && plan->slot_count < slots; slot++)
            if (cpm_entry_kind(volume->directory[slot]) == (reuse ? CPM_DELETED : CPM_BLANK))
                plan->slots[plan->slot_count++] = slot;
    }
    if (plan->block_count < blocks)
        return op_no_room(op, blocks, plan->block_count, "block");
    return plan->slot_count < slots ? op_no_slots(op, slots, plan->slot_count) : STATUS_OK;
}

static bool is_overwritten(const struct cpm_volume *volume, const struct plan *plan, unsigned slot)
{
    for (size_t i = 0; i < plan->slot_count; i++)
        if (plan->slots[i] == slot)
            return true;
    for (size_t i = 0; i < plan->block_count; i++)
        if (names_block(volume, volume->directory[slot], plan->blocks[i]))
            return true;
    return false;
}

/* What was left of such a file would look whole again once the new one is deleted. */
static void forget_overwritten(const struct file_op *op, const struct plan *plan)
{
    const struct cpm_volume *volume = op->listing->state;
    for (unsigned slot = 0; slot < volume->entries; slot++) {
        if (cpm_entry_kind(volume->directory[slot]) != CPM_DELETED ||
            !is_overwritten(volume, plan, slot))
            continue;
        unsigned slots[CPM_MAX_ENTRIES];
        for (size_t i = cpm_file_slots(volume, slot, slots); i > 0; i--)
            cpm_blank_entry(op, slots[i - 1]);
    }
}

static void write_data(const struct file_op *op, const struct plan *plan, struct hr_span data)
{
    const struct cpm_volume *volume = op->listing->state;
    size_t sector_size = volume->format->sector_size;
    struct hr_reader reader = hr_reader_at(data, 0);
    for (unsigned i = 0; hr_left(&reader); i++) {
        uint8_t bytes[LARGEST_SECTOR];
        struct hr_writer sector = hr_writer_at(bytes, sector_size, 0);
        size_t size = hr_left(&reader) < sector_size ? hr_left(&reader) : sector_size;
        hr_put_span(&sector, hr_get_span(&reader, size));
        hr_put_fill(&sector, CONTROL_Z, sector_size - size);
        unsigned block = plan->blocks[i / volume->block_sectors];
        op_fill(op, cpm_sector(volume, block, i % volume->block_sectors), hr_written(&sector));
    }
}

static void write_entry(const struct file_op *op, const struct plan *plan,
                        const struct new_file *file, size_t index)
{
    const struct cpm_volume *volume = op->listing->state;
    bool last = index + 1 == plan->slot_count;
    size_t end = last ? file->size : (index + 1) * cpm_entry_capacity(volume);
    size_t extent = end ? (end - 1) / CPM_EXTENT_SIZE : 0;

    uint8_t bytes[CPM_ENTRY_SIZE] = {0};
    struct hr_writer entry = hr_writer_at(bytes, sizeof bytes, 0);
    hr_put_span(&entry, hr_span_of(file->head.bytes, sizeof file->head.bytes));
    hr_put_u8(&entry, (uint8_t)(extent % CPM_LOW_EXTENTS));
    hr_put_u8(&entry, (uint8_t)(end % CPM_RECORD_SIZE));
    hr_put_u8(&entry, (uint8_t)(extent / CPM_LOW_EXTENTS));
    hr_put_u8(&entry, (uint8_t)parts_of(end - extent * CPM_EXTENT_SIZE, CPM_RECORD_SIZE));
    size_t pointers = cpm_pointers(volume);
    for (size_t i = index * pointers; i < (index + 1) * pointers && i < plan->block_count; i++) {
        if (pointers == CPM_ENTRY_SIZE - CPM_BLOCKS)
            hr_put_u8(&entry, (uint8_t)plan->blocks[i]);
        else
            hr_put_u16(&entry, (uint16_t)plan->blocks[i]);
    }
    cpm_write_entry(op, plan->slots[index], 0, hr_span_of(bytes, sizeof bytes));

    unsigned holder;
    size_t at;
    if (cpm_dates_of(volume, plan->slots[index], &holder, &at)) {
        cpm_write_entry(op, holder, at, hr_span_of(file->dates, sizeof file->dates));
        cpm_write_entry(op, holder, at + sizeof file->dates, hr_span_of("", 1)); /* no password */
    }
}

static enum status store(const struct file_op *op, const struct new_file *file)
{
    struct plan plan = {0};
    enum status status = op_check_directory_uncrossed(op, 0);
    if (status == STATUS_OK)
        status = make_plan(op, file->size, &plan);
    if (status != STATUS_OK)
        return status;
    forget_overwritten(op, &plan);
    write_data(op, &plan, file->data);
    for (size_t i = 0; i < plan.slot_count; i++)
        write_entry(op, &plan, file, i);
    return STATUS_OK;
}

static struct cpm_head head_of_file(struct listed_file listed)
{
    const struct cpm_volume *volume = listed.listing->state;
    return cpm_head_of(volume->directory[listed.file->entry]);
}

enum status cpm_put(const struct file_op *op)
{
    struct new_file file = {0};
    if (op->old.file)
        file.head = head_of_file(op->old);
    cpm_head_set_name(&file.head, op->name);
    cpm_head_set_flag(&file.head, CPM_ARCHIVED, FLAG_OFF);

    struct hr_writer raw = buffer_new();
    enum status status = cpm_head_edit(op, &file.head);
    if (status == STATUS_OK)
        status = cpm_from_host(op, &raw);
    file.data = hr_written(&raw);
    file.size = raw.size;
    if (status == STATUS_OK)
        status = store(op, &file);
    buffer_free(&raw);
    return status;
}

static void copy_entry(const struct file_op *op, struct new_file *file)
{
    const struct cpm_volume *from = op->source.listing->state;
    file->head = head_of_file(op->source);
    if (!op_keeps_name(op))
        cpm_head_set_name(&file->head, op->name);
    unsigned holder;
    size_t at;
    if (cpm_dates_of(from, op->source.file->entry, &holder, &at))
        memcpy(file->dates, from->directory[holder].data + at, sizeof file->dates);
}

enum status cpm_copy(const struct file_op *op)
{
    const struct dos_file *source = op->source.file;
    struct new_file file = {.size = (size_t)source->size};
    struct hr_writer data = buffer_new();
    if (op->source.listing->driver == op->listing->driver) {
        copy_entry(op, &file);
        /* CP/M 2.2 reads all of the last record, whatever the entry says is used of it. */
        listing_gather_sectors(op->source.listing, source, &data);
        data.size = parts_of(file.size, CPM_RECORD_SIZE) * CPM_RECORD_SIZE;
    } else {
        cpm_head_set_name(&file.head, op->name);
        cpm_head_set_flag(&file.head, CPM_READ_ONLY, source->protected ? FLAG_ON : FLAG_OFF);
        cpm_head_set_flag(&file.head, CPM_SYSTEM, source->hidden ? FLAG_ON : FLAG_OFF);
        listing_gather(op->source.listing, source, &data);
    }
    file.data = hr_written(&data);
    enum status status = store(op, &file);
    buffer_free(&data);
    return status;
}
