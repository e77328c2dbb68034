/* The faults of one disk, or of all. */
#include "file_edit.h"
#include "filter.h"
#include "progress.h"
#include "table.h"

static void print_faults(const char *name, const json_t *catalogue)
{
    struct table table = table_of("SEVERITY KIND FILE FAULT");
    const json_t *fault;
    foreach (fault, field(catalogue, "faults")) {
        table_add(&table, severity_phrase(fault).text);
        table_add(&table, text_field(fault, "kind"));
        table_add(&table, text_field(fault, "file"));
        table_add(&table, text_field(fault, "message"));
    }
    table_print(&table);

    long long count = count_field(catalogue, "faults");
    if (count)
        say("%s has %lld fault%s. Nothing was repaired.", name, count, plural(count));
    else if (has_field(catalogue, "files"))
        say("%s has no faults.", name);
    else
        say("%s has no faulty sectors, and no catalogue to check.", name);
}

enum {
    FILES_NAMED = 4
};

/* "A, B, C, D, and 7 more" */
static struct phrase harmed_files(const json_t *faults)
{
    json_auto_t *seen = json_object();
    struct phrase names = {""};
    const json_t *fault;
    foreach (fault, faults) {
        const char *file = text_field(fault, "file");
        if (!*file || field(seen, file))
            continue;
        add_remark(&names, json_object_size(seen) < FILES_NAMED, file);
        json_object_set_new(seen, file, json_true());
    }
    size_t count = json_object_size(seen);
    add_remark(&names, count > FILES_NAMED, phrase_of("and %zu more", count - FILES_NAMED).text);
    return names;
}

static void print_damaged(const json_t *report)
{
    struct table table = table_of("DISK FOLDER >FAULTS WORST FILES");
    const json_t *item;
    foreach (item, field(report, "damaged")) {
        const json_t *disk = field(item, "disk");
        table_add(&table, text_field(disk, "name"));
        table_add(&table, text_field(disk, "folder"));
        table_add(&table, phrase_of("%lld", count_field(item, "faults")).text);
        table_add(&table, severity_phrase(field(disk, "damage")).text);
        table_add(&table, harmed_files(field(item, "faults")).text);
    }
    table_print(&table);
    long long checked = number_field(report, "checked"), damaged = count_field(report, "damaged");
    say("%lld of %lld disk%s %s faults.%s", damaged, checked, plural(checked),
        damaged == 1 ? "has" : "have", damaged ? " Nothing was repaired." : "");
}

/* The server checks each disk as it changes, so only those with faults need a second look. */
static int check_all(struct call *call)
{
    const struct request request = {
        .path = "/disks",
        .query = PAIRS({"sort", "name"}, {"damaged", "true"}, FILTER_PAIRS(call)),
    };
    json_auto_t *list = server_ask_all(call->server, &request, "disks", 0);
    long long checked;
    if (!list || !count_disks(call, &checked))
        return EXIT_FAILED;

    json_auto_t *damaged = json_array();
    json_t *disk;
    foreach (disk, field(list, "disks")) {
        progress_show((double)disk_at / (double)count_field(list, "disks"),
                      text_field(disk, "name"));
        json_auto_t *catalogue = ASK(call->server, .disk = disk, .path = "/catalogue");
        if (!catalogue)
            return EXIT_FAILED;
        json_array_append_new(
            damaged, json_pack("{sOsO}", "disk", disk, "faults", field(catalogue, "faults")));
    }
    progress_clear();
    json_auto_t *report = json_pack("{sIsO}", "checked", (json_int_t)checked, "damaged", damaged);
    if (call_wants_words(call, report))
        print_damaged(report);
    return json_array_size(damaged) ? EXIT_FAILED : EXIT_OK;
}

static int run_check(struct call *call)
{
    if (!check_filters_have_all(call) || !call_at_most_one(call, "all", "at") ||
        !call_at_most_one(call, "all", "image"))
        return EXIT_USAGE;
    if (call_has(call, "all"))
        return call->count ? call_misused(call, "--all takes no DISK") : check_all(call);
    if (!call->count)
        return call_misused(call, "DISK is missing");

    json_auto_t *catalogue =
        ASK_DISK(call, .path = "/catalogue", .query = PAIRS({"at", call_value(call, "at")}));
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
    .options = OPTIONS(AT_OPTION, IMAGE_OPTION,
                       {.name = "all", .help = "every disk, in place of DISK"}, FILTER_OPTIONS),
    .reports = true,
    .run = run_check,
};
