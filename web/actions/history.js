// What a user does with a disk's revisions.
import { send } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { diskAddress, go } from '../lib/router.js';
import { userText } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { notify } from '../parts/notices.js';
import { nameField, writerOf } from './disks.js';

/** @import { Disk } from '../types/disks.js' */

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
    run: async ({ name }) =>
      go(diskAddress((await send('POST', `/disks/${disk.id}/fork`, { name, at })).id)),
  });
}

/**
 * @param {Disk} disk
 * @param {number} to
 */
export function rollBack(disk, to) {
  const writer = writerOf(disk);
  ask({
    title: `Roll back to revision ${to}?`,
    body: () => [
      h(
        'p',
        'The disk will be as it was then. The history keeps all that came after, so you can undo this.',
      ),
      writer &&
        h('p', userText(writer), ' has it open for writing, and will see it as a swapped disk.'),
    ],
    action: 'Roll back',
    run: async () => {
      const { changed } = await send('POST', `/disks/${disk.id}/rollback`, { to });
      notify(changed ? `Rolled back to revision ${to}.` : 'The disk is already like that.');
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
