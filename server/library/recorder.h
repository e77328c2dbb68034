/*
 * Anybody can be refused, and any request uses a token, so neither may cost a sync. Both are noted
 * in memory, and the recorder's thread stores them together a little later. A crash loses those
 * last notes. The thread also ends the connections of tokens as they expire.
 */
#ifndef HUBRING_RECORDER_H
#define HUBRING_RECORDER_H

#include "core.h"

void recorder_start(struct library *library);
/* Stores what is left. */
void recorder_stop(struct library *library);
void recorder_store_refusals(struct library *library);

/* Call these with the library locked. */

void recorder_note_use(struct library *library, struct token *token);
/* Counts its connection as a use of its token now, or notes that the token has ended. */
void recorder_check_client(struct client *client);
/* The same for all, and wakes those that must go. */
void recorder_check_clients(struct library *library);
void recorder_tokens_changed(struct library *library);
/* The token with that number, or NULL. */
struct token *recorder_find_token(struct library *library, uint64_t id);

#endif
