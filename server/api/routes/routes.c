#include "routes.h"

#include <string.h>

#include "bounds.h"
#include "handlers.h"
#include "parameters.h"
#include "text.h"

#define DISK "/disks/{disk}"

/* clang-format off */
static const struct route routes[] = {
    {"GET",    "/health",             ROLE_NONE,  LANE_LOOP,   api_get_health, "", 0},
    {"GET",    "/whoami",             ROLE_READ,  LANE_LOOP,   api_get_whoami, "", 0},
    {"GET",    "/openapi.yaml",       ROLE_READ,  LANE_LOOP,   api_get_openapi, "", 0},
    {"GET",    "/routes",             ROLE_READ,  LANE_LOOP,   api_get_routes, "", 0},
    {"GET",    "/systems",            ROLE_READ,  LANE_LOOP,   api_get_systems, "", 0},
    {"GET",    "/events",             ROLE_READ,  LANE_LOOP,   api_get_events, "", 0},

    {"GET",    "/disks",              ROLE_READ,  LANE_QUERY,  api_get_disks,
               "system binned wiped limit after", 0},
    {"POST",   "/disks",              ROLE_WRITE, LANE_IMAGE,  api_post_disk,
               "name! system! geometry format", 0},
    {"GET",    "/lookup",             ROLE_READ,  LANE_QUERY,  api_get_lookup, "name! binned", 0},
    {"GET",    "/search",             ROLE_READ,  LANE_QUERY,  api_get_search,
               "text! system limit after", 0},
    {"POST",   "/imports",            ROLE_WRITE, LANE_IMAGE,  api_post_import,
               "name filename system format geometry skip", MAX_ARCHIVE_SIZE},

    {"GET",    DISK,                  ROLE_READ,  LANE_QUERY,  api_get_disk, "", 0},
    {"PATCH",  DISK,                  ROLE_ADMIN, LANE_QUERY,  api_patch_disk, "name protected", 0},
    {"DELETE", DISK,                  ROLE_ADMIN, LANE_QUERY,  api_delete_disk, "", 0},
    {"POST",   DISK "/restore",       ROLE_ADMIN, LANE_QUERY,  api_post_restore, "name", 0},
    {"POST",   DISK "/purge",         ROLE_ADMIN, LANE_QUERY,  api_post_purge, "", 0},
    {"POST",   DISK "/evict",         ROLE_ADMIN, LANE_QUERY,  api_post_evict, "", 0},
    {"GET",    DISK "/image",         ROLE_READ,  LANE_IMAGE,  api_get_image, "at format force", 0},
    {"PUT",    DISK "/image",         ROLE_WRITE, LANE_IMAGE,  api_put_image, "", IMAGE_MAX_SIZE},
    {"GET",    DISK "/containers",    ROLE_READ,  LANE_QUERY,  api_get_containers, "at", 0},

    {"GET",    DISK "/catalogue",     ROLE_READ,  LANE_QUERY,  api_get_catalogue, "at deleted", 0},
    {"GET",    DISK "/file",          ROLE_READ,  LANE_QUERY,  api_get_file,
               "name! at form salvage", 0},
    {"PUT",    DISK "/file",          ROLE_WRITE, LANE_IMAGE,  api_put_file,
               "name filename form replace type start protected hidden", IMAGE_MAX_SIZE},
    {"PATCH",  DISK "/file",          ROLE_WRITE, LANE_QUERY,  api_patch_file,
               "name! type start protected hidden", 0},
    {"DELETE", DISK "/file",          ROLE_WRITE, LANE_QUERY,  api_delete_file, "name!", 0},
    {"POST",   DISK "/file/rename",   ROLE_WRITE, LANE_QUERY,  api_post_file_rename,
               "name! to!", 0},
    {"POST",   DISK "/file/undelete", ROLE_WRITE, LANE_QUERY,  api_post_file_undelete,
               "name! to", 0},
    {"GET",    DISK "/map",           ROLE_READ,  LANE_QUERY,  api_get_map, "at", 0},
    {"GET",    DISK "/sector",        ROLE_READ,  LANE_QUERY,  api_get_sector,
               "at cylinder! head position r", 0},

    {"GET",    DISK "/log",           ROLE_READ,  LANE_QUERY,  api_get_log, "limit after", 0},
    {"GET",    DISK "/diff",          ROLE_READ,  LANE_QUERY,  api_get_diff, "from! to", 0},
    {"POST",   DISK "/undo",          ROLE_ADMIN, LANE_QUERY,  api_post_undo, "wipe", 0},
    {"POST",   DISK "/rollback",      ROLE_ADMIN, LANE_QUERY,  api_post_rollback, "to!", 0},
    {"POST",   DISK "/fork",          ROLE_WRITE, LANE_QUERY,  api_post_fork, "name! at adapt", 0},
    {"DELETE", DISK "/wipe",          ROLE_ADMIN, LANE_QUERY,  api_delete_wipe, "", 0},
    {"GET",    DISK "/snapshots",     ROLE_READ,  LANE_QUERY,  api_get_snapshots, "", 0},
    {"POST",   DISK "/snapshots",     ROLE_WRITE, LANE_QUERY,  api_post_snapshot, "name! at", 0},
    {"DELETE", DISK "/snapshots",     ROLE_ADMIN, LANE_QUERY,  api_delete_snapshot, "name!", 0},

    {"GET",    "/drives",             ROLE_READ,  LANE_QUERY,  api_get_drives, "", 0},
    {"PUT",    "/drives",             ROLE_ADMIN, LANE_QUERY,  api_put_drive,
               "client! unit! disk", 0},
    {"DELETE", "/drives",             ROLE_ADMIN, LANE_QUERY,  api_delete_drive,
               "client! unit!", 0},

    {"GET",    "/tokens",             ROLE_ADMIN, LANE_QUERY,  api_get_tokens, "", 0},
    {"POST",   "/tokens",             ROLE_ADMIN, LANE_QUERY,  api_post_token, "name! role!", 0},
    {"DELETE", "/tokens",             ROLE_ADMIN, LANE_QUERY,  api_delete_token, "name!", 0},
    {"GET",    "/backup",             ROLE_ADMIN, LANE_UPKEEP, api_get_backup, "", 0},
    {"POST",   "/verify",             ROLE_ADMIN, LANE_UPKEEP, api_post_verify, "", 0},
    {"POST",   "/prune",              ROLE_ADMIN, LANE_UPKEEP, api_post_prune,
               "disk days dry_run", 0},
};
/* clang-format on */

const struct route *route_at(size_t index)
{
    return index < HR_COUNT(routes) ? &routes[index] : NULL;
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
    for (const struct route *route = routes; ours && route < routes + HR_COUNT(routes); route++) {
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
