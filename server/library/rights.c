#include "library/rights.h"

#include "disk_table.h"

const char *rights_viewer(struct actor actor)
{
    return actor.role == ROLE_ADMIN || member_is(actor.member, "") ? NULL : actor.member;
}

/* Another site's page gets no more from an owner's token than from any that may write. */
bool rights_can_own(struct actor actor)
{
    return rights_viewer(actor) && actor.role == ROLE_WRITE && !actor.foreign;
}

enum disk_access rights_access(struct actor actor, const char *owner, enum disk_access access)
{
    return !rights_viewer(actor) || member_is(actor.member, owner) ? ACCESS_OPEN : access;
}

enum right rights_of(struct actor actor, const struct disk_info *disk)
{
    enum disk_access access = rights_access(actor, disk->owner, disk->access);
    if (access == ACCESS_HIDDEN)
        return RIGHT_NONE;
    if (access == ACCESS_READ_ONLY || actor.role == ROLE_READ)
        return RIGHT_READ;
    if (actor.role != ROLE_WRITE) /* an admin, or the server itself */
        return RIGHT_ADMIN;
    return rights_can_own(actor) && member_is(actor.member, disk->owner) ? RIGHT_MANAGE
                                                                         : RIGHT_WRITE;
}

enum status rights_require(struct actor actor, enum right right, const struct disk_info *disk,
                           struct error *error)
{
    enum right held = rights_of(actor, disk);
    if (held >= right)
        return STATUS_OK;
    if (held == RIGHT_NONE)
        return FAIL(error, STATUS_NO_DISK, NO_SUCH_DISK, disk->id);
    if (right == RIGHT_WRITE)
        return FAIL(error, STATUS_DENIED, "\"%s\" is read-only for all but %s%sadmins", disk->name,
                    disk->owner, *disk->owner ? " and " : "");
    if (right == RIGHT_MANAGE && *disk->owner && rights_can_own(actor))
        return FAIL(error, STATUS_DENIED,
                    "\"%s\" belongs to %s: this needs its owner, or the admin role", disk->name,
                    disk->owner);
    return FAIL(error, STATUS_DENIED, "this needs the admin role");
}

enum status rights_require_undo(struct actor actor, const struct disk_info *disk, bool all_own,
                                struct error *error)
{
    if (rights_of(actor, disk) != RIGHT_WRITE || !rights_viewer(actor))
        return rights_require(actor, RIGHT_MANAGE, disk, error);
    if (all_own)
        return STATUS_OK;
    return FAIL(error, STATUS_DENIED,
                "you may undo only your own changes to \"%s\", while nobody else has changed it "
                "since: this needs %s%sthe admin role",
                disk->name, disk->owner, *disk->owner ? ", its owner, or " : "");
}
