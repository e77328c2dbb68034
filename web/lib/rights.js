// What the user may do with a disk is for the server to say. These put its refusals into words.
import { may, session } from './session.js';

/** @import { Disk, Rights } from '../types/disks.js' */
/** @import { Role } from '../types/session.js' */

/** A server without tokens has no members, so no owners and no access either. */
export const hasMembers = () => session.me?.tokens_required ?? false;

/** @param {Role} role */
export const whyRoleLacking = (role) => !may(role) && `This needs a token with the ${role} role`;

/**
 * @param {Disk} disk
 * @param {keyof Rights} right
 */
export function whyDenied(disk, right) {
  if (disk.may[right]) return false;
  if (right === 'write')
    return whyRoleLacking('write') || 'The disk is read-only for all but its owner and admins';
  if (!disk.owner || !may('write')) return whyRoleLacking('admin');
  return 'Only the disk’s owner or an admin may do this';
}

/**
 * Several disks are tried if any would do: the server then names the others.
 * @param {Disk[]} disks
 */
export const whyNoneManaged = (disks) =>
  !disks.some((disk) => disk.may.manage) && whyDenied(disks[0], 'manage');

/**
 * Why a disk cannot be renamed, filed or otherwise worked on, if it cannot.
 * @param {Disk} disk
 * @param {keyof Rights} right
 */
export const whyUnavailable = (disk, right) =>
  whyDenied(disk, right) || (disk.binned && 'The disk is in the bin');

/**
 * Why a disk's content cannot be changed, if it cannot.
 * @param {Disk} disk
 * @param {keyof Rights} [right]
 */
export const whyReadOnly = (disk, right = 'write') =>
  whyUnavailable(disk, right) || (disk.protected && 'The disk is write-protected');
