// Deleted disks, newest first.
import { purgeDisk, unbinDisk } from '../actions/bin.js';
import { useList } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { count } from '../lib/format.js';
import {
  button,
  diskLink,
  emptyState,
  heading,
  loaded,
  pageLimit,
  showMore,
  systemBadge,
  timeAgo,
} from '../parts/controls.js';

/** @import { Disk } from '../types/disks.js' */

/** @param {Disk} disk */
const row = (disk) =>
  h(
    'li',
    { key: disk.id },
    h(
      'div.subject',
      h('p.title', diskLink(disk.id, disk.name), systemBadge(disk.system)),
      h(
        'p.muted',
        disk.files !== null && `${count(disk.files, 'file')} · `,
        'deleted ',
        timeAgo(disk.binned ?? disk.changed),
      ),
    ),
    h(
      'div.actions',
      button('Restore', () => unbinDisk(disk), { icon: 'undo', look: 'small', role: 'admin' }),
      button('Purge', () => purgeDisk(disk), { icon: 'bin', look: 'small', role: 'admin' }),
    ),
  );

export function binPage() {
  const known = useList(
    '/disks',
    { binned: true, limit: pageLimit() },
    { field: 'disks', slot: 'bin' },
  );
  const nothing = emptyState(
    'bin',
    'The bin is empty',
    h('p', 'Deleted disks wait here, with all their history, until you purge them.'),
  );
  return [
    h('div.page-head', heading('Bin')),
    h(
      'div.card',
      loaded(known, ({ items }) => (items.length > 0 ? h('ul.rows', items.map(row)) : nothing)),
    ),
    known.data && showMore(known.data),
  ];
}
