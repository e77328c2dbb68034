#include "copy_file.h"

#include <errno.h>
#include <string.h>

#include "placeholders.h"

/* Into the session's reply. Revision 0 is the newest. */
static bool download(const struct copy *copy, const json_t *disk, long long revision, bool writable)
{
    struct phrase at = phrase_of("%lld", revision);
    const struct pair *query =
        PAIRS({"at", revision ? at.text : NULL}, {"format", copy_format(copy)},
              {"writable", writable ? "true" : NULL});
    return session_send(copy->session,
                        (struct request){.disk = disk, .path = "/image", .query = query});
}

static bool fill(struct copy *copy, struct hr_span image)
{
    int error = spool_write_file(&copy->spool, image);
    if (error)
        complain("cannot write %s: %s", copy->spool.file, strerror(error));
    copy->sent = digest_of(image);
    return !error;
}

bool copy_follow(struct copy *copy)
{
    struct session *session = copy->session;
    if (!session_has_library(session, copy->spool.record))
        return false;
    json_auto_t *disk = SESSION_ASK(session, .disk = copy->disk);
    if (disk && number_field(disk, "revision") == copy->revision)
        return true;
    if (!disk || !download(copy, disk, 0, false))
        return session_was_refused(session);
    copy->revision = session->reply.revision;
    chmod(copy->spool.file, S_IRUSR | S_IWUSR);
    (void)fill(copy, hr_written(&session->reply.body));
    chmod(copy->spool.file, S_IRUSR);
    return true;
}

bool copy_go_back(struct copy *copy, long long number, long long revision)
{
    struct session *session = copy->session;
    json_auto_t *wanted = json_pack("{sI}", "id", number);
    json_auto_t *disk = SESSION_ASK(session, .disk = wanted);
    if (!disk || !download(copy, disk, revision, true)) {
        complain("%s cannot be written as it was before its rollback: %s", copy_name(copy),
                 session->reply.message);
        return false;
    }
    /* The record changes first, so that the old image can never be taken for a change. */
    if (!copy_set_must_fork(copy) || !fill(copy, hr_written(&session->reply.body)))
        return false;
    if (number != copy_number(copy)) {
        json_object_set(copy->spool.record, "name", field(disk, "name"));
        json_object_set_new(copy->spool.record, "unclaimed", json_true());
        json_object_del(copy->spool.record, "cut_off");
    }
    copy_move_to(copy, number, revision);
    return copy_save_record(copy);
}

/* Beginning and end */

static struct copy *new_copy(struct session *session, enum copy_mode mode, long long number)
{
    struct copy *copy = allocate(1, sizeof *copy);
    *copy = (struct copy){session, session->copies, .mode = mode,
                          .disk = json_pack("{sI}", "id", number), .due = NEVER};
    return session->copies = copy;
}

static void free_copy(struct copy *copy)
{
    struct copy **link = &copy->session->copies;
    while (*link != copy)
        link = &(*link)->next;
    *link = copy->next;
    copy_release(copy);
    json_decref(copy->disk);
    free(copy);
}

static bool make_spool(struct copy *copy, const struct copy_source *source)
{
    const struct session *session = copy->session;
    const struct settings *settings = server_settings(session->server);
    json_t *record = json_pack(
        "{ss so so ss sO sO ss*}", "kind", source->mode == COPY_WRITE ? KIND_COPY : KIND_TEMPORARY,
        "server", json_text(settings->values[SETTING_SERVER]), "client",
        json_text(source->client ? source->client : settings->values[SETTING_CLIENT]), "instance",
        session->id, "name", field(source->disk, "name"), "system", field(source->disk, "system"),
        "format", source->format);
    char *file_name = plain_file_name(text_field(source->disk, "name"), source->extension);
    bool made = spool_create(&copy->spool, file_name, record);
    free(file_name);
    return made;
}

