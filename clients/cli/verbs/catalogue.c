/* A disk's catalogue. */
#include "file_edit.h"
#include "table.h"

static struct phrase address_phrase(const json_t *file, const char *key)
{
    return has_field(file, key) ? phrase_of("%04llX", number_field(file, key))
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

static void print_files(const json_t *files)
{
    struct table table =
        table_of("NAME TYPE >SIZE >SECTORS START END >RECORDS >LENGTH CREATED UPDATED NOTES");
    const json_t *file;
    foreach (file, files) {
        table_add(&table, text_field(file, "name"));
        table_add(&table, text_field(file, "type"));
        table_add(&table, number_phrase(file, "size").text);
        table_add(&table, number_phrase(file, "sectors").text);
        table_add(&table, address_phrase(file, "start").text);
        table_add(&table, address_phrase(file, "end").text);
        table_add(&table, number_phrase(file, "records").text);
        table_add(&table, number_phrase(file, "record_length").text);
        table_add(&table, text_field(file, "created"));
        table_add(&table, text_field(file, "updated"));
        table_add(&table, notes_of(file).text);
    }
    table_print(&table);
}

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
    struct phrase totals = phrase_of("%lld file%s", count, plural(count));
    add_remark(&totals, has_field(catalogue, "free_bytes"),
               phrase_of("%s free of %s", size_phrase(number_field(catalogue, "free_bytes")).text,
                         size_phrase(number_field(catalogue, "total_bytes")).text)
                   .text);
    say("%s", has_field(catalogue, "files") ? totals.text : "No catalogue");
}

static int run_dir(struct call *call)
{
    json_auto_t *catalogue = ASK_DISK(
        call, .path = "/catalogue",
        .query = PAIRS({"at", call_value(call, "at")}, {"deleted", call_switch(call, "deleted")}));
    if (!call_wants_words(call, catalogue))
        return status_of(catalogue);

    print_heading(call, catalogue);
    print_files(field(catalogue, "files"));
    print_totals(catalogue);
    if (has_field(catalogue, "note"))
        say("Note: %s", text_field(catalogue, "note"));
    long long faults = count_field(catalogue, "faults");
    if (faults)
        advise("The disk has %lld fault%s: see 'hubring check'.", faults, plural(faults));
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
