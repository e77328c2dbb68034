/* Backups, and care of the database. */
#include "alloc.h"
#include "bounds.h"
#include "handlers.h"

struct backup {
    struct continuation continuation;
    struct live_backup *source;
    struct backup_summary summary;
    uint64_t left;
    uint64_t entry; /* in the activity */
};

static enum status send_backup(struct call *call)
{
    struct backup *backup = CONTAINER_OF(call->continuation, struct backup, continuation);
    struct hr_writer *piece = &call->reply.body;
    if (backup->left == backup->summary.size)
        backup->entry = library_record_backup_start(call->library, call_actor(call));
    enum status status = library_backup_read(backup->source, BODY_MEMORY, piece, &call->error);
    backup->left -= piece->size;
    backup->continuation.done = backup->left == 0;
    if (status == STATUS_OK && backup->continuation.done)
        library_record_backup(call->library, call_actor(call), backup->entry, &backup->summary);
    return status;
}

static void free_backup(struct continuation *continuation)
{
    struct backup *backup = CONTAINER_OF(continuation, struct backup, continuation);
    library_backup_close(backup->source);
    free(backup);
}

static json_t *shape_summary(const struct backup_summary *summary)
{
    const struct field counts[] = {
        {"disks", shape_number(summary->disks)},
        {"revisions", shape_number(summary->revisions)},
        {"snapshots", shape_number(summary->snapshots)},
        {"tokens", shape_number(summary->tokens)},
    };
    const struct field fields[] = {
        {"size", shape_number(summary->size)},
        {"sha256", shape_text(summary->sha256)},
        {"format", shape_number(summary->format)},
        {"counts", SHAPE(counts)},
    };
    json_t *shape = SHAPE(fields);
    if (!summary->counted)
        json_object_set_new(shape, "counts", json_null());
    return shape;
}

static enum status get_backup(struct call *call)
{
    struct live_backup *source;
    struct backup_summary summary;
    enum status status = library_backup(call->library, argument_flag(call, "force"), &source,
                                        &summary, &call->error);
    if (status != STATUS_OK)
        return status;
    struct backup *backup = xcalloc(1, sizeof *backup);
    backup->continuation =
        (struct continuation){.lane = LANE_UPKEEP, .step = send_backup, .free = free_backup};
    backup->source = source;
    backup->summary = summary;
    call->reply.length = backup->left = summary.size;
    call->continuation = &backup->continuation;
    reply_download(&call->reply, "hubring-backup.db");
    http_put_format(&call->reply.about, "Hubring-Backup: ");
    http_put_json(&call->reply.about, shape_summary(&summary));
    http_put_format(&call->reply.about, "\r\n");
    return STATUS_OK;
}

static json_t *shape_flaw(const struct flaw *flaw)
{
    const struct field fields[] = {
        {"disk", shape_optional_id(flaw->disk)},
        {"name", shape_optional_text(flaw->name)},
        {"revision", shape_optional_id(flaw->revision)},
        {"message", shape_text(flaw->what.message)},
    };
    return SHAPE(fields);
}

/* The verdict's fields join those that `object` has. */
static void reply_verdict(struct reply *reply, json_t *object, const struct verify_report *report)
{
    json_object_set_new(object, "disks", shape_number(report->disks));
    json_object_set_new(object, "revisions", shape_number(report->revisions));
    reply_begin_list(reply, object, "flaws");
    for (size_t i = 0; i < report->flaw_count; i++)
        reply_item(reply, shape_flaw(&report->flaws[i]));
    reply_end_list(reply);
}

struct hr_writer api_verdict(const struct backup_summary *summary,
                             const struct verify_report *report)
{
    struct reply reply = reply_new();
    reply_verdict(&reply, shape_summary(summary), report);
    struct hr_writer body = reply.body;
    reply.body = buffer_new();
    reply_free(&reply);
    return body;
}

static enum status post_verify(struct call *call)
{
    struct verify_report report = {0};
    enum status status = library_verify(call->library, &report, &call->error);
    if (status == STATUS_OK)
        reply_verdict(&call->reply, json_object(), &report);
    free(report.flaws);
    return status;
}

static enum status post_prune(struct call *call)
{
    struct pruning pruning = {
        .disk = argument_number(call, "disk", 0),
        .days = (unsigned)argument_number(call, "days", PRUNE_MIN_DAYS),
        .dry_run = argument_flag(call, "dry_run"),
    };
    enum status status = library_prune(call->library, call_actor(call), &pruning, &call->error);
    if (status != STATUS_OK)
        return status;
    const struct field fields[] = {
        {"disks", shape_number(pruning.disks)},
        {"removed", shape_number(pruning.removed)},
        {"dry_run", json_boolean(pruning.dry_run)},
    };
    return reply_json(&call->reply, SHAPE(fields));
}

const struct route upkeep_routes[] = {
    {"GET", "/backup", ROLE_ADMIN, LANE_UPKEEP, get_backup, "force", 0},
    {"POST", "/verify", ROLE_ADMIN, LANE_UPKEEP, post_verify, "", 0},
    {"POST", "/prune", ROLE_ADMIN, LANE_UPKEEP, post_prune, "disk days dry_run", 0},
    {0},
};
