/* Commands on a file that is already there. Each alters the head of all of its entries. */
#include <assert.h>
#include <string.h>

#include "cpm.h"

void cpm_write_entry(const struct file_op *op, unsigned slot, size_t offset, struct hr_span bytes)
{
    const struct cpm_volume *volume = op->listing->state;
    enum status status = op_patch(op, cpm_entry_sector(volume, slot),
                                  cpm_entry_offset(volume, slot) + offset, bytes);
    assert(status == STATUS_OK);
    (void)status;
}

void cpm_blank_entry(const struct file_op *op, unsigned slot)
{
    uint8_t blank[CPM_ENTRY_SIZE];
    memset(blank, CPM_UNUSED, sizeof blank);
    cpm_write_entry(op, slot, 0, hr_span_of(blank, sizeof blank));
}

struct cpm_head cpm_head_of(struct hr_span entry)
{
    struct cpm_head head;
    for (size_t i = 0; i < sizeof head.bytes; i++)
        head.bytes[i] = hr_u8_at(entry, i);
    return head;
}

void cpm_head_set_flag(struct cpm_head *head, size_t at, enum flag_edit setting)
{
    if (setting != FLAG_KEEP)
        head->bytes[at] = (head->bytes[at] & (CPM_FLAG - 1)) | (setting == FLAG_ON ? CPM_FLAG : 0);
}

enum status cpm_head_edit(const struct file_op *op, struct cpm_head *head)
{
    if (op->edit->type)
        return FAIL(op->error, STATUS_UNSUPPORTED,
                    "a CP/M file's type is the end of its name, as in PIP.COM");
    if (op->edit->start)
        return FAIL(op->error, STATUS_UNSUPPORTED,
                    "CP/M records no load address: every program loads at 0100h");
    cpm_head_set_flag(head, CPM_READ_ONLY, op->edit->protected);
    cpm_head_set_flag(head, CPM_SYSTEM, op->edit->hidden);
    return STATUS_OK;
}

static struct hr_span first_entry(const struct file_op *op)
{
    const struct cpm_volume *volume = op->listing->state;
    return volume->directory[op->file->entry];
}

static void write_heads(const struct file_op *op, struct cpm_head head)
{
    const struct cpm_volume *volume = op->listing->state;
    unsigned slots[CPM_MAX_ENTRIES];
    size_t count = cpm_file_slots(volume, op->file->entry, slots);
    for (size_t i = 0; i < count; i++)
        cpm_write_entry(op, slots[i], 0, hr_span_of(head.bytes, sizeof head.bytes));

    /* Its password goes where it goes. */
    if (head.bytes[CPM_USER] != CPM_UNUSED)
        head.bytes[CPM_USER] |= CPM_USERS;
    for (unsigned slot = 0; slot < volume->entries; slot++) {
        struct hr_span entry = volume->directory[slot];
        if (cpm_entry_kind(entry) == CPM_PASSWORD && cpm_entry_same_name(entry, first_entry(op)) &&
            hr_u8_at(entry, CPM_USER) == hr_u8_at(first_entry(op), CPM_USER) + CPM_USERS)
            cpm_write_entry(op, slot, 0, hr_span_of(head.bytes, sizeof head.bytes));
    }
}

enum status cpm_attrib(const struct file_op *op)
{
    struct cpm_head head = cpm_head_of(first_entry(op));
    enum status status = cpm_head_edit(op, &head);
    if (status == STATUS_OK)
        write_heads(op, head);
    return status;
}

enum status cpm_rename(const struct file_op *op)
{
    struct cpm_head head = cpm_head_of(first_entry(op));
    /* A name that is kept may be one that could not be typed. */
    if (strcmp(op->name, op->file->name) != 0)
        cpm_head_set_name(&head, op->name);
    else if (op->file->deleted)
        head.bytes[CPM_USER] = 0;
    write_heads(op, head);
    return STATUS_OK;
}

enum status cpm_remove(const struct file_op *op)
{
    /* Nothing would tell this file's entries from those of an older deleted one of its name. */
    const struct cpm_volume *volume = op->listing->state;
    for (unsigned slot = 0; slot < volume->entries; slot++)
        if (cpm_entry_kind(volume->directory[slot]) == CPM_DELETED &&
            cpm_entry_same_name(volume->directory[slot], first_entry(op)))
            cpm_blank_entry(op, slot);

    struct cpm_head head = cpm_head_of(first_entry(op));
    head.bytes[CPM_USER] = CPM_UNUSED;
    write_heads(op, head);
    return STATUS_OK;
}
