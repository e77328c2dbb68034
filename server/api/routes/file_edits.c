/* Changing the files of a disk. The route table lets through only the arguments that each takes. */
#include <stdlib.h>

#include "alloc.h"
#include "handlers.h"
#include "multipart.h"
#include "routes.h"

static json_t *shape_edited_file(const struct edited_file *file)
{
    static const char *const results[] = {[EDIT_DONE] = "done",
                                          [EDIT_REPLACED] = "replaced",
                                          [EDIT_IDENTICAL] = "identical",
                                          [EDIT_SKIPPED] = "skipped"};
    const struct field fields[] = {
        {"name", shape_text(file->name)},
        {"result", shape_text(results[file->result])},
        {"warning", shape_optional_text(file->warning)},
    };
    return SHAPE(fields);
}

/* It frees the files. */
static enum status answer_files(struct call *call, enum status status,
                                const struct outcome *outcome, struct edited_files files)
{
    if (status != STATUS_OK)
        return status;
    reply_begin_list(&call->reply, shape_outcome(call->library, outcome), "files");
    for (size_t i = 0; i < files.count; i++)
        if (*files.items[i].name || *files.items[i].warning)
            reply_item(&call->reply, shape_edited_file(&files.items[i]));
    free(files.items);
    return reply_end_list(&call->reply);
}

static enum status answer_edits(struct call *call, const struct dos_edit *edits, size_t count)
{
    struct edit_target target = argument_target(call);
    struct outcome outcome;
    struct edited_files files;
    enum status status =
        library_edit_files(call->library, &target, edits, count, &files, &outcome, &call->error);
    return answer_files(call, status, &outcome, files);
}

static enum flag_edit argument_setting(const struct call *call, const char *name)
{
    if (!argument_given(call, name))
        return FLAG_KEEP;
    return argument_flag(call, name) ? FLAG_ON : FLAG_OFF;
}

static struct dos_edit edit_of(const struct call *call, enum dos_verb verb)
{
    return (struct dos_edit){
        .verb = verb,
        .name = argument_text(call, "name"),
        .new_name = argument_text(call, "to"),
        .host_name = argument_text(call, "filename"),
        .replace = argument_flag(call, "replace"),
        .type = argument_text(call, "type"),
        .start = argument_text(call, "start"),
        .protected = argument_setting(call, "protected"),
        .hidden = argument_setting(call, "hidden"),
        .pattern = argument_text(call, "match"),
        .command = argument_text(call, "auto"),
    };
}

static enum status answer_edit(struct call *call, enum dos_verb verb)
{
    struct dos_edit edit = edit_of(call, verb);
    return answer_edits(call, &edit, 1);
}

static enum status read_upload(struct call *call, struct dos_edit *edit)
{
    *edit = edit_of(call, DOS_PUT);
    enum status status = argument_form(call, &edit->form);
    return status == STATUS_OK ? blob_load(&call->body, &edit->content, &call->error) : status;
}

static enum status answer_puts(struct call *call, const struct dos_edit *edits, size_t count)
{
    for (size_t i = 0; i < count && argument_flag(call, "refuse_image"); i++)
        if (library_is_image(edits[i].content))
            return FAIL(&call->error, STATUS_AMBIGUOUS,
                        "%.100s is the image of a whole disk, which may be meant for import",
                        count > 1 ? edits[i].host_name : "this");
    return answer_edits(call, edits, count);
}

static enum status put_file(struct call *call)
{
    struct dos_edit edit;
    enum status status = read_upload(call, &edit);
    return status == STATUS_OK ? answer_puts(call, &edit, 1) : status;
}

static enum status put_parts(struct call *call, struct dos_edit common,
                             const struct form_file *parts, size_t count)
{
    struct dos_edit *edits = xcalloc(count, sizeof *edits);
    for (size_t i = 0; i < count; i++) {
        edits[i] = common;
        edits[i].host_name = parts[i].filename;
        edits[i].content = parts[i].content;
    }
    enum status status = answer_puts(call, edits, count);
    free(edits);
    return status;
}

static enum status put_files(struct call *call)
{
    struct dos_edit common;
    struct form_file *parts = NULL;
    size_t count;
    enum status status = read_upload(call, &common);
    if (status == STATUS_OK)
        status = multipart_read(common.content, &parts, &count, &call->error);
    if (status == STATUS_OK)
        status = put_parts(call, common, parts, count);
    free(parts);
    return status;
}

bool route_takes_form(const struct route *route)
{
    return route->handle == put_files;
}

static enum status post_file_copy(struct call *call)
{
    struct file_copy copy = {
        .disk = argument_number(call, "from_disk", call->disk),
        .name = argument_text(call, "name"),
        .pattern = argument_text(call, "match"),
        .new_name = argument_text(call, "to"),
        .replace = argument_flag(call, "replace"),
    };
    if (!copy.name == !copy.pattern)
        return FAIL(&call->error, STATUS_BAD_REQUEST, "give either name or match");
    enum status status = argument_revision_of(call, copy.disk, "at", &copy.revision);
    if (status != STATUS_OK)
        return status;
    struct edit_target target = argument_target(call);
    struct outcome outcome;
    struct edited_files files;
    status = library_copy(call->library, &target, &copy, &files, &outcome, &call->error);
    return answer_files(call, status, &outcome, files);
}

static enum status patch_file(struct call *call)
{
    return answer_edit(call, DOS_ATTRIB);
}

static enum status delete_files(struct call *call)
{
    return answer_edit(call, DOS_REMOVE);
}

static enum status post_file_rename(struct call *call)
{
    return answer_edit(call, DOS_RENAME);
}

static enum status post_file_undelete(struct call *call)
{
    return answer_edit(call, DOS_UNDELETE);
}

static enum status patch_catalogue(struct call *call)
{
    return answer_edit(call, DOS_SET_AUTO);
}

#define PUT_PARAMETERS "form replace type start protected hidden if_revision refuse_image"

const struct route file_edit_routes[] = {
    {"PUT", ROUTE_DISK "/file", ROLE_WRITE, LANE_IMAGE, put_file, "name filename " PUT_PARAMETERS,
     IMAGE_MAX_SIZE},
    {"PUT", ROUTE_DISK "/files", ROLE_WRITE, LANE_IMAGE, put_files, PUT_PARAMETERS, IMAGE_MAX_SIZE},
    {"POST", ROUTE_DISK "/file/copy", ROLE_WRITE, LANE_IMAGE, post_file_copy,
     "from_disk at name match to replace if_revision", 0},
    {"PATCH", ROUTE_DISK "/file", ROLE_WRITE, LANE_QUERY, patch_file,
     "name! type start protected hidden", 0},
    {"DELETE", ROUTE_DISK "/file", ROLE_WRITE, LANE_QUERY, delete_files, "name! if_revision", 0},
    {"DELETE", ROUTE_DISK "/files", ROLE_WRITE, LANE_IMAGE, delete_files, "match! if_revision", 0},
    {"POST", ROUTE_DISK "/file/rename", ROLE_WRITE, LANE_QUERY, post_file_rename, "name! to!", 0},
    {"POST", ROUTE_DISK "/file/undelete", ROLE_WRITE, LANE_QUERY, post_file_undelete, "name! to",
     0},
    {"PATCH", ROUTE_DISK "/catalogue", ROLE_WRITE, LANE_QUERY, patch_catalogue, "auto!", 0},
    {0},
};
