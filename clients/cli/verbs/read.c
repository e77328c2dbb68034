/* Reading a sector's data and its ID. */
#include <string.h>

#include "common.h"
#include "output.h"
#include "sectors.h"
#include "table.h"

enum {
    DUMP_WIDTH = 16
};

/* What the ID of the API's Sector says. */
static json_t *id_of(const json_t *sector)
{
    static const char *const keys[] = {"c", "h", "r", "size", "mark", "double_density", "state"};
    json_t *id = json_object();
    for (size_t i = 0; i < HR_COUNT(keys); i++)
        json_object_set(id, keys[i], field(sector, keys[i]));
    return id;
}

static json_t *ask_sector(struct call *call, const struct sector_address *address)
{
    return ASK_DISK(call, .path = "/sector",
                    .query = PAIRS(ADDRESS_PAIRS(address), call_pair(call, "at")));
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

/* False, having said why, unless the sector's data is to be given out. */
static bool check_data(const struct call *call, const json_t *found)
{
    const json_t *sector = field(found, "sector");
    bool bad = flag_field(found, "bad_data");
    if (!has_field(found, "data")) {
        complain("sector %lld of cylinder %lld, head %lld has no data field",
                 number_field(sector, "r"), number_field(found, "cylinder"),
                 number_field(found, "head"));
        return false;
    }
    if (bad && !call_has(call, "salvage")) {
        complain("the sector has a bad checksum; --salvage reads it all the same");
        return false;
    }
    if (bad)
        complain("warning: the sector has a bad checksum");
    return true;
}

static bool give_sector(const struct call *call, const json_t *found, struct hr_span data)
{
    const char *path = call_value(call, "output");
    if (path && !write_file(path, data, OUTPUT_OVERWRITE))
        return false;
    json_auto_t *result =
        json_pack("{sIsoss}", "revision", number_field(found, "revision"), "sector",
                  id_of(field(found, "sector")), "data", text_field(found, "data"));
    if (call_wants_words(call, result) && !path)
        print_dump(data);
    return true;
}

static int run_read(struct call *call)
{
    struct sector_address address;
    if (!take_address(call, &address) || !check_json_has_room(call, call_value(call, "output")))
        return EXIT_USAGE;
    json_auto_t *found = ask_sector(call, &address);
    if (!found || !check_data(call, found))
        return EXIT_FAILED;
    struct hr_writer data = growing_writer();
    (void)take_hex(text_field(found, "data"), &data);
    bool well = give_sector(call, found, hr_written(&data));
    free(data.data);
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

static void add_id(json_t *ids, const json_t *sector)
{
    json_t *id = id_of(sector);
    json_object_set(id, "position", field(sector, "position"));
    json_array_append_new(ids, id);
}

/* These two give the reply that the IDs came from. */

static json_t *find_id(struct call *call, const struct sector_address *address, json_t *ids)
{
    json_t *found = ask_sector(call, address);
    add_id(ids, field(found, "sector"));
    return found;
}

static json_t *find_track(struct call *call, const struct sector_address *address, json_t *ids)
{
    json_t *map = ASK_DISK(call, .path = "/map", .query = PAIRS(call_pair(call, "at")));
    const json_t *track, *sector;
    foreach (track, field(map, "tracks"))
        if (strcmp(number_phrase(track, "cylinder").text, address->cylinder.text) == 0 &&
            strcmp(number_phrase(track, "head").text, address->head.text) == 0)
            foreach (sector, field(track, "sectors"))
                add_id(ids, sector);
    return map;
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
    struct sector_address address;
    if (!take_address(call, &address))
        return EXIT_USAGE;
    json_auto_t *ids = json_array();
    json_auto_t *found = (call->operands[2] ? find_id : find_track)(call, &address, ids);
    json_auto_t *result =
        found ? json_pack("{sIsO}", "revision", number_field(found, "revision"), "sectors", ids)
              : NULL;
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
