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
struct patch {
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

static int take_patch(const struct call *call, struct patch *patch)
{
    const char *path = call->operands[3];
    patch->fills = call_has(call, "fill");
    patch->partial = call_has(call, "offset");
    if ((path != NULL) + call_has(call, "hex") + patch->fills != 1)
        return call_misused(call, "give the data in one way: PATH, --hex or --fill");
    if (!take_address(call, &patch->address) || !call_at_most_one(call, "fill", "offset") ||
        !call_number(call, "--fill", call_value(call, "fill"), 0, UINT8_MAX, &patch->fill) ||
        !call_number(call, "--offset", call_value(call, "offset"), 0, LARGEST_SECTOR - 1,
                     &patch->offset) ||
        !call_number(call, "--mark", call_value(call, "mark"), HR_MARK_DELETED, HR_MARK_DATA,
                     &patch->mark) ||
        !take_hex(call, call_value(call, "hex"), &patch->bytes))
        return EXIT_USAGE;
    return !path || read_file(path, LARGEST_SECTOR, &patch->bytes) ? EXIT_OK : EXIT_FAILED;
}

/* Makes the whole sector, of which the user may have given one byte or a part. */
static bool compose(struct drive *drive, const struct patch *patch, struct hr_writer *whole)
{
    if (!patch->fills && !patch->partial) {
        hr_put_span(whole, hr_written(&patch->bytes));
        return true;
    }
    struct hubring_sector old;
    int status = hubring_read(drive->disk, patch->address, &old);
    if (status == HUBRING_CHECKSUM && patch->partial) {
        complain("the sector has a bad checksum, which a write would hide; write all of it");
        return false;
    }
    if (status != HUBRING_CHECKSUM && !drive_did(drive, status))
        return false;
    if (patch->fills) {
        hr_put_fill(whole, (uint8_t)patch->fill, old.size);
        return true;
    }

    hr_put_span(whole, hr_span_of(old.data, old.size));
    struct hr_writer inside = hr_writer_at(whole->data, whole->size, patch->offset);
    hr_put_span(&inside, hr_written(&patch->bytes));
    if (inside.failed)
        complain("that would pass the end of the sector, which has %zu bytes", old.size);
    return !inside.failed;
}

static json_t *write_sector(struct drive *drive, const struct patch *patch)
{
    struct hr_writer whole = growing_writer();
    json_int_t before = drive_revision(drive);
    bool well = compose(drive, patch, &whole) &&
                drive_did(drive, hubring_write(drive->disk, patch->address, (unsigned)patch->mark,
                                               whole.data, whole.size));
    free(whole.data);
    json_int_t after = drive_revision(drive);
    return well ? json_pack("{sIsb}", "revision", after, "changed", after != before) : NULL;
}

static int apply(struct call *call, const struct patch *patch)
{
    struct drive drive;
    json_auto_t *outcome =
        drive_open(&drive, call, HUBRING_WRITE) ? write_sector(&drive, patch) : NULL;
    drive_close(&drive, outcome != NULL);
    if (call_wants_words(call, outcome))
        say("%s %s revision %lld.", disk_name(call),
            flag_field(outcome, "changed") ? "is now at" : "held that already, and stays at",
            number_field(outcome, "revision"));
    return status_of(outcome);
}

static int run_write(struct call *call)
{
    struct patch patch = {.bytes = growing_writer()};
    int status = take_patch(call, &patch);
    if (status == EXIT_OK)
        status = apply(call, &patch);
    free(patch.bytes.data);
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
    .options = OPTIONS(
        ADDRESS_OPTIONS, {.name = "hex", .value = "BYTES", .help = "the data, two digits a byte"},
        {.name = "fill", .value = "BYTE", .help = "fill the sector with this byte"},
        {.name = "offset", .value = "N", .help = "write from byte N on, and keep the rest"},
        {.name = "mark", .value = "MARK", .help = "set the data mark, 0xF8 to 0xFB"}),
    .reports = true,
    .run = run_write,
};
