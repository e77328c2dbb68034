// Uploads, one after another, with their progress and a result for each file.
import { asApiError } from '../lib/api.js';
import { invalidate } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { number, sentence } from '../lib/format.js';
import { redraw } from '../lib/screen.js';
import { sessionEvents } from '../lib/session.js';
import { button, userText } from './controls.js';
import { icon } from './icons.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { PickedFile } from './drop.js' */
/**
 * @typedef {object} Result
 * @property {string} path
 * @property {keyof typeof KINDS} kind
 * @property {() => Child} detail
 * @property {() => void} [retry] Asks for the options with which it may go through.
 */
/** @typedef {(share: number, results?: Result[]) => void} Report How far one file has come. */
/**
 * @typedef {object} Sender
 * @property {(picked: PickedFile, report: Report) => Promise<Result[]>} send
 * @property {(picked: PickedFile, status: string, settle: (results: Result[]) => void) => void} retry
 */
/**
 * @typedef {object} Batch
 * @property {PickedFile[]} waiting
 * @property {PickedFile | undefined} current
 * @property {number} done
 * @property {number} share
 * @property {Result[]} results
 * @property {Result[]} partial Those of the current file so far.
 */

/** In the order that they are listed. */
const KINDS = /** @type {const} */ ({
  failed: ['alert', 'failed'],
  imported: ['check', 'imported'],
  added: ['check', 'added'],
  replaced: ['check', 'replaced'],
  known: ['skip', 'already here'],
  skipped: ['skip', 'skipped'],
});
const LISTED_RESULTS = 500;

/** @type {Map<string, Batch>} By the page that shows it. */
const batches = new Map();

export const uploading = () => [...batches.values()].some((batch) => batch.current);

sessionEvents.addEventListener('ended', () => {
  for (const batch of batches.values()) batch.waiting = [];
  batches.clear();
});

/**
 * @param {Batch} batch
 * @param {PickedFile} picked
 * @param {Sender} sender
 */
async function sendOne(batch, picked, sender) {
  try {
    return await sender.send(picked, (share, results = []) => {
      Object.assign(batch, { share, partial: results });
      redraw();
    });
  } catch (thrown) {
    const { status, message } = asApiError(thrown);
    /** @type {Result} */
    const failure = { path: picked.path, kind: 'failed', detail: () => sentence(message) };
    /** @param {Result[]} results */
    const settle = (results) => batch.results.splice(batch.results.indexOf(failure), 1, ...results);
    failure.retry = () => sender.retry(picked, status, settle);
    return [...batch.partial, failure];
  }
}

/**
 * @param {string} page
 * @param {PickedFile[]} files
 * @param {Sender} sender
 */
export async function startUploads(page, files, sender) {
  const running = batches.get(page);
  if (running?.current) return void running.waiting.push(...files);
  /** @type {Batch} */
  const batch = { waiting: files, current: undefined, done: 0, share: 0, results: [], partial: [] };
  batches.set(page, batch);
  while ((batch.current = batch.waiting.shift())) {
    redraw();
    batch.results = batch.results.concat(await sendOne(batch, batch.current, sender));
    Object.assign(batch, { done: batch.done + 1, share: 0, partial: [] });
  }
  invalidate();
}

/** @param {Result} result */
const resultRow = ({ path, kind, detail, retry }) =>
  h(
    'li',
    { class: kind, key: path },
    icon(KINDS[kind][0]),
    h('span.path', userText(path)),
    h('span.detail', detail()),
    retry && button('Options…', retry, { look: 'small' }),
  );

/** @param {string} page */
export function uploadPanel(page) {
  const batch = batches.get(page);
  if (!batch) return null;
  const { current, waiting, done, share } = batch;
  const results = [...batch.results, ...batch.partial];
  const groups = Object.entries(KINDS)
    .map(([kind, [, word]]) => ({ word, members: results.filter((r) => r.kind === kind) }))
    .filter(({ members }) => members.length > 0);
  const tally = groups.map(({ word, members }) => `${number(members.length)} ${word}`).join(', ');
  const rows = groups.flatMap(({ members }) => members).slice(0, LISTED_RESULTS);
  const unlisted = results.length - rows.length;
  const close = () => (batches.delete(page), redraw());
  const stop = () => ((batch.waiting = []), redraw());
  const bar = { 'aria-label': 'Progress', value: done + share, max: done + 1 + waiting.length };
  return h(
    'section.card.uploads',
    { 'aria-label': 'Uploads' },
    h(
      'div.card-head',
      h(
        'h2',
        { 'aria-live': 'polite' },
        current ? ['Sending ', userText(current.path)] : tally || 'It held no files',
      ),
      current && h('span.muted', tally),
      waiting.length > 0 && button('Stop', stop, { look: 'small' }),
      !current &&
        button('Clear results', close, { icon: 'close', bare: true, look: 'quiet small' }),
    ),
    current && h('progress', bar),
    h(
      'ul.results',
      { tabindex: 0, 'aria-label': 'Results' },
      rows.map(resultRow),
      unlisted > 0 && h('li.muted', `and ${number(unlisted)} more`),
    ),
  );
}
