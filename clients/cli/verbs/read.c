/* Reading a sector's data and its ID. */
#include "common.h"
#include "output.h"
#include "sectors.h"
#include "table.h"

enum {
    DUMP_WIDTH = 16,
    SMALLEST_SECTOR = 128,
    SIZE_CODE_MASK = 7,
};

static const char *state_of(struct hubring_id id)
{
    if (id.flags & HUBRING_BAD_ID)
        return "bad_id";
    if (id.flags & HUBRING_NO_DATA)
        return "no_data";
    return id.flags & HUBRING_BAD_DATA ? "bad_data" : "good";
}

/* With the fields of the API's Sector. */
static json_t *record_of(struct hubring_id id)
{
    return json_pack("{sisisisisisbss}", "c", id.c, "h", id.h, "r", id.r, "size",
                     SMALLEST_SECTOR << (id.size & SIZE_CODE_MASK), "mark", id.mark,
                     "double_density", id.flags & HUBRING_DOUBLE_DENSITY, "state", state_of(id));
}

static void print_dump(struct hr_span bytes)
{
    for (size_t at = 0; at < bytes.size; at += DUMP_WIDTH) {
        char text[DUMP_WIDTH + 1] = "";
        printf("%04zx ", at);
        for (size_t i = 0; i < DUMP_WIDTH; i++) {
            uint8_t byte = hr_u8_at(bytes, at + i);
            printf(" %02x", byte);
            text[i] = (char)(byte >= ' ' && byte <= '~' ? byte : '.');
        }
        printf("  %s\n", text);
    }
}

static json_t *hex_of(struct hr_span bytes)
{
    char *digits = allocate(bytes.size + 1, 2);
    for (size_t i = 0; i < bytes.size; i++)
        snprintf(digits + 2 * i, sizeof "ff", "%02x", bytes.data[i]);
    json_t *hex = json_string(digits);
    free(digits);
    return hex;
}

static bool read_sector(struct call *call, struct wire_disk *wire, struct hubring_address address)
{
    struct hubring_sector sector;
    int status = hubring_read(wire->disk, address, &sector);
    if (status == HUBRING_CHECKSUM && !call_has(call, "salvage")) {
        complain("the sector has a bad checksum; --salvage reads it all the same");
        return false;
    }
    if (status == HUBRING_CHECKSUM)
        complain("warning: the sector has a bad checksum");
    else if (!wire_disk_ok(wire, status))
        return false;

    const char *path = call_value(call, "output");
    struct hr_span data = hr_span_of(sector.data, sector.size);
    if (path && !write_file(path, data, OUTPUT_OVERWRITE))
        return false;
    json_auto_t *result = json_pack("{sIsoso}", "revision", wire_disk_revision(wire), "sector",
                                    record_of(sector.id), "data", hex_of(data));
    if (call_wants_words(call, result) && !path)
        print_dump(data);
    return true;
}

static int run_read(struct call *call)
{
    struct hubring_address address;
    if (!take_address(call, &address) || !check_json_has_room(call, call_value(call, "output")))
        return EXIT_USAGE;
    struct wire_disk wire;
    bool well = wire_disk_open(&wire, call, HUBRING_READ) && read_sector(call, &wire, address);
    wire_disk_close(&wire, well);
    return well ? EXIT_OK : EXIT_FAILED;
}

const struct verb verb_read = {
    .name = "read",
    .operands = "DISK CYLINDER SECTOR",
    .summary = "Show a sector in hex, or save its bytes",
    .description = "Numbers are decimal, or hex after 0x.",
    .examples = "hubring read games 0 15\nhubring read games 0 53 --by logical -o sector.bin",
    .options = OPTIONS(ADDRESS_OPTIONS, AT_OPTION,
                       {.name = "output",
                        .letter = 'o',
                        .value = "PATH",
                        .help = "save the bytes; - is standard output"},
                       {.name = "salvage", .help = "read it even if its checksum is bad"}),
    .reports = true,
    .run = run_read,
};

static void add_id(json_t *ids, struct hubring_id id, size_t position)
{
    json_t *record = record_of(id);
    json_object_set_new(record, "position", json_integer((json_int_t)position));
    json_array_append_new(ids, record);
}

static bool find_id(struct wire_disk *wire, struct hubring_address address, json_t *ids)
{
    struct hubring_id id;
    unsigned position;
    if (!wire_disk_ok(wire, hubring_idam(wire->disk, address, &id, &position, NULL)))
        return false;
    add_id(ids, id, position);
    return true;
}

static bool find_track(struct wire_disk *wire, struct hubring_address address, json_t *ids)
{
    const struct hubring_sector *sectors;
    size_t count;
    if (!wire_disk_ok(
            wire, hubring_read_track(wire->disk, address.cylinder, address.head, &sectors, &count)))
        return false;
    for (size_t i = 0; i < count; i++)
        add_id(ids, sectors[i].id, i);
    return true;
}

static struct phrase density_phrase(const json_t *is_double)
{
    return phrase_of("%s", json_is_true(is_double) ? "double" : "single");
}

static struct phrase mark_phrase(const json_t *mark)
{
    return phrase_of("%02llX", json_integer_value(mark));
}

static int run_idam(struct call *call)
{
    struct hubring_address address;
    if (!take_address(call, &address))
        return EXIT_USAGE;
    json_auto_t *ids = json_array();
    struct wire_disk wire;
    bool well = wire_disk_open(&wire, call, HUBRING_READ) &&
                (call->operands[2] ? find_id : find_track)(&wire, address, ids);
    json_auto_t *result =
        well ? json_pack("{sIsO}", "revision", wire_disk_revision(&wire), "sectors", ids) : NULL;
    wire_disk_close(&wire, well);
    if (call_wants_words(call, result))
        print_records(ids, "The track is not formatted.",
                      COLUMNS({">POSITION", .key = "position"}, {">CYLINDER", .key = "c"},
                              {">HEAD", .key = "h"}, {">SECTOR", .key = "r"},
                              {">SIZE", .key = "size"},
                              {"DENSITY", "double_density", density_phrase},
                              {"MARK", "mark", mark_phrase}, {"STATE", .key = "state"}));
    return status_of(result);
}

const struct verb verb_idam = {
    .name = "idam",
    .operands = "DISK CYLINDER [SECTOR]",
    .summary = "Show the ID of a sector, or those of a whole track",
    .description = "A track's IDs come in the order that they pass the head.",
    .examples = "hubring idam games 7\nhubring idam games 7 2 --by position",
    .options = OPTIONS(ADDRESS_OPTIONS, AT_OPTION),
    .reports = true,
    .run = run_idam,
};
