// One file as text, as a BASIC listing or in hex. Its address is `?file=NAME&view=hex`.
import { bringBack, copyTo } from '../actions/file-copies.js';
import {
  deleteFile,
  downloadFile,
  fileUrl,
  renameFile,
  toggleProtection,
  whyFilesReadOnly,
} from '../actions/files.js';
import { getFile } from '../lib/api.js';
import { use } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { count, hex, number, sentence } from '../lib/format.js';
import { whyReadOnly } from '../lib/rights.js';
import { closeViewer, diskAddress, route, updateQuery, withQuery } from '../lib/router.js';
import { systemNamed } from '../lib/systems.js';
import { button, callout, facts, loaded, segments } from './controls.js';
import { modal } from './dialog.js';
import { fileEditor, startEditing } from './file-editor.js';
import { hexDump } from './hex-dump.js';
import { machineText } from './machine-text.js';

/** @import { Disk } from '../types/disks.js' */
/** @import { Catalogue, Entry } from '../types/files.js' */
/** @typedef {Awaited<ReturnType<typeof getFile>>} Got */

/** More than this is slow to lay out, so it comes in parts. */
const HEX_PART = 16 * 1024;

/** @param {Entry} file */
export function addressesOf({ start, end }) {
  if (start === null) return null;
  return `${hex(start, 4)}${end === null ? '' : `–${hex(end, 4)}`}`;
}

/** @param {Entry} file */
const details = (file) =>
  facts({
    Type: file.type,
    Size: file.size !== null && count(file.size, 'byte'),
    Sectors: file.sectors,
    Addresses: addressesOf(file),
    Records: file.records !== null && number(file.records),
    'Record length': file.record_length,
    Created: file.created?.replace('T', ' '),
    Updated: file.updated?.replace('T', ' '),
    Notes: file.detail,
  });

/**
 * Whether a file that the DOS gave as text is worth showing so at first.
 * @param {Got} got
 */
function readsAsText({ bytes, basic }) {
  const sample = new TextDecoder().decode(bytes.subarray(0, 4096));
  const odd = sample.match(/[^\t\n -~ÄÖÜäöüß]/gu)?.length ?? 0;
  return odd <= sample.length / (basic ? 2 : 8);
}

/** @param {Got} got */
const textView = (got) =>
  h('pre.dump.text', { tabindex: 0 }, machineText(new TextDecoder().decode(got.bytes), got));

/**
 * @param {Disk} disk
 * @param {Catalogue} catalogue
 * @param {Entry} file
 * @param {Got} text
 */
const editButton = (disk, catalogue, file, text) =>
  button('Edit', () => startEditing(disk, file, text), {
    disabled:
      whyFilesReadOnly(disk, catalogue) ||
      (file.protected && 'The file is protected') ||
      (file.health === 'damaged' && 'The file is damaged'),
  });

/**
 * @param {Entry} file
 * @param {Got} got
 */
function hexView(file, { bytes }) {
  const parts = Math.ceil(bytes.length / HEX_PART);
  const part = Math.min(Math.max(Math.floor(Number(route().query.part)) || 0, 0), parts - 1);
  /** @param {number} by */
  const turn = (by) => () => updateQuery({ part: (part + by + parts) % parts });
  const from = part * HEX_PART;
  if (parts === 0) return h('p.muted', 'The file is empty.');
  return [
    hexDump(bytes.subarray(from, from + HEX_PART), { origin: (file.start ?? 0) + from }),
    parts > 1 &&
      h(
        'div.actions.parts',
        button('Previous part', turn(-1), { icon: 'back', bare: true, look: 'small' }),
        `Part ${part + 1} of ${parts}`,
        button('Next part', turn(1), { icon: 'forward', bare: true, look: 'small' }),
      ),
  ];
}

/**
 * @param {Disk} disk
 * @param {Catalogue} catalogue
 * @param {Entry} file
 * @param {number | undefined} at
 */
function commands(disk, catalogue, file, at) {
  const editing = {
    role: /** @type {const} */ ('write'),
    disabled: whyFilesReadOnly(disk, catalogue),
  };
  const copy = button('Copy to…', () => copyTo(disk, file, catalogue.revision), {
    ...editing,
    icon: 'fork',
    disabled: false,
  });
  if (at)
    return [
      copy,
      button('Bring back', () => bringBack(disk, file, at), {
        ...editing,
        icon: 'undo',
        disabled: whyReadOnly(disk),
      }),
    ];
  const toggle = () => toggleProtection(disk, file);
  return [
    systemNamed(disk.system)?.can.protect_files &&
      button(file.protected ? 'Unprotect' : 'Protect', toggle, { ...editing, icon: 'lock' }),
    copy,
    button('Rename', () => renameFile(disk, file), { ...editing, icon: 'pencil' }),
    button('Delete', () => deleteFile(disk, file), { ...editing, icon: 'bin' }),
  ];
}

/**
 * @param {Disk} disk
 * @param {Catalogue} catalogue
 * @param {Entry} file
 * @param {number | undefined} at
 */
function content(disk, catalogue, file, at) {
  /** @param {string} form */
  const get = (form) => use(fileUrl(disk, file, { at, form }), {}, { load: getFile });
  const text = get('text');
  const guess = text.error || (text.data && !readsAsText(text.data)) ? 'hex' : 'text';
  const view = route().query.view ?? guess;
  const views = [
    ['text', text.data?.basic ? 'Listing' : 'Text'],
    ['hex', 'Hex'],
  ];
  /** @param {string} [form] */
  const save = (form) => () => downloadFile(disk, file, { at, form });
  return [
    h(
      'div.dialog-body',
      file.fault && callout(file.health === 'damaged' ? 'danger' : 'warning', sentence(file.fault)),
      !file.fault &&
        view === 'text' &&
        text.data?.warning &&
        callout('warning', sentence(text.data.warning)),
      details(file),
      Boolean(file.size) &&
        file.health !== 'damaged' &&
        h(
          'p',
          h(
            'a',
            { href: withQuery(`${diskAddress(disk.id)}/copies`, { name: file.name, at }) },
            'Find copies',
          ),
        ),
      segments('View', views, view, (view) => updateQuery({ view })),
      view === 'hex' ? loaded(get('raw'), (got) => hexView(file, got)) : loaded(text, textView),
    ),
    h(
      'div.dialog-foot',
      h(
        'div.actions',
        !at && view === 'text' && text.data && editButton(disk, catalogue, file, text.data),
        commands(disk, catalogue, file, at),
      ),
      view === 'hex'
        ? button('Download raw', save('raw'))
        : text.data && button('Download text', save('text')),
      button('Download', save(), { icon: 'download', look: 'primary' }),
    ),
  ];
}

/**
 * @param {Disk} disk
 * @param {Catalogue | undefined} catalogue
 * @param {number} [at] An old revision.
 */
export function fileViewer(disk, catalogue, at) {
  const name = route().query.file;
  if (name === undefined || !catalogue) return null;
  const editor = !at && fileEditor(disk, name);
  if (editor) return editor;
  const file = catalogue.files?.find((file) => file.name === name);
  return modal(
    {
      title: name,
      close: () => closeViewer({ file: null, view: null, part: null }),
      look: 'viewer',
    },
    file
      ? content(disk, catalogue, file, at)
      : h('div.dialog-body', h('p', 'This file is not on the disk.')),
  );
}
