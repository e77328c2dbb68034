// A disk's episodes, and one of them in full. Its address is `#/disks/ID/history?at=REVISION`.
import { whyReadOnly } from '../actions/disks.js';
import { exportImage } from '../actions/exports.js';
import { forkDisk, nameRevision, rollBack } from '../actions/history.js';
import { use, useList } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { capital, count, moment, number, ranges } from '../lib/format.js';
import { addressWith, route } from '../lib/router.js';
import { fileTable } from '../parts/catalogue.js';
import {
  button,
  callout,
  loaded,
  pageLimit,
  showMore,
  timeAgo,
  userText,
} from '../parts/controls.js';
import { changeMap, sectorAddress } from '../parts/disk-map.js';
import { fileViewer } from '../parts/file-viewer.js';
import { icon } from '../parts/icons.js';
import { sectorViewer } from '../parts/sector-viewer.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Disk } from '../types/disks.js' */
/** @import { Diff, Episode } from '../types/history.js' */
/** @import { DiskMap } from '../types/sectors.js' */

const ICONS = /** @type {const} */ ({
  import: 'upload',
  write: 'drive',
  wipe: 'alert',
  edit: 'pencil',
  rollback: 'undo',
});

/** @param {Episode} episode */
const title = ({ summary, kind }) =>
  userText(capital(summary || (kind === 'wipe' ? 'wiping…' : 'writing…')));

/** @param {Episode} episode */
const revisions = ({ first, last }) =>
  first === last ? `revision ${number(last)}` : `revisions ${number(first)}–${number(last)}`;

/** @param {Episode} episode */
const snapshots = ({ snapshots }) =>
  snapshots.map((name) => h('span.badge.snapshot', icon('tag'), userText(name)));

/**
 * @param {Episode} episode
 * @param {boolean} chosen
 */
function entry(episode, chosen) {
  const link = { href: addressWith({ at: episode.first }), 'aria-current': chosen ? 'true' : null };
  return h(
    'li',
    { key: episode.first, class: `kind-${episode.kind}` },
    h(
      'a',
      link,
      h('span.mark', icon(ICONS[episode.kind] ?? 'drive')),
      h(
        'span.subject',
        h('span.title', title(episode)),
        h('span.muted', userText(episode.client), ' · ', timeAgo(episode.ended)),
        snapshots(episode),
      ),
    ),
  );
}

/** @param {Diff['files'][0]} file */
function fileChange({ change, name, old_name: old }) {
  const word = change === 'attributes' ? 'attributes changed' : change;
  return h(
    'li',
    h('span.badge', { class: change }, word),
    h('span.mono', old && [userText(old), ' → '], userText(name)),
  );
}

/**
 * A line for each track that changed, which opens its first changed sector.
 * @param {Diff} diff
 * @param {DiskMap} map
 */
function trackChanges(diff, map) {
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
 * @param {Diff} diff
 * @param {DiskMap} map
 */
function changes(diff, map) {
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
        list(`${count(diff.files.length, 'file')} changed`, diff.files.map(fileChange)),
      list(`${count(diff.sectors.length, 'sector')} changed`, trackChanges(diff, map)),
    ),
    changeMap(map, diff),
  );
}

/**
 * @param {Disk} disk
 * @param {Episode} episode
 */
function commands(disk, { first, last, kind }) {
  // Nobody wants to go back to the present, or to a wiped disk.
  const undo = last === disk.revision || kind === 'wipe';
  const going = {
    icon: /** @type {const} */ ('undo'),
    role: /** @type {const} */ ('admin'),
    disabled: whyReadOnly(disk),
  };
  return h(
    'div.actions',
    undo
      ? first > 1 &&
          button('Roll back to before this', () => rollBack(disk, first - 1), {
            ...going,
            look: 'primary',
          })
      : button('Roll back to this', () => rollBack(disk, last), { ...going, look: 'primary' }),
    button('Fork', () => forkDisk(disk, last), { icon: 'fork', role: 'write' }),
    button('Name', () => nameRevision(disk, last), { icon: 'tag', role: 'write' }),
    button('Download', () => exportImage(disk, last), { icon: 'download' }),
  );
}

/**
 * @param {Disk} disk
 * @param {Episode} episode
 */
function detail(disk, episode) {
  const [at, before] = [episode.last, episode.first - 1];
  /** @type {(what: string, query: Record<string, number>) => import('../lib/cache.js').Cached<any>} */
  const get = (what, query) =>
    use(`/disks/${disk.id}/${what}`, query, { slot: `${what} ${disk.id}` });
  const [listing, mapping, diff] = [
    get('catalogue', { at }),
    get('map', { at }),
    get('diff', { from: before, to: at }),
  ];
  const busy = { 'aria-busy': !!(listing.stale || diff.stale) };
  return h(
    'div.episode',
    h('a.back', { href: addressWith({ at: null }) }, icon('back'), 'All episodes'),
    h(
      'section.card',
      busy,
      h(
        'div.episode-head',
        h('h2', title(episode)),
        h(
          'p.summary',
          h(
            'span.muted',
            userText(episode.client),
            ` · ${moment(episode.ended)} · ${revisions(episode)}`,
          ),
          snapshots(episode),
        ),
        commands(disk, episode),
      ),
      loaded(diff, (diff) => loaded(mapping, (map) => changes(diff, map))),
    ),
    h(
      'section.card',
      busy,
      h('div.card-head', h('h2', `Files at revision ${number(listing.data?.revision ?? at)}`)),
      loaded(listing, (catalogue) => fileTable({ disk, catalogue, at: catalogue.revision })),
    ),
    fileViewer(disk, listing.data, listing.data?.revision),
    sectorViewer(disk, mapping.data, { at, before }),
  );
}

/** @param {Disk} disk */
export function historyTab(disk) {
  const at = Number(route().query.at) || null;
  /** @param {Episode[]} episodes */
  const enough = (episodes) => episodes.some(({ first }) => first <= (at ?? first));
  const path = `/disks/${disk.id}/log`;
  const known = useList(path, { limit: pageLimit() }, { field: 'episodes', slot: path, enough });
  return loaded(known, (list) => {
    /** @type {Episode[]} */
    const episodes = list.items;
    const chosen = at ? episodes.find(({ first, last }) => first <= at && at <= last) : episodes[0];
    return h(
      'div.history',
      { class: at && 'chosen' },
      h(
        'nav.card.episodes',
        { 'aria-label': 'Episodes' },
        h(
          'ol',
          episodes.map((episode) => entry(episode, episode === chosen)),
        ),
        showMore(list),
      ),
      chosen
        ? detail(disk, chosen)
        : callout('warning', `No episode in this list has revision ${at}.`),
    );
  });
}
