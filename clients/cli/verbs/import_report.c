#include "import_report.h"

#include <string.h>

#include "common.h"
#include "progress.h"

enum {
    MOST_TOLD = 5 /* of one reason, without --verbose */
};

static bool has_reason(const json_t *result, const char *reason)
{
    return field_is(result, "reason", reason);
}

static bool is_damaged_disk(const json_t *result)
{
    const json_t *damage = field(field(result, "disk"), "damage");
    return field_is(result, "result", "imported") && json_is_object(damage) &&
           !field_is(damage, "severity", "harmless");
}

/* The command that imports this one file again, into the same folder. */
static struct phrase retry_phrase(const json_t *result)
{
    const char *folder = text_field(result, "folder");
    return phrase_of("hubring import %s%s%s", shell_word(text_field(result, "path")).text,
                     *folder ? " --folder " : "", *folder ? shell_word(folder).text : "");
}

static void offer_choices(const json_t *result)
{
    const json_t *choice;
    foreach (choice, field(result, "choices")) {
        bool shaped = has_field(choice, "geometry");
        advise("  %s --system %s --%s %s", retry_phrase(result).text, text_field(choice, "system"),
               shaped ? "geometry" : "format", text_field(choice, shaped ? "geometry" : "format"));
    }
}

static void warn_of_disk(const json_t *result)
{
    const char *path = text_field(result, "path");
    const json_t *disk = field(result, "disk");
    if (has_field(result, "warning"))
        complain("warning: %s: %s", path, text_field(result, "warning"));
    else if (is_damaged_disk(result))
        complain("warning: %s has %s; see: hubring check %s", path,
                 count_phrase(number_field(field(disk, "damage"), "faults"), "fault").text,
                 shell_word(text_field(disk, "name")).text);
}

static void tell_imported(const json_t *result)
{
    const json_t *disk = field(result, "disk");
    say("Imported %s as %s (%s%s).", text_field(result, "path"), text_field(disk, "name"),
        disk_phrase(disk).text, flag_field(disk, "protected") ? ", write-protected" : "");
    warn_of_disk(result);
}

void import_tell(const struct call *call, const json_t *result)
{
    const char *path = text_field(result, "path"), *message = text_field(result, "message");
    const char *disk = text_field(field(result, "disk"), "name");
    if (field_is(result, "result", "failed")) {
        complain("%s: %s", path, message);
        offer_choices(result);
    } else if (call->json) {
        return;
    } else if (has_reason(result, "placed")) {
        say("%s is %s on %s.", path, text_field(field(result, "program"), "name"), disk);
    } else if (field_is(result, "result", "imported")) {
        tell_imported(result);
    } else if (has_reason(result, "known")) {
        say("Skipped %s: it is already there, the same as %s.", path, disk);
    } else {
        say("Skipped %s: %s.", path, message);
        if (field_is(result, "result", "known") && !has_field(result, "program"))
            say("  For the original: %s", retry_phrase(result).text);
    }
}

/* Damage is a reason of the summary's own. */
static const char *reason_of(const json_t *result)
{
    return has_reason(result, "imported") && is_damaged_disk(result) ? "damaged"
                                                                     : text_field(result, "reason");
}

static bool needs_a_look(const char *reason)
{
    static const char *const usual[] = {"imported", "known", "not_image", "program", "placed"};
    for (size_t i = 0; i < HR_COUNT(usual); i++)
        if (strcmp(reason, usual[i]) == 0)
            return false;
    return true;
}

struct import_report import_report_new(const struct call *call)
{
    return (struct import_report){.call = call,
                                  .reasons = json_object(),
                                  .notable = json_array(),
                                  .program_disks = json_object(),
                                  .all = json_array()};
}

static json_int_t count_of(const struct import_report *report, const char *reason)
{
    return number_field(field(report->reasons, reason), "count");
}

