/* Writing a sector. */
#include <ctype.h>
#include <string.h>

#include "common.h"
#include "sectors.h"
#include "wire.h"

enum {
    LARGEST_SECTOR = 128 << HR_MAX_SIZE_CODE,
    HEX = 16,
};

/* What the user wants written. */
struct sector_edit {
    struct hubring_address address;
    struct hr_writer bytes;
    unsigned long fill, offset, mark;
    bool fills, partial;
};

static bool take_hex(const struct call *call, const char *text, struct hr_writer *bytes)
{
    while (text && *(text += strspn(text, " \t\r\n,"))) {
        if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1])) {
            call_misused(call, "--hex takes two hex digits a byte, not '%.8s'", text);
            return false;
        }
        hr_put_u8(bytes, (uint8_t)strtoul((char[]){text[0], text[1], '\0'}, NULL, HEX));
        text += 2;
    }
    return true;
}

static int take_edit(const struct call *call, struct sector_edit *edit)
{
    const char *path = call->operands[3];
    if ((path != NULL) + call_has(call, "hex") + edit->fills != 1)
        return call_misused(call, "give the data in one way: PATH, --hex or --fill");
    if (!take_address(call, &edit->address) ||
        !take_hex(call, call_value(call, "hex"), &edit->bytes))
        return EXIT_USAGE;
    return !path || read_file(path, LARGEST_SECTOR, &edit->bytes) ? EXIT_OK : EXIT_FAILED;
}

/* Makes the whole sector, of which the user may have given one byte or a part. */
static bool compose(struct wire_disk *wire, const struct sector_edit *edit, struct hr_writer *whole)
{
    if (!edit->fills && !edit->partial) {
        hr_put_span(whole, hr_written(&edit->bytes));
        return true;
    }
    struct hubring_sector old;
    int status = hubring_read(wire->disk, edit->address, &old);
    if (status == HUBRING_CHECKSUM && edit->partial) {
        complain("the sector has a bad checksum, which a write would hide; write all of it");
        return false;
    }
    if (status != HUBRING_CHECKSUM && !wire_disk_ok(wire, status))
        return false;
    if (edit->fills) {
        hr_put_fill(whole, (uint8_t)edit->fill, old.size);
        return true;
    }

    hr_put_span(whole, hr_span_of(old.data, old.size));
    struct hr_writer inside = hr_writer_at(whole->data, whole->size, edit->offset);
    hr_put_span(&inside, hr_written(&edit->bytes));
    if (inside.failed)
        complain("that would pass the end of the sector, which has %zu bytes", old.size);
    return !inside.failed;
}

static json_t *write_sector(struct wire_disk *wire, const struct sector_edit *edit)
{
    struct hr_writer whole = growing_writer();
    json_int_t before = wire_disk_revision(wire);
    bool well = compose(wire, edit, &whole) &&
                wire_disk_ok(wire, hubring_write(wire->disk, edit->address, (unsigned)edit->mark,
                                                 whole.data, whole.size));
    free(whole.data);
    json_int_t after = wire_disk_revision(wire);
    return well ? json_pack("{sIsb}", "revision", after, "changed", after != before) : NULL;
}

static int apply(struct call *call, const struct sector_edit *edit)
{
    struct wire_disk wire;
    json_auto_t *outcome =
        wire_disk_open(&wire, call, HUBRING_WRITE) ? write_sector(&wire, edit) : NULL;
    wire_disk_close(&wire, outcome != NULL);
    if (call_wants_words(call, outcome))
        say("%s %s revision %lld.", disk_name(call),
            flag_field(outcome, "changed") ? "is now at" : "held that already, and stays at",
            number_field(outcome, "revision"));
    return status_of(outcome);
}

static int run_write(struct call *call)
{
    struct sector_edit edit = {.bytes = growing_writer(),
                               .fill = call_number_value(call, "fill", 0),
                               .offset = call_number_value(call, "offset", 0),
                               .mark = call_number_value(call, "mark", 0),
                               .fills = call_has(call, "fill"),
                               .partial = call_has(call, "offset")};
    int status = take_edit(call, &edit);
    if (status == EXIT_OK)
        status = apply(call, &edit);
    free(edit.bytes.data);
    return status;
}

const struct verb verb_write = {
    .name = "write",
    .operands = "DISK CYLINDER SECTOR [PATH]",
    .summary = "Write a sector",
    .description = "The data comes from PATH (- is standard input), --hex or --fill. Without "
                   "--offset it must have exactly the sector's size. 'hubring undo' takes it back.",
    .examples = "hubring write work 39 15 sector.bin\n"
                "hubring write work 39 15 --fill 0xE5\n"
                "hubring write work 0 0 --offset 2 --hex '48 49'",
    .options = OPTIONS(ADDRESS_OPTIONS,
                       {.name = "hex", .value = "BYTES", .help = "the data, two digits a byte"},
                       {.name = "fill",
                        .value = "BYTE",
                        .help = "fill the sector with this byte",
                        .most = UINT8_MAX,
                        .not_with = "offset"},
                       {.name = "offset",
                        .value = "N",
                        .help = "write from byte N on, and keep the rest",
                        .most = LARGEST_SECTOR - 1},
                       {.name = "mark",
                        .value = "MARK",
                        .help = "set the data mark, 0xF8 to 0xFB",
                        .least = HR_MARK_DELETED,
                        .most = HR_MARK_DATA}),
    .reports = true,
    .run = run_write,
};
