// Doing one thing to many disks, and telling how it went.
import { send } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { count, number, sentence } from '../lib/format.js';
import { userText } from '../parts/controls.js';
import { notify } from '../parts/notices.js';

/** @import { Selection } from '../parts/selection.js' */
/** @import { BulkResult } from '../types/collection.js' */
/** @import { Disk } from '../types/disks.js' */

/** As many as one request takes. */
const BATCH = 1000;
const NAMED_DISKS = 8;
const NAMED_FAILURES = 3;

/**
 * "work" for one disk, and "3 disks" for three.
 * @param {Disk[]} disks
 */
export const nameOrCount = (disks) =>
  disks.length === 1 ? disks[0].name : count(disks.length, 'disk');

/** @param {Disk[]} disks Some may not be on the page, so a question names them. */
export function diskNames(disks) {
  const names = disks.slice(0, NAMED_DISKS).map(({ name }, i) => [i > 0 && ', ', userText(name)]);
  const others = disks.length - names.length;
  return disks.length > 1 && h('p.muted', names, others > 0 && ` and ${number(others)} more`);
}

/** @type {(changes: object) => (disks: number[]) => Promise<BulkResult>} */
export const patching = (changes) => (disks) => send('PATCH', '/disks', { disks, ...changes });

/** @param {BulkResult} result */
function failureMessage({ done, failed }) {
  const reasons = failed
    .slice(0, NAMED_FAILURES)
    .map(({ name, message }) =>
      sentence(name && !message.includes(name) ? `${name}: ${message}` : message),
    );
  const others = failed.length - reasons.length;
  const tally = done + failed.length > 1 && `${number(done)} done, ${number(failed.length)} not.`;
  return [tally, ...reasons, others > 0 && `And ${number(others)} more.`].filter(Boolean).join(' ');
}

/**
 * If none is done it throws, and so keeps a dialog open. Disks that fail stay in `selection`.
 * @param {Disk[]} disks
 * @param {(ids: number[]) => Promise<BulkResult>} request
 * @param {{ success: string, selection?: Selection }} options
 */
export async function forEachBatch(disks, request, { success, selection }) {
  /** @type {BulkResult} */
  const total = { done: 0, failed: [] };
  for (let from = 0; from < disks.length; from += BATCH) {
    const batch = disks.slice(from, from + BATCH);
    const { done, failed } = await request(batch.map(({ id }) => id));
    total.done += done;
    total.failed.push(...failed);
    const left = new Set(
      failed.filter(({ status }) => status !== 'NO_DISK').map(({ disk }) => disk),
    );
    selection?.set(
      batch.filter(({ id }) => !left.has(id)),
      false,
    );
  }
  if (total.failed.length === 0) notify(success);
  else if (total.done > 0) notify(failureMessage(total), true);
  else throw new Error(failureMessage(total));
}
