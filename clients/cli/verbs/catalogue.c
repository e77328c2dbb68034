/* A disk's catalogue. */
#include "file_edit.h"
#include "table.h"

static struct phrase address_phrase(const json_t *address)
{
    return json_is_integer(address) ? phrase_of("%04llX", json_integer_value(address))
                                    : (struct phrase){""};
}

static struct phrase notes_of(const json_t *file)
{
    static const char *const flags[] = {"deleted", "directory", "protected", "hidden", "system"};
    struct phrase notes = {""};
    add_remark(&notes, field_is(file, "health", "damaged"), "DAMAGED");
    add_remark(&notes, field_is(file, "health", "suspect"), "suspect");
    add_remark(&notes, has_field(file, "fault"), text_field(file, "fault"));
    for (size_t i = 0; i < HR_COUNT(flags); i++)
        add_remark(&notes, flag_field(file, flags[i]), flags[i]);
    add_remark(&notes, has_field(file, "detail"), text_field(file, "detail"));
    return notes;
}

static const struct column file_columns[] = {
    {"NAME", .key = "name"},
    {"TYPE", .key = "type"},
    {">SIZE", .key = "size"},
    {">SECTORS", .key = "sectors"},
    {"START", "start", address_phrase},
    {"END", "end", address_phrase},
    {">RECORDS", .key = "records"},
    {">LENGTH", .key = "record_length"},
    {"CREATED", .key = "created"},
    {"UPDATED", .key = "updated"},
    {"NOTES", .phrase = notes_of},
    {0},
};

static void print_heading(const struct call *call, const json_t *catalogue)
{
    struct phrase facts = {""};
    add_remark(&facts, !call_has(call, "image"),
               phrase_of("revision %lld", number_field(catalogue, "revision")).text);
    add_remark(&facts, has_field(catalogue, "dos"), text_field(catalogue, "dos"));
    add_remark(&facts, has_field(catalogue, "volume"),
               phrase_of("volume %s", text_field(catalogue, "volume")).text);
    add_remark(&facts, has_field(catalogue, "date"), text_field(catalogue, "date"));
    say("%s: %s", disk_name(call), facts.text);
    if (has_field(catalogue, "auto"))
        say("AUTO %s", text_field(catalogue, "auto"));
}

static void print_totals(const json_t *catalogue)
{
    long long count = 0;
    const json_t *file;
    foreach (file, field(catalogue, "files"))
        count += !flag_field(file, "deleted") && !flag_field(file, "directory");
    struct phrase totals = count_phrase(count, "file");
    add_remark(&totals, has_field(catalogue, "free_bytes"),
               phrase_of("%s free of %s", size_phrase(number_field(catalogue, "free_bytes")).text,
                         size_phrase(number_field(catalogue, "total_bytes")).text)
                   .text);
    say("%s", has_field(catalogue, "files") ? totals.text : "No catalogue");
}

static int run_dir(struct call *call)
{
    json_auto_t *catalogue =
        ASK_DISK(call, .path = "/catalogue",
                 .query = PAIRS(call_pair(call, "at"), call_pair(call, "deleted")));
    if (!call_wants_words(call, catalogue))
        return status_of(catalogue);

    print_heading(call, catalogue);
    print_records(field(catalogue, "files"), NULL, file_columns);
    print_totals(catalogue);
    if (has_field(catalogue, "note"))
        say("Note: %s", text_field(catalogue, "note"));
    long long faults = count_field(catalogue, "faults");
    if (faults)
        advise("The disk has %s: see 'hubring check'.", count_phrase(faults, "fault").text);
    return EXIT_OK;
}

const struct verb verb_dir = {
    .name = "dir",
    .operands = "DISK",
    .summary = "List the files on a disk",
    .description = "Hidden and system files are listed too. SIZE is in bytes, START and END are "
                   "load addresses in hex, and LENGTH is that of a record. A DAMAGED file has "
                   "missing or bad sectors. A suspect one is whole, but crossed with another or "
                   "free in the map.",
    .examples = "hubring dir games --at 12",
    .options = OPTIONS(AT_OPTION, {.name = "deleted", .help = "list deleted files too"}, BIN_OPTION,
                       IMAGE_OPTION),
    .reports = true,
    .run = run_dir,
};