static void count_result(struct import_report *report, const json_t *result)
{
    const char *reason = reason_of(result);
    const char *label =
        strcmp(reason, "damaged") ? text_field(result, "label") : "imported, but damaged";
    json_object_set_new(report->reasons, reason,
                        json_pack("{sssI}", "label", label, "count", count_of(report, reason) + 1));
    report->total++;
    if (has_reason(result, "placed")) {
        json_object_set_new(report->program_disks, text_field(field(result, "disk"), "name"),
                            json_true());
        return;
    }
    report->imported += field_is(result, "result", "imported");
    report->known += field_is(result, "result", "known");
    report->skipped += field_is(result, "result", "skipped");
    report->failed += field_is(result, "result", "failed");
}

void import_report_add(struct import_report *report, json_t *result)
{
    count_result(report, result);
    if (!report->first)
        report->first = json_incref(result);
    const char *reason = reason_of(result);
    if ((needs_a_look(reason) || field_is(result, "result", "failed")) &&
        count_of(report, reason) <= MOST_TOLD)
        json_array_append(report->notable, result);
    if (report->call->json) {
        json_auto_t *shown = json_copy(result);
        json_object_del(shown, "folder");
        json_array_append_new(report->all, json_compact(shown));
    }
}

static void tell_notable(const struct import_report *report)
{
    const struct call *call = report->call;
    if (report->total == 1) {
        import_tell(call, report->first);
        return;
    }
    const json_t *result;
    foreach (result, report->notable)
        if (!call->json && field_is(result, "result", "imported"))
            warn_of_disk(result);
        else
            import_tell(call, result);
}

static void print_summary(const struct import_report *report)
{
    json_t *group;
    const char *reason;
    json_object_foreach (report->reasons, reason, group)
        say("%7lld  %s", number_field(group, "count"), text_field(group, "label"));
    progress_clear();
    say("%lld imported, %lld already there, %lld skipped, %lld failed.", report->imported,
        report->known, report->skipped, report->failed);

    long long loose = count_of(report, "program"), placed = count_of(report, "placed");
    long long disks = (long long)json_object_size(report->program_disks);
    if (loose)
        say("Found %s: --programs puts each folder's on new disks.",
            count_phrase(loose, "loose program").text);
    if (placed)
        say("%lld loose program%s on %lld disk%s.", placed, placed == 1 ? " is" : "s are", disks,
            plural(disks));
    if (!call_has(report->call, "verbose"))
        say("--verbose tells of every file.");
}

static void print_as_json(const struct import_report *report)
{
    json_auto_t *summary = json_pack(
        "{sIsIsIsIsIsO}", "imported", report->imported, "known", report->known, "skipped",
        report->skipped, "failed", report->failed, "programs",
        count_of(report, "program") + count_of(report, "placed"), "reasons", report->reasons);
    print_json_with_list(summary, "results", report->all);
}

static int summarise(const struct import_report *report, bool stopped)
{
    const struct call *call = report->call;
    if (!call_has(call, "verbose"))
        tell_notable(report);
    if (call->json)
        print_as_json(report);
    else if (report->total > 1 || stopped)
        print_summary(report);

    if (call_has(call, "name") && report->imported &&
        !field_is(field(report->first, "disk"), "name", call_value(call, "name")))
        complain("warning: --name was not used: the disks in an archive keep their own names");
    if (stopped)
        return complain("the import stopped before its end");
    if (!report->failed && !report->imported && !report->known && !count_of(report, "placed"))
        return complain("no disk images were found");
    return report->failed ? EXIT_FAILED : EXIT_OK;
}

int import_report_end(struct import_report *report, bool stopped)
{
    int status = stopped && !report->total ? EXIT_FAILED : summarise(report, stopped);
    json_decref(report->reasons);
    json_decref(report->first);
    json_decref(report->notable);
    json_decref(report->program_disks);
    json_decref(report->all);
    return status;
}
