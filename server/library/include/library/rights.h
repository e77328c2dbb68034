/*
 * What an actor may do with a disk. All of these are quick.
 *
 * The rule is applied where a route is dispatched, where a disk is opened or changed, and by the
 * filter of every query over many disks.
 */
#ifndef HUBRING_LIBRARY_RIGHTS_H
#define HUBRING_LIBRARY_RIGHTS_H

#include "records.h"

/* Each includes those before it. */
enum right {
    RIGHT_NONE, /* not even to know that the disk exists */
    RIGHT_READ,
    RIGHT_WRITE,
    RIGHT_MANAGE, /* its labels, history and access */
    RIGHT_ADMIN,
};

/* The member that disks can be hidden from, or NULL for an actor that sees them all. */
const char *rights_viewer(struct actor actor);
/* Whether the actor gets RIGHT_MANAGE by owning a disk. */
bool rights_can_own(struct actor actor);
/* What a disk of that owner and access is for this actor: always open for its owner and admins. */
enum disk_access rights_access(struct actor actor, const char *owner, enum disk_access access);
enum right rights_of(struct actor actor, const struct disk_info *disk);
/* STATUS_DENIED; or for a hidden disk, just what a number that no disk has would give. */
enum status rights_require(struct actor actor, enum right right, const struct disk_info *disk,
                           struct error *error);
/* For going back past some episodes. `all_own` says that the actor's member made each of them. */
enum status rights_require_undo(struct actor actor, const struct disk_info *disk, bool all_own,
                                struct error *error);

#endif
