// The banner that a wipe leaves, on the disk's page and in the library.
import { whyReadOnly } from '../actions/disks.js';
import { laterSaves } from '../actions/history.js';
import { getJson, send } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { count } from '../lib/format.js';
import { diskAddress, go } from '../lib/router.js';
import { may } from '../lib/session.js';
import { button, diskLink, timeAgo, userText } from './controls.js';
import { ask } from './dialog.js';
import { icon } from './icons.js';
import { attempt, notify } from './notices.js';

/** @import { Disk } from '../types/disks.js' */
/** @import { Diff, Wipe } from '../types/history.js' */

const DOUBLE_CLICK_MS = 700;

let lastPress = { banner: '', time: -Infinity };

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
  throw new Error('the disk has changed meanwhile: look again');
}

/**
 * @param {Disk} disk As the user saw it.
 * @param {Wipe} wipe
 */
async function goBack(disk, wipe) {
  const back = { to: wipe.before, if_revision: disk.revision };
  await send('POST', `/disks/${disk.id}/rollback`, back);
  const warning = laterSaves(disk);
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
  if (may('admin')) await dismiss(disk, wipe);
}

/**
 * @param {Disk} disk
 * @param {Wipe} wipe
 */
function restoreAnyway(disk, wipe) {
  const saved = count(wipe.saved_since, 'file');
  const warning = laterSaves(disk);
  ask({
    title: `Restore ${disk.name}?`,
    body: () => [
      h('p', `That takes the ${saved} saved since off the disk. The history keeps them.`),
      warning && h('p', userText(warning)),
    ],
    action: 'Restore',
    danger: true,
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
  if (now.wipe?.first !== wipe.first) throw new Error('the disk has changed meanwhile: look again');
  if (now.wipe.saved_since > 0) restoreAnyway(now, now.wipe);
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
  const disabled = whyReadOnly(disk);
  const inPlace = { role: /** @type {const} */ ('admin'), disabled };
  const asNew = button('Restore as a new disk', once(restoreAsNew), {
    look: 'primary',
    role: 'write',
  });
  const hide = button('Dismiss', once(dismiss), { look: 'quiet', role: 'admin' });
  if (wipe.saved_since > 0)
    return [asNew, button('Restore anyway…', once(restoreAnyway), inPlace), hide];
  if (disabled || !may('admin')) return [asNew, button('Restore', once(restore), inPlace), hide];
  return [button('Restore', once(restore), { icon: 'undo', look: 'primary' }), hide];
}

/** @param {Disk} disk */
export function wipeBanner(disk) {
  const { wipe } = disk;
  if (!wipe || disk.binned) return null;
  const { client, time, lost, saved_since: saved } = wipe;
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
        userText(client),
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
