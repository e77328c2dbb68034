/* The replies that several routes share. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "handlers.h"
#include "text.h"

json_t *shape_member(struct library *library, const char *member)
{
    return shape_optional_text(library_has_members(library) ? member : "");
}

static json_t *shape_wipe(struct library *library, const struct wipe_info *wipe)
{
    if (!wipe->first)
        return json_null();
    const struct field fields[] = {
        {"first", shape_number(wipe->first)},
        {"before", shape_number(wipe->first - 1)},
        {"time", shape_time(wipe->time)},
        {"client", shape_text(wipe->client)},
        {"member", shape_member(library, wipe->member)},
        {"lost", json_integer(wipe->lost)},
        {"saved_since", json_integer(wipe->saved_since)},
    };
    return SHAPE(fields);
}

static const char *extension_of(const struct disk_info *info)
{
    const struct container *container;
    struct error unknown;
    bool known = container_find(info->container, &container, &unknown) == STATUS_OK;
    return known ? container_extension(container, info->system) : info->container;
}

json_t *shape_hash(const uint8_t hash[HASH_SIZE])
{
    static const uint8_t none[HASH_SIZE];
    char digits[2 * HASH_SIZE + 1];
    text_hex(digits, hr_span_of(hash, HASH_SIZE));
    return memcmp(hash, none, HASH_SIZE) == 0 ? json_null() : json_string(digits);
}

static json_t *shape_tags(const char *list)
{
    json_t *tags = json_array();
    for (size_t length; (length = strcspn(list, ",")); list += length + (list[length] == ','))
        json_array_append_new(tags, json_stringn(list, length));
    return tags;
}

static json_t *shape_damage(const struct disk_info *info)
{
    if (!info->faults)
        return json_null();
    return json_pack("{so so}", "faults", shape_number(info->faults), "severity",
                     shape_text(info->severity));
}

static json_t *shape_formats(const struct disk_info *info)
{
    json_t *formats = json_object();
    char names[sizeof info->formats], *rest = memcpy(names, info->formats, sizeof names);
    const struct container *container;
    struct error unknown;
    for (const char *name; (name = strsep(&rest, ","));)
        if (container_find(name, &container, &unknown) == STATUS_OK)
            json_object_set_new(formats, name,
                                shape_text(container_extension(container, info->system)));
    return formats;
}

static json_t *shape_rights(const struct call *call, const struct disk_info *info)
{
    struct actor actor = call_actor(call);
    enum right right = rights_of(actor, info);
    const struct field fields[] = {
        {"write", json_boolean(right >= RIGHT_WRITE)},
        {"manage", json_boolean(right >= RIGHT_MANAGE)},
        {"undo", json_boolean(library_may_undo(call->library, actor, info, false))},
        {"undo_wipe", json_boolean(library_may_undo(call->library, actor, info, true))},
        {"purge", json_boolean(right >= RIGHT_ADMIN)},
    };
    return SHAPE(fields);
}

json_t *shape_disk(const struct call *call, const struct disk_info *info)
{
    struct library *library = call->library;
    const struct field fields[] = {
        {"id", shape_number(info->id)},
        {"name", shape_text(info->name)},
        {"system", shape_text(hr_system_name(info->system))},
        {"container", shape_text(info->container)},
        {"extension", shape_text(extension_of(info))},
        {"cylinders", shape_number(info->cylinders)},
        {"heads", shape_number(info->heads)},
        {"revision", shape_number(info->revision)},
        {"protected", json_boolean(info->protected)},
        {"created", shape_time(info->created)},
        {"changed", shape_time(info->changed)},
        {"binned", shape_time(info->binned)},
        {"volume", shape_optional_text(info->volume)},
        {"files", shape_optional_count(info->files)},
        {"free_bytes", shape_optional_count(info->free_bytes)},
        {"users", shape_users(library, info->id)},
        {"writer_connection", shape_writer_connection(library, info->id)},
        {"wipe", shape_wipe(library, &info->wipe)},
        {"size", shape_number(info->size)},
        {"formats", shape_formats(info)},
        {"damage", shape_damage(info)},
        {"folder", shape_text(info->folder)},
        {"origin", shape_optional_text(info->origin)},
        {"origin_count", shape_number(info->origin_count)},
        {"tags", shape_tags(info->tags)},
        {"note", *info->note ? json_string(info->note) : json_null()},
        {"owner", shape_member(library, info->owner)},
        {"access",
         shape_optional_text(library_has_members(library) ? access_name(info->access) : "")},
        {"may", shape_rights(call, info)},
    };
    return SHAPE(fields);
}

json_t *shape_brief_disk(const struct call *call, const struct disk_info *info)
{
    const struct field fields[] = {
        {"id", shape_number(info->id)},
        {"created", shape_time(info->created)},
        {"name", shape_text(info->name)},
        {"folder", shape_text(info->folder)},
        {"system", shape_text(hr_system_name(info->system))},
        {"size", shape_number(info->size)},
        {"container", shape_text(info->container)},
        {"extension", shape_text(extension_of(info))},
        {"revision", shape_number(info->revision)},
        {"changed", shape_time(info->changed)},
        {"protected", json_boolean(info->protected)},
        {"may", json_pack("{sb}", "write", rights_of(call_actor(call), info) >= RIGHT_WRITE)},
    };
    return SHAPE(fields);
}

enum status answer_done(struct call *call, enum status status)
{
    return status == STATUS_OK ? reply_json(&call->reply, json_object()) : status;
}

enum status answer_disk(struct call *call, enum status status)
{
    struct disk_info info;
    if (status == STATUS_OK)
        status = library_info(call->library, call->disk, &info, &call->error);
    if (status != STATUS_OK)
        return status;
    return reply_json(&call->reply, shape_disk(call, &info));
}

json_t *shape_outcome(struct library *library, const struct outcome *outcome)
{
    const struct field fields[] = {
        {"revision", shape_number(outcome->revision)},
        {"changed", json_boolean(outcome->changed)},
        {"restored", shape_optional_id(outcome->restored)},
        {"file", shape_optional_text(outcome->file)},
        {"users", shape_affected_users(library, outcome)},
    };
    return SHAPE(fields);
}

enum status answer_outcome(struct call *call, enum status status, const struct outcome *outcome)
{
    return status == STATUS_OK ? reply_json(&call->reply, shape_outcome(call->library, outcome))
                               : status;
}

enum status answer_events(struct call *call)
{
    call->reply.type = "text/event-stream";
    call->reply.live = true;
    http_put_format(&call->reply.about, "X-Accel-Buffering: no\r\n"); /* for nginx in front */
    return STATUS_OK;
}

void answer_download(struct call *call, const char *name, uint64_t revision)
{
    reply_download(&call->reply, name);
    http_put_format(&call->reply.about, "Hubring-Revision: %" PRIu64 "\r\n", revision);
}
