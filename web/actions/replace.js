// Making a changed image file a disk's next revision.
import { getJson, upload } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { count } from '../lib/format.js';
import { diskAddress, go } from '../lib/router.js';
import { redraw } from '../lib/screen.js';
import { checkbox, userText } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { chooseFiles } from '../parts/drop.js';
import { notify } from '../parts/notices.js';
import { writerWarning } from '../parts/writers.js';

/** @import { Disk } from '../types/disks.js' */
/** @import { Outcome } from '../types/files.js' */
/** @import { Diff } from '../types/history.js' */

const MOST_NAMED = 6;
const LOSSES = ['removed', 'changed', 'damaged'];

/**
 * What the revision took from the disk, in words; or nothing.
 * @param {Disk} disk
 * @param {number} revision
 */
async function losses(disk, revision) {
  /** @type {Diff} */
  const { files } = await getJson(`/disks/${disk.id}/diff?from=${revision - 1}&to=${revision}`);
  const lost = files.filter(({ change }) => LOSSES.includes(change)).map(({ name }) => name);
  const names = lost.length > MOST_NAMED ? count(lost.length, 'file') : lost.join(', ');
  return names && ` It lacks or overwrites ${names}: History has the way back.`;
}

/**
 * @param {Disk} disk
 * @param {Outcome & { fork?: { disk: Disk, reason: string } }} outcome
 */
async function report(disk, { fork, changed, revision }) {
  if (fork) {
    go(diskAddress(fork.disk.id));
    notify(`The image is now this new disk. ${disk.name} could not take it: ${fork.reason}.`);
  } else if (changed) {
    notify(`The image is now revision ${revision}.${await losses(disk, revision).catch(() => '')}`);
  } else {
    notify('The disk is the same as that.');
  }
}

/**
 * @param {Disk} disk
 * @param {File} file
 */
function askToReplace(disk, file) {
  ask({
    title: 'Replace the image?',
    body: () => [
      h('p', userText(file.name), ' becomes the next revision. The history keeps this one.'),
      writerWarning(disk.id),
      checkbox('Take it even if it has fewer sectors', { name: 'shorter' }),
    ],
    action: 'Replace',
    run: async ({ shorter }) => {
      const query = { if_revision: disk.revision, fork: 'on-conflict', keep_sectors: !shorter };
      const path = `/disks/${disk.id}/image`;
      await report(disk, await upload({ method: 'PUT', path, query, body: file }));
    },
  });
  redraw();
}

/** @param {Disk} disk */
export const replaceImage = (disk) =>
  chooseFiles(([picked]) => picked && askToReplace(disk, picked.file));
