// What a user does to a whole disk.
import { send } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { whyUnavailable } from '../lib/rights.js';
import { disabledBy, field, textInput } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { attempt } from '../parts/notices.js';

/** @import { Disk } from '../types/disks.js' */

/** @param {string} value */
export const nameField = (value) => field('Name', textInput('name', { value, required: true }));

/**
 * @param {Disk} disk
 * @param {string} [label] Shown beside it.
 */
export function protectSwitch(disk, label) {
  const path = `/disks/${disk.id}`;
  const onclick = () => attempt(path, () => send('PATCH', path, { protected: !disk.protected }));
  const state = { role: 'switch', 'aria-checked': disk.protected };
  const naming = label ? {} : { 'aria-label': `Write-protect ${disk.name}` };
  const locked = disabledBy(whyUnavailable(disk, 'manage'));
  return h('button.switch', { onclick, ...state, ...naming, ...locked }, h('span.track'), label);
}

/** @param {Disk} disk */
export function renameDisk(disk) {
  ask({
    title: 'Rename the disk',
    body: () => nameField(disk.name),
    action: 'Rename',
    run: ({ name }) => send('PATCH', `/disks/${disk.id}`, { name }),
  });
}
