#include "recorder.h"

#include <string.h>
#include <time.h>

#include "activity_table.h"
#include "alloc.h"
#include "handle_state.h"
#include "text.h"
#include "token_table.h"

enum {
    SECOND = 1000,
    STORE_DELAY = 3 * SECOND,
    USE_PRECISION = 5 * 60 * SECOND, /* of a token's last use, after a crash */
    LONGEST_SLEEP = 60 * SECOND,
    MAX_NOTED_REFUSALS = 16, /* kinds from one member, between two stores */
    SECRET_LIKE_DIGITS = 8,
};

static void store_soon(struct recorder *recorder)
{
    if (recorder->due)
        return;
    recorder->due = time_now() + STORE_DELAY;
    pthread_cond_signal(&recorder->woken);
}

/* Tokens */

struct token *recorder_find_token(struct library *library, uint64_t id)
{
    for (size_t i = 0; i < library->token_count; i++)
        if (library->tokens[i].id == id)
            return &library->tokens[i];
    return NULL;
}

void recorder_note_use(struct library *library, struct token *token)
{
    int64_t now = time_now();
    if (now / USE_PRECISION != token->used / USE_PRECISION)
        store_soon(&library->recorder);
    token->used = now;
    library->recorder.has_uses = true;
}

void recorder_check_client(struct client *client)
{
    if (!client->token || client->token_end)
        return;
    struct token *token = recorder_find_token(client->library, client->token);
    if (token && !token_has_expired(token))
        recorder_note_use(client->library, token);
    else
        client->token_end = token ? "its token expired" : "its token was revoked";
}

void recorder_check_clients(struct library *library)
{
    struct client *client;
    LIST_FOREACH (client, &library->clients, link) {
        recorder_check_client(client);
        if (client->token_end)
            client->wake(client->context);
    }
}

void recorder_tokens_changed(struct library *library)
{
    recorder_check_clients(library);
    pthread_cond_signal(&library->recorder.woken);
    library_notify_locked(library, LIBRARY_EVENT_TOKENS, 0);
}

/* Refusals */

static void blank_secrets(char *text)
{
    while ((text = strstr(text, TOKEN_PREFIX))) {
        text += strlen(TOKEN_PREFIX);
        size_t digits = strspn(text, "0123456789abcdef");
        if (digits >= SECRET_LIKE_DIGITS)
            memset(text, '*', digits);
    }
}

static struct activity entry_of(const struct refusal *refusal)
{
    struct activity entry = {.disk = refusal->disk};
    TEXT_SET(entry.client, refusal->actor.client);
    TEXT_SET(entry.member, refusal->actor.member);
    const char *port = strrchr(refusal->peer, ':');
    text_format(entry.summary, sizeof entry.summary, "%s from %.*s: %s", refusal->request,
                port ? (int)(port - refusal->peer) : NAME_SIZE, refusal->peer,
                refusal->error->message);
    blank_secrets(entry.client);
    blank_secrets(entry.summary);
    return entry;
}

/* The note to count it in. A member with too many kinds gets one note for all the rest. */
static struct activity *find_note(struct recorder *recorder, const struct activity *entry)
{
    size_t of_member = 0;
    for (size_t i = 0; i < recorder->refusal_count; i++) {
        struct activity *note = &recorder->refusals[i];
        if (!member_is(note->member, entry->member))
            continue;
        if (++of_member > MAX_NOTED_REFUSALS ||
            (note->disk == entry->disk && strcmp(note->client, entry->client) == 0 &&
             strcmp(note->summary, entry->summary) == 0))
            return note;
    }
    recorder->refusals = xgrow(recorder->refusals, recorder->refusal_count, sizeof *entry);
    struct activity *note = &recorder->refusals[recorder->refusal_count++];
    if (of_member < MAX_NOTED_REFUSALS) {
        *note = *entry;
    } else {
        TEXT_SET(note->member, entry->member);
        TEXT_SET(note->summary, "other requests, too many to list");
    }
    return note;
}

