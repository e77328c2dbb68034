// One episode, or one revision of it: what changed, the files then, and what can be done with it.
import { exportImage } from '../actions/exports.js';
import {
  forkAroundWipe,
  forkDisk,
  nameRevision,
  removeSnapshot,
  renameSnapshot,
  rollBack,
  undo,
} from '../actions/history.js';
import { use } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { capital, moment, number } from '../lib/format.js';
import { whyDenied, whyReadOnly } from '../lib/rights.js';
import { addressWith } from '../lib/router.js';
import { fileTable } from './catalogue.js';
import { changeList } from './changes.js';
import { button, loaded, userText } from './controls.js';
import { fileViewer } from './file-viewer.js';
import { icon } from './icons.js';
import { actorLabel } from './members.js';
import { keptBefore, pickedRevision, revisionPicker } from './revision-picker.js';
import { lineChangesViewer } from './line-changes.js';
import { sectorViewer } from './sector-viewer.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Disk, Rights } from '../types/disks.js' */
/** @import { Episode, RevisionRange } from '../types/history.js' */
/** @import { ButtonOptions } from './controls.js' */

/** @param {{ summary: string, kind: string }} episode */
export const episodeTitle = ({ summary, kind }) =>
  userText(capital(summary || (kind === 'wipe' ? 'wiping…' : 'writing…')));

/** @param {string} name */
export const snapshotBadge = (name) => h('span.badge.snapshot', icon('tag'), userText(name));

/** @param {Episode} episode */
const revisions = ({ first, last }) =>
  first === last ? `revision ${number(last)}` : `revisions ${number(first)}–${number(last)}`;

/**
 * @param {Disk} disk
 * @param {Episode} episode
 */
function snapshotList(disk, { snapshots }) {
  /** @type {ButtonOptions} */
  const look = { bare: true, look: 'quiet small', disabled: whyDenied(disk, 'manage') };
  /** @param {string} name */
  const item = (name) =>
    h(
      'li',
      snapshotBadge(name),
      button(`Rename the snapshot ${name}`, () => renameSnapshot(disk, name), {
        ...look,
        icon: 'pencil',
      }),
      button(`Remove the snapshot ${name}`, () => removeSnapshot(disk, name), {
        ...look,
        icon: 'close',
      }),
    );
  return (
    snapshots.length > 0 && h('ul.snapshots', { 'aria-label': 'Snapshots' }, snapshots.map(item))
  );
}

/**
 * @param {Disk} disk
 * @param {Episode} episode
 * @param {number | undefined} picked
 */
function backButton(disk, { first, last, kind }, picked) {
  /** @type {(label: string, right: keyof Rights, action: () => void) => Child} */
  const back = (label, right, action) =>
    button(label, action, { icon: 'undo', look: 'primary', disabled: whyReadOnly(disk, right) });
  const newest = last === disk.revision;
  // Nobody wants to go back to the present, or to a wiped disk.
  if (picked || !(newest || kind === 'wipe'))
    return back('Roll back to this', 'manage', () => rollBack(disk, picked ?? last));
  if (first === 1) return null;
  const { manage, undo: own, undo_wipe: ownWipe } = disk.may;
  if (!manage && own && newest) return back('Undo', 'undo', () => undo(disk));
  if (!manage && ownWipe && disk.wipe?.first === first)
    return back('Undo', 'undo_wipe', () => undo(disk, true));
  return back('Roll back to before this', 'manage', () => rollBack(disk, first - 1));
}

/**
 * @param {Disk} disk
 * @param {Episode} episode
 * @param {number | undefined} picked
 */
function commands(disk, episode, picked) {
  const at = picked ?? episode.last;
  const wholeWipe = episode.kind === 'wipe' && !picked;
  const fork = () => (wholeWipe ? forkAroundWipe(disk, episode) : forkDisk(disk, at));
  return h(
    'div.actions',
    backButton(disk, episode, picked),
    button('Fork', fork, { icon: 'fork', role: 'write' }),
    button('Name', () => nameRevision(disk, at), {
      icon: 'tag',
      disabled: whyDenied(disk, 'write'),
    }),
    button('Download', () => exportImage(disk, at), { icon: 'download' }),
  );
}

/**
 * The episode's revisions that have not been pruned. Until that is known, all of them.
 * @param {Disk} disk
 * @param {Episode} episode
 * @returns {RevisionRange[]}
 */
function keptRevisions(disk, { first, last }) {
  const known = first < last && use(`/disks/${disk.id}/episode`, { revision: first }).data;
  return known ? known.kept : [{ first, last }];
}

/**
 * @param {Disk} disk
 * @param {Episode} episode
 */
export function episodeView(disk, episode) {
  const kept = keptRevisions(disk, episode);
  const several = episode.first < episode.last;
  const picked = several ? pickedRevision(kept) : undefined;
  const at = picked ?? episode.last;
  const before = (picked && keptBefore(kept, picked)) ?? episode.first - 1;
  // In the middle of a wipe, a file may be half overwritten already.
  const source = episode.kind === 'wipe' ? episode.first - 1 : before;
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
    h('a.back', { href: addressWith({ at: null, revision: null }) }, icon('back'), 'All episodes'),
    h(
      'section.card',
      busy,
      h(
        'div.episode-head',
        h('h2', episodeTitle(episode)),
        h(
          'p.summary',
          h(
            'span.muted',
            actorLabel(episode),
            ` · ${moment(episode.ended)} · ${revisions(episode)}`,
          ),
        ),
        snapshotList(disk, episode),
        several && revisionPicker(episode, kept, picked),
        commands(disk, episode, picked),
      ),
      loaded(diff, (diff) => loaded(mapping, (map) => changeList(disk, diff, map, source))),
    ),
    h(
      'section.card',
      busy,
      h('div.card-head', h('h2', `Files at revision ${number(listing.data?.revision ?? at)}`)),
      loaded(listing, (catalogue) => fileTable({ disk, catalogue, at: catalogue.revision })),
    ),
    fileViewer(disk, listing.data, listing.data?.revision),
    lineChangesViewer(disk, { from: before, to: at }),
    sectorViewer(disk, mapping.data, { at, before }),
  );
}
