/* Reading the catalogue, and the files in it. */
#include <stdlib.h>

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

static json_t *shape_matches(const struct catalogue *catalogue, const char *pattern)
{
    size_t count, *matches = catalogue_match(catalogue, pattern, &count);
    json_t *files = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(files, shape_file(&catalogue->files[matches[i]]));
    free(matches);
    return files;
}

static json_t *shape_files(const struct call *call, const struct catalogue *catalogue)
{
    if (!catalogue->readable)
        return json_null();
    if (argument_given(call, "match"))
        return shape_matches(catalogue, argument_text(call, "match"));
    bool deleted_too = argument_flag(call, "deleted");
    json_t *files = json_array();
    for (size_t i = 0; i < catalogue->file_count; i++)
        if (deleted_too || !catalogue->files[i].deleted)
            json_array_append_new(files, shape_file(&catalogue->files[i]));
    return files;
}

static json_t *shape_fault(const struct dos_fault *fault)
{
    const struct fault_sectors *sectors = &fault->sectors;
    const struct field fields[] = {
        {"kind", shape_text(fault->kind)},
        {"severity", shape_text(severity_name(fault->severity))},
        {"file", shape_optional_text(fault->file)},
        {"message", shape_text(fault->message)},
        {"sectors", shape_optional_id(sectors->count)},
        {"cylinder", sectors->count ? shape_number(sectors->cylinder) : json_null()},
        {"head", sectors->count ? shape_number(sectors->head) : json_null()},
        {"r", sectors->count ? shape_number(sectors->r) : json_null()},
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
        {"has_auto", json_boolean(catalogue.has_auto)},
        {"note", shape_optional_text(catalogue.note)},
        {"writable", json_boolean(catalogue.writable)},
        {"free_bytes", shape_optional_count(catalogue.free_bytes)},
        {"total_bytes", shape_optional_count(catalogue.total_bytes)},
        {"files", shape_files(call, &catalogue)},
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

const struct route file_routes[] = {
    {"GET", ROUTE_DISK "/catalogue", ROLE_READ, LANE_QUERY, get_catalogue, "at deleted match", 0},
    {"GET", ROUTE_DISK "/file", ROLE_READ, LANE_QUERY, get_file, "name! at form salvage", 0},
    {0},
};
