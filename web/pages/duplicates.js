// Groups of disks that have the same sectors. Its address is `#/duplicates`, with the library's filters.
import { useList } from '../lib/cache.js';
import { addressFilters, asMatch } from '../lib/disk-list.js';
import { h } from '../lib/dom.js';
import { count, number } from '../lib/format.js';
import {
  button,
  diskLink,
  emptyState,
  loaded,
  pageLimit,
  showMore,
  systemBadge,
  timeAgo,
  userText,
} from '../parts/controls.js';
import { tagLink } from '../parts/disk-labels.js';
import { ownerFilter, systemFilter, tagFilter } from '../parts/filters.js';
import { diskActions, libraryFrame, librarySelection } from '../parts/library-frame.js';
import { selectionBar } from '../parts/selection.js';

/** @import { DuplicateGroup } from '../types/collection.js' */
/** @import { Disk } from '../types/disks.js' */

const GROUPS = 25;

/** @param {DuplicateGroup} group */
function groupCard({ sectors_sha256: hash, count: total, disks }) {
  /** @param {Disk} disk */
  const row = (disk) =>
    h(
      'li',
      { key: disk.id },
      librarySelection.box(disk, disks),
      h(
        'div.subject',
        h('p.title', diskLink(disk.id, disk.name), disk.tags.map(tagLink)),
        h('p.muted', userText(disk.origin ?? disk.folder)),
      ),
      h('p.muted', `${disk.container} · added `, timeAgo(disk.created)),
    );
  return h(
    'section.card',
    { key: hash },
    h(
      'div.card-head',
      h('h2', `${count(total, 'disk')} with the same sectors`),
      systemBadge(disks[0].system),
      button('Select all but the first', () => selectOthers(disks), { look: 'small' }),
    ),
    h(
      'ul.rows.ticked',
      disks.map(row),
      total > disks.length && h('li.muted', `and ${number(total - disks.length)} more`),
    ),
  );
}

/** @param {Disk[]} disks */
function selectOthers([first, ...others]) {
  librarySelection.set([first], false);
  librarySelection.set(others, true);
}

export function duplicatesPage() {
  const query = { ...addressFilters(), limit: pageLimit(GROUPS) };
  const list = useList('/duplicates', query, { field: 'groups', slot: 'duplicates' });
  /** @type {DuplicateGroup[]} */
  const groups = list.data?.items ?? [];
  const shown = {
    matches: groups.flatMap(({ disks }) => disks.map(asMatch)),
    more: false,
    total: null,
    fetchAll: async () => [],
  };
  const total = list.data && count(list.data.total ?? groups.length, 'group');
  const none = emptyState('check', 'No duplicates', h('p', 'No two disks have the same sectors.'));
  return libraryFrame(
    { total: h('p.muted', total) },
    h(
      'p.hint',
      'The disks of a group hold the same bytes in every sector, whatever their containers.',
    ),
    h('div.filters', h('div.actions', systemFilter(), ownerFilter(), tagFilter())),
    selectionBar(librarySelection, shown, diskActions),
    loaded(list, () => (groups.length > 0 ? groups.map(groupCard) : h('div.card', none))),
    list.data && showMore(list.data, GROUPS),
  );
}
