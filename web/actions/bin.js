// Moving disks to the bin, and out of it.
import { send } from '../lib/api.js';
import { fetchList } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { count } from '../lib/format.js';
import { go, withQuery } from '../lib/router.js';
import { ask } from '../parts/dialog.js';
import { attempt, notify } from '../parts/notices.js';
import { diskNames, forEachBatch, nameOrCount } from './bulk.js';
import { nameField } from './disks.js';

/** @import { Selection } from '../parts/selection.js' */
/** @import { Disk } from '../types/disks.js' */

/**
 * @param {Disk[]} disks
 * @param {Selection} [selection] Without one, this is the disk's own page, which is then left.
 */
export function binDisks(disks, selection) {
  const [one, what] = [disks.length === 1, nameOrCount(disks)];
  const outlook = one
    ? 'It leaves every drive. You can take it out again, with all its history.'
    : 'They leave every drive. You can take them out again, with all their history.';
  ask({
    title: `Move ${what} to the bin?`,
    body: () => [diskNames(disks), h('p', outlook)],
    action: 'Move to the bin',
    danger: true,
    run: async () => {
      const success = `${what} ${one ? 'is' : 'are'} in the bin.`;
      await forEachBatch(
        disks,
        (ids) => send('DELETE', withQuery('/disks', { disks: ids.join() })),
        {
          success,
          selection,
        },
      );
      if (!selection) go('#/');
    },
  });
}

/**
 * Asks for a name, since another disk may have taken this one's.
 * @param {Disk} disk
 * @param {Selection} [selection]
 */
export function unbinDisk(disk, selection) {
  ask({
    title: 'Take the disk out of the bin',
    body: () => nameField(disk.name),
    action: 'Restore',
    run: async ({ name }) => {
      await send('POST', `/disks/${disk.id}/restore`, { name });
      selection?.set([disk], false);
      notify(`${name} is back in the library.`);
    },
  });
}

/**
 * @param {Disk[]} disks
 * @param {Selection} selection
 */
export function unbinDisks(disks, selection) {
  const options = { success: `Restored ${nameOrCount(disks)}.`, selection };
  return attempt('restore', () =>
    forEachBatch(disks, (ids) => send('POST', '/bin/restore', { disks: ids }), options),
  );
}

/**
 * @param {Disk[]} disks
 * @param {Selection} selection
 * @param {string} [title]
 */
export function purgeDisks(disks, selection, title = `Purge ${nameOrCount(disks)}?`) {
  const what =
    disks.length === 1 ? 'the disk and all its' : `${count(disks.length, 'disk')} and all their`;
  const options = { success: `Purged ${nameOrCount(disks)}.`, selection };
  ask({
    title,
    body: () => [diskNames(disks), h('p', `This discards ${what} history. It cannot be undone.`)],
    action: 'Purge for good',
    danger: true,
    run: () => forEachBatch(disks, (ids) => send('POST', '/bin/purge', { disks: ids }), options),
  });
}

/**
 * Purges only what the question counted, and not a disk that somebody deletes while it is open.
 * @param {Selection} selection
 */
export function emptyBin(selection) {
  return attempt('empty the bin', async () => {
    const { items } = await fetchList(
      '/disks',
      { binned: true, limit: Infinity },
      { field: 'disks' },
    );
    if (items.length > 0) purgeDisks(items, selection, 'Empty the bin?');
  });
}
