#include "arguments.h"
#include "text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "bounds.h"

bool argument_given(const struct call *call, const char *name)
{
    return json_object_get(call->arguments, name) != NULL;
}

const char *argument_text(const struct call *call, const char *name)
{
    return json_string_value(json_object_get(call->arguments, name));
}

bool argument_flag(const struct call *call, const char *name)
{
    return json_object_get(call->arguments, name) == json_true();
}

uint64_t argument_number(const struct call *call, const char *name, uint64_t otherwise)
{
    const json_t *value = json_object_get(call->arguments, name);
    return value ? (uint64_t)json_integer_value(value) : otherwise;
}

enum status argument_system(struct call *call, bool *given, enum hr_system *system)
{
    const char *name = argument_text(call, "system");
    *given = name != NULL;
    return name ? dos_find_system(name, system, &call->error) : STATUS_OK;
}

enum status argument_filter(struct call *call, struct disk_filter *filter)
{
    *filter = (struct disk_filter){
        .viewer = rights_viewer(call_actor(call)),
        .owner = argument_text(call, "owner"),
        .access = argument_text(call, "access"),
        .binned = argument_flag(call, "binned"),
        .wiped = argument_flag(call, "wiped"),
        .damaged = argument_flag(call, "damaged"),
        .folder = argument_text(call, "folder"),
        .subfolders = argument_flag(call, "subfolders"),
        .tag = argument_text(call, "tag"),
        .ids = argument_text(call, "disks"),
    };
    enum status status = library_check_filter(call->library, filter, &call->error);
    return status == STATUS_OK ? argument_system(call, &filter->has_system, &filter->system)
                               : status;
}

size_t argument_disks(const struct call *call, uint64_t *disks, size_t most)
{
    size_t count = 0;
    for (const char *at = argument_text(call, "disks"); at && *at; count++) {
        char *end;
        uint64_t disk = strtoull(at, &end, 10);
        if (count < most)
            disks[count] = disk;
        at = end + (*end == ',');
    }
    return count;
}

struct filing argument_filing(const struct call *call)
{
    return (struct filing){
        .folder = argument_text(call, "folder"),
        .note = argument_text(call, "note"),
        .tag = argument_text(call, "tag"),
        .untag = argument_text(call, "untag"),
    };
}

struct ownership argument_ownership(const struct call *call)
{
    return (struct ownership){argument_text(call, "owner"), argument_text(call, "access")};
}

enum status argument_container(struct call *call, const struct container **container)
{
    const char *name = argument_text(call, "format");
    *container = NULL;
    return name ? container_find(name, container, &call->error) : STATUS_OK;
}

struct actor call_actor(const struct call *call)
{
    return (struct actor){call->caller.client, call->caller.token.name, call->caller.role,
                          call->caller.foreign};
}

void call_note_refusal(const struct call *call, enum status status)
{
    if (call->caller.anonymous && call->route && strcmp(call->route->path, "/whoami") == 0)
        return; /* that is how a page learns that it must ask for a token */
    char route[NAME_SIZE] = "a request";
    if (call->route)
        text_format(route, sizeof route, "%s %s", call->route->method, call->route->path);
    const struct refusal refusal = {call_actor(call), call->caller.peer, route, call->disk,
                                    status,           &call->error};
    library_note_refusal(call->library, &refusal);
}

struct edit_target argument_target(const struct call *call)
{
    return (struct edit_target){call->disk, call_actor(call),
                                argument_number(call, "if_revision", 0)};
}

enum status argument_form(struct call *call, enum file_form *form)
{
    static const char *const forms[] = {
        [FORM_HOST] = "host", [FORM_RAW] = "raw", [FORM_TEXT] = "text", [FORM_BASIC] = "basic"};
    const char *name = argument_text(call, "form");
    for (*form = FORM_HOST; *form < HR_COUNT(forms); ++*form)
        if (!name || strcmp(name, forms[*form]) == 0)
            return STATUS_OK;
    return FAIL(&call->error, STATUS_BAD_REQUEST,
                "form must be basic, host, raw or text, not \"%.60s\"", name);
}

enum status argument_revision(struct call *call, const char *name, uint64_t *revision)
{
    return argument_revision_of(call, call->disk, name, revision);
}

enum status argument_revision_of(struct call *call, uint64_t disk, const char *name,
                                 uint64_t *revision)
{
    const char *text = argument_text(call, name);
    if (text && !*text)
        return FAIL(&call->error, STATUS_BAD_REQUEST,
                    "%s is empty: give a revision's number or a snapshot's name", name);
    return library_revision(call->library, disk, text, revision, &call->error);
}

enum status argument_version(struct call *call, const char *name, struct version *version)
{
    uint64_t revision = 0;
    enum status status =
        argument_given(call, name) ? argument_revision(call, name, &revision) : STATUS_OK;
    if (status != STATUS_OK)
        return status;
    return library_read(call->library, call->disk, revision, version, &call->error);
}

enum status answer_from_version(struct call *call,
                                enum status (*use)(struct call *call,
                                                   const struct version *version))
{
    struct version version;
    enum status status = argument_version(call, "at", &version);
    if (status != STATUS_OK)
        return status;
    status = use(call, &version);
    disk_free(&version.disk);
    return status;
}
