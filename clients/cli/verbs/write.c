/* Writing a sector. */
#include "common.h"
#include "sectors.h"
#include "wire.h"

enum {
    LARGEST_SECTOR = 128 << HR_MAX_SIZE_CODE
};

static int take_data(const struct call *call, struct hr_writer *data)
{
    const char *path = call->operands[3], *bad = take_hex(call_value(call, "hex"), data);
    if (bad)
        return call_misused(call, "--hex takes two hex digits a byte, not '%.8s'", bad);
    return !path || read_file(path, LARGEST_SECTOR, data) ? EXIT_OK : EXIT_FAILED;
}

static int write_sector(struct call *call, const struct sector_address *address,
                        struct hr_span data)
{
    struct phrase fill = phrase_of("%lu", call_number_value(call, "fill", 0));
    struct phrase offset = phrase_of("%lu", call_number_value(call, "offset", 0));
    struct phrase mark = phrase_of("%lu", call_number_value(call, "mark", 0));
    const struct pair *query =
        PAIRS(ADDRESS_PAIRS(address), {"fill", call_has(call, "fill") ? fill.text : NULL},
              {"offset", call_has(call, "offset") ? offset.text : NULL},
              {"mark", call_has(call, "mark") ? mark.text : NULL});
    json_auto_t *outcome = ASK_DISK(call, "PUT", .path = "/sector", .query = query, .body = data);
    if (!outcome)
        return EXIT_FAILED;
    long long revision = number_field(outcome, "revision");
    bool changed = flag_field(outcome, "changed");
    json_auto_t *result = json_pack("{sIsb}", "revision", revision, "changed", changed);
    if (call_wants_words(call, result))
        say("%s %s revision %lld.", disk_name(call),
            changed ? "is now at" : "held that already, and stays at", revision);
    return EXIT_OK;
}

static int run_write(struct call *call)
{
    if ((call->operands[3] != NULL) + call_has(call, "hex") + call_has(call, "fill") != 1)
        return call_misused(call, "give the data in one way: PATH, --hex or --fill");
    struct sector_address address;
    if (!take_address(call, &address))
        return EXIT_USAGE;
    struct hr_writer data = growing_writer();
    int status = take_data(call, &data);
    if (status == EXIT_OK)
        status = write_sector(call, &address, hr_written(&data));
    free(data.data);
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
