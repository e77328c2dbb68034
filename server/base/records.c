#include "records.h"

#include <string.h>
#include <time.h>

#include "text.h"

static const char *const kinds[EPISODE_KIND_COUNT] = {"import", "write", "wipe", "edit",
                                                      "rollback"};
static const char *const roles[ROLE_COUNT] = {"none", "read", "write", "admin"};
static const char *const accesses[ACCESS_COUNT] = {"open", "read-only", "hidden"};

static unsigned index_of(const char *const *names, unsigned count, const char *name,
                         unsigned otherwise)
{
    for (unsigned i = 0; name && i < count; i++)
        if (strcmp(names[i], name) == 0)
            return i;
    return otherwise;
}

const char *episode_kind_name(enum episode_kind kind)
{
    return kinds[kind];
}

const char *role_name(enum role role)
{
    return roles[role];
}

enum episode_kind episode_kind_named(const char *name)
{
    return index_of(kinds, EPISODE_KIND_COUNT, name, EPISODE_WRITE);
}

enum role role_named(const char *name)
{
    return index_of(roles, ROLE_COUNT, name, ROLE_NONE);
}

const char *access_name(enum disk_access access)
{
    return accesses[access];
}

enum status access_find(const char *name, enum disk_access *access, struct error *error)
{
    *access = index_of(accesses, ACCESS_COUNT, name, ACCESS_HIDDEN);
    if (strcmp(name, accesses[*access]) == 0)
        return STATUS_OK;
    return FAIL(error, STATUS_BAD_REQUEST,
                "access must be open, read-only or hidden, not \"%.60s\"", name);
}

bool member_is(const char *member, const char *other)
{
    return strcmp(member ? member : "", other ? other : "") == 0;
}

const char *actor_label(struct actor actor, char room[ACTOR_LABEL_SIZE])
{
    text_copy(room, ACTOR_LABEL_SIZE, hr_span_of_text(actor.client));
    if (!member_is(actor.member, "") && !member_is(actor.member, actor.client))
        text_append(room, ACTOR_LABEL_SIZE, " ", "(%s)", actor.member);
    return room;
}

bool episode_is_by(const struct episode *episode, const char *client, const char *member)
{
    return strcmp(episode->client, client) == 0 && member_is(episode->member, member);
}

bool token_has_expired(const struct token *token)
{
    return token->expires && token->expires <= time_now();
}

int64_t time_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}
