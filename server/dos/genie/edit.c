/* Commands on a file that is already there, and the writes to the directory that all need. */
#include <assert.h>

#include "alloc.h"
#include "genie.h"
#include "names.h"

static void written(enum status status)
{
    assert(status == STATUS_OK);
    (void)status;
}

static void write_directory(const struct file_op *op, unsigned sector, size_t offset,
                            struct hr_span bytes)
{
    written(op_patch(op, volume_directory_at(op->listing->state, sector), offset, bytes));
}

/* The entry as it is now, until the next write. */
static struct hr_span read_entry(const struct file_op *op, unsigned slot)
{
    const struct volume *volume = op->listing->state;
    unsigned n = volume_directory_at(volume, slot_sector(volume, slot));
    return hr_span_at(op_read(op, n), slot_offset(volume, slot), ENTRY_EXTENTS);
}

void genie_write_entry(const struct file_op *op, unsigned slot, size_t offset, struct hr_span bytes)
{
    const struct volume *volume = op->listing->state;
    write_directory(op, slot_sector(volume, slot), slot_offset(volume, slot) + offset, bytes);
}

void genie_write_hash(const struct file_op *op, unsigned slot, uint8_t hash)
{
    write_directory(op, HIT, slot, hr_span_of(&hash, 1));
}

void genie_write_map(const struct file_op *op, unsigned granule, bool used)
{
    const struct volume *volume = op->listing->state;
    written(op_bit(op, volume_directory_at(volume, GAT), 0, volume_bit(volume, granule), used));
}

static void write_kind(const struct file_op *op, unsigned slot, unsigned mask, unsigned bits)
{
    uint8_t kind = hr_u8_at(read_entry(op, slot), ENTRY_KIND);
    kind = (uint8_t)((kind & ~mask) | (bits & mask));
    genie_write_entry(op, slot, ENTRY_KIND, hr_span_of(&kind, 1));
}

static void write_password(const struct file_op *op, unsigned slot, size_t offset, uint16_t hash)
{
    uint8_t field[2];
    struct hr_writer writer = hr_writer_at(field, sizeof field, 0);
    hr_put_u16(&writer, hash);
    genie_write_entry(op, slot, offset, hr_written(&writer));
}

/* The DOS enforces a level only on a file that has an update password. */
static void protect(const struct file_op *op, unsigned slot)
{
    const struct entry_format *format = entry_format(op->listing->state);
    struct hr_span entry = read_entry(op, slot);
    bool open = hr_u16_at(entry, ENTRY_UPDATE_PASSWORD) == format->blank_password;
    if ((hr_u8_at(entry, ENTRY_KIND) & ENTRY_LEVEL) < LEVEL_READ)
        write_kind(op, slot, ENTRY_LEVEL, LEVEL_READ);
    if (open)
        write_password(op, slot, ENTRY_UPDATE_PASSWORD, format->usual_password);
}

static void unprotect(const struct file_op *op, unsigned slot)
{
    uint16_t blank = entry_format(op->listing->state)->blank_password;
    write_kind(op, slot, ENTRY_LEVEL, 0);
    write_password(op, slot, ENTRY_UPDATE_PASSWORD, blank);
    if (!entry_has_time(op->listing->state))
        write_password(op, slot, ENTRY_ACCESS_PASSWORD, blank);
}

enum status genie_write_attributes(const struct file_op *op, unsigned slot)
{
    const struct dos_edit *edit = op->edit;
    if (edit->type)
        return FAIL(op->error, STATUS_UNSUPPORTED,
                    "a %s file's type is the end of its name, as in GAME/CMD",
                    op->listing->catalogue->dos);
    if (edit->start)
        return FAIL(op->error, STATUS_UNSUPPORTED,
                    "%s records no load address: a /CMD file holds its own",
                    op->listing->catalogue->dos);
    if (edit->hidden != FLAG_KEEP)
        write_kind(op, slot, ENTRY_INVISIBLE, edit->hidden == FLAG_ON ? UINT8_MAX : 0);
    if (edit->protected != FLAG_KEEP)
        (edit->protected == FLAG_ON ? protect : unprotect)(op, slot);
    return STATUS_OK;
}

enum status genie_attrib(const struct file_op *op)
{
    return genie_write_attributes(op, op->file->entry);
}

