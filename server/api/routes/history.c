/* Episodes, differences, snapshots, and going back. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "compare.h"
#include "delta.h"
#include "handlers.h"

static json_t *shape_episode(struct library *library, const struct episode *episode,
                             const struct snapshot *snapshots, size_t snapshot_count)
{
    json_t *names = json_array();
    for (size_t i = 0; i < snapshot_count; i++)
        if (snapshots[i].revision >= episode->first && snapshots[i].revision <= episode->last)
            json_array_append_new(names, shape_text(snapshots[i].name));
    const struct field fields[] = {
        {"first", shape_number(episode->first)},
        {"last", shape_number(episode->last)},
        {"kind", shape_text(episode_kind_name(episode->kind))},
        {"client", shape_text(episode->client)},
        {"member", shape_member(library, episode->member)},
        {"summary", shape_text(episode->summary)},
        {"started", shape_time(episode->started)},
        {"ended", shape_time(episode->ended)},
        {"settled", json_boolean(episode->settled)},
        {"snapshots", names},
    };
    return SHAPE(fields);
}

static enum status get_log(struct call *call)
{
    unsigned limit = page_limit(call);
    uint64_t before;
    struct episode *episodes;
    struct snapshot *snapshots;
    size_t count, snapshot_count;
    enum status status = page_after(call, &before);
    if (status == STATUS_OK)
        status = library_log(call->library, call->disk, before, limit + 1, &episodes, &count,
                             &call->error);
    if (status != STATUS_OK)
        return status;

    status =
        library_snapshots(call->library, call->disk, &snapshots, &snapshot_count, &call->error);
    if (status == STATUS_OK) {
        json_t *next = count > limit ? page_cursor(episodes[limit - 1].first) : json_null();
        reply_begin_list(&call->reply, json_pack("{so}", "next", next), "episodes");
        for (size_t i = 0; i < count && i < limit; i++)
            reply_item(&call->reply,
                       shape_episode(call->library, &episodes[i], snapshots, snapshot_count));
        reply_end_list(&call->reply);
        free(snapshots);
    }
    free(episodes);
    return status;
}

static enum status answer_episode(struct call *call, const struct episode *episode)
{
    struct snapshot *snapshots = NULL;
    struct revision_range all = {episode->first, episode->last}, *kept;
    size_t count, snapshot_count;
    enum status status =
        library_kept_revisions(call->library, call->disk, all, &kept, &count, &call->error);
    if (status == STATUS_OK)
        status =
            library_snapshots(call->library, call->disk, &snapshots, &snapshot_count, &call->error);
    if (status == STATUS_OK) {
        json_t *shape = shape_episode(call->library, episode, snapshots, snapshot_count);
        reply_begin_list(&call->reply, json_pack("{so}", "episode", shape), "kept");
        for (size_t i = 0; i < count; i++)
            reply_item(&call->reply, json_pack("{so so}", "first", shape_number(kept[i].first),
                                               "last", shape_number(kept[i].last)));
        reply_end_list(&call->reply);
    }
    free(snapshots);
    free(kept);
    return status;
}

static enum status get_episode(struct call *call)
{
    uint64_t revision = argument_number(call, "revision", 0);
    struct episode *episode;
    size_t count;
    enum status status =
        library_log(call->library, call->disk, revision + 1, 1, &episode, &count, &call->error);
    if (status == STATUS_OK && count && revision <= episode->last)
        status = answer_episode(call, episode);
    else if (status == STATUS_OK)
        status = FAIL(&call->error, STATUS_NOT_FOUND, "there is no revision %" PRIu64, revision);
    free(episode);
    return status;
}

static json_t *shape_file_change(const struct file_change *change)
{
    bool renamed = change->kind == FILE_RENAMED;
    const struct field fields[] = {
        {"change", shape_text(file_change_name(change->kind))},
        {"name", shape_text((change->after ? change->after : change->before)->name)},
        {"old_name", renamed ? shape_text(change->before->name) : json_null()},
    };
    return SHAPE(fields);
}

static json_t *shape_difference(const struct version *from, const struct version *to)
{
    struct catalogue before, after;
    dos_list(from->id ? from->system : to->system, &from->disk, &before);
    dos_list(to->system, &to->disk, &after);
    struct comparison comparison = compare_catalogues(&before, &after);
    char summary[SUMMARY_SIZE];
    compare_describe(&comparison, summary, sizeof summary);
    json_t *files = json_array();
    for (size_t i = 0; i < comparison.count; i++)
        json_array_append_new(files, shape_file_change(&comparison.changes[i]));
    free(comparison.changes);
    catalogue_free(&before);
    catalogue_free(&after);

    const struct field fields[] = {
        {"from", shape_number(from->revision)},
        {"to", shape_number(to->revision)},
        {"summary", shape_text(summary)},
        {"files", files},
    };
    return SHAPE(fields);
}

static void list_sector_change(void *reply, unsigned cylinder, unsigned head,
                               const struct hr_sector *before, const struct hr_sector *after)
{
    const char *change = !before ? "added" : after ? "changed" : "removed";
    const struct field fields[] = {
        {"cylinder", shape_number(cylinder)},
        {"head", shape_number(head)},
        {"r", shape_number((before ? before : after)->id.r)},
        {"change", shape_text(change)},
    };
    reply_item(reply, SHAPE(fields));
}

static enum status get_diff(struct call *call)
{
    struct version from = {0}, to = {0};
    enum status status = argument_version(call, "to", &to);
    if (status != STATUS_OK)
        return status;
    call->disk = argument_number(call, "from_disk", call->disk);
    if (strcmp(argument_text(call, "from"), "0") != 0)
        status = argument_version(call, "from", &from);
    if (status == STATUS_OK) {
        reply_begin_list(&call->reply, shape_difference(&from, &to), "sectors");
        delta_visit(&from.disk, &to.disk, list_sector_change, &call->reply);
        reply_end_list(&call->reply);
        disk_free(&from.disk);
    }
    disk_free(&to.disk);
    return status;
}

static enum status post_undo(struct call *call)
{
    struct edit_target target = argument_target(call);
    struct outcome outcome = {0};
    enum status status =
        library_undo(call->library, &target, argument_flag(call, "wipe"), &outcome, &call->error);
    return answer_outcome(call, status, &outcome);
}

static enum status post_rollback(struct call *call)
{
    uint64_t revision;
    struct edit_target target = argument_target(call);
    struct outcome outcome = {0};
    enum status status = argument_revision(call, "to", &revision);
    if (status == STATUS_OK)
        status = library_rollback(call->library, &target, revision, &outcome, &call->error);
    return answer_outcome(call, status, &outcome);
}

static enum status get_snapshots(struct call *call)
{
    struct snapshot *snapshots;
    size_t count;
    enum status status =
        library_snapshots(call->library, call->disk, &snapshots, &count, &call->error);
    if (status != STATUS_OK)
        return status;
    reply_begin_list(&call->reply, NULL, "snapshots");
    for (size_t i = 0; i < count; i++) {
        const struct field fields[] = {
            {"name", shape_text(snapshots[i].name)},
            {"revision", shape_number(snapshots[i].revision)},
            {"created", shape_time(snapshots[i].created)},
        };
        reply_item(&call->reply, SHAPE(fields));
    }
    free(snapshots);
    return reply_end_list(&call->reply);
}

static enum status post_snapshot(struct call *call)
{
    const char *name = argument_text(call, "name");
    uint64_t revision;
    enum status status = argument_revision(call, "at", &revision);
    if (status == STATUS_OK)
        status = library_snapshot(call->library, call_actor(call), call->disk, name, revision,
                                  &call->error);
    if (status != STATUS_OK)
        return status;
    call->reply.code = HTTP_CREATED;
    return reply_json(&call->reply,
                      json_pack("{ss so}", "name", name, "revision", shape_number(revision)));
}

static enum status patch_snapshot(struct call *call)
{
    return answer_done(call, library_rename_snapshot(call->library, call_actor(call), call->disk,
                                                     argument_text(call, "name"),
                                                     argument_text(call, "to"), &call->error));
}

static enum status delete_snapshot(struct call *call)
{
    const char *name = argument_text(call, "name");
    return answer_done(call, library_drop_snapshot(call->library, call_actor(call), call->disk,
                                                   name, &call->error));
}

const struct route history_routes[] = {
    {"GET", ROUTE_DISK "/log", ROLE_READ, LANE_QUERY, get_log, "limit after", 0},
    {"GET", ROUTE_DISK "/episode", ROLE_READ, LANE_QUERY, get_episode, "revision!", 0},
    {"GET", ROUTE_DISK "/diff", ROLE_READ, LANE_QUERY, get_diff, "from! to from_disk", 0},
    {"POST", ROUTE_DISK "/undo", ROLE_WRITE, LANE_QUERY, post_undo, "wipe if_revision", 0},
    {"POST", ROUTE_DISK "/rollback", ROLE_ADMIN | OR_OWNER, LANE_QUERY, post_rollback,
     "to! if_revision", 0},
    {"GET", ROUTE_DISK "/snapshots", ROLE_READ, LANE_QUERY, get_snapshots, "", 0},
    {"POST", ROUTE_DISK "/snapshots", ROLE_WRITE, LANE_QUERY, post_snapshot, "name! at", 0},
    {"PATCH", ROUTE_DISK "/snapshots", ROLE_ADMIN | OR_OWNER, LANE_QUERY, patch_snapshot,
     "name! to!", 0},
    {"DELETE", ROUTE_DISK "/snapshots", ROLE_ADMIN | OR_OWNER, LANE_QUERY, delete_snapshot, "name!",
     0},
    {0},
};
