// Editing a text file or BASIC program. An edit outlasts its dialog, until it is saved or discarded.
import { fileUrl } from '../actions/files.js';
import { asApiError, getFile, getJson, upload } from '../lib/api.js';
import { invalidate } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { sentence } from '../lib/format.js';
import { redraw } from '../lib/screen.js';
import { sessionEvents } from '../lib/session.js';
import { button, callout } from './controls.js';
import { ask, modal } from './dialog.js';
import { lineChanges } from './line-changes.js';
import { blocksOf, machineText } from './machine-text.js';
import { dismissNotice, notify } from './notices.js';
import { askIfOpen } from './writers.js';

/** @import { ApiError } from '../lib/api.js' */
/** @import { Disk } from '../types/disks.js' */
/** @import { Entry, Outcome } from '../types/files.js' */
/** @typedef {Awaited<ReturnType<typeof getFile>>} Got */
/**
 * @typedef {object} Edit
 * @property {Disk} disk
 * @property {Entry} file
 * @property {Got} base What was read.
 * @property {string} text
 * @property {boolean} [busy]
 * @property {ApiError} [error]
 * @property {{ revision: number, deleted: boolean }} [conflict] Somebody else's change to the file.
 * @property {HTMLTextAreaElement} [area]
 */

/** @type {Map<string, Edit>} */
const edits = new Map();

/** @type {(disk: Disk, name: string) => string} */
const keyOf = (disk, name) => `${disk.id}/${name}`;
/** @param {Got} got */
const textOf = ({ bytes }) => new TextDecoder().decode(bytes);
/** @param {Edit} edit */
const isChanged = (edit) => edit.text !== textOf(edit.base);

sessionEvents.addEventListener('ended', () => edits.clear());
addEventListener('beforeunload', (event) => {
  if ([...edits.values()].some(isChanged)) event.preventDefault();
});

/**
 * @param {Disk} disk
 * @param {Entry} file
 * @param {Got} base Its text form.
 */
export function startEditing(disk, file, base) {
  edits.set(keyOf(disk, file.name), { disk, file, base, text: textOf(base) });
  dismissNotice();
  redraw();
}

/** @param {Edit} edit */
function stop({ disk, file }) {
  edits.delete(keyOf(disk, file.name));
  redraw();
}

/** @param {Edit} edit */
function cancel(edit) {
  if (!isChanged(edit)) return stop(edit);
  ask({
    title: 'Discard your changes?',
    body: () => h('p', 'They have not been saved to the disk.'),
    action: 'Discard',
    danger: true,
    run: async () => stop(edit),
  });
}

/**
 * The disk's newest revision, and the file's text in it: null if it has none.
 * @param {Edit} edit
 */
async function newest({ disk, file }) {
  const { revision, files } = await getJson(`/disks/${disk.id}/catalogue`);
  const now = files?.find((/** @type {Entry} */ { name }) => name === file.name);
  if (!now) return { revision, text: null };
  const got = await getFile(fileUrl(disk, now, { form: 'text', at: revision })).catch((error) =>
    asApiError(error).status === 'UNSUPPORTED' ? undefined : Promise.reject(error),
  );
  return { revision, text: got && textOf(got) };
}

/**
 * Saves over `revision`, or over any later one in which this file is still as it was read.
 * @param {Edit} edit
 * @param {number} revision
 * @returns {Promise<Outcome | undefined>} Nothing, after a conflict.
 */
async function store(edit, revision) {
  const { disk, file, base } = edit;
  const form = base.basic ? 'basic' : 'text';
  const query = { name: file.name, form, replace: true, if_revision: revision };
  const body = new Blob([edit.text]);
  try {
    return await upload({ method: 'PUT', path: `/disks/${disk.id}/file`, query, body });
  } catch (error) {
    if (asApiError(error).status !== 'STALE') throw error;
    const now = await newest(edit);
    if (now.revision === revision) throw error;
    if (now.text === textOf(base)) return store(edit, now.revision);
    edit.conflict = { revision: now.revision, deleted: now.text === null };
    return undefined;
  }
}

/**
 * Puts the cursor on the line that a refusal names.
 * @param {Edit} edit
 */
function selectFault({ area, error, text }) {
  const message = error?.message ?? '';
  const row = Number((/line (\d+) of the file/.exec(message) ?? /^line (\d+)/.exec(message))?.[1]);
  if (!area || !row) return;
  const before = text.split('\n', row - 1).reduce((size, line) => size + line.length + 1, 0);
  area.setSelectionRange(before, before);
  area.blur(); // a browser scrolls to the cursor only as it gives the focus
  area.focus();
  area.setSelectionRange(before, `${text}\n`.indexOf('\n', before));
}

