/* The faults of one disk, or of all. */
#include "file_edit.h"
#include "filter.h"
#include "progress.h"
#include "table.h"

static void print_faults(const char *name, const json_t *catalogue)
{
    print_records(field(catalogue, "faults"), NULL,
                  COLUMNS({"SEVERITY", .phrase = severity_phrase}, {"KIND", .key = "kind"},
                          {"FILE", .key = "file"}, {"FAULT", .key = "message"}));

    long long count = count_field(catalogue, "faults");
    if (count)
        say("%s has %s. Nothing was repaired.", name, count_phrase(count, "fault").text);
    else if (has_field(catalogue, "files"))
        say("%s has no faults.", name);
    else
        say("%s has no faulty sectors, and no catalogue to check.", name);
}

enum {
    FILES_NAMED = 4
};

static struct phrase harmed_files(const json_t *faults)
{
    json_auto_t *seen = json_object(), *names = json_array();
    const json_t *fault;
    foreach (fault, faults) {
        const char *file = text_field(fault, "file");
        if (*file && !field(seen, file))
            json_array_append(names, field(fault, "file"));
        json_object_set_new(seen, file, json_true());
    }
    return list_phrase(names, FILES_NAMED);
}

struct damaged_disks {
    struct call *call;
    long long count;
    json_t *records; /* with --json, compact */
    struct table table;
};

static bool add_damaged(void *context, json_t *disk, long long total)
{
    struct damaged_disks *damaged = context;
    progress_show((double)damaged->count++ / (double)total, text_field(disk, "name"));
    json_auto_t *catalogue = ASK(damaged->call->server, .disk = disk, .path = "/catalogue");
    if (!catalogue)
        return false;
    json_t *faults = field(catalogue, "faults"), *damage = field(disk, "damage");
    if (damaged->call->json) {
        json_auto_t *record = json_pack("{sOsO}", "disk", disk, "faults", faults);
        json_array_append_new(damaged->records, json_compact(record));
        return true;
    }
    table_add(&damaged->table, text_field(disk, "name"));
    table_add(&damaged->table, text_field(disk, "folder"));
    table_add(&damaged->table, number_phrase(damage, "faults").text);
    table_add(&damaged->table, severity_phrase(damage).text);
    table_add(&damaged->table, harmed_files(faults).text);
    return true;
}

/* The server checks each disk as it changes, so only those with faults need a second look. */
static int check_all(struct call *call)
{
    long long checked;
    if (!count_disks(call, &checked))
        return EXIT_FAILED;
    json_auto_t *records = json_array();
    struct damaged_disks damaged = {call, 0, records, table_of("DISK FOLDER >FAULTS WORST FILES")};
    const struct request request = {
        .path = "/disks",
        .query = PAIRS({"sort", "name"}, {"damaged", "true"}, FILTER_PAIRS(call))};
    bool whole = server_ask_each(call->server, &request, "disks", add_damaged, &damaged);
    progress_clear();
    table_print(&damaged.table);
    if (whole && call->json) {
        json_auto_t *report = json_pack("{sI}", "checked", (json_int_t)checked);
        print_json_with_list(report, "damaged", records);
    } else if (whole) {
        say("%lld of %s %s faults.%s", damaged.count, count_phrase(checked, "disk").text,
            damaged.count == 1 ? "has" : "have", damaged.count ? " Nothing was repaired." : "");
    }
    return whole && !damaged.count ? EXIT_OK : EXIT_FAILED;
}

static int run_check(struct call *call)
{
    if (call_has(call, "all"))
        return call->count ? call_misused(call, "--all takes no DISK") : check_all(call);
    if (!call->count)
        return call_misused(call, "DISK is missing");

    json_auto_t *catalogue =
        ASK_DISK(call, .path = "/catalogue", .query = PAIRS(call_pair(call, "at")));
    if (call_wants_words(call, catalogue))
        print_faults(disk_name(call), catalogue);
    return count_field(catalogue, "faults") ? EXIT_FAILED : status_of(catalogue);
}

const struct verb verb_check = {
    .name = "check",
    .operands = "[DISK]",
    .summary = "Report the faults of a disk's sectors and file system",
    .description = "It finds bad and missing sectors, broken, looping and crossed chains, and maps "
                   "that disagree with the files. Each fault has lost data, puts data at risk, or "
                   "is harmless. It repairs nothing. The exit status is 1 if "
                   "there are any faults.",
    .options =
        OPTIONS(AT_OPTION, IMAGE_OPTION,
                {.name = "all", .help = "every disk, in place of DISK", .not_with = "at image"},
                FILTER_OPTIONS),
    .reports = true,
    .run = run_check,
};
