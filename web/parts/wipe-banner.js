// The banner that a wipe leaves, on the disk's page and in the library.
import { getJson, send } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { count } from '../lib/format.js';
import { whyDenied, whyReadOnly } from '../lib/rights.js';
import { diskAddress, go } from '../lib/router.js';
import { button, diskLink, timeAgo } from './controls.js';
import { ask } from './dialog.js';
import { icon } from './icons.js';
import { actorLabel } from './members.js';
import { attempt, notify } from './notices.js';
import { writerOf, writerWarning } from './writers.js';

/** @import { Disk } from '../types/disks.js' */
/** @import { Diff, Wipe } from '../types/history.js' */

const DOUBLE_CLICK_MS = 700;

let lastPress = { banner: '', time: -Infinity };

const changedMeanwhile = () => new Error('the disk has changed meanwhile: look again');

/** @type {(disk: Disk, wipe: Wipe) => Promise<unknown>} */
const dismiss = (disk, wipe) => send('DELETE', `/disks/${disk.id}/wipe?if_wipe=${wipe.first}`);

/**
 * The disk as it is now, if it has only lost files since it was seen, as it does while a format
 * goes on. Whatever it has gained, the user has not agreed to give up.
 * @param {Disk} seen
 * @returns {Promise<Disk>}
 */
async function unlessSavedTo(seen) {
  /** @type {Disk} */
  const now = await getJson(`/disks/${seen.id}`);
  if (now.revision === seen.revision) return now;
  /** @type {Diff} */
  const diff = await getJson(`/disks/${seen.id}/diff?from=${seen.revision}&to=${now.revision}`);
  const onlyLosses = diff.files.every(({ change }) => change === 'removed' || change === 'damaged');
  if (now.wipe && onlyLosses) return now;
  throw changedMeanwhile();
}

/**
 * Whoever wiped another's disk may only undo that wipe, and not roll back.
 * @param {Disk} disk As the user saw it.
 * @param {Wipe} wipe
 */
async function goBack(disk, wipe) {
  const [path, seen] = [`/disks/${disk.id}`, { if_revision: disk.revision }];
  if (disk.may.manage) await send('POST', `${path}/rollback`, { to: wipe.before, ...seen });
  else if (disk.wipe?.first !== wipe.first) throw changedMeanwhile();
  else await send('POST', `${path}/undo`, { wipe: true, ...seen });
  const warning = writerOf(disk)?.warning;
  notify(`${disk.name} is as it was before the wipe. ${warning ?? ''}`.trim());
}

/**
 * @param {Disk} disk
 * @param {Wipe} wipe
 */
async function restoreAsNew(disk, wipe) {
  const fork = { name: `${disk.name} (before the wipe)`, at: wipe.before, adapt: true };
  const made = await send('POST', `/disks/${disk.id}/fork`, fork);
  notify(`Restored as ${made.name}.`);
  go(diskAddress(made.id));
  if (disk.may.manage) await dismiss(disk, wipe);
}

/**
 * @param {Disk} disk
 * @param {Wipe} wipe
 */
function askToRestore(disk, wipe) {
  const saved = wipe.saved_since;
  const outlook =
    saved > 0
      ? `That takes the ${count(saved, 'file')} saved since off the disk. The history keeps them.`
      : 'The disk will be as it was before the wipe.';
  ask({
    title: `Restore ${disk.name}?`,
    body: () => [h('p', outlook), writerWarning(disk.id)],
    action: 'Restore',
    danger: saved > 0,
    run: async () => goBack(await unlessSavedTo(disk), wipe),
  });
}

/**
 * Looks again first, since the banner may be behind the disk.
 * @param {Disk} disk
 * @param {Wipe} wipe
 */
async function restore(disk, wipe) {
  /** @type {Disk} */
  const now = await getJson(`/disks/${disk.id}`);
  if (now.wipe?.first !== wipe.first) throw changedMeanwhile();
  if (now.wipe.saved_since > 0 || writerOf(now)) askToRestore(now, now.wipe);
  else await goBack(now, wipe);
}

/**
 * True for the second half of a double click, on a banner that has moved up in place of the first.
 * @param {string} banner
 */
function isStrayPress(banner) {
  const time = performance.now();
  if (banner !== lastPress.banner && time - lastPress.time < DOUBLE_CLICK_MS) return true;
  lastPress = { banner, time };
  return false;
}

/**
 * @param {Disk} disk
 * @param {Wipe} wipe
 */
function restoreButtons(disk, wipe) {
  const banner = `wipe ${wipe.first} of ${disk.id}`;
  /** @param {(disk: Disk, wipe: Wipe) => unknown} work */
  const once = (work) => () =>
    isStrayPress(banner) || attempt(banner, async () => work(disk, wipe));
  const disabled = whyReadOnly(disk, 'undo_wipe');
  const asNew = button('Restore as a new disk', once(restoreAsNew), {
    look: 'primary',
    role: 'write',
  });
  const hide = button('Dismiss', once(dismiss), {
    look: 'quiet',
    disabled: whyDenied(disk, 'manage'),
  });
  if (wipe.saved_since > 0)
    return [asNew, button('Restore anyway…', once(askToRestore), { disabled }), hide];
  if (disabled) return [asNew, button('Restore', once(restore), { disabled }), hide];
  return [button('Restore', once(restore), { icon: 'undo', look: 'primary' }), hide];
}

/** @param {Disk} disk */
export function wipeBanner(disk) {
  const { wipe } = disk;
  if (!wipe || disk.binned) return null;
  const { time, lost, saved_since: saved } = wipe;
  const loss = lost > 0 ? `${count(lost, 'file')} ${lost === 1 ? 'was' : 'were'} lost. ` : '';
  const outlook =
    saved > 0
      ? `${count(saved, 'file')} ${saved === 1 ? 'has' : 'have'} been saved since, which restoring this disk would take away.`
      : 'The disk as it was before is safe in the history.';
  return h(
    'div.wipe',
    { key: disk.id, role: 'alert' },
    icon('alert'),
    h(
      'div',
      h(
        'p.title',
        actorLabel(wipe),
        ' wiped ',
        diskLink(disk.id, disk.name),
        ' ',
        h('span.muted', timeAgo(time)),
      ),
      h('p', loss, outlook),
    ),
    h('div.actions', restoreButtons(disk, wipe)),
  );
}
