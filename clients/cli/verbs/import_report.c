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

/* Tells of the first few that need a look, and gives { reason: { label, count } }. */
static json_t *count_reasons(const struct call *call, const json_t *results)
{
    json_t *reasons = json_object();
    const json_t *result;
    foreach (result, results) {
        const char *reason = reason_of(result);
        const char *label =
            strcmp(reason, "damaged") ? text_field(result, "label") : "imported, but damaged";
        json_int_t count = number_field(field(reasons, reason), "count") + 1;
        json_object_set_new(reasons, reason, json_pack("{sssI}", "label", label, "count", count));
        bool alone = json_array_size(results) == 1;
        bool wanted = needs_a_look(reason) || field_is(result, "result", "failed");
        if (call_has(call, "verbose") || !(alone || (wanted && count <= MOST_TOLD)))
            continue;
        if (!alone && !call->json && field_is(result, "result", "imported"))
            warn_of_disk(result);
        else
            import_tell(call, result);
    }
    return reasons;
}

static json_int_t count_of(const json_t *results, const char *kind)
{
    json_int_t count = 0;
    const json_t *result;
    foreach (result, results)
        count += field_is(result, "result", kind) && !has_reason(result, "placed");
    return count;
}

static long long count_program_disks(const json_t *results)
{
    json_auto_t *disks = json_object();
    const json_t *result;
    foreach (result, results)
        if (has_reason(result, "placed"))
            json_object_set_new(disks, text_field(field(result, "disk"), "name"), json_true());
    return (long long)json_object_size(disks);
}

static void print_summary(const struct call *call, const json_t *summary)
{
    json_t *reasons = field(summary, "reasons"), *group;
    const char *reason;
    json_object_foreach (reasons, reason, group)
        say("%7lld  %s", number_field(group, "count"), text_field(group, "label"));
    progress_clear();
    say("%lld imported, %lld already there, %lld skipped, %lld failed.",
        number_field(summary, "imported"), number_field(summary, "known"),
        number_field(summary, "skipped"), number_field(summary, "failed"));

    long long loose = number_field(field(reasons, "program"), "count");
    long long placed = number_field(field(reasons, "placed"), "count");
    long long disks = count_program_disks(field(summary, "results"));
    if (loose)
        say("Found %s: --programs puts each folder's on new disks.",
            count_phrase(loose, "loose program").text);
    if (placed)
        say("%lld loose program%s on %lld disk%s.", placed, placed == 1 ? " is" : "s are", disks,
            plural(disks));
    if (!call_has(call, "verbose"))
        say("--verbose tells of every file.");
}

int import_summarise(const struct call *call, json_t *results, bool stopped)
{
    if (stopped && json_array_size(results) == 0)
        return EXIT_FAILED;
    json_int_t imported = count_of(results, "imported"), known = count_of(results, "known"),
               skipped = count_of(results, "skipped"), failed = count_of(results, "failed");
    json_t *reasons = count_reasons(call, results);
    json_int_t programs = number_field(field(reasons, "program"), "count") +
                          number_field(field(reasons, "placed"), "count");
    json_t *result;
    foreach (result, results)
        json_object_del(result, "folder");
    json_auto_t *summary =
        json_pack("{sIsIsIsIsIsosO}", "imported", imported, "known", known, "skipped", skipped,
                  "failed", failed, "programs", programs, "reasons", reasons, "results", results);
    if (call_wants_words(call, summary) && (json_array_size(results) > 1 || stopped))
        print_summary(call, summary);

    const json_t *first = field(json_array_get(results, 0), "disk");
    if (call_has(call, "name") && imported && !field_is(first, "name", call_value(call, "name")))
        complain("warning: --name was not used: the disks in an archive keep their own names");
    if (stopped)
        return complain("the import stopped before its end");
    if (!failed && !imported && !known && !has_field(reasons, "placed"))
        return complain("no disk images were found");
    return failed ? EXIT_FAILED : EXIT_OK;
}
