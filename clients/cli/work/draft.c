#include "draft.h"

#include <string.h>
#include <strings.h>

#include "output.h"

bool draft_create(struct spool *draft, struct server *server, const char *name)
{
    const char *url = server_settings(server)->values[SETTING_SERVER];
    json_t *record = json_pack("{ss so so}", "kind", KIND_DRAFT, "server", json_text(url), "name",
                               json_text(name));
    if (!spool_create(draft, "draft", record))
        return false;
    if (spool_save_record(draft))
        return true;
    spool_remove(draft);
    return false;
}

const char *draft_name(const struct spool *draft)
{
    return text_field(draft->record, "name");
}

void draft_rename(struct spool *draft, const char *name)
{
    json_object_set_new(draft->record, "name", json_text(name));
    json_object_del(draft->record, "waiting");
    (void)spool_save_record(draft);
}

bool is_image_name(const char *name)
{
    static const char *const extensions[] = {"dsk",  "dvz",  "vz",  "jv1",  "jv3",   "dmk",
                                             "v9t9", "pc99", "dtk", "imd",  "hfe",   "mfi",
                                             "raw",  "img",  "bin", "disk", "tidisk"};
    const char *dot = strrchr(name, '.');
    for (size_t i = 0; dot && name[0] != '.' && i < HR_COUNT(extensions); i++)
        if (strcasecmp(dot + 1, extensions[i]) == 0)
            return true;
    return false;
}

void draft_set_waiting(struct spool *draft, bool waiting)
{
    if (waiting == draft_is_waiting(draft))
        return;
    if (waiting)
        spool_sync_file(draft);
    json_object_set_new(draft->record, "waiting", json_boolean(waiting));
    (void)spool_save_record(draft);
}

bool draft_is_waiting(const struct spool *draft)
{
    return flag_field(draft->record, "waiting");
}

static bool may_pass(const struct reply *reply)
{
    static const char *const statuses[] = {STATUS_OFFLINE, STATUS_BROKEN, "BUSY", "IO_ERROR",
                                           "STORAGE_FULL"};
    for (size_t i = 0; i < HR_COUNT(statuses); i++)
        if (reply_is(reply, statuses[i]))
            return true;
    return false;
}

json_t *draft_import(const struct spool *draft, struct server *server, bool *later)
{
    struct input input;
    *later = false;
    if (!input_open(&input, draft->file))
        return NULL;
    struct request request = {"POST", .path = "/imports",
                              .query = PAIRS({"filename", draft_name(draft)}), .upload = &input};
    struct reply reply;
    json_auto_t *answer = server_try(server, &request, &reply) ? reply_json(&reply) : NULL;
    const json_t *result = json_array_get(field(answer, "results"), 0);
    json_t *disk = has_field(result, "disk") ? json_incref(field(result, "disk")) : NULL;

    *later = !answer && may_pass(&reply);
    if (disk)
        advise("%s is imported as the disk \"%s\".", draft_name(draft), text_field(disk, "name"));
    else if (!*later)
        complain("%s is not imported: %s", draft_name(draft),
                 answer ? text_field(result, "message") : reply.message);
    reply_free(&reply);
    input_close(&input);
    return disk;
}

void draft_give_up(struct spool *draft)
{
    char *name = host_name(draft_name(draft));
    if (spool_keep_file(draft, name))
        spool_remove(draft);
    else
        spool_release(draft);
    free(name);
}
