/* TI-99: names, and their places in the sorted indexes. A file in a subdirectory is DIR.NAME. */
#include <string.h>

#include "names.h"
#include "text.h"
#include "ti99.h"

enum {
    MOST_FILES = TI_INDEX_SLOTS - 1 /* the 0 at the end needs a slot */
};

static const char *leaf_of(const char *name)
{
    const char *period = strchr(name, '.');
    return period ? period + 1 : name;
}

static bool is_whole_name(struct hr_span name)
{
    return name.size <= TI_NAME_LENGTH && ti_is_name(name) && hr_u8_at(name, name.size - 1) != ' ';
}

enum status ti_parse_name(const char *typed, char name[DOS_NAME_SIZE], struct error *error)
{
    const char *leaf = leaf_of(typed);
    if (!is_whole_name(hr_span_of_text(leaf)) ||
        (leaf != typed && !is_whole_name(hr_span_of(typed, (size_t)(leaf - typed) - 1))))
        return FAIL(error, STATUS_BAD_REQUEST,
                    "\"%.100s\" is no TI file name: it takes 1 to %d ASCII characters, without "
                    "spaces or periods",
                    typed, TI_NAME_LENGTH);
    text_copy(name, DOS_NAME_SIZE, hr_span_of_text(typed));
    return STATUS_OK;
}

static enum status find_index(const struct file_op *op, unsigned *index)
{
    size_t prefix = (size_t)(leaf_of(op->name) - op->name);
    *index = TI_ROOT_INDEX;
    if (prefix == 0)
        return STATUS_OK;
    const struct catalogue *catalogue = op->listing->catalogue;
    for (size_t i = 0; i < catalogue->file_count; i++) {
        const struct dos_file *file = &catalogue->files[i];
        *index = ti_index_of(file);
        if (file->directory &&
            hr_span_equal(hr_span_of_text(file->name), hr_span_of(op->name, prefix - 1)))
            return STATUS_OK;
    }
    return FAIL(op->error, STATUS_BAD_REQUEST,
                "\"%s\" is no TI file name: a period only follows a subdirectory's exact name, "
                "and the disk has no such subdirectory",
                op->name);
}

static bool sorts_after(const struct file_op *op, unsigned descriptor, struct hr_span name)
{
    struct hr_span other = hr_span_at(op_read(op, descriptor), 0, name.size);
    return other.size && memcmp(other.data, name.data, name.size) > 0;
}

static enum status insert(const struct file_op *op, unsigned sector, unsigned descriptor,
                          struct hr_span name)
{
    struct hr_span index = op_read(op, sector);
    unsigned count = 0;
    while (ti_index_at(index, count) != 0)
        count++;
    if (count >= MOST_FILES)
        return FAIL(op->error, STATUS_DISK_FULL, "the directory is full: it holds %d files",
                    MOST_FILES);

    uint8_t data[TI_SECTOR_SIZE];
    struct hr_writer writer = hr_writer_at(data, sizeof data, 0);
    unsigned slot = 0, n;
    for (; (n = ti_index_at(index, slot)) != 0 && !sorts_after(op, n, name); slot++)
        hr_put_u16be(&writer, (uint16_t)n);
    hr_put_u16be(&writer, (uint16_t)descriptor);
    for (; (n = ti_index_at(index, slot)) != 0; slot++)
        hr_put_u16be(&writer, (uint16_t)n);
    hr_put_u16be(&writer, 0);
    return op_patch(op, sector, 0, hr_written(&writer));
}

enum status ti_index_add(const struct file_op *op, unsigned descriptor)
{
    uint8_t field[TI_NAME_LENGTH];
    struct hr_writer name = hr_writer_at(field, sizeof field, 0);
    bool kept = op_keeps_name(op);
    if (kept)
        hr_put_span(&name, ti_header_of(op->source).name);
    else
        name_put(&name, leaf_of(op->name), sizeof field);
    /* A name that is kept may have a period of its own. */
    unsigned index = TI_ROOT_INDEX;
    bool in_root = kept && ti_index_of(op->source.file) == TI_ROOT_INDEX;
    enum status status = in_root ? STATUS_OK : find_index(op, &index);
    if (status == STATUS_OK)
        status = op_patch(op, descriptor, 0, hr_written(&name));
    return status == STATUS_OK ? insert(op, index, descriptor, hr_written(&name)) : status;
}

enum status ti_index_remove(const struct file_op *op)
{
    struct hr_span index = op_read(op, ti_index_of(op->file));
    uint8_t data[TI_SECTOR_SIZE] = {0};
    struct hr_writer writer = hr_writer_at(data, sizeof data, 0);
    unsigned slot = 0;
    bool removed = false;
    for (unsigned n; (n = ti_index_at(index, slot)) != 0; slot++) {
        if (n != ti_descriptor_of(op->file) || removed)
            hr_put_u16be(&writer, (uint16_t)n);
        else
            removed = true;
    }
    return op_patch(op, ti_index_of(op->file), 0, hr_span_of(data, 2 * (size_t)slot));
}
