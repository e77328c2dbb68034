// The files of a disk, now or at an old revision.
import { bringBack, copyMatching, copyTo } from '../actions/file-copies.js';
import {
  deleteFile,
  deleteMatching,
  downloadFile,
  renameFile,
  setAuto,
  whyFilesReadOnly,
} from '../actions/files.js';
import { h } from '../lib/dom.js';
import { number, sentence } from '../lib/format.js';
import { whyReadOnly } from '../lib/rights.js';
import { addressWith } from '../lib/router.js';
import { button, emptyState, menu, userText } from './controls.js';
import { highlightFile, palette } from './disk-map.js';
import { addressesOf } from './file-viewer.js';

/** @import { Disk } from '../types/disks.js' */
/** @import { Catalogue, Entry } from '../types/files.js' */
/** @import { DiskMap } from '../types/sectors.js' */
/** @import { ButtonOptions } from './controls.js' */
/** @typedef {{ disk: Disk, catalogue: Catalogue, map?: DiskMap, at?: number }} Context */

/** @param {Entry} file */
function flags(file) {
  const plain = /** @type {const} */ (['protected', 'hidden', 'system']).filter(
    (flag) => file[flag],
  );
  return [
    file.health !== 'whole' &&
      h('span.badge', { class: file.health, title: file.fault }, file.health),
    plain.length > 0 && h('span.flags', plain.join(', ')),
  ];
}

/**
 * @param {Context} context
 * @param {Entry} file
 */
function rowActions({ disk, catalogue, at }, file) {
  /** @type {ButtonOptions} */
  const plain = { bare: true, look: 'quiet small' };
  /** @type {ButtonOptions} */
  const editing = {
    ...plain,
    look: 'quiet small wide-only',
    role: 'write',
    disabled: whyFilesReadOnly(disk, catalogue),
  };
  const { name } = file;
  const save = button(`Download ${name}`, () => downloadFile(disk, file, { at }), {
    ...plain,
    icon: 'download',
  });
  const copy = button(`Copy ${name} to…`, () => copyTo(disk, file, catalogue.revision), {
    ...editing,
    icon: 'fork',
    disabled: false,
  });
  if (at) {
    const disabled = whyReadOnly(disk);
    return [
      save,
      copy,
      button(`Bring back ${name}`, () => bringBack(disk, file, at), {
        ...editing,
        icon: 'undo',
        disabled,
      }),
    ];
  }
  return [
    save,
    copy,
    button(`Rename ${name}`, () => renameFile(disk, file), { ...editing, icon: 'pencil' }),
    button(`Delete ${name}`, () => deleteFile(disk, file), { ...editing, icon: 'bin' }),
  ];
}

/** Columns that show only on disks whose DOS records them. */
const EXTRA_COLUMNS = [
  { title: 'Addresses', look: 'mono', value: addressesOf },
  {
    title: 'Date',
    look: '',
    value: (/** @type {Entry} */ f) => (f.updated ?? f.created)?.slice(0, 10),
  },
];

/**
 * @param {Context} context
 * @param {Entry} file
 * @param {typeof EXTRA_COLUMNS} columns
 */
function row(context, file, columns) {
  const hue = context.map && palette(context.map).get(file.name);
  const label = file.name.trim() ? userText(file.name) : h('em', 'no name');
  const files = context.catalogue.files ?? [];
  const repeats = files
    .slice(0, files.indexOf(file))
    .filter(({ name }) => name === file.name).length;
  // A name reaches only the first file that has it.
  const opens = repeats === 0 && !file.directory && file.name !== '';
  return h(
    'tr',
    {
      key: `${file.name} ${repeats}`,
      onpointerenter: () => highlightFile(file.name),
      onpointerleave: () => highlightFile(null),
    },
    h(
      'th.name',
      { scope: 'row' },
      context.map &&
        h('span.swatch', { class: hue === undefined ? 'blank' : 'file', '--hue': hue }),
      opens
        ? h('a.mono', { href: addressWith({ file: file.name }) }, label)
        : h('span.mono', label),
      flags(file),
    ),
    h('td.type', file.type, /\/(FIX|VAR)$/.test(file.type) && [' ', file.record_length]),
    h('td.number', file.size === null || file.directory ? '' : number(file.size)),
    columns.map(({ look, value }) => h('td.wide-only.muted', { class: look }, value(file))),
    h('td.row-actions', opens && rowActions(context, file)),
  );
}

/** @param {Context} context */
export function fileTable(context) {
  const { files, note } = context.catalogue;
  if (!files) {
    const why = note && h('p', sentence(note));
    return emptyState(
      'disk',
      'No catalogue',
      why,
      h('p', 'Its sectors are served and versioned all the same.'),
    );
  }
  if (files.length === 0) {
    const invite = !context.at && !whyFilesReadOnly(context.disk, context.catalogue);
    return emptyState('disk', 'No files', invite && h('p', 'Drop files on this page to add them.'));
  }
  const columns = EXTRA_COLUMNS.filter(({ value }) => files.some(value));
  return h(
    'table.files',
    { 'aria-label': 'Files' },
    h(
      'thead',
      h(
        'tr',
        h('th', 'Name'),
        h('th', 'Type'),
        h('th.number', 'Bytes'),
        columns.map(({ title }) => h('th.wide-only', title)),
        h('th', h('span.visually-hidden', 'Actions')),
      ),
    ),
    h(
      'tbody',
      files.map((file) => row(context, file, columns)),
    ),
  );
}

/**
 * What can be done to several files at once, and to the directory.
 * @param {Disk} disk
 * @param {Catalogue} catalogue
 */
export function filesMenu(disk, catalogue) {
  const { revision } = catalogue;
  /** @type {ButtonOptions} */
  const editing = { disabled: whyFilesReadOnly(disk, catalogue) };
  return menu(
    'More for the files',
    button('Copy files to…', () => copyMatching(disk, revision), { icon: 'fork', role: 'write' }),
    button('Delete files…', () => deleteMatching(disk, revision), { ...editing, icon: 'bin' }),
    catalogue.has_auto &&
      button('AUTO command…', () => setAuto(disk, catalogue), { ...editing, icon: 'pencil' }),
  );
}
