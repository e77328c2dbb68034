// Several dumps of one disk: comparing two, and merging the good sectors of all.
import { getJson, send } from '../lib/api.js';
import { use } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { count } from '../lib/format.js';
import { diskAddress, go } from '../lib/router.js';
import { field, loaded, select, userText } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { diskPicker, pickedDisk } from '../parts/disk-picker.js';
import { nameField } from './disks.js';

/** @import { Selection } from '../parts/selection.js' */
/** @import { Merge } from '../types/collection.js' */
/** @import { Disk } from '../types/disks.js' */

const RESULTS = {
  recovered: ['added', 'taken from another dump'],
  disputed: ['suspect', 'where good copies disagree'],
  bad: ['damaged', 'with no good copy'],
};

/** @type {(first: number, second: number) => string} */
export const compareAddress = (first, second) => `#/compare/${first}/${second}`;

/**
 * @param {Disk} disk
 * @param {{ title: string, action: string, use: (other: number) => unknown }} options
 */
function askForOther(disk, { title, action, use }) {
  ask({
    title,
    body: ({ text }) => diskPicker({ text, system: disk.system, except: disk.id }),
    action,
    run: async (values) => use(pickedDisk(values)),
  });
}

/** @param {Disk} disk */
export const compareWith = (disk) =>
  askForOther(disk, {
    title: `Compare ${disk.name} with`,
    action: 'Compare',
    use: (other) => go(compareAddress(disk.id, other)),
  });

/** @param {Disk} disk */
export const mergeWith = (disk) =>
  askForOther(disk, {
    title: `Merge ${disk.name} with`,
    action: 'Next',
    use: async (other) => mergeDisks([disk, await getJson(`/disks/${other}`)]),
  });

/**
 * @param {Merge} merge
 * @param {Disk[]} dumps
 */
function mergeReport({ good, sectors }, dumps) {
  /** @param {number} id */
  const nameOf = (id) => userText(dumps.find((dump) => dump.id === id)?.name);
  const twoSided = dumps.some(({ heads }) => heads > 1);
  /** @param {Merge['sectors'][0]} sector */
  const line = ({ cylinder, head, r, result, from, differing }) =>
    h(
      'li',
      `Track ${cylinder}${twoSided ? `, side ${head}` : ''}, sector ${r}`,
      result !== 'bad' &&
        h(
          'span.muted',
          ' from ',
          nameOf(from),
          differing.map((id) => [', not ', nameOf(id)]),
        ),
    );
  const parts = Object.entries(RESULTS).map(([result, [look, words]]) => {
    const found = sectors.filter((sector) => sector.result === result);
    const summary = h(
      'summary',
      h('span.badge', { class: look }, count(found.length, 'sector')),
      ` ${words}`,
    );
    return (
      found.length > 0 &&
      h(
        'details',
        { key: result },
        summary,
        h('ul', { tabindex: 0, 'aria-label': words }, found.map(line)),
      )
    );
  });
  return h(
    'div.merge-report',
    h('p', `The new disk will have ${count(good, 'good sector')}.`),
    sectors.length > 0 ? parts : h('p.muted', 'The other dumps add nothing to the preferred one.'),
  );
}

/**
 * @param {Disk[]} dumps
 * @param {Selection} [selection]
 */
export function mergeDisks(dumps, selection) {
  const ids = dumps.map(({ id }) => id);
  /** @param {string | undefined} preferred */
  const ordered = (preferred) => [...new Set([Number(preferred ?? ids[0]), ...ids])];
  /** @param {number[]} disks */
  const preview = (disks) =>
    use(
      '/merges',
      { disks: disks.join() },
      { load: () => send('POST', '/merges', { disks, dry_run: true }) },
    );
  const choices = dumps.map(({ id, name }) => /** @type {const} */ ([id, name]));
  ask({
    title: `Merge ${count(dumps.length, 'dump')}`,
    body: ({ preferred }) => [
      h('p', 'This makes one new disk from the good sectors of each, and leaves them as they are.'),
      nameField(`${dumps[0].name} (merged)`),
      field(
        'Prefer',
        select({ name: 'preferred' }, choices),
        'Where good copies disagree and there is no majority.',
      ),
      loaded(preview(ordered(preferred)), (merge) => mergeReport(merge, dumps)),
    ],
    action: 'Merge',
    run: async ({ name, preferred }) => {
      const { disk } = await send('POST', '/merges', { disks: ordered(preferred), name });
      selection?.clear();
      go(diskAddress(disk.id));
    },
  });
}
