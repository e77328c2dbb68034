/* What the server says of itself. */
#include <stdlib.h>
#include <string.h>

#include "embedded.h"
#include "emulator.h"
#include "handlers.h"
#include "identity.h"
#include "parameters.h"
#include "routes.h"
#include "system.h"

extern const struct embedded_file embedded_openapi[];

static enum status get_health(struct call *call)
{
    enum status status = library_health(call->library, &call->error);
    if (status != STATUS_OK)
        return status;
    return reply_json(&call->reply, json_pack("{ss}", "status", status_name(status)));
}

static json_t *shape_members(struct library *library)
{
    struct token *tokens;
    size_t count;
    library_tokens(library, &tokens, &count);
    json_t *names = json_array();
    for (size_t i = 0; i < count && library_has_members(library); i++)
        json_array_append_new(names, shape_text(tokens[i].name));
    free(tokens);
    return names;
}

static enum status get_whoami(struct call *call)
{
    struct hr_identity identity = library_identity(call->library);
    const struct field fields[] = {
        {"library", json_sprintf(IDENTITY_FORMAT, identity.library)},
        {"epoch", json_sprintf(IDENTITY_FORMAT, identity.epoch)},
        {"role", shape_text(role_name(call->caller.role))},
        {"token", shape_optional_text(call->caller.token.name)},
        {"tokens_required", json_boolean(call->options->require_token)},
        {"members", shape_members(call->library)},
        {"version", shape_text(HUBRING_VERSION)},
        {"tcp_port", shape_optional_id(call->options->tcp_port)},
    };
    return reply_json(&call->reply, SHAPE(fields));
}

static enum status get_openapi(struct call *call)
{
    call->reply.type = "application/yaml";
    hr_put_span(&call->reply.body, embedded_openapi[0].bytes);
    return STATUS_OK;
}

static enum status get_routes(struct call *call)
{
    reply_begin_list(&call->reply, NULL, "routes");
    for (size_t i = 0; route_at(i); i++) {
        const struct route *route = route_at(i);
        const struct field fields[] = {
            {"method", shape_text(route->method)},
            {"path", shape_text(route->path)},
            {"role", shape_text(role_name(route_role(route)))},
            {"owner", json_boolean(route->needs & OR_OWNER)},
            {"parameters", parameters_of_route(route)},
        };
        reply_item(&call->reply, SHAPE(fields));
    }
    return reply_end_list(&call->reply);
}

static json_t *shape_described(const char *name, const char *description)
{
    return json_pack("{ss ss}", "name", name, "description", description);
}

static json_t *shape_system(enum hr_system system)
{
    json_t *geometries = json_array(), *containers = json_array();
    for (size_t i = 0; dos_geometry_at(system, i); i++) {
        const struct dos_geometry *geometry = dos_geometry_at(system, i);
        json_array_append_new(geometries, shape_described(geometry->name, geometry->description));
    }
    for (size_t i = 0; container_preferred(system, i); i++)
        json_array_append_new(containers,
                              shape_text(container_name(container_preferred(system, i))));
    const struct system *row = system_at(system);
    const struct field can[] = {
        {"protect_files", json_boolean(system_has(system, HR_PROTECTS_FILES))},
        {"write_marks", json_boolean(system_has(system, HR_HAS_MARKS))},
    };
    const struct field fields[] = {
        {"name", shape_text(row->name)},
        {"title", shape_text(row->title)},
        {"geometries", geometries},
        {"number", shape_number(system)},
        {"label", shape_text(row->label)},
        {"containers", containers},
        {"can", SHAPE(can)},
    };
    return SHAPE(fields);
}

static json_t *shape_container(const struct container *container)
{
    json_t *extensions = json_array();
    for (const char *at = container_extensions(container); *at; at += strspn(at, " ")) {
        size_t length = strcspn(at, " ");
        json_array_append_new(extensions, json_stringn(at, length));
        at += length;
    }
    enum hr_system system = container_system(container);
    const struct field fields[] = {
        {"name", shape_text(container_name(container))},
        {"description", shape_text(container_description(container))},
        {"extensions", extensions},
        {"system", system == HR_OTHER ? json_null() : shape_text(hr_system_name(system))},
        {"write_protect", json_boolean(container_can_protect(container))},
    };
    return SHAPE(fields);
}

static json_t *shape_emulator(const struct emulator *emulator)
{
    json_t *systems = json_array();
    for (enum hr_system system = HR_OTHER; system_at(system); system++)
        if (emulator_runs(emulator, system))
            json_array_append_new(systems, shape_text(hr_system_name(system)));
    return json_pack("{ss ss so}", "name", emulator->name, "title", emulator->title, "systems",
                     systems);
}

static enum status get_systems(struct call *call)
{
    json_t *systems = json_array(), *containers = json_array(), *emulators = json_array();
    for (enum hr_system system = HR_OTHER + 1; system_at(system); system++)
        json_array_append_new(systems, shape_system(system));
    json_array_append_new(systems, shape_system(HR_OTHER));
    for (size_t i = 0; container_at(i); i++)
        json_array_append_new(containers, shape_container(container_at(i)));
    for (size_t i = 0; emulator_at(i); i++)
        json_array_append_new(emulators, shape_emulator(emulator_at(i)));
    return reply_json(&call->reply, json_pack("{so so so}", "systems", systems, "containers",
                                              containers, "emulators", emulators));
}

const struct route about_routes[] = {
    {"GET", "/health", ROLE_NONE, LANE_LOOP, get_health, "", 0},
    {"GET", "/whoami", ROLE_READ, LANE_LOOP, get_whoami, "", 0},
    {"GET", "/openapi.yaml", ROLE_READ, LANE_LOOP, get_openapi, "", 0},
    {"GET", "/routes", ROLE_READ, LANE_LOOP, get_routes, "", 0},
    {"GET", "/systems", ROLE_READ, LANE_LOOP, get_systems, "", 0},
    {"GET", "/events", ROLE_READ, LANE_LOOP, answer_events, "", 0},
    {0},
};
