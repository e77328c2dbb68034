#include "routes.h"

#include <string.h>

#include "handlers.h"
#include "parameters.h"
#include "text.h"

static const struct route *const tables[] = {
    about_routes,     query_routes, disk_routes,      import_routes,    image_routes,
    session_routes,   file_routes,  file_edit_routes, file_diff_routes, sector_routes,
    history_routes,   drive_routes, upkeep_routes,    search_routes,    folder_routes,
    duplicate_routes, bulk_routes,  export_routes,    token_routes,     activity_routes,
};

const struct route *route_at(size_t index)
{
    for (size_t i = 0; i < HR_COUNT(tables); i++)
        for (const struct route *route = tables[i]; route->method; route++)
            if (index-- == 0)
                return route;
    return NULL;
}

/* `disk` gets the part of the path that stands for {disk}, if the pattern has that. */
static bool matches(const char *pattern, const char *path, char disk[NAME_SIZE])
{
    size_t fixed = strcspn(pattern, "{");
    if (strncmp(pattern, path, fixed) != 0)
        return false;
    pattern += fixed;
    path += fixed;
    size_t length = *pattern ? strcspn(path, "/") : 0;
    text_copy(disk, NAME_SIZE, hr_span_of(path, length));
    if (!*pattern)
        return !*path;
    return length && strcmp(pattern + strlen("{disk}"), path + length) == 0;
}

enum status route_find(struct call *call, const char *method, const char *path)
{
    char disk[NAME_SIZE], others[NAME_SIZE] = "";
    bool ours = strncmp(path, ROUTES_PREFIX, strlen(ROUTES_PREFIX)) == 0;
    const struct route *route;
    for (size_t i = 0; ours && (route = route_at(i)); i++) {
        if (!matches(route->path, path + strlen(ROUTES_PREFIX), disk))
            continue;
        if (strcmp(route->method, method) != 0) {
            text_append(others, sizeof others, ", ", "%s", route->method);
            continue;
        }
        call->route = route;
        if (!*disk || (parameter_parse_number(disk, &call->disk) && call->disk))
            return STATUS_OK;
        return FAIL(&call->error, STATUS_NO_DISK,
                    "\"%s\" is no disk's number: " ROUTES_PREFIX "/lookup finds that of a name",
                    disk);
    }
    if (!*others)
        return FAIL(&call->error, STATUS_NOT_FOUND,
                    "there is no route %.200s: " ROUTES_PREFIX "/routes lists them", path);
    http_put_format(&call->reply.headers, "Allow: %s\r\n", others);
    return FAIL(&call->error, STATUS_UNKNOWN_OP, "this route takes %s, not %s", others, method);
}
