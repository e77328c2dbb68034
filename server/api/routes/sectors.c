/* Sectors, and what each is used for. */
#include <assert.h>
#include <string.h>

#include "alloc.h"
#include "client.h"
#include "handlers.h"

enum {
    LARGEST_SECTOR = 128 << HR_MAX_SIZE_CODE
};

struct use {
    const struct dos_file *file; /* the first that has the sector */
    bool reserved, crossed;
};

/* The use of every sector of a disk. */
struct sector_map {
    const struct disk *disk;
    struct catalogue catalogue;
    struct use *tracks[DISK_MAX_CYLINDERS][DISK_MAX_HEADS];
};

/* NULL if the disk has no such place. */
static struct use *use_at(struct sector_map *map, struct place place)
{
    unsigned count = disk_track(map->disk, place.cylinder, place.head)->count;
    if (place.position >= count)
        return NULL;
    struct use **track = &map->tracks[place.cylinder][place.head];
    if (!*track)
        *track = xcalloc(count, sizeof **track);
    return *track + place.position;
}

/* A Genie disk's boot sector and directory are reserved and are files too, which is no crossing. */
static void mark_file(struct sector_map *map, const struct dos_file *file)
{
    for (size_t i = 0; i < file->places.count; i++) {
        struct use *use = use_at(map, file->places.items[i]);
        if (!use)
            continue;
        use->crossed |=
            use->file ? use->file != file : use->reserved && file->health != HEALTH_WHOLE;
        if (!use->file)
            use->file = file;
    }
}

static void sector_map_fill(struct sector_map *map, const struct version *version)
{
    *map = (struct sector_map){.disk = &version->disk};
    const struct catalogue *catalogue = &map->catalogue;
    dos_list(version->system, map->disk, &map->catalogue);
    for (size_t i = 0; i < catalogue->reserved.count; i++) {
        struct use *use = use_at(map, catalogue->reserved.items[i]);
        if (use)
            use->reserved = true;
    }
    for (size_t i = 0; i < catalogue->file_count; i++)
        if (!catalogue->files[i].deleted)
            mark_file(map, &catalogue->files[i]);
}

static void sector_map_free(struct sector_map *map)
{
    for (unsigned cylinder = 0; cylinder < DISK_MAX_CYLINDERS; cylinder++)
        for (unsigned head = 0; head < DISK_MAX_HEADS; head++)
            free(map->tracks[cylinder][head]);
    catalogue_free(&map->catalogue);
}

static const char *state_of(struct hr_id id)
{
    if (id.flags & HR_BAD_ID)
        return "bad_id";
    if (id.flags & HR_NO_DATA)
        return "no_data";
    return id.flags & HR_BAD_DATA ? "bad_data" : "good";
}

static json_t *shape_sector(struct sector_map *map, struct place place)
{
    const struct hr_sector *sector = disk_sector(map->disk, place);
    const struct use *use = use_at(map, place);
    assert(use);
    const struct field fields[] = {
        {"position", shape_number(place.position)},
        {"c", shape_number(sector->id.c)},
        {"h", shape_number(sector->id.h)},
        {"r", shape_number(sector->id.r)},
        {"size", shape_number(hr_data_size((struct hr_id){.size = sector->id.size}))},
        {"mark", shape_number(sector->id.mark)},
        {"double_density", json_boolean(sector->id.flags & HR_DOUBLE_DENSITY)},
        {"state", shape_text(state_of(sector->id))},
        {"blank", json_boolean(sector_is_blank(sector))},
        {"file", use->file ? shape_text(use->file->name) : json_null()},
        {"crossed", json_boolean(use->crossed)},
        {"reserved", json_boolean(use->reserved)},
    };
    return SHAPE(fields);
}

static json_t *shape_track(struct sector_map *map, uint8_t cylinder, uint8_t head)
{
    json_t *sectors = json_array();
    for (unsigned i = 0; i < disk_track(map->disk, cylinder, head)->count; i++)
        json_array_append_new(sectors,
                              shape_sector(map, (struct place){cylinder, head, (uint8_t)i}));
    return json_pack("{si si so}", "cylinder", cylinder, "head", head, "sectors", sectors);
}

static enum status list_tracks(struct call *call, const struct version *version)
{
    const struct field fields[] = {
        {"revision", shape_number(version->revision)},
        {"cylinders", shape_number(version->disk.cylinders)},
        {"heads", shape_number(version->disk.heads)},
    };
    struct sector_map map;
    sector_map_fill(&map, version);
    reply_begin_list(&call->reply, SHAPE(fields), "tracks");
    for (unsigned cylinder = 0; cylinder < version->disk.cylinders; cylinder++)
        for (unsigned head = 0; head < version->disk.heads; head++)
            reply_item(&call->reply, shape_track(&map, (uint8_t)cylinder, (uint8_t)head));
    sector_map_free(&map);
    return reply_end_list(&call->reply);
}

static enum status get_map(struct call *call)
{
    return answer_from_version(call, list_tracks);
}

