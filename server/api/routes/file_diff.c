/* The lines of one file that differ between two revisions. */
#include <string.h>

#include "alloc.h"
#include "handlers.h"
#include "line_diff.h"

/* The file in one of the revisions. */
struct file_version {
    uint64_t revision;
    bool found;
    struct hr_writer text;
    struct dos_got got;
};

/* A file that the revision lacks is an empty text. */
static enum status read_side(struct call *call, const char *argument, struct file_version *side)
{
    struct version version = {0};
    enum status status = argument_version(call, argument, &version);
    if (status != STATUS_OK)
        return status;
    const struct dos_get get = {.name = argument_text(call, "name"), .form = FORM_TEXT};
    status = dos_get(version.system, &version.disk, &get, &side->text, &side->got, &call->error);
    side->revision = version.revision;
    side->found = status == STATUS_OK;
    disk_free(&version.disk);
    return status == STATUS_NOT_FOUND ? STATUS_OK : status;
}

static void list_line(void *reply, const struct line_change *change)
{
    const struct field fields[] = {
        {"change", shape_text(change->added ? "added" : "removed")},
        {"line", shape_number(change->number)},
        {"text", json_stringn((const char *)change->text.data, change->text.size)},
    };
    reply_item(reply, SHAPE(fields));
}

static enum status list_lines(struct call *call, const struct file_version *from,
                              const struct file_version *to)
{
    if (!from->found && !to->found)
        return FAIL(&call->error, STATUS_NOT_FOUND, "neither revision has a file %s",
                    argument_text(call, "name"));
    const struct dos_got *got = to->found ? &to->got : &from->got;
    const struct field fields[] = {
        {"from", shape_number(from->revision)},
        {"to", shape_number(to->revision)},
        {"basic", json_boolean(got->basic)},
        {"characters", shape_text(got->characters)},
    };
    reply_begin_list(&call->reply, SHAPE(fields), "lines");
    line_diff(hr_written(&from->text), hr_written(&to->text), list_line, &call->reply);
    return reply_end_list(&call->reply);
}

static enum status get_file_diff(struct call *call)
{
    struct file_version from = {.text = buffer_new()}, to = {.text = buffer_new()};
    enum status status = read_side(call, "to", &to);
    call->disk = argument_number(call, "from_disk", call->disk);
    if (status == STATUS_OK && strcmp(argument_text(call, "from"), "0") != 0)
        status = read_side(call, "from", &from);
    if (status == STATUS_OK)
        status = list_lines(call, &from, &to);
    buffer_free(&from.text);
    buffer_free(&to.text);
    return status;
}

const struct route file_diff_routes[] = {
    {"GET", ROUTE_DISK "/file/diff", ROLE_READ, LANE_QUERY, get_file_diff,
     "name! from! to from_disk", 0},
    {0},
};
