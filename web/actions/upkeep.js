// Jobs on the whole library: backing it up, verifying it and pruning it. They go on while the user
// looks at other pages.
import { asApiError, readBlob, request, send } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { count } from '../lib/format.js';
import { withQuery } from '../lib/router.js';
import { redraw } from '../lib/screen.js';
import { sessionEvents } from '../lib/session.js';
import { field, textInput } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { notify } from '../parts/notices.js';
import { saveBlob } from './exports.js';

/** @import { Cached } from '../lib/cache.js' */
/** @import { Backup, Verdict } from '../types/upkeep.js' */
/**
 * @template T
 * @typedef {Cached<T> & { busy?: boolean }} Job
 */

const FEWEST_DAYS = 7;

/** @type {{ backup: Job<Backup>, verify: Job<Verdict> }} */
export const jobs = { backup: {}, verify: {} };

sessionEvents.addEventListener('ended', () => Object.assign(jobs, { backup: {}, verify: {} }));

/**
 * @template T
 * @param {Job<T>} job
 * @param {() => Promise<T>} work
 */
async function run(job, work) {
  if (job.busy) return;
  Object.assign(job, { data: undefined, error: undefined, busy: true });
  redraw();
  try {
    job.data = await work();
  } catch (error) {
    job.error = asApiError(error);
  }
  job.busy = false;
  redraw();
}

/** @param {boolean} force Even if the library is damaged. */
export const backUp = (force) =>
  run(jobs.backup, async () => {
    const response = await request(withQuery('/backup', { force }));
    const name = decodeURIComponent(response.headers.get('Hubring-Filename') ?? '');
    saveBlob(await readBlob(response), name);
    return { ...JSON.parse(response.headers.get('Hubring-Backup') ?? ''), name, forced: force };
  });

export const verify = () => run(jobs.verify, () => send('POST', '/verify'));

/** @param {{ removed: number, disks: number }} pruning */
const pruned = ({ removed, disks }) => `${count(removed, 'revision')} of ${count(disks, 'disk')}`;

/** Counts first, and then asks again. */
export function prune() {
  const input = textInput('days', {
    type: 'number',
    min: FEWEST_DAYS,
    value: FEWEST_DAYS,
    required: true,
  });
  ask({
    title: 'Prune old history',
    body: () => field('Days to keep whole', input),
    action: 'Count what would go',
    run: async (values) => {
      const days = Number(values.days);
      const outlook = await send('POST', '/prune', { days, dry_run: true });
      if (outlook.removed === 0) return notify('There is nothing to prune.');
      ask({
        title: 'Prune for good?',
        body: () => h('p', `This discards ${pruned(outlook)}. It cannot be undone.`),
        action: 'Prune',
        danger: true,
        run: async () => notify(`Discarded ${pruned(await send('POST', '/prune', { days }))}.`),
      });
    },
  });
}
