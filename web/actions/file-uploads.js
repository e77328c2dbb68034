// Adding host files to a disk.
import { asApiError, upload } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { count, sentence } from '../lib/format.js';
import { go } from '../lib/router.js';
import { field, radio, select, textInput, userText } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { replaceBox } from '../parts/file-fields.js';
import { startUploads } from '../parts/uploads.js';
import { askIfOpen, writerWarning } from '../parts/writers.js';
import { importFiles } from './imports.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Query } from '../lib/router.js' */
/** @import { PickedFile } from '../parts/drop.js' */
/** @import { Result, Sender } from '../parts/uploads.js' */
/** @import { Disk } from '../types/disks.js' */
/** @import { FileOutcome } from '../types/files.js' */

/**
 * @param {PickedFile} picked
 * @param {FileOutcome['files'][number]} stored
 * @returns {Result}
 */
function resultOf({ path }, { name, result, warning }) {
  const replaced = result === 'replaced';
  const detail = () => [
    replaced ? 'Replaced ' : 'On the disk as ',
    userText(name),
    warning && `. ${sentence(warning)}`,
  ];
  return { path, kind: replaced ? 'replaced' : 'added', detail, warning: !!warning };
}

/**
 * @param {Disk} disk
 * @param {PickedFile} picked
 * @param {Query} [options]
 */
async function put(disk, picked, options) {
  /** @type {FileOutcome} */
  const outcome = await upload({
    method: 'PUT',
    path: `/disks/${disk.id}/file`,
    query: { filename: picked.file.name, ...options },
    body: picked.file,
  });
  return [resultOf(picked, outcome.files[0])];
}

/**
 * Adds all of the files as one revision, which one Undo takes back. Gives no results if any is
 * refused: sent alone, each then gets its own reason, and the others still go through.
 * @param {Disk} disk
 * @param {PickedFile[]} files
 */
async function putTogether(disk, files) {
  const body = new FormData();
  for (const { file } of files) body.append('file', file, file.name);
  const query = { refuse_image: true };
  /** @type {FileOutcome | null} */
  const outcome = await upload({
    method: 'PUT',
    path: `/disks/${disk.id}/files`,
    query,
    body,
  }).catch(() => null);
  return new Map(outcome?.files.map((stored, i) => [files[i], resultOf(files[i], stored)]));
}

const putFields = () => [
  field('Name on the disk', textInput('name'), 'By default from the file.'),
  field(
    'Content',
    select({ name: 'form' }, [
      ['', 'Detect it'],
      ['text', 'Text'],
      ['basic', 'A BASIC listing'],
      ['raw', 'Bare bytes'],
    ]),
  ),
  h(
    'div.field-row',
    field('Type', textInput('type'), 'Such as B or DIS/VAR 80.'),
    field('Load address', textInput('start'), 'Such as 9000h.'),
  ),
  replaceBox(),
];

/**
 * @param {Disk} disk
 * @param {PickedFile[]} files
 * @param {Sender['send']} send
 */
function start(disk, files, send) {
  startUploads(`disk ${disk.id}`, files, {
    send,
    retry: (picked, _, settle) =>
      ask({
        title: `Add ${picked.file.name}`,
        body: () => [putFields(), writerWarning(disk.id)],
        action: 'Add',
        run: async (values) => settle(await put(disk, picked, values)),
      }),
  });
}

/**
 * @param {Disk} disk
 * @param {PickedFile[]} images
 */
function askWhetherToImport(disk, images) {
  const one = images.length === 1;
  /** @type {(value: string, text: string) => Child} */
  const choice = (value, text) => radio({ name: 'as', value, checked: value === 'disk' }, text);
  ask({
    title: one ? `${images[0].file.name} is a disk image` : count(images.length, 'disk image'),
    body: () =>
      h(
        'fieldset',
        h('legend', 'Did you mean to import?'),
        choice('disk', one ? 'Import it as a disk of its own' : 'Import each as a disk of its own'),
        choice('file', `Store ${one ? 'it as a file' : 'them as files'} on this disk`),
      ),
    action: 'Continue',
    run: async ({ as }) => {
      if (as === 'file') return start(disk, [...images], (picked) => put(disk, picked));
      importFiles([...images], disk.folder);
      go('#/');
    },
  });
}

/**
 * @param {Disk} disk
 * @param {PickedFile[]} files
 */
function sendFiles(disk, files) {
  /** @type {PickedFile[]} */
  const images = [];
  /** @type {ReturnType<typeof putTogether> | undefined} */
  let together;
  start(disk, files, async (picked) => {
    if (files.length > 1) together ??= putTogether(disk, files);
    const added = (await together)?.get(picked);
    if (added) return [added];
    try {
      return await put(disk, picked, { refuse_image: true });
    } catch (error) {
      if (asApiError(error).status !== 'AMBIGUOUS') throw error;
    }
    images.push(picked);
    askWhetherToImport(disk, images);
    const retry = () => askWhetherToImport(disk, [picked]);
    return [{ path: picked.path, kind: 'skipped', detail: () => 'It is a disk image.', retry }];
  });
}

/** @type {(disk: Disk, files: PickedFile[]) => unknown} */
export const putFiles = (disk, files) =>
  askIfOpen(disk, 'Add anyway', () => sendFiles(disk, files));
