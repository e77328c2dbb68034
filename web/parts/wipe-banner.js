// The banner that a wipe leaves, on the disk's page and in the library.
import { whyReadOnly } from '../actions/disks.js';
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
/** @import { Wipe } from '../types/history.js' */

/** @param {Disk} disk */
const dismiss = (disk) => send('DELETE', `/disks/${disk.id}/wipe`);

/**
 * Names the revision, since the disk's last wipe may by now be another than the one that was shown.
 * @param {Disk} disk
 * @param {Wipe} wipe
 */
async function goBack(disk, wipe) {
  await send('POST', `/disks/${disk.id}/rollback`, { to: wipe.before });
  notify(`${disk.name} is as it was before the wipe.`);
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
  if (may('admin')) await dismiss(disk);
}

/**
 * @param {Disk} disk
 * @param {Wipe} wipe
 */
function restoreAnyway(disk, wipe) {
  const saved = count(wipe.saved_since, 'file');
  ask({
    title: `Restore ${disk.name}?`,
    body: () => h('p', `That takes the ${saved} saved since off the disk. The history keeps them.`),
    action: 'Restore',
    danger: true,
    run: () => goBack(disk, wipe),
  });
}

/**
 * Looks again first, since the banner may be behind the disk.
 * @param {Disk} disk
 * @param {Wipe} wipe
 */
async function restore(disk, wipe) {
  /** @type {Disk} */
  const { wipe: now } = await getJson(`/disks/${disk.id}`);
  if (now?.first !== wipe.first) throw new Error('the disk has changed meanwhile: look again');
  if (now.saved_since > 0) restoreAnyway(disk, now);
  else await goBack(disk, wipe);
}

/**
 * @param {Disk} disk
 * @param {Wipe} wipe
 */
function restoreButtons(disk, wipe) {
  /** @param {(disk: Disk, wipe: Wipe) => Promise<unknown>} work */
  const once = (work) => () => attempt(`wipe ${disk.id}`, () => work(disk, wipe));
  const disabled = whyReadOnly(disk);
  const inPlace = { role: /** @type {const} */ ('admin'), disabled };
  const asNew = button('Restore as a new disk', once(restoreAsNew), {
    look: 'primary',
    role: 'write',
  });
  const hide = button('Dismiss', once(dismiss), { look: 'quiet', role: 'admin' });
  if (wipe.saved_since > 0)
    return [asNew, button('Restore anyway…', () => restoreAnyway(disk, wipe), inPlace), hide];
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