enum status genie_set_auto(const struct file_op *op)
{
    struct hr_writer line = buffer_new();
    enum status status = genie_from_text(hr_span_of_text(op->edit->command), &line, op->error);
    if (!line.size)
        hr_put_u8(&line, '\r');
    bool printable = true;
    for (size_t i = 0; i + 1 < line.size; i++)
        printable &= line.data[i] >= ' ' && line.data[i] <= '~';
    if (status == STATUS_OK && (!printable || line.size > SECTOR_SIZE - GAT_AUTO))
        status = FAIL(op->error, STATUS_BAD_REQUEST,
                      "an AUTO command is one line of at most %d characters",
                      SECTOR_SIZE - GAT_AUTO - 1);
    if (status == STATUS_OK)
        write_directory(op, GAT, GAT_AUTO, hr_written(&line));
    buffer_free(&line);
    return status;
}

/* Puts each of the file's entries into the HIT, or with a hash of 0 takes them out of use. */
static void write_slots(const struct file_op *op, uint8_t hash)
{
    struct walk walk = walk_begin(op->listing->state, op->file->entry);
    for (struct extent extent; walk_next(&walk, &extent);)
        continue;
    for (unsigned slot = 0; slot < SLOTS; slot++) {
        if (!walk.visited[slot])
            continue;
        write_kind(op, slot, ENTRY_IN_USE, hash ? ENTRY_IN_USE : 0);
        genie_write_hash(op, slot, hash);
    }
}

static void enter_under_name(const struct file_op *op)
{
    unsigned slot = op->file->entry;
    /* A name that is kept may be one that could not be typed. */
    if (!hr_span_equal(hr_span_of_text(op->name), hr_span_of_text(op->file->name))) {
        uint8_t name[NAME_SIZE];
        struct hr_writer writer = hr_writer_at(name, sizeof name, 0);
        name_put_typed(&writer, op->name, '/');
        genie_write_entry(op, slot, ENTRY_NAME, hr_written(&writer));
    }
    write_slots(op, entry_hash(entry_name(read_entry(op, slot))));
}

/* The first two slots, unless a user's file has taken the place of one. */
static enum status check_not_boot_or_directory(const struct file_op *op)
{
    const struct claims *claims = listing_claims(op->listing, op->file);
    if (slot_is_boot_or_directory(op->listing->state, op->file->entry) && claims->count &&
        op->listing->uses[claims->items[0].n].reserved)
        return FAIL(op->error, STATUS_WRITE_PROTECTED,
                    "%s stands for the boot sectors or the directory, which the disk needs",
                    op->file->name);
    return STATUS_OK;
}

enum status genie_rename(const struct file_op *op)
{
    enum status status = check_not_boot_or_directory(op);
    if (status == STATUS_OK)
        enter_under_name(op);
    return status;
}

enum status genie_undelete(const struct file_op *op)
{
    const struct claims *claims = listing_claims(op->listing, op->file);
    for (size_t i = 0; i < claims->count; i++)
        genie_write_map(op, genie_granule_of(op->listing, claims->items[i].n), true);
    enter_under_name(op);
    return STATUS_OK;
}

static bool is_superseded(const struct file_op *op, const struct dos_file *deleted,
                          const bool freed[MAX_GRANULES])
{
    const struct claims *claims = listing_claims(op->listing, deleted);
    for (size_t i = 0; i < claims->count; i++)
        if (freed[genie_granule_of(op->listing, claims->items[i].n)])
            return true;
    return hr_span_equal(hr_span_of_text(deleted->name), hr_span_of_text(op->file->name));
}

/*
 * A deleted file whose granules or name this one took would look recoverable again, and nothing
 * would tell which of the two is the later. So its entry is wiped.
 */
static void forget_superseded(const struct file_op *op, const bool freed[MAX_GRANULES])
{
    static const uint8_t blank[ENTRY_MAX_SIZE];
    const struct catalogue *catalogue = op->listing->catalogue;
    for (size_t i = 0; i < catalogue->file_count; i++) {
        const struct dos_file *file = &catalogue->files[i];
        if (file->deleted && is_superseded(op, file, freed))
            genie_write_entry(op, file->entry, 0,
                              hr_span_of(blank, entry_format(op->listing->state)->size));
    }
}

enum status genie_remove(const struct file_op *op)
{
    enum status status = check_not_boot_or_directory(op);
    if (status != STATUS_OK)
        return status;
    const struct volume *volume = op->listing->state;
    bool freed[MAX_GRANULES] = {0};
    const struct claims *claims = listing_claims(op->listing, op->file);
    for (size_t i = 0; i < claims->count; i++) {
        unsigned n = claims->items[i].n;
        if (n % volume->granule_sectors || op->listing->uses[n].map == MAP_SET_ASIDE ||
            !listing_is_alone(op->listing, op->file, n))
            continue;
        freed[genie_granule_of(op->listing, n)] = true;
        genie_write_map(op, genie_granule_of(op->listing, n), false);
    }
    forget_superseded(op, freed);
    write_slots(op, 0);
    return STATUS_OK;
}
