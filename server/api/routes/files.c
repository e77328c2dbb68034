/* The catalogue, and the files in it. */
#include <string.h>

#include "handlers.h"

static json_t *shape_file(const struct dos_file *file)
{
    static const char *const healths[] = {
        [HEALTH_WHOLE] = "whole", [HEALTH_SUSPECT] = "suspect", [HEALTH_DAMAGED] = "damaged"};
    const struct field fields[] = {
        {"name", shape_text(file->name)},
        {"type", shape_text(file->type)},
        {"size", shape_optional_count(file->size)},
        {"sectors", shape_optional_count(file->sectors)},
        {"start", shape_optional_count(file->start)},
        {"end", shape_optional_count(file->end)},
        {"record_length", shape_optional_count(file->record_length)},
        {"records", shape_optional_count(file->records)},
        {"protected", json_boolean(file->protected)},
        {"hidden", json_boolean(file->hidden)},
        {"system", json_boolean(file->system)},
        {"deleted", json_boolean(file->deleted)},
        {"directory", json_boolean(file->directory)},
        {"created", shape_optional_text(file->created)},
        {"updated", shape_optional_text(file->updated)},
        {"detail", shape_optional_text(file->detail)},
        {"health", shape_text(healths[file->health])},
        {"fault", shape_optional_text(file->fault)},
    };
    return SHAPE(fields);
}

static json_t *shape_files(const struct catalogue *catalogue, bool deleted_too)
{
    if (!catalogue->readable)
        return json_null();
    json_t *files = json_array();
    for (size_t i = 0; i < catalogue->file_count; i++)
        if (deleted_too || !catalogue->files[i].deleted)
            json_array_append_new(files, shape_file(&catalogue->files[i]));
    return files;
}

static json_t *shape_fault(const struct dos_fault *fault)
{
    const struct field fields[] = {
        {"kind", shape_text(fault->kind)},
        {"file", shape_optional_text(fault->file)},
        {"message", shape_text(fault->message)},
    };
    return SHAPE(fields);
}

static enum status list_catalogue(struct call *call, const struct version *version)
{
    struct catalogue catalogue;
    dos_list(version->system, &version->disk, &catalogue);
    const struct field fields[] = {
        {"system", shape_text(hr_system_name(version->system))},
        {"revision", shape_number(version->revision)},
        {"dos", shape_optional_text(catalogue.dos)},
        {"volume", shape_optional_text(catalogue.volume)},
        {"date", shape_optional_text(catalogue.date)},
        {"auto", shape_optional_text(catalogue.automatic)},
        {"note", shape_optional_text(catalogue.note)},
        {"writable", json_boolean(catalogue.writable)},
        {"free_bytes", shape_optional_count(catalogue.free_bytes)},
        {"total_bytes", shape_optional_count(catalogue.total_bytes)},
        {"files", shape_files(&catalogue, argument_flag(call, "deleted"))},
    };
    reply_begin_list(&call->reply, SHAPE(fields), "faults");
    for (size_t i = 0; i < catalogue.fault_count; i++)
        reply_item(&call->reply, shape_fault(&catalogue.faults[i]));
    catalogue_free(&catalogue);
    return reply_end_list(&call->reply);
}

static enum status get_catalogue(struct call *call)
{
    return answer_from_version(call, list_catalogue);
}

static enum status argument_form(struct call *call, enum file_form *form)
{
    static const char *const forms[] = {
        [FORM_HOST] = "host", [FORM_RAW] = "raw", [FORM_TEXT] = "text", [FORM_BASIC] = "basic"};
    const char *name = argument_text(call, "form");
    for (*form = FORM_HOST; *form < HR_COUNT(forms); ++*form)
        if (!name || strcmp(name, forms[*form]) == 0)
            return STATUS_OK;
    return FAIL(&call->error, STATUS_BAD_REQUEST,
                "form must be host, raw, text or basic, not \"%.60s\"", name);
}

static enum status read_file(struct call *call, const struct version *version)
{
    struct dos_get get = {.name = argument_text(call, "name"),
                          .salvage = argument_flag(call, "salvage")};
    struct dos_got got = {0};
    enum status status = argument_form(call, &get.form);
    if (status == STATUS_OK)
        status =
            dos_get(version->system, &version->disk, &get, &call->reply.body, &got, &call->error);
    if (status != STATUS_OK)
        return status;
    answer_download(call, got.host_name, version->revision);
    if (*got.warning)
        reply_text_header(&call->reply, "Hubring-Warning", got.warning);
    if (get.form == FORM_TEXT || get.form == FORM_BASIC) {
        reply_text_header(&call->reply, "Hubring-Text", got.basic ? "basic" : "plain");
        reply_text_header(&call->reply, "Hubring-Characters", got.characters);
    }
    return STATUS_OK;
}

static enum status get_file(struct call *call)
{
    return answer_from_version(call, read_file);
}

static enum setting argument_setting(const struct call *call, const char *name)
{
    if (!argument_given(call, name))
        return SETTING_KEEP;
    return argument_flag(call, name) ? SETTING_ON : SETTING_OFF;
}

/* The route table lets through only the arguments that the verb takes. */
static enum status edit_file(struct call *call, enum dos_verb verb)
{
    struct dos_edit edit = {
        .verb = verb,
        .name = argument_text(call, "name"),
        .new_name = argument_text(call, "to"),
        .host_name = argument_text(call, "filename"),
        .replace = argument_flag(call, "replace"),
        .type = argument_text(call, "type"),
        .start = argument_text(call, "start"),
        .protected = argument_setting(call, "protected"),
        .hidden = argument_setting(call, "hidden"),
    };
    struct edit_target target = argument_target(call);
    struct outcome outcome = {0};
    enum status status = argument_form(call, &edit.form);
    if (status == STATUS_OK && verb == DOS_PUT)
        status = blob_load(&call->body, &edit.content, &call->error);
    if (status == STATUS_OK)
        status = library_edit(call->library, &target, &edit, &outcome, &call->error);
    return answer_outcome(call, status, &outcome);
}

static enum status put_file(struct call *call)
{
    return edit_file(call, DOS_PUT);
}

static enum status patch_file(struct call *call)
{
    return edit_file(call, DOS_ATTRIB);
}

static enum status delete_file(struct call *call)
{
    return edit_file(call, DOS_REMOVE);
}

static enum status post_file_rename(struct call *call)
{
    return edit_file(call, DOS_RENAME);
}

static enum status post_file_undelete(struct call *call)
{
    return edit_file(call, DOS_UNDELETE);
}

const struct route file_routes[] = {
    {"GET", ROUTE_DISK "/catalogue", ROLE_READ, LANE_QUERY, get_catalogue, "at deleted", 0},
    {"GET", ROUTE_DISK "/file", ROLE_READ, LANE_QUERY, get_file, "name! at form salvage", 0},
    {"PUT", ROUTE_DISK "/file", ROLE_WRITE, LANE_IMAGE, put_file,
     "name filename form replace type start protected hidden", IMAGE_MAX_SIZE},
    {"PATCH", ROUTE_DISK "/file", ROLE_WRITE, LANE_QUERY, patch_file,
     "name! type start protected hidden", 0},
    {"DELETE", ROUTE_DISK "/file", ROLE_WRITE, LANE_QUERY, delete_file, "name!", 0},
    {"POST", ROUTE_DISK "/file/rename", ROLE_WRITE, LANE_QUERY, post_file_rename, "name! to!", 0},
    {"POST", ROUTE_DISK "/file/undelete", ROLE_WRITE, LANE_QUERY, post_file_undelete, "name! to",
     0},
    {0},
};
