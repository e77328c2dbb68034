#include "records.h"

#include <string.h>
#include <time.h>

static const char *const kinds[EPISODE_KIND_COUNT] = {"import", "write", "wipe", "edit",
                                                      "rollback"};
static const char *const roles[ROLE_COUNT] = {"none", "read", "write", "admin"};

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

int64_t time_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}
