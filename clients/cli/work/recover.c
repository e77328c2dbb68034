#include "recover.h"

#include "copy.h"
#include "draft.h"

static bool names_this_server(const struct spool *spool, struct server *server)
{
    return field_is(spool->record, "server", server_settings(server)->values[SETTING_SERVER]);
}

static void leave(struct spool *spool, struct recovery *recovery)
{
    advise("Changes to %s of the library at %s cannot be sent here. The file is %s",
           text_field(spool->record, "name"), text_field(spool->record, "server"), spool->file);
    recovery->waiting++;
    spool_release(spool);
}

static void recover_draft(struct spool *draft, struct recovery *recovery)
{
    bool later = draft_is_waiting(draft);
    json_auto_t *disk = NULL;
    if (later && names_this_server(draft, recovery->server))
        disk = draft_import(draft, recovery->server, &later);
    if (disk) {
        recovery->sent++;
        spool_remove(draft);
    } else if (later) {
        leave(draft, recovery);
    } else {
        recovery->kept++;
        draft_give_up(draft);
    }
}

static bool has_changes(const struct spool *spool)
{
    return file_differs(spool, hex_field(spool->record, "digest")) || spool_has_queue(spool);
}

/*
 * Nobody saw the file closed, and its writer may have died halfway. So it does not count as closed,
 * and is never sent with sectors missing.
 */
static void send_changes(struct session *session, struct spool *spool, struct recovery *recovery)
{
    struct copy *copy = copy_adopt(session, spool);
    copy_note_write(copy);
    copy_settle(copy);
    if (copy->state == COPY_SENT) {
        advise("Sent the changes to %s that were left in the spool.", copy_name(copy));
        recovery->sent++;
    } else if (copy->state == COPY_UNSETTLED && !spool_is_lent(&copy->spool)) {
        recovery->kept++;
    } else {
        recovery->waiting++;
    }
}

static void recover_copy(struct spool *spool, struct recovery *recovery)
{
    struct session session;
    if (find_origin(spool, recovery->server) != ORIGIN_HERE ||
        !session_open(&session, recovery->server, text_field(spool->record, "client"),
                      hex_field(spool->record, "instance"))) {
        leave(spool, recovery);
        return;
    }
    send_changes(&session, spool, recovery);
    session_close(&session);
}

static void adopt(struct spool *spool, void *context)
{
    bool is_copy = field_is(spool->record, "kind", KIND_COPY);
    bool lent = spool_is_lent(spool); /* first, or a last write might come between the two looks */
    if (field_is(spool->record, "kind", KIND_DRAFT))
        recover_draft(spool, context);
    else if (is_copy && has_changes(spool))
        recover_copy(spool, context);
    else if (is_copy || field_is(spool->record, "kind", KIND_TEMPORARY))
        (lent ? spool_release : spool_remove)(spool);
    else
        leave(spool, context); /* a later version's */
}

struct recovery recover_spool(struct server *server)
{
    struct recovery recovery = {.server = server};
    spool_visit_orphans(adopt, &recovery);
    return recovery;
}

static int run_sync(struct call *call)
{
    json_auto_t *about = ASK(call->server, .path = "/whoami");
    if (!about)
        return EXIT_FAILED;
    struct recovery recovery = recover_spool(call->server);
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