/* As the wire protocol has it. */
static enum status argument_address(struct call *call, struct hr_address *address)
{
    static const char *const names[] = {
        [HR_BY_ID] = "id", [HR_BY_POSITION] = "position", [HR_BY_LOGICAL] = "logical"};
    const char *by = argument_text(call, "by");
    *address = (struct hr_address){.cylinder = (uint8_t)argument_number(call, "cylinder", 0),
                                   .head = (uint8_t)argument_number(call, "head", 0),
                                   .n = (uint16_t)argument_number(call, "n", 0)};
    for (; address->by < HR_COUNT(names); address->by++)
        if (!by || strcmp(by, names[address->by]) == 0)
            return STATUS_OK;
    return FAIL(&call->error, STATUS_BAD_REQUEST,
                "by must be id, position or logical, not \"%.60s\"", by);
}

static enum status find_address(struct call *call, const struct version *version,
                                struct place *place)
{
    struct hr_address address;
    enum status status = argument_address(call, &address);
    if (status != STATUS_OK)
        return status;
    struct directory_scan scan;
    dos_scan(version->system, &version->disk, &scan);
    return disk_view_find((struct disk_view){&version->disk, &scan.layout}, address, place,
                          &call->error);
}

static enum status argument_place(struct call *call, const struct version *version,
                                  struct place *place)
{
    const struct disk *disk = &version->disk;
    bool by_number = argument_given(call, "r"), by_address = argument_given(call, "n");
    if (by_number + by_address + argument_given(call, "position") != 1 ||
        (argument_given(call, "by") && !by_address))
        return FAIL(&call->error, STATUS_BAD_REQUEST,
                    "give either position or r, or else n and perhaps by");
    if (by_address)
        return find_address(call, version, place);
    uint8_t cylinder = (uint8_t)argument_number(call, "cylinder", 0);
    uint8_t head = (uint8_t)argument_number(call, "head", 0);
    uint8_t n = (uint8_t)argument_number(call, by_number ? "r" : "position", 0);
    *place = (struct place){cylinder, head, n};
    if (by_number ? disk_find(disk, cylinder, head, n, place) != NULL
                  : n < disk_track(disk, cylinder, head)->count)
        return STATUS_OK;
    return FAIL(&call->error, STATUS_SECTOR_NOT_FOUND, "cylinder %u, head %u has no sector %s%u",
                cylinder, head, by_number ? "" : "at position ", n);
}

static json_t *shape_hex(struct hr_span bytes)
{
    if (!bytes.size)
        return json_null();
    struct hr_writer digits = buffer_new();
    for (size_t i = 0; i < bytes.size; i++)
        http_put_format(&digits, "%02x", hr_u8_at(bytes, i));
    json_t *hex = json_stringn((const char *)digits.data, digits.size);
    buffer_free(&digits);
    return hex;
}

static enum status show_sector(struct call *call, const struct version *version)
{
    struct place place;
    enum status status = argument_place(call, version, &place);
    if (status != STATUS_OK)
        return status;
    struct sector_map map;
    sector_map_fill(&map, version);
    const struct field fields[] = {
        {"revision", shape_number(version->revision)},
        {"cylinder", shape_number(place.cylinder)},
        {"head", shape_number(place.head)},
        {"sector", shape_sector(&map, place)},
        {"bad_data", json_boolean(disk_sector(&version->disk, place)->id.flags & HR_BAD_DATA)},
        {"data", shape_hex(hr_sector_data(disk_sector(&version->disk, place)))},
    };
    sector_map_free(&map);
    return reply_json(&call->reply, SHAPE(fields));
}

static enum status get_sector(struct call *call)
{
    return answer_from_version(call, show_sector);
}

static enum status put_sector(struct call *call)
{
    bool fills = argument_given(call, "fill"), partial = argument_given(call, "offset");
    struct sector_put put = {.target = argument_target(call),
                             .form = fills     ? SECTOR_FILL
                                     : partial ? SECTOR_PART
                                               : SECTOR_WHOLE,
                             .offset = (size_t)argument_number(call, "offset", 0),
                             .fill = (uint8_t)argument_number(call, "fill", 0),
                             .mark = (uint8_t)argument_number(call, "mark", HR_MARK_KEEP)};
    if (fills && (partial || blob_size(&call->body)))
        return FAIL(&call->error, STATUS_BAD_REQUEST, "fill goes with no offset and no body");
    struct outcome outcome;
    enum status status = argument_address(call, &put.address);
    if (status == STATUS_OK)
        status = blob_load(&call->body, &put.data, &call->error);
    if (status == STATUS_OK)
        status = library_put_sector(call->library, &put, &outcome, &call->error);
    return answer_outcome(call, status, &outcome);
}

const struct route sector_routes[] = {
    {"GET", ROUTE_DISK "/map", ROLE_READ, LANE_QUERY, get_map, "at", 0},
    {"GET", ROUTE_DISK "/sector", ROLE_READ, LANE_QUERY, get_sector,
     "at cylinder! head position r n by", 0},
    {"PUT", ROUTE_DISK "/sector", ROLE_WRITE, LANE_QUERY, put_sector,
     "cylinder! head n! by mark offset fill", LARGEST_SECTOR},
    {0},
};
