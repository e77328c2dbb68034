// What a user does with a disk's revisions.
import { send } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { diskAddress, go, withQuery } from '../lib/router.js';
import { radio } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { notify } from '../parts/notices.js';
import { writerWarning } from '../parts/writers.js';
import { nameField } from './disks.js';

/** @import { Disk } from '../types/disks.js' */
/** @import { RevisionRange } from '../types/history.js' */

/** @type {(disk: Disk, name: string, at?: number) => Promise<void>} */
const fork = async (disk, name, at) =>
  go(diskAddress((await send('POST', `/disks/${disk.id}/fork`, { name, at })).id));

/**
 * @param {Disk} disk
 * @param {number} [at]
 */
export function forkDisk(disk, at) {
  ask({
    title: at ? `Fork revision ${at}` : 'Fork the disk',
    body: () => [
      h('p', 'This makes a new disk with the same content, and leaves this one as it is.'),
      nameField(`${disk.name} (${at ? `revision ${at}` : 'copy'})`),
    ],
    action: 'Fork',
    run: ({ name }) => fork(disk, name, at),
  });
}

/**
 * @param {Disk} disk
 * @param {RevisionRange} wipe
 */
export function forkAroundWipe(disk, { first, last }) {
  const revisions = { before: first - 1, after: last };
  /** @type {(value: 'before' | 'after', label: string) => import('../lib/dom.js').Child} */
  const choice = (value, label) =>
    radio(
      { name: 'side', value, checked: value === 'before' },
      label,
      h('small', `Revision ${revisions[value]}`),
    );
  ask({
    title: 'Fork the disk',
    body: ({ side = 'before' }) => [
      h(
        'fieldset',
        h('legend', 'Make a new disk of this one as it was'),
        choice('before', 'Before the wipe'),
        choice('after', 'After the wipe'),
      ),
      nameField(`${disk.name} (${side} the wipe)`),
    ],
    action: 'Fork',
    run: ({ name, side }) =>
      fork(disk, name, side === 'after' ? revisions.after : revisions.before),
  });
}

/**
 * @param {Disk} disk
 * @param {string} outlook
 */
const goingBack = (disk, outlook) => [
  h('p', `${outlook} The history keeps all that came after, so you can undo this.`),
  writerWarning(disk.id),
];

/**
 * @param {Disk} disk
 * @param {number} to
 */
export function rollBack(disk, to) {
  ask({
    title: `Roll back to revision ${to}?`,
    body: () => goingBack(disk, 'The disk will be as it was then.'),
    action: 'Roll back',
    run: async () => {
      const back = { to, if_revision: disk.revision };
      const { changed } = await send('POST', `/disks/${disk.id}/rollback`, back);
      notify(changed ? `Rolled back to revision ${to}.` : 'The disk is already like that.');
      go(diskAddress(disk.id));
    },
  });
}

/**
 * The way back that is open to whoever made the episode, on anybody's disk.
 * @param {Disk} disk
 * @param {boolean} [wipe] The wipe that stands, and not the last episode.
 */
export function undo(disk, wipe = false) {
  const what = wipe ? 'the wipe' : 'the last episode';
  ask({
    title: `Undo ${what}?`,
    body: () => goingBack(disk, 'The disk will be as it was before it.'),
    action: 'Undo',
    run: async () => {
      await send('POST', `/disks/${disk.id}/undo`, { wipe, if_revision: disk.revision });
      notify(`Undid ${what}.`);
      go(diskAddress(disk.id));
    },
  });
}

/**
 * @param {Disk} disk
 * @param {number} at
 */
export function nameRevision(disk, at) {
  ask({
    title: `Name revision ${at}`,
    body: () => [h('p', 'A named revision is a snapshot, which is never pruned.'), nameField('')],
    action: 'Save name',
    run: ({ name }) => send('POST', `/disks/${disk.id}/snapshots`, { name, at }),
  });
}

/**
 * @param {Disk} disk
 * @param {string} name
 */
export function renameSnapshot(disk, name) {
  ask({
    title: 'Rename the snapshot',
    body: () => nameField(name),
    action: 'Rename',
    run: ({ name: to }) => send('PATCH', `/disks/${disk.id}/snapshots`, { name, to }),
  });
}

/**
 * @param {Disk} disk
 * @param {string} name
 */
export function removeSnapshot(disk, name) {
  ask({
    title: `Remove the snapshot ${name}?`,
    body: () => h('p', 'Only the name goes. Its revision stays, but may then be pruned.'),
    action: 'Remove',
    danger: true,
    run: () => send('DELETE', withQuery(`/disks/${disk.id}/snapshots`, { name })),
  });
}
