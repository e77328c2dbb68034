#include "file_edit.h"

#include <string.h>

bool has_wildcards(const char *name)
{
    return strpbrk(name, "*?") != NULL;
}

json_t *ask_edit(struct call *call, struct request request)
{
    request.disk = call_disk_to_edit(call, call->operands[0]);
    json_auto_t *outcome = request.disk ? server_ask(call->server, &request) : NULL;
    bool unsaved = flag_field(outcome, "changed") && call_has(call, "image");
    if (unsaved && !image_file_save(&call->image, call->server, request.disk))
        return NULL;
    return json_incref(outcome);
}

struct phrase revision_phrase(const struct call *call, const json_t *outcome)
{
    return call_has(call, "image")
               ? (struct phrase){""}
               : phrase_of(" (revision %lld)", number_field(outcome, "revision"));
}

static void report_file(const struct call *call, const json_t *outcome, const json_t *file,
                        const char *did, const char *where)
{
    const char *name = text_field(file, "name");
    bool replaced = field_is(file, "result", "replaced");
    if (field_is(file, "result", "identical") || !flag_field(outcome, "changed"))
        say("Nothing changed: %s on %s was so already.", name, disk_name(call));
    else
        say("%s %s %s %s%s.", replaced ? "Replaced" : did, name, replaced ? "on" : where,
            disk_name(call), revision_phrase(call, outcome).text);
}

int report_edit(struct call *call, const json_t *outcome, const char *did, const char *where)
{
    int status = status_of(outcome);
    bool words = call_wants_words(call, outcome);
    const json_t *file;
    foreach (file, field(outcome, "files")) {
        if (field_is(file, "result", "skipped")) {
            status = complain("left out: %s", text_field(file, "warning"));
            continue;
        }
        if (words)
            report_file(call, outcome, file, did, where);
        if (has_field(file, "warning"))
            complain("warning: %s", text_field(file, "warning"));
    }
    if (words)
        warn_of_users(outcome);
    return status;
}
