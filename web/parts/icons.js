import { h } from '../lib/dom.js';

/** Strokes on a grid of 20 by 20. */
const PATHS = {
  alert: 'M10 3 2.5 16.5h15zM10 8.5v3.5M10 14.2v.1',
  back: 'm12 4.5-5.5 5.5 5.5 5.5',
  bin: 'M3.5 5.5h13M8 5.5v-2h4v2M5 5.5l.8 11h8.4l.8-11M8.5 9v4.5M11.5 9v4.5',
  check: 'm4 10.5 4 4 8-9',
  close: 'm5 5 10 10M15 5 5 15',
  compare: 'M3.5 7h12M12.5 4l3 3-3 3M16.5 13h-12M7.5 10l-3 3 3 3',
  disk: 'M3 3h14v14H3zM10 6.5a2.3 2.3 0 1 0 .01 0M10 13.5v1.2',
  down: 'M10 4v12M5.5 11.5 10 16l4.5-4.5',
  download: 'M10 3v9.5M6 9l4 4 4-4M3.5 16.5h13',
  drive: 'M2.5 6h15v8.5h-15zM5.5 9.2h9M13.5 12h1',
  eject: 'M10 4 4.5 11.5h11zM4.5 15.5h11',
  folder: 'M2.5 4.5h5l2 2h8v9.5h-15z',
  fork: 'M7 7h10v10H7zM13 4V3H3v10h1',
  forward: 'm8 4.5 5.5 5.5L8 15.5',
  hidden: 'M2.5 10c4-6 11-6 15 0-4 6-11 6-15 0zM10 8a2 2 0 1 0 .01 0M4 16.5l12-13',
  key: 'M6.5 10a3.5 3.5 0 1 0 .01 0M9 11l7.5-7.5M14 6l2.5 2.5',
  lock: 'M4.5 9h11v8h-11zM7 9V6a3 3 0 0 1 6 0v3',
  merge: 'M4 3v2.5l6 5.5v6M16 3v2.5L10 11M7 14l3 3 3-3',
  more: 'M4.5 9.5v1M10 9.5v1M15.5 9.5v1M4 10h1M9.5 10h1M15 10h1',
  note: 'M4 3h12v14H4zM7 7h6M7 10h6M7 13h3',
  pencil: 'm3.5 16.5 1-4 9-9 3 3-9 9zM11.5 5.5l3 3',
  person: 'M10 3a3.2 3.2 0 1 0 .01 0M3.5 17c.5-6.5 12.5-6.5 13 0',
  plus: 'M10 4v12M4 10h12',
  search: 'M9 3.5a5.5 5.5 0 1 0 .01 0M13 13l4 4',
  skip: 'M5 10h10',
  sort: 'M6.5 4v12M3.5 13l3 3 3-3M13.5 16V4M10.5 7l3-3 3 3',
  tag: 'M3 3h6.5l7.5 7.5-6.5 6.5L3 9.5zM6.7 6.7v.1',
  undo: 'M7 3.5 3.5 7 7 10.5M3.5 7H12a4.5 4.5 0 0 1 0 9H7',
  upload: 'M10 13V3.5M6 7l4-4 4 4M3.5 16.5h13',
};

/** @typedef {keyof typeof PATHS} IconName */

/**
 * @param {IconName} name
 * @param {string} [label] For one that says what no text beside it does.
 */
export function icon(name, label) {
  const naming = label ? { role: 'img', 'aria-label': label } : { 'aria-hidden': true };
  return h('svg.icon', { viewBox: '0 0 20 20', ...naming }, h('path', { d: PATHS[name] }));
}

/** @type {Record<string, IconName>} For episodes, and for the other entries of the activity. */
const KINDS = {
  import: 'upload',
  write: 'drive',
  wipe: 'alert',
  edit: 'pencil',
  rollback: 'undo',
  protect: 'lock',
  unprotect: 'lock',
  rename: 'pencil',
  delete: 'bin',
  restore: 'undo',
  purge: 'bin',
  dismiss: 'check',
  snapshot: 'tag',
  filing: 'folder',
  folder: 'folder',
  drive: 'drive',
  evict: 'eject',
  owner: 'person',
  access: 'hidden',
  token: 'key',
  prune: 'bin',
  backup: 'download',
  'restore-backup': 'undo',
  refusal: 'close',
};

/** @param {string} kind */
export const kindIcon = (kind) => icon(KINDS[kind] ?? 'note');
