/* The faults of one disk, or of all. */
#include "bulk.h"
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

static void print_damaged(const json_t *report)
{
    print_records(field(report, "damaged"), NULL,
                  COLUMNS({"DISK", .key = "disk.name"}, {"FOLDER", .key = "disk.folder"},
                          {">FAULTS", .key = "disk.damage.faults"},
                          {"WORST", "disk.damage", severity_phrase},
                          {"FILES", "faults", harmed_files}));
    long long checked = number_field(report, "checked"), damaged = count_field(report, "damaged");
    say("%lld of %s %s faults.%s", damaged, count_phrase(checked, "disk").text,
        damaged == 1 ? "has" : "have", damaged ? " Nothing was repaired." : "");
}

/* The server checks each disk as it changes, so only those with faults need a second look. */
static int check_all(struct call *call)
{
    json_auto_t *disks =
        list_disks(call, PAIRS({"sort", "name"}, {"damaged", "true"}, FILTER_PAIRS(call)));
    long long checked;
    if (!disks || !count_disks(call, &checked))
        return EXIT_FAILED;

    json_auto_t *damaged = json_array();
    json_t *disk;
    foreach (disk, disks) {
        progress_show((double)disk_at / (double)json_array_size(disks), text_field(disk, "name"));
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
