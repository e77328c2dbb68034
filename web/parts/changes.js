// The files and sectors that differ between two revisions.
import { bringBack } from '../actions/file-copies.js';
import { use } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { count, ranges } from '../lib/format.js';
import { whyReadOnly } from '../lib/rights.js';
import { addressWith } from '../lib/router.js';
import { disabledBy, userText } from './controls.js';
import { changeMap, sectorAddress } from './disk-map.js';
import { icon } from './icons.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Disk } from '../types/disks.js' */
/** @import { Catalogue } from '../types/files.js' */
/** @import { Diff } from '../types/history.js' */
/** @import { DiskMap } from '../types/sectors.js' */

const LOSSES = ['removed', 'changed', 'damaged'];

/**
 * @param {Disk} disk
 * @param {number} from
 * @param {Diff['files'][0]} file
 */
function bringBackButton(disk, from, { change, name }) {
  if (!LOSSES.includes(change)) return null;
  /** @type {Catalogue | undefined} */
  const earlier = use(`/disks/${disk.id}/catalogue`, { at: from }).data;
  const file = earlier?.files?.find((entry) => entry.name === name);
  if (!file) return null;
  const props = {
    type: 'button',
    'aria-label': `Bring back ${change === 'removed' ? '' : 'the earlier '}${name}`,
    onclick: () => bringBack(disk, file, from),
    ...disabledBy(whyReadOnly(disk)),
  };
  return h('button.button.quiet.small', props, icon('undo'), 'Bring back');
}

/**
 * @param {Disk} disk
 * @param {number} from
 * @param {Diff['files'][0]} file
 */
function fileChange(disk, from, file) {
  const { change, name, old_name: old } = file;
  const word = change === 'attributes' ? 'attributes changed' : change;
  return h(
    'li',
    h('span.badge', { class: change }, word),
    h('span.mono', old && [userText(old), ' → '], userText(name)),
    change === 'changed' &&
      h(
        'a',
        { href: addressWith({ lines: name }), 'aria-label': `Changed lines of ${name}` },
        'Lines',
      ),
    bringBackButton(disk, from, file),
  );
}

/**
 * A line for each track that changed, which opens its first changed sector.
 * @param {Diff} diff
 * @param {DiskMap} map
 */
export function trackChanges(diff, map) {
  /** @type {Map<string, Diff['sectors']>} */
  const tracks = new Map();
  for (const sector of diff.sectors) {
    const label = `Track ${sector.cylinder}${map.heads > 1 || sector.head > 0 ? `, side ${sector.head}` : ''}`;
    tracks.set(label, [...(tracks.get(label) ?? []), sector]);
  }
  return [...tracks].map(([label, sectors]) => {
    const numbers = [...new Set(sectors.map(({ r }) => r))].sort((a, b) => a - b);
    const track = map.tracks.find(
      (t) => t.cylinder === sectors[0].cylinder && t.head === sectors[0].head,
    );
    const first = track?.sectors.find(({ r }) => r === numbers[0]);
    const name =
      track && first
        ? h('a', { href: addressWith({ sector: sectorAddress(track, first) }) }, label)
        : h('span', label);
    return h(
      'li',
      name,
      h('span.muted', `${numbers.length > 1 ? 'sectors' : 'sector'} ${ranges(numbers)}`),
    );
  });
}

/**
 * @param {Disk} disk
 * @param {Diff} diff
 * @param {DiskMap} map
 * @param {number} source The revision from which lost files are brought back.
 */
export function changeList(disk, diff, map, source) {
  /** @type {(label: string, items: Child[]) => Child} */
  const list = (label, items) => [
    h('h3', label),
    items.length > 0 && h('ul.changes', { tabindex: 0, 'aria-label': label }, ...items),
  ];
  return h(
    'div.change-columns',
    h(
      'div',
      diff.files.length > 0 &&
        list(
          `${count(diff.files.length, 'file')} changed`,
          diff.files.map((file) => fileChange(disk, source, file)),
        ),
      list(`${count(diff.sectors.length, 'sector')} changed`, trackChanges(diff, map)),
    ),
    changeMap(map, diff),
  );
}
