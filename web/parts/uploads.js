// Uploads, one after another, and the latest result of each file until the user clears them.
import { ApiError, asApiError } from '../lib/api.js';
import { invalidate } from '../lib/cache.js';
import { sentence } from '../lib/format.js';
import { redraw } from '../lib/screen.js';
import { sessionEvents } from '../lib/session.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { PickedFile } from './drop.js' */
/**
 * @typedef {object} Result
 * @property {string} path
 * @property {'failed' | 'stopped' | 'imported' | 'added' | 'replaced' | 'known' | 'skipped'} kind
 * @property {() => Child} detail
 * @property {string} [group] The reason that it is listed under, if not just its kind.
 * @property {boolean} [warning] It went through, but the user should look.
 * @property {number} [disk] The disk that it became.
 * @property {{ label: string, run: () => void }} [action]
 * @property {{ label: string, run: (group: Result[]) => void }} [groupAction]
 * @property {Upload} [unsent] It stands for a whole upload that did not go through.
 */
/** @typedef {(share: number, results?: Result[]) => void} Report How far a file has come, and its new results. */
/**
 * @typedef {object} Sender
 * @property {(picked: PickedFile, report: Report, signal: AbortSignal) => Promise<Result[]>} send
 * @property {(picked: PickedFile, status: string, settle: (results: Result[]) => void) => void} [retry]
 *   Asks for the options with which a file that was refused may go through.
 */
/** @typedef {{ picked: PickedFile, sender: Sender }} Upload */
/**
 * @typedef {object} Queue
 * @property {Upload[]} waiting
 * @property {Upload | undefined} current
 * @property {number} done How many of this run, and what share of the current one.
 * @property {number} share
 * @property {AbortController} stopper
 * @property {Map<string, Result>} results By path.
 */

/** Failures that say nothing of the file, so that the same upload may yet go through. */
const PASSING_FAILURES = ['OFFLINE', 'BUSY', 'STORAGE_FULL', 'IO_ERROR'];
/** Thousands of small files would spend their time in drawing. */
const REDRAW_MS = 200;

/** @type {Map<string, Queue>} By the page that shows it. */
const queues = new Map();

/** @param {string} page */
export const queueOf = (page) => queues.get(page);

export const uploading = () => [...queues.values()].some((queue) => queue.current);

/** @param {Queue} queue */
export const progressOf = ({ done, share, waiting }) =>
  (done + share) / (done + 1 + waiting.length);

/** @param {string} page */
export function stopUploads(page) {
  queues.get(page)?.stopper.abort();
}

/** @param {string} page */
export function clearUploads(page) {
  stopUploads(page);
  queues.delete(page);
  redraw();
}

sessionEvents.addEventListener('ended', () => [...queues.keys()].forEach(clearUploads));

/**
 * A file counts once, by its latest result. Only another disk under the same path counts again.
 * @param {Queue | undefined} queue
 * @param {Result[]} results
 */
export function recordResults(queue, results) {
  for (const result of results) {
    const old = queue?.results.get(result.path);
    if (old?.kind === 'imported' && result.disk && old.disk !== result.disk)
      queue?.results.set(`${old.path}\0${old.disk}`, old);
    queue?.results.delete(`${result.path}\0${result.disk}`);
    queue?.results.set(result.path, result);
  }
}

/**
 * @param {Queue} queue
 * @param {Upload} upload
 * @param {ApiError} error
 * @returns {Result}
 */
function failure(queue, upload, { status, message }) {
  const { picked, sender } = upload;
  const base = { path: picked.path, unsent: upload };
  /** @param {Result[]} group */
  const run = (group) =>
    enqueue(
      queue,
      group.flatMap(({ unsent }) => unsent ?? []),
    );
  if (status === 'STOPPED')
    return { ...base, kind: 'stopped', detail: () => null, groupAction: { label: 'Resume', run } };
  const detail = () => sentence(message);
  if (PASSING_FAILURES.includes(status)) {
    const groupAction = { label: 'Try again', run };
    return { ...base, kind: 'failed', detail, group: 'did not go through', groupAction };
  }
  const retry = () => sender.retry?.(picked, status, (results) => recordResults(queue, results));
  return {
    ...base,
    kind: 'failed',
    detail,
    action: sender.retry && { label: 'Options…', run: retry },
  };
}

/**
 * @param {Queue} queue
 * @param {Upload} upload
 */
async function sendOne(queue, upload) {
  /** @type {Report} */
  const report = (share, results = []) => {
    queue.share = share;
    recordResults(queue, results);
  };
  const { signal } = queue.stopper;
  try {
    if (signal.aborted) throw new ApiError('STOPPED', 'it was not sent');
    recordResults(queue, await upload.sender.send(upload.picked, report, signal));
  } catch (thrown) {
    recordResults(queue, [failure(queue, upload, asApiError(thrown))]);
  }
}

/**
 * @param {Queue} queue
 * @param {Upload[]} uploads
 */
async function enqueue(queue, uploads) {
  for (const upload of uploads) {
    if (queue.results.get(upload.picked.path)?.unsent) queue.results.delete(upload.picked.path);
    queue.waiting.push(upload);
  }
  if (queue.current) return;
  Object.assign(queue, { done: 0, share: 0, stopper: new AbortController() });
  const timer = setInterval(redraw, REDRAW_MS);
  redraw();
  while ((queue.current = queue.waiting.shift())) {
    await sendOne(queue, queue.current);
    Object.assign(queue, { done: queue.done + 1, share: 0 });
  }
  clearInterval(timer);
  invalidate();
}

/**
 * @param {string} page
 * @param {PickedFile[]} files
 * @param {Sender} sender
 */
export function startUploads(page, files, sender) {
  const queue = queues.get(page) ?? {
    waiting: [],
    current: undefined,
    done: 0,
    share: 0,
    stopper: new AbortController(),
    results: new Map(),
  };
  queues.set(page, queue);
  return enqueue(
    queue,
    files.map((picked) => ({ picked, sender })),
  );
}
