// What the pages know of the server. A view asks for what it needs each time that it is drawn,
// and gets what is known so far. Whatever is missing or outdated is fetched, and drawn when it comes.
import { asApiError, getJson } from './api.js';
import { withQuery } from './router.js';
import { redraw } from './screen.js';

/** @import { Change } from '../types/session.js' */
/** @import { ApiError } from './api.js' */
/** @import { Query } from './router.js' */

/**
 * @template T
 * @typedef {{ data?: T, error?: ApiError, stale?: boolean }} Cached
 */
/** @typedef {Cached<any> & { outdated: boolean, busy: boolean }} Entry */
/** @typedef {{ slot?: string, load?: (url: string) => Promise<unknown> }} Options */
/** @typedef {{ field: string, slot?: string }} ListOptions */
/** @typedef {{ items: any[], more: boolean, total: number | null }} List */

const KEPT_ENTRIES = 40;
const LARGEST_PAGE = 1000;
/** After a fetch, and longer after a slow one, so that a stream of writes costs the server little. */
const [LEAST_REST_MS, MOST_REST_MS] = [150, 1000];
const RETRY_MS = 2000;

/** @type {Map<string, Entry>} By URL, the least lately used first. */
const entries = new Map();
/** @type {Map<string, unknown>} */
const slots = new Map();
/** @type {Set<string>} */
const loadingSlots = new Set();

/**
 * @param {Entry} entry
 * @param {Promise<unknown>} loading
 */
async function refresh(entry, loading) {
  Object.assign(entry, { outdated: false, busy: true });
  const start = performance.now();
  let retry = false;
  try {
    Object.assign(entry, { data: await loading, error: undefined });
  } catch (thrown) {
    const error = asApiError(thrown);
    const passing = error.status === 'OFFLINE' || error.status === 'BUSY';
    if (!passing || !entry.data) Object.assign(entry, { data: undefined, error });
    if (passing) entry.outdated = retry = true;
  }
  const taken = performance.now() - start;
  const rest = retry ? RETRY_MS : Math.min(Math.max(2 * taken, LEAST_REST_MS), MOST_REST_MS);
  redraw();
  setTimeout(() => {
    entry.busy = false;
    if (entry.outdated) redraw();
  }, rest);
}

/**
 * While a new URL loads, what its `slot` held last stands in for it, so that nothing flickers.
 * A slot loads one URL at a time, so that typing does not queue a search for every letter.
 * @param {string} path
 * @param {Query} [query]
 * @param {Options} [options]
 * @returns {Cached<any>}
 */
export function use(path, query = {}, { slot, load = getJson } = {}) {
  const url = withQuery(path, query);
  const entry = entries.get(url) ?? { outdated: true, busy: false };
  entries.delete(url);
  entries.set(url, entry);
  for (const oldest of entries.keys()) if (entries.size > KEPT_ENTRIES) entries.delete(oldest);
  if (entry.outdated && !entry.busy && !(slot && loadingSlots.has(slot))) {
    if (slot) loadingSlots.add(slot);
    refresh(
      entry,
      load(url).finally(() => slot && loadingSlots.delete(slot)),
    );
  }
  if (!slot || entry.error) return entry;
  if (!entry.data) return { data: slots.get(slot), stale: true };
  slots.set(slot, entry.data);
  return entry;
}

/**
 * The start of a paged list: its array `field`, page after page until there are `limit` items.
 * @param {string} path
 * @param {Query & { limit: number }} query
 * @param {ListOptions} options
 * @returns {Promise<List>}
 */
export async function fetchList(path, query, { field }) {
  const items = [];
  let [after, total] = [null, null];
  do {
    const limit = Math.min(LARGEST_PAGE, query.limit - items.length);
    const page = await getJson(withQuery(path, { ...query, limit, after }));
    items.push(...page[field]);
    after = page.next;
    total ??= page.total ?? null;
  } while (after !== null && items.length < query.limit);
  return { items, more: after !== null, total };
}

/**
 * @param {string} path
 * @param {Query & { limit: number }} query
 * @param {ListOptions} options
 * @returns {Cached<List>}
 */
export const useList = (path, query, options) =>
  use(path, query, { slot: options.slot, load: () => fetchList(path, query, options) });

/** @param {Change} [change] By default, everything. */
export function invalidate({ all, disks = [], drives, activity } = { all: true }) {
  for (const [url, entry] of entries) {
    const disk = /^\/disks\/(\d+)\b(?!\/copies)/.exec(url)?.[1];
    const flagged = url.startsWith('/drives')
      ? drives
      : /^\/(activity|tokens|whoami)/.test(url) && activity;
    const touched = disk ? disks.includes(Number(disk)) : flagged || disks.length > 0;
    if (all || touched) entry.outdated = true;
  }
  redraw();
}

export function clearCache() {
  entries.clear();
  slots.clear();
}
