#include "copy.h"

#include <string.h>

bool disk_is_write_protected(const json_t *disk)
{
    return flag_field(disk, "protected") || json_is_false(field(field(disk, "may"), "write"));
}

/* The record. "unclaimed" marks a copy that has never held its disk, and "cut_off" one that forks.
 */

const char *copy_name(const struct copy *copy)
{
    return text_field(copy->spool.record, "name");
}

long long copy_number(const struct copy *copy)
{
    return number_field(copy->disk, "id");
}

const char *copy_format(const struct copy *copy)
{
    return json_string_value(field(copy->spool.record, "format"));
}

bool copy_must_fork(const struct copy *copy)
{
    return flag_field(copy->spool.record, "cut_off");
}

bool copy_save_record(struct copy *copy)
{
    json_t *record = copy->spool.record;
    json_object_set_new(record, "disk", json_integer(copy_number(copy)));
    json_object_set_new(record, "revision", json_integer(copy->revision));
    spool_set_digest(&copy->spool, copy->sent);
    return spool_save_record(&copy->spool);
}

void copy_set_identity(struct copy *copy, const json_t *state)
{
    json_object_set(copy->spool.record, "library", field(state, "library"));
    json_object_set(copy->spool.record, "epoch", field(state, "epoch"));
}

/* For when the server has just shown that it has the copy's revision. */
static void confirm_record(struct copy *copy)
{
    copy_set_identity(copy, copy->session->state);
    json_object_del(copy->spool.record, "unclaimed");
    (void)copy_save_record(
        copy); /* the old record leads to a second upload, or at worst a new disk */
}

bool copy_set_must_fork(struct copy *copy)
{
    json_object_set_new(copy->spool.record, "cut_off", json_true());
    return copy_save_record(copy);
}

/* The hold */

static json_t *ask_hold(struct copy *copy, const char *method, bool at_revision)
{
    struct session *session = copy->session;
    const char *epoch = json_string_value(field(copy->spool.record, "epoch"));
    struct phrase revision = phrase_of("%lld", copy->revision);
    const char *holder = text_field(copy->spool.record, "client");
    bool for_another =
        strcmp(method, "PUT") == 0 &&
        strcmp(holder, server_settings(session->server)->values[SETTING_CLIENT]) != 0;
    json_t *answer = SESSION_ASK(session, method, copy->disk, "/hold", .repeatable = true,
                                 .query = PAIRS({"session", session->id},
                                                {"if_revision", at_revision ? revision.text : NULL},
                                                {"if_epoch", at_revision ? epoch : NULL},
                                                {"holder", for_another ? holder : NULL}));
    /* If it is not known what the session holds now, it starts afresh. */
    if (!answer && (!session->reply.code || copy->held_on == session->connection))
        http_close_stream(server_http(session->server));
    return answer;
}

long long copy_hold(struct copy *copy)
{
    json_auto_t *hold = ask_hold(copy, "PUT", false);
    copy->held_on = hold ? copy->session->connection : 0;
    return number_field(hold, "revision");
}

void copy_release(struct copy *copy)
{
    if (copy->held_on == copy->session->connection)
        json_decref(ask_hold(copy, "DELETE", false));
    copy->held_on = 0;
}

void copy_move_to(struct copy *copy, long long number, long long revision)
{
    copy_release(copy);
    json_object_set_new(copy->disk, "id", json_integer(number));
    copy->revision = revision;
    copy->diverged = true;
}

static void diverge(struct copy *copy)
{
    if (!copy->closed && copy->state != COPY_SPOOLED) {
        complain("%s was changed or taken elsewhere, while it is open here", copy_name(copy));
        advise("What the emulator writes from now on becomes a new disk. To use the disk as it "
               "now is, close it and open it again.");
    }
    copy->diverged = true;
    copy_release(copy);
    (void)copy_set_must_fork(copy);
}

static bool is_still_held(const struct copy *copy)
{
    const json_t *number;
    foreach (number, field(copy->session->state, "held"))
        if (json_integer_value(number) == copy_number(copy))
            return true;
    return false;
}

/*
 * The server passes over later revisions that this session made, since their answers may have been
 * lost. But a copy that has never held the disk made none: they came through another file.
 */
static bool hold_again(struct copy *copy)
{
    json_auto_t *hold = ask_hold(copy, "PUT", true);
    if (!hold && !session_was_refused(copy->session)) {
        copy->why = phrase_of("%s", copy->session->reply.message);
        return false;
    }
    copy->held_on = hold ? copy->session->connection : 0;
    bool unclaimed = flag_field(copy->spool.record, "unclaimed");
    if (!hold || (unclaimed && number_field(hold, "revision") != copy->revision))
        diverge(copy);
    else
        confirm_record(copy);
    return true;
}

bool copy_check_hold(struct copy *copy)
{
    if (!session_has_library(copy->session, copy->spool.record)) {
        copy->why = phrase_of("the server now has another library");
        return false;
    }
    if (copy_must_fork(copy))
        copy_release(copy);
    else if (copy->held_on != copy->session->connection)
        return hold_again(copy);
    else if (!is_still_held(copy))
        diverge(copy);
    return true;
}

void copy_note_stored(struct copy *copy, const json_t *fork, long long revision)
{
    copy->revision = revision;
    copy->uploaded = true;
    if (fork) {
        copy_move_to(copy, number_field(fork, "id"), revision);
        json_object_set(copy->spool.record, "name", field(fork, "name"));
        json_object_del(copy->spool.record, "cut_off");
    }
    confirm_record(copy);
    if (fork)
        (void)hold_again(copy);
}

const struct copy *copy_of_disk(const struct session *session, long long number)
{
    const struct copy *copy = session->copies;
    while (copy && (copy->mode != COPY_WRITE || copy_number(copy) != number ||
                    (copy->diverged && copy_must_fork(copy))))
        copy = copy->next;
    return copy;
}
