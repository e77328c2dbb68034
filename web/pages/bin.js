// Deleted disks, newest first, or those that a search finds. Its address is `#/bin?q=TEXT`.
import { emptyBin, purgeDisks, unbinDisk, unbinDisks } from '../actions/bin.js';
import { searchText, useAddressedDisks } from '../lib/disk-list.js';
import { h } from '../lib/dom.js';
import { count } from '../lib/format.js';
import { whyNoneManaged } from '../lib/rights.js';
import {
  button,
  diskLink,
  emptyState,
  heading,
  pageLimit,
  systemBadge,
  timeAgo,
  userText,
} from '../parts/controls.js';
import { findings } from '../parts/disk-table.js';
import { diskTotal, listCard, noMatches, searchFilter } from '../parts/filters.js';
import { memberBadge } from '../parts/members.js';
import { Selection, selectionBar } from '../parts/selection.js';

/** @import { DiskList } from '../lib/disk-list.js' */
/** @import { ButtonOptions } from '../parts/controls.js' */
/** @import { Disk, Match } from '../types/disks.js' */

/** @type {ButtonOptions} */
const PURGING = { icon: 'bin', look: 'small', role: 'admin' };
/** @type {(disks: Disk[]) => ButtonOptions} */
const restoring = (disks) => ({ icon: 'undo', look: 'small', disabled: whyNoneManaged(disks) });

const selection = new Selection();

/**
 * @param {Match} match
 * @param {Disk[]} shown
 */
function row(match, shown) {
  const { disk } = match;
  return h(
    'li',
    { key: disk.id },
    selection.box(disk, shown),
    h(
      'div.subject',
      h(
        'p.title',
        diskLink(disk.id, disk.name),
        systemBadge(disk.system),
        disk.owner && memberBadge(disk.owner),
      ),
      h(
        'p.muted',
        disk.folder && [userText(disk.folder), ' · '],
        disk.files !== null && `${count(disk.files, 'file')} · `,
        'deleted ',
        timeAgo(disk.binned ?? disk.changed),
      ),
      findings(match),
    ),
    h(
      'div.actions',
      button('Restore', () => unbinDisk(disk, selection), restoring([disk])),
      button('Purge', () => purgeDisks([disk], selection), PURGING),
    ),
  );
}

/** @param {DiskList} list */
function view({ matches }) {
  const shown = matches.map(({ disk }) => disk);
  if (shown.length > 0)
    return h(
      'ul.rows.ticked',
      { 'aria-label': 'Disks' },
      shown.length > 1 &&
        h('li.all', selection.boxForAll(shown), h('span.muted', 'Select all shown')),
      matches.map((match) => row(match, shown)),
    );
  const purpose = h('p', 'Deleted disks wait here, with all their history, until you purge them.');
  return searchText() ? noMatches() : emptyState('bin', 'The bin is empty', purpose);
}

/** @param {Disk[]} disks */
const actions = (disks) => [
  button('Restore selected', () => unbinDisks(disks, selection), restoring(disks)),
  button('Purge selected', () => purgeDisks(disks, selection), PURGING),
];

export function binPage() {
  const list = useAddressedDisks({ binned: true }, { limit: pageLimit(), slot: 'bin' });
  const empty = !list.error && !list.data?.matches.length && !searchText() && !list.stale;
  return [
    h(
      'div.page-head',
      h('div.titles', heading('Bin'), !empty && diskTotal(list.data)),
      !empty && button('Empty the bin', () => emptyBin(selection), { icon: 'bin', role: 'admin' }),
    ),
    !empty && h('div.filters', searchFilter('Search the bin')),
    selectionBar(selection, list.data, actions),
    listCard(list, view),
  ];
}
