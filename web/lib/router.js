// Addresses, such as `#/disks/3/history?at=12`. All that a reload should bring back is in them.
import { redraw } from './screen.js';

/** @typedef {Record<string, string | number | boolean | null | undefined>} Query */

/**
 * Leaves out what is null, false or empty.
 * @param {string} path
 * @param {Query} query
 */
export function withQuery(path, query) {
  const given = Object.entries(query).filter(([, value]) => value || value === 0);
  const text = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return text ? `${path}?${text}` : path;
}

/** @returns {{ path: string, query: Partial<Record<string, string>> }} */
export function route() {
  const [, path, search] = /^#?([^?]*)\??(.*)/.exec(location.hash) ?? [];
  return { path: path || '/', query: Object.fromEntries(new URLSearchParams(search)) };
}

/**
 * The address of this page with some of its query changed.
 * @param {Query} changes
 */
export function addressWith(changes) {
  const { path, query } = route();
  return `#${withQuery(path, { ...query, ...changes })}`;
}

/** @param {string} address */
export function go(address) {
  location.hash = address;
}

/**
 * Changes the query without a step for Back to undo.
 * @param {Query} changes
 */
export function updateQuery(changes) {
  history.replaceState(history.state, '', addressWith(changes));
  redraw();
}

/**
 * Closes a viewer. If a step from this page opened it, that step is taken back.
 * @param {Query} changes
 */
export function closeViewer(changes) {
  if (history.state?.from === addressWith(changes)) history.back();
  else updateQuery(changes);
}

/**
 * Notes where the step to this address came from. Gives false if Back or Forward brought it.
 * @param {string} from A URL.
 */
export function recordNavigation(from) {
  if (history.state) return false;
  history.replaceState({ from: new URL(from).hash }, '');
  return true;
}

/** @param {number} disk */
export const diskAddress = (disk) => `#/disks/${disk}`;
