/*
 * When a working copy's file is sent.
 *
 * An emulator's writes reach the file in pieces, so the file is looked at only when it is closed,
 * synced or quiet. While it may be half written, the server is told to refuse it if it has lost
 * sectors. Once it is both closed and quiet, one that decodes is stored, and any other is kept on
 * this computer. While the server is away, each state is queued in the spool.
 */
#ifndef HUBRING_CHANGES_H
#define HUBRING_CHANGES_H

#include "copy.h"

void copy_note_write(struct copy *copy);
void copy_note_close(struct copy *copy);
/* Sends the file at once, if it is whole and the server is there. Otherwise it stays due. */
void copy_send_if_whole(struct copy *copy);
/* For a file that is quiet or synced: sends it, or else spools it. */
void copy_sync(struct copy *copy);

/*
 * As poll, but it returns early when there is work for copies_work, which the caller must call
 * after it has handled its own descriptors.
 */
bool copies_poll(struct session *session, struct pollfd *watches, size_t count, moment until);
/* `notified` is what copies_poll gave. */
void copies_work(struct session *session, bool notified);
/* Sends what is left, and waits a while for the server, or for a signal on `signals`. */
void copies_finish(struct session *session, int signals);
void copies_close(struct session *session);

#endif
