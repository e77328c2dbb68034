#include "recover.h"

#include "changes.h"
#include "copy_file.h"
#include "new_file.h"

/* Release 1 knew a copy's library by its disk's birth, and a new file's by the address. */
static bool is_for_this_library(struct spool *spool, struct session *session)
{
    json_t *record = spool->record;
    if (has_field(record, "library"))
        return session_has_library(session, record);
    const json_t *origin = field(record, "origin");
    json_auto_t *disk = origin ? SESSION_ASK(session, .disk = origin) : NULL;
    const char *url = server_settings(session->server)->values[SETTING_SERVER];
    bool here = origin ? disk && field_is(disk, "created", text_field(origin, "created"))
                       : field_is(record, "server", url);
    if (here)
        json_object_set(record, "library", field(session->state, "library"));
    return here;
}

static void leave(struct spool *spool, struct recovery *recovery)
{
    advise("Changes to %s of the library at %s cannot be sent here. The file is %s",
           text_field(spool->record, "name"), text_field(spool->record, "server"), spool->file);
    recovery->waiting++;
    spool_release(spool);
}

static void recover_new_file(struct spool *spool, struct recovery *recovery)
{
    bool later = new_file_is_waiting(spool);
    json_auto_t *disk = NULL;
    if (later && is_for_this_library(spool, recovery->session))
        disk = new_file_import(spool, recovery->session, &later);
    if (disk) {
        recovery->sent++;
        spool_remove(spool);
    } else if (later) {
        leave(spool, recovery);
    } else {
        recovery->kept++;
        new_file_give_up(spool);
    }
}

/*
 * Nobody saw the file closed, and its writer may have died halfway. So it does not count as closed,
 * and is never sent with sectors missing.
 */
static void send_changes(struct session *session, struct spool *spool, struct recovery *recovery)
{
    struct copy *copy = copy_adopt(session, spool);
    copy_sync(copy);
    if (copy->state == COPY_SENT) {
        advise("Sent the changes to %s that were left in the spool.", copy_name(copy));
        recovery->sent++;
    } else if (copy->state == COPY_INCOMPLETE && !spool_is_in_use(&copy->spool)) {
        recovery->kept++;
    } else {
        recovery->waiting++;
    }
}

/* In the name of the session that left it, which may have sent some of it already. */
static void recover_copy(struct spool *spool, struct recovery *recovery)
{
    if (!is_for_this_library(spool, recovery->session)) {
        leave(spool, recovery);
        return;
    }
    struct session session;
    if (session_open(&session, recovery->session->server, text_field(spool->record, "client"),
                     text_field(spool->record, "instance")))
        send_changes(&session, spool, recovery);
    else
        leave(spool, recovery);
    copies_close(&session);
    session_close(&session);
}

static void adopt(struct spool *spool, void *context)
{
    bool is_copy = field_is(spool->record, "kind", KIND_COPY);
    bool in_use =
        spool_is_in_use(spool); /* first, or a last write might come between the two looks */
    if (field_is(spool->record, "kind", KIND_NEW_FILE))
        recover_new_file(spool, context);
    else if (is_copy && (spool_differs(spool, spool_digest(spool)) || spool_has_queue(spool)))
        recover_copy(spool, context);
    else if (is_copy || field_is(spool->record, "kind", KIND_TEMPORARY))
        (in_use ? spool_release : spool_remove)(spool);
    else
        leave(spool, context); /* a later version's */
}

struct recovery recover_spool(struct session *session)
{
    struct recovery recovery = {.session = session};
    spool_visit_abandoned(adopt, &recovery);
    return recovery;
}

static int run_sync(struct call *call)
{
    if (!server_settings(call->server))
        return EXIT_FAILED;
    struct session session;
    bool online = session_open(&session, call->server, NULL, NULL);
    struct recovery recovery = online ? recover_spool(&session) : (struct recovery){0};
    session_close(&session);
    if (!online)
        return EXIT_FAILED;
    if (call->json) {
        json_auto_t *report = json_pack("{si si si}", "sent", recovery.sent, "kept", recovery.kept,
                                        "waiting", recovery.waiting);
        print_json(report);
    } else {
        say("%u sent, %u kept on this computer, %u still waiting.", recovery.sent, recovery.kept,
            recovery.waiting);
    }
    return recovery.kept || recovery.waiting ? EXIT_FAILED : EXIT_OK;
}

const struct verb verb_sync = {
    .name = "sync",
    .summary = "Send the changes that run or mount left in the spool",
    .description = "Changes stay in the spool if the server was away when run or mount ended, or "
                   "if hubring itself was killed. Each run and mount sends them first, so this "
                   "verb is only needed to do it sooner. If the disk has changed meanwhile, they "
                   "become a new disk.\n"
                   "The status is 1 if anything could not be sent.",
    .reports = true,
    .run = run_sync,
};
