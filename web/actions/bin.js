// Moving disks to the bin, and out of it.
import { send } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { go } from '../lib/router.js';
import { ask } from '../parts/dialog.js';
import { notify } from '../parts/notices.js';
import { nameField } from './disks.js';

/** @import { Disk } from '../types/disks.js' */

/** @param {Disk} disk */
export function binDisk(disk) {
  ask({
    title: `Move ${disk.name} to the bin?`,
    body: () => h('p', 'It leaves every drive. You can take it out again, with all its history.'),
    action: 'Move to the bin',
    danger: true,
    run: async () => {
      await send('DELETE', `/disks/${disk.id}`);
      notify(`${disk.name} is in the bin.`);
      go('#/');
    },
  });
}

/** @param {Disk} disk */
export function unbinDisk(disk) {
  ask({
    title: 'Take the disk out of the bin',
    body: () => nameField(disk.name),
    action: 'Restore',
    run: async ({ name }) => {
      await send('POST', `/disks/${disk.id}/restore`, { name });
      notify(`${name} is back in the library.`);
    },
  });
}

/** @param {Disk} disk */
export function purgeDisk(disk) {
  ask({
    title: `Purge ${disk.name}?`,
    body: () => h('p', 'This discards the disk and all its history. It cannot be undone.'),
    action: 'Purge for good',
    danger: true,
    run: () => send('POST', `/disks/${disk.id}/purge`),
  });
}
