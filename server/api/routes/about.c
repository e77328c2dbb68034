/* What the server says of itself. */
#include "embedded.h"
#include "handlers.h"
#include "identity.h"
#include "parameters.h"
#include "routes.h"

extern const struct embedded_file embedded_openapi[];

static enum status get_health(struct call *call)
{
    enum status status = library_health(call->library, &call->error);
    if (status != STATUS_OK)
        return status;
    return reply_json(&call->reply, json_pack("{ss}", "status", status_name(status)));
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
            {"role", shape_text(role_name(route->role))},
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
    json_t *geometries = json_array();
    for (size_t i = 0; dos_geometry_at(system, i); i++) {
        const struct dos_geometry *geometry = dos_geometry_at(system, i);
        json_array_append_new(geometries, shape_described(geometry->name, geometry->description));
    }
    return json_pack("{ss ss so}", "name", hr_system_name(system), "title", dos_title(system),
                     "geometries", geometries);
}

static enum status get_systems(struct call *call)
{
    json_t *systems = json_array(), *containers = json_array();
    for (enum hr_system system = HR_OTHER + 1; system < HR_SYSTEM_COUNT; system++)
        json_array_append_new(systems, shape_system(system));
    json_array_append_new(systems, shape_system(HR_OTHER));
    for (size_t i = 0; container_at(i); i++)
        json_array_append_new(containers, shape_described(container_name(container_at(i)),
                                                          container_description(container_at(i))));
    return reply_json(&call->reply,
                      json_pack("{so so}", "systems", systems, "containers", containers));
}

static enum status get_events(struct call *call)
{
    call->reply.type = "text/event-stream";
    call->reply.live = true;
    http_put_format(&call->reply.about, "X-Accel-Buffering: no\r\n"); /* for nginx in front */
    return STATUS_OK;
}

const struct route about_routes[] = {
    {"GET", "/health", ROLE_NONE, LANE_LOOP, get_health, "", 0},
    {"GET", "/whoami", ROLE_READ, LANE_LOOP, get_whoami, "", 0},
    {"GET", "/openapi.yaml", ROLE_READ, LANE_LOOP, get_openapi, "", 0},
    {"GET", "/routes", ROLE_READ, LANE_LOOP, get_routes, "", 0},
    {"GET", "/systems", ROLE_READ, LANE_LOOP, get_systems, "", 0},
    {"GET", "/events", ROLE_READ, LANE_LOOP, get_events, "", 0},
    {0},
};
