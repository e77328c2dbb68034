// Two disks, by file and by sector. Its address is `#/compare/ID/ID`.
import { compareAddress, mergeDisks } from '../actions/dumps.js';
import { use } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { count, size } from '../lib/format.js';
import { go } from '../lib/router.js';
import { trackChanges } from '../parts/changes.js';
import {
  button,
  diskLink,
  emptyState,
  heading,
  loaded,
  systemBadge,
  userText,
} from '../parts/controls.js';
import { damageBadge } from '../parts/disk-labels.js';
import { changeMap } from '../parts/disk-map.js';
import { fileLink } from '../parts/disk-table.js';
import { sectorViewer } from '../parts/sector-viewer.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Disk } from '../types/disks.js' */
/** @import { Diff } from '../types/history.js' */
/** @import { DiskMap } from '../types/sectors.js' */

/** @type {Record<string, string>} How files that are on both disks may differ. */
const DIFFERENCES = {
  changed: 'content differs',
  attributes: 'attributes differ',
  renamed: 'another name',
  damaged: 'damaged',
};

/** @type {(label: string, items: Child[], look?: string) => Child} */
const list = (label, items, look) =>
  items.length > 0 && [
    h('h3', userText(label)),
    h('ul.changes', { class: look, tabindex: 0, 'aria-label': label }, ...items),
  ];

/**
 * @param {Disk} first
 * @param {Disk} second
 * @param {Diff['files']} files The changes that would make the first into the second.
 */
function fileLists(first, second, files) {
  /** @type {(disk: Disk, change: string) => Child} */
  const onlyOn = (disk, change) =>
    list(
      `Only on ${disk.name}`,
      files
        .filter((file) => file.change === change)
        .map(({ name }) => h('li', h('span', fileLink(disk, name)))),
      'names',
    );
  /** @param {Diff['files'][0]} file */
  const onBoth = ({ change, name, old_name: old }) =>
    h(
      'li',
      h('span.badge', { class: change }, DIFFERENCES[change]),
      old && [fileLink(first, old), ' = '],
      fileLink(second, name),
    );
  return [
    onlyOn(first, 'removed'),
    onlyOn(second, 'added'),
    list('On both, but not alike', files.filter(({ change }) => change in DIFFERENCES).map(onBoth)),
  ];
}

/** @param {Disk} disk */
const diskCard = (disk) =>
  h(
    'div.card',
    h('p.title', diskLink(disk.id, disk.name), systemBadge(disk.system), damageBadge(disk)),
    h(
      'p.muted',
      [disk.container, size(disk.size), disk.files !== null && count(disk.files, 'file')]
        .filter(Boolean)
        .join(' · '),
    ),
    h('p.muted', userText(disk.origin ?? disk.folder)),
  );

/**
 * @param {Disk} first
 * @param {Disk} second
 */
function comparison(first, second) {
  const query = { from_disk: first.id, from: first.revision, to: second.revision };
  const diff = use(`/disks/${second.id}/diff`, query, { slot: `compare ${first.id} ${second.id}` });
  const mapping = use(`/disks/${second.id}/map`);
  /** @type {(diff: Diff, map: DiskMap) => Child} */
  const differences = (diff, map) => {
    const { files, sectors } = diff;
    if (files.length + sectors.length === 0) return emptyState('check', 'Every sector is the same');
    const label = `${count(sectors.length, 'sector')} ${sectors.length === 1 ? 'differs' : 'differ'}`;
    return [
      h(
        'div.card-head',
        h('h2', files.length > 0 ? `${count(files.length, 'file')} not alike` : 'No file differs'),
      ),
      h(
        'div.change-columns',
        h('div', fileLists(first, second, files), list(label, trackChanges(diff, map))),
        changeMap(map, diff),
      ),
    ];
  };
  return [
    h(
      'div.page-head',
      heading('Compare'),
      h(
        'div.actions',
        button('Swap', () => go(compareAddress(second.id, first.id)), { icon: 'compare' }),
        button('Merge…', () => mergeDisks([first, second]), { icon: 'merge', role: 'write' }),
      ),
    ),
    h('div.compared', diskCard(first), diskCard(second)),
    h(
      'section.card',
      { 'aria-label': 'Differences' },
      loaded(diff, (diff) => loaded(mapping, (map) => differences(diff, map))),
    ),
    sectorViewer(second, mapping.data, { before: first.revision, other: first }),
  ];
}

/** @param {string[]} ids */
export function comparePage(...ids) {
  const [first, second] = ids.map((id) => use(`/disks/${id}`));
  return [
    (first.error || second.error) && heading('Compare'),
    loaded(first, (one) => loaded(second, (other) => comparison(one, other))),
  ];
}