/* Takes the disk, and leaves `image` at its newest revision. False with the session's reply. */
static bool obtain(struct copy *copy, const struct copy_source *source, struct hr_span *image)
{
    struct session *session = copy->session;
    if (!session_is_online(session)) {
        json_object_set_new(copy->spool.record, "unclaimed", json_true());
        copy_set_identity(copy, source->seen_in);
        return image->size > 0;
    }
    copy_set_identity(copy, session->state);
    long long newest = copy->mode == COPY_WRITE ? copy_hold(copy) : 0;
    if (copy->mode == COPY_WRITE && !newest)
        return false;
    if (image->size && copy->revision == newest && !source->may_be_protected)
        return true;
    bool writable =
        copy->mode == COPY_SCRATCH || (newest && !disk_is_write_protected(source->disk));
    if (!download(copy, copy->disk, newest, writable))
        return false;
    *image = hr_written(&session->reply.body);
    copy->revision = session->reply.revision;
    return true;
}

static int explain_refusal(const struct copy *copy)
{
    const struct reply *reply = &copy->session->reply;
    complain("%s is not opened: %s", copy_name(copy), reply->message);
    if (reply_is(reply, "BUSY") || reply_is(reply, "DENIED"))
        return EACCES;
    return reply_is(reply, "NO_DISK") ? ENOENT : EIO;
}

int copy_open(struct session *session, const struct copy_source *source, struct copy **result)
{
    long long number = number_field(source->disk, "id");
    if (source->mode == COPY_WRITE && copy_of_disk(session, number)) {
        complain("%s is not opened: it has a writer here already",
                 text_field(source->disk, "name"));
        return EACCES;
    }
    struct copy *copy = new_copy(session, source->mode, number);
    struct hr_span image = source->image;
    copy->revision = source->revision;
    int error = make_spool(copy, source) ? 0 : EIO;
    if (!error && !obtain(copy, source, &image))
        error = explain_refusal(copy);
    if (!error && !(fill(copy, image) && copy_save_record(copy)))
        error = EIO;
    if (error && copy->spool.folder)
        spool_remove(&copy->spool);
    if (error)
        free_copy(copy);
    *result = error ? NULL : copy;
    return error;
}

struct copy *copy_adopt(struct session *session, struct spool *spool)
{
    struct copy *copy = new_copy(session, COPY_WRITE, number_field(spool->record, "disk"));
    copy->spool = *spool;
    copy->revision = number_field(spool->record, "revision");
    copy->sent = spool_digest(spool);
    copy->state = COPY_SPOOLED;
    (void)stat(spool->file, &copy->written);
    *spool = (struct spool){.lock = -1};
    return copy;
}

/* True if the spool holds nothing that is still needed. */
static bool empty_spool(struct copy *copy)
{
    const struct spool *spool = &copy->spool;
    const char *name = copy_name(copy);
    if (spool_is_in_use(spool)) {
        if (copy->mode == COPY_WRITE)
            advise("A program that may have %s open still runs. 'hubring sync' sends what it "
                   "writes from now on.",
                   name);
        return false;
    }
    /* A program that was left running may have written and ended while the server was asked. */
    if (copy->mode == COPY_WRITE && copy->state == COPY_SENT && spool_differs(spool, copy->sent))
        copy->state = COPY_CHANGED;
    if (copy->state == COPY_CHANGED || copy->state == COPY_SPOOLED) {
        advise("The changes to %s wait in %s. 'hubring sync' sends them, as does the next run or "
               "mount.",
               name, spool->folder);
        return false;
    }
    if (copy->state == COPY_INCOMPLETE)
        complain("%s was left in a state that is not stored: %s", name, copy->why.text);
    return copy->state == COPY_SENT || spool_keep_file(spool, text_field(spool->record, "file"));
}

void copy_close(struct copy *copy)
{
    if (empty_spool(copy))
        spool_remove(&copy->spool);
    else
        spool_release(&copy->spool);
    free_copy(copy);
}
