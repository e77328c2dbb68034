// The small things that are said of a disk wherever it is shown: its folder, tags, access, damage and users.
import { h } from '../lib/dom.js';
import { folderAddress } from '../lib/folders.js';
import { count, MODE_NAMES } from '../lib/format.js';
import { withQuery } from '../lib/router.js';
import { userText } from './controls.js';
import { icon } from './icons.js';
import { actorLabel, memberBadge } from './members.js';

/** @import { Disk } from '../types/disks.js' */
/** @import { User } from '../types/drives.js' */

const SHOWN_USERS = 3;

/** @param {User[]} users */
export function userChips(users) {
  const unique = [
    ...new Map(
      users.map((user) => [JSON.stringify([user.mode, user.member, user.client]), user]),
    ).values(),
  ];
  unique.sort((a, b) => Number(b.mode === 'write') - Number(a.mode === 'write'));
  const chips = unique
    .slice(0, SHOWN_USERS)
    .map((user) =>
      h(
        'span.user',
        { class: user.mode },
        actorLabel(user),
        ' ',
        h('span.muted', MODE_NAMES[user.mode]),
      ),
    );
  return [
    ...chips,
    unique.length > SHOWN_USERS && h('span.muted', `and ${unique.length - SHOWN_USERS} more`),
  ];
}

/** @param {string} tag */
export const tagLink = (tag) =>
  h('a.badge.tag', { key: tag, href: `#${withQuery('/', { tag })}` }, icon('tag'), userText(tag));

/** @param {Disk} disk An open one has none. */
export const accessBadge = ({ access }) =>
  access &&
  access !== 'open' &&
  h('span.badge', icon(access === 'hidden' ? 'hidden' : 'lock'), access);

/** @param {Disk} disk */
export const ownerLink = ({ owner }) =>
  owner &&
  h(
    'a.owner',
    { href: `#${withQuery('/', { owner })}`, title: `The disks of ${owner}` },
    memberBadge(owner),
  );

/** @param {Disk} disk */
export function damageBadge({ damage }) {
  if (!damage) return null;
  const words = `${count(damage.faults, 'fault')}, ${damage.severity.replace('_', ' ')}`;
  return h('span.badge', { class: `severity-${damage.severity}` }, words);
}

/**
 * Links to the library and to each folder down to this one.
 * @param {string} folder
 * @param {(folder: string) => string} [addressOf]
 */
export function folderTrail(folder, addressOf = folderAddress) {
  const parts = folder ? folder.split('/') : [];
  const links = parts.map((name, i) => [
    icon('forward'),
    h('a', { href: addressOf(parts.slice(0, i + 1).join('/')) }, userText(name)),
  ]);
  return h(
    'nav.trail',
    { 'aria-label': 'Folder' },
    h('a', { href: addressOf('') }, 'All disks'),
    links,
  );
}
