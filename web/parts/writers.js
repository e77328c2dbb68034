// Warnings that somebody has a disk open for writing, before a change that their next save will meet.
import { getJson } from '../lib/api.js';
import { use } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { callout, userText } from './controls.js';
import { ask } from './dialog.js';

/** @import { Disk } from '../types/disks.js' */

/** @param {Disk} disk */
export const writerOf = (disk) => disk.users.find(({ mode }) => mode === 'write');

/**
 * For a question about a change to the disk. It comes and goes with the writer.
 * @param {number | string | undefined} id
 */
export function writerWarning(id) {
  /** @type {Disk | undefined} */
  const disk = id ? use(`/disks/${id}`).data : undefined;
  const warning = disk && writerOf(disk)?.warning;
  return warning && h('div', { role: 'alert' }, callout('warning', userText(warning)));
}

/**
 * For a change that has no question of its own: makes it at once, unless the disk has a writer.
 * @param {Disk} disk
 * @param {string} action
 * @param {() => unknown} change It reports its own failure.
 */
export async function askIfOpen(disk, action, change) {
  // The page may be behind the disk.
  const writer = writerOf(await getJson(`/disks/${disk.id}`).catch(() => disk));
  if (!writer) return void change();
  ask({
    title: `${disk.name} is in use`,
    body: () => callout('warning', userText(writer.warning)),
    action,
    run: async () => void change(),
  });
}
