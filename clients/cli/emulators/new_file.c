#include "new_file.h"

#include <string.h>

#include "output.h"

bool new_file_create(struct spool *spool, const struct session *session)
{
    const char *url = server_settings(session->server)->values[SETTING_SERVER];
    return spool_create(spool, "new",
                        json_pack("{ss so sO}", "kind", KIND_NEW_FILE, "server", json_text(url),
                                  "library", field(session->state, "library")));
}

bool new_file_set_name(struct spool *spool, const char *folder, const char *name)
{
    json_object_set_new(spool->record, "folder", json_text(folder));
    json_object_set_new(spool->record, "name", json_text(name));
    json_object_del(spool->record, "waiting");
    return spool_save_record(spool);
}

void new_file_sync(struct spool *spool)
{
    spool_sync_file(spool);
    if (!spool->unsynced || !spool->folder)
        return;
    spool->unsynced = false;
    (void)spool_save_record(spool);
}

void new_file_set_waiting(struct spool *spool, bool waiting)
{
    if (waiting == new_file_is_waiting(spool))
        return;
    if (waiting && !spool->unsynced)
        spool_sync_file(spool);
    json_object_set_new(spool->record, "waiting", json_boolean(waiting));
    (void)spool_save_record(spool);
}

bool new_file_is_waiting(const struct spool *spool)
{
    return flag_field(spool->record, "waiting");
}

static json_t *send_file(const struct spool *spool, struct session *session, struct hr_span file)
{
    const char *folder = text_field(spool->record, "folder");
    if (!session_is_online(session) || !session_has_library(session, spool->record))
        return NULL;
    return SESSION_ASK(session, "POST", .path = "/imports", .body = file,
                       .client = json_string_value(field(spool->record, "client")),
                       .query = PAIRS({"filename", text_field(spool->record, "name")},
                                      {"folder", *folder ? folder : NULL}));
}

json_t *new_file_import(const struct spool *spool, struct session *session, bool *later)
{
    const char *name = text_field(spool->record, "name");
    struct hr_writer file;
    int error = spool_read_file(spool, &file, &(struct stat){0});
    json_auto_t *answer = error ? NULL : send_file(spool, session, hr_written(&file));
    free(file.data);

    const json_t *result = json_array_get(field(answer, "results"), 0);
    json_t *disk = has_field(result, "disk") ? json_incref(field(result, "disk")) : NULL;
    const struct reply *reply = &session->reply;
    *later = !error && !answer && !session_was_refused(session) && !reply_is(reply, "DENIED") &&
             !reply_is(reply, "BAD_REQUEST");
    if (disk)
        advise("%s is imported as the disk \"%s\".", name, text_field(disk, "name"));
    else if (!*later)
        complain("%s is not imported: %s", name,
                 error    ? strerror(error)
                 : answer ? text_field(result, "message")
                          : reply->message);
    return disk;
}

void new_file_give_up(struct spool *spool)
{
    char *name = host_name(text_field(spool->record, "name"));
    if (spool_keep_file(spool, name))
        spool_remove(spool);
    else
        spool_release(spool);
    free(name);
}