void library_note_refusal(struct library *library, const struct refusal *refusal)
{
    enum status status = refusal->status;
    if (status != STATUS_DENIED && status != STATUS_NO_TOKEN && status != STATUS_WRITE_PROTECTED)
        return;
    struct activity entry = entry_of(refusal);
    library_lock(library);
    struct activity *note = find_note(&library->recorder, &entry);
    note->key.time = time_now();
    note->count++;
    library->recorder.has_refusals = true;
    store_soon(&library->recorder);
    library_unlock(library);
}

/* Storing */

/* On a full volume the notes are lost, so that they never take the room of a disk's sectors. */
static void store(struct library *library, bool uses_too)
{
    struct recorder *recorder = &library->recorder;
    pthread_mutex_lock(&recorder->storing);
    library_lock(library);
    struct activity *refusals = recorder->refusals;
    size_t refusal_count = recorder->refusal_count, token_count = 0;
    recorder->refusals = NULL;
    recorder->refusal_count = 0;
    uses_too &= recorder->has_uses;
    recorder->has_uses &= !uses_too;
    library_unlock(library);

    struct token *tokens = NULL;
    if (uses_too)
        library_tokens(library, &tokens, &token_count);
    if ((refusal_count || token_count) && !store_is_nearly_full(library->store)) {
        struct db *db = store_write(library->store);
        for (size_t i = 0; i < refusal_count; i++)
            activity_add_refusal(db, &refusals[i]);
        for (size_t i = 0; i < token_count; i++)
            token_table_set_used(db, tokens[i].id, tokens[i].used);
        store_commit(library->store, &(struct error){0}); /* the store's health has it */
    }
    pthread_mutex_unlock(&recorder->storing);
    free(refusals);
    free(tokens);
}

void recorder_store_refusals(struct library *library)
{
    store(library, false);
}

void library_store_notes(struct library *library)
{
    store(library, true);
}

/* The thread */

/* The next time that a token expires, or `limit`. */
static int64_t next_expiry(const struct library *library, int64_t after, int64_t limit)
{
    for (size_t i = 0; i < library->token_count; i++)
        if (library->tokens[i].expires > after && library->tokens[i].expires < limit)
            limit = library->tokens[i].expires;
    return limit;
}

static void store_when_due(struct library *library, int64_t now)
{
    struct recorder *recorder = &library->recorder;
    bool clock_went_back = recorder->due > now + 2 * STORE_DELAY;
    if (!recorder->due || (now < recorder->due && !clock_went_back))
        return;
    bool has_refusals = recorder->has_refusals;
    recorder->due = 0;
    recorder->has_refusals = false;
    library_unlock(library);
    library_store_notes(library);
    library_lock(library);
    if (has_refusals)
        library_notify_locked(library, LIBRARY_EVENT_ACTIVITY, 0);
}

static void *run(void *context)
{
    struct library *library = context;
    struct recorder *recorder = &library->recorder;
    library_lock(library);
    for (int64_t checked = time_now(); !recorder->stopping;) {
        int64_t until =
            next_expiry(library, checked, recorder->due ? recorder->due : checked + LONGEST_SLEEP);
        const struct timespec time = {until / SECOND, until % SECOND * 1000000};
        pthread_cond_timedwait(&recorder->woken, &library->lock, &time);

        int64_t now = time_now();
        if (next_expiry(library, checked, INT64_MAX) <= now)
            library_notify_locked(library, LIBRARY_EVENT_TOKENS, 0);
        checked = now;
        recorder_check_clients(library);
        store_when_due(library, now);
    }
    library_unlock(library);
    return NULL;
}

void recorder_start(struct library *library)
{
    library->recorder =
        (struct recorder){.storing = PTHREAD_MUTEX_INITIALIZER, .woken = PTHREAD_COND_INITIALIZER};
    library->recorder.thread = xthread(run, library);
}

void recorder_stop(struct library *library)
{
    library_lock(library);
    library->recorder.stopping = true;
    pthread_cond_signal(&library->recorder.woken);
    library_unlock(library);
    pthread_join(library->recorder.thread, NULL);
    library_store_notes(library);
}
