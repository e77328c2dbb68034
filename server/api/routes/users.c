/* Who has a disk open, and what a change by someone else means for them. */
#include <stdlib.h>

#include "handlers.h"
#include "text.h"

/* The words hold before the change, for a page that asks first, and after it. */
static const struct {
    const char *name, *use, *consequence;
} consequences[] = {
    [ON_CHANGE_NONE] = {"none", NULL, NULL},
    [ON_CHANGE_FOLLOW] = {"follow", "for reading", "They see the change at once."},
    [ON_CHANGE_FORK] = {"fork", "for writing",
                        "After this change their next save will fork: it goes to a new disk, named "
                        "after this one. To save here, they must open the disk again."},
    [ON_CHANGE_SWAP] = {"swap", "in a drive",
                        "To their machine this change is a swapped disk. A save that is under way "
                        "will fork: it goes to a new disk, named after this one."},
    [ON_CHANGE_REFUSE] =
        {"refuse", "for writing",
         "After this change their next save will fork to a new disk, or be "
         "refused if their program cannot do that, until it opens the disk again."},
};

static json_t *shape_warning(struct library *library, const struct user *user)
{
    const char *use = consequences[user->on_change].use;
    const char *consequence = consequences[user->on_change].consequence;
    if (!use)
        return json_null();
    char warning[4 * NAME_SIZE];
    if (library_has_members(library) && *user->member)
        text_format(warning, sizeof warning, "%s has the disk open %s, as %s. %s", user->member,
                    use, user->client, consequence);
    else
        text_format(warning, sizeof warning, "%s has the disk open %s. %s", user->client, use,
                    consequence);
    return shape_text(warning);
}

json_t *shape_user(struct library *library, const struct user *user)
{
    static const char *const modes[] = {
        [HR_MODE_READ] = "read", [HR_MODE_WRITE] = "write", [HR_MODE_SCRATCH] = "scratch"};
    bool only_reads = user->mode == HR_MODE_WRITE && user->protected;
    const struct field fields[] = {
        {"client", shape_text(user->client)},
        {"member", shape_member(library, user->member)},
        {"mode", shape_text(modes[only_reads ? HR_MODE_READ : user->mode])},
        {"unit", shape_optional_id(user->unit)},
        {"disk", shape_number(user->disk)},
        {"on_change", shape_text(consequences[user->on_change].name)},
        {"warning", user->protected ? json_null() : shape_warning(library, user)},
    };
    return SHAPE(fields);
}

json_t *shape_users(struct library *library, uint64_t disk)
{
    struct user *users;
    size_t count;
    library_users(library, disk, &users, &count);
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, shape_user(library, &users[i]));
    free(users);
    return list;
}

json_t *shape_writer_connection(struct library *library, uint64_t disk)
{
    struct user *users;
    size_t count, i = 0;
    library_users(library, disk, &users, &count);
    while (i < count && users[i].mode != HR_MODE_WRITE)
        i++;
    json_t *connection = shape_optional_id(i < count ? users[i].connection : 0);
    free(users);
    return connection;
}

json_t *shape_affected_users(struct library *library, const struct outcome *outcome)
{
    json_t *list = json_array();
    if (outcome->displaced.disk)
        json_array_append_new(list, shape_user(library, &outcome->displaced));
    struct user *users = NULL;
    size_t count = 0;
    if (outcome->disk)
        library_users(library, outcome->disk, &users, &count);
    for (size_t i = 0; i < count; i++)
        if (users[i].on_change == ON_CHANGE_FOLLOW)
            json_array_append_new(list, shape_user(library, &users[i]));
    free(users);
    return list;
}