/**
 * @param {Edit} edit
 * @param {number} revision
 */
async function saveNow(edit, revision) {
  if (edit.busy) return;
  Object.assign(edit, { busy: true, error: undefined });
  redraw();
  try {
    const outcome = await store(edit, revision);
    if (outcome) {
      stop(edit);
      const { warning } = outcome.files[0];
      const remark = warning ? ` ${sentence(warning)}` : '';
      notify(`Saved ${outcome.file} as revision ${outcome.revision}.${remark}`, Boolean(warning));
    }
  } catch (error) {
    edit.error = asApiError(error);
    selectFault(edit);
  }
  edit.busy = false;
  invalidate();
}

/**
 * @param {Edit} edit
 * @param {number} revision
 */
function save(edit, revision) {
  if (edit.busy) return;
  if (!isChanged(edit) && !edit.conflict) stop(edit);
  else askIfOpen(edit.disk, 'Save anyway', () => saveNow(edit, revision));
}

/** @param {Edit} edit */
function conflictNote({ disk, file, base, conflict }) {
  if (!conflict) return null;
  const what = conflict.deleted ? 'removed or renamed' : 'changed';
  return [
    h(
      'div',
      { role: 'alert' },
      callout('warning', `Not saved: somebody has ${what} this file since you began.`),
    ),
    !conflict.deleted && lineChanges(disk, file.name, base.revision, conflict.revision),
  ];
}

/**
 * The line that the cursor is on as the machine shows it, and keys for what a keyboard lacks.
 * @param {Edit} edit
 */
function graphics(edit) {
  const { base, text, area } = edit;
  if (blocksOf(base).length === 0) return null;
  const at = area?.selectionStart ?? 0;
  const line = text.slice(0, at).replace(/^.*\n/s, '') + text.slice(at).split('\n', 1)[0];
  /** @param {string} character */
  const insert = (character) => () => {
    area?.setRangeText(character, area.selectionStart, area.selectionEnd, 'end');
    area?.focus();
    area?.dispatchEvent(new Event('input'));
  };
  const keys = blocksOf(base).map((character, n) =>
    h(
      'button.button.small',
      { type: 'button', onclick: insert(character), 'aria-label': `Character ${128 + n}` },
      machineText(character, base),
    ),
  );
  const inverse = base.basic && base.characters === 'laser';
  return h(
    'details.graphics',
    h('summary', 'Graphics'),
    h('pre.dump.text', machineText(line, base)),
    h('div.actions', keys),
    inverse && h('p.muted', 'Inverse characters go in braces: {GAME OVER}'),
  );
}

/**
 * The dialog of a file that is being edited, or null.
 * @param {Disk} disk
 * @param {string} name
 */
export function fileEditor(disk, name) {
  const edit = edits.get(keyOf(disk, name));
  if (!edit) return null;
  const { base, busy, conflict, error } = edit;
  const area = h('textarea.editor', {
    'aria-label': base.basic ? 'Listing' : 'Text',
    '.value': edit.text,
    readonly: busy,
    spellcheck: 'false',
    autocapitalize: 'off',
    autocorrect: 'off',
    /** @param {HTMLTextAreaElement} element */
    mounted(element) {
      edit.area = element;
      element.setSelectionRange(0, 0);
      element.focus();
    },
    /** @param {{ target: HTMLTextAreaElement }} event */
    oninput: ({ target }) => ((edit.text = target.value), redraw()),
    onkeyup: redraw,
    onclick: redraw,
  });
  /** @param {KeyboardEvent} event A key never overrules a conflict. */
  const onkeydown = (event) => {
    if (!(event.ctrlKey || event.metaKey) || !['s', 'Enter'].includes(event.key)) return;
    event.preventDefault();
    save(edit, base.revision);
  };
  const overrule = conflict?.deleted ? 'Save it as a new file' : 'Replace their change';
  return modal(
    { title: name, close: busy ? null : () => cancel(edit), look: 'viewer' },
    h(
      'div.dialog-body',
      { key: 'editor', onkeydown },
      base.warning && callout('warning', sentence(base.warning)),
      conflictNote(edit),
      area,
      graphics(edit),
    ),
    error && h('div.dialog-error', { role: 'alert' }, callout('danger', sentence(error.message))),
    h(
      'div.dialog-foot',
      { onkeydown },
      !busy && button('Cancel', () => cancel(edit)),
      conflict
        ? button(overrule, () => save(edit, conflict.revision), { look: 'danger' })
        : button('Save', () => save(edit, base.revision), { look: 'primary' }),
    ),
  );
}
