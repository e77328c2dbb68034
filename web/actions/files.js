// What a user does to the files on a disk.
import { getFile, send, upload } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { closeViewer, route, updateQuery, withQuery } from '../lib/router.js';
import { checkbox, field, select, textInput, userText } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { attempt, notify } from '../parts/notices.js';
import { startUploads } from '../parts/uploads.js';
import { nameField, whyReadOnly } from './disks.js';
import { download } from './exports.js';

/** @import { Query } from '../lib/router.js' */
/** @import { PickedFile } from '../parts/drop.js' */
/** @import { Result } from '../parts/uploads.js' */
/** @import { Disk } from '../types/disks.js' */
/** @import { Catalogue, Entry, Outcome } from '../types/files.js' */

/**
 * Why a disk takes no file commands, if it does not.
 * @param {Disk} disk
 * @param {Catalogue | undefined} catalogue
 */
export function whyFilesReadOnly(disk, catalogue) {
  const readOnly = catalogue && !catalogue.writable;
  return (
    whyReadOnly(disk) || (readOnly && (catalogue.note ?? 'The files of this disk are read only'))
  );
}

/**
 * @param {Disk} disk
 * @param {Entry} file
 * @param {Query} query
 */
export const fileUrl = (disk, { name, health }, query) =>
  withQuery(`/disks/${disk.id}/file`, { name, salvage: health === 'damaged', ...query });

/**
 * @param {Disk} disk
 * @param {Entry} file
 * @param {Query} query
 */
export function downloadFile(disk, file, query) {
  const url = fileUrl(disk, file, query);
  if (file.health !== 'damaged') return attempt(url, () => download(url));
  ask({
    title: `${file.name} is damaged`,
    body: () => h('p', 'Some of it is missing or unreadable. You can download what is left.'),
    action: 'Salvage',
    run: () => download(url),
  });
}

/**
 * @param {Disk} disk
 * @param {Blob} body
 * @param {Query} query
 * @returns {Promise<Outcome>}
 */
const put = (disk, body, query) =>
  upload({ method: 'PUT', path: `/disks/${disk.id}/file`, query, body });

/**
 * @param {Disk} disk
 * @param {PickedFile} picked
 * @param {Query} [options]
 * @returns {Promise<Result[]>}
 */
async function putPicked(disk, { file, path }, options) {
  const outcome = await put(disk, file, { filename: file.name, ...options });
  return [{ path, kind: 'added', detail: () => ['On the disk as ', userText(outcome.file)] }];
}

/** @param {boolean} exists */
const putFields = (exists) => [
  field('Name on the disk', textInput('name'), 'By default from the file.'),
  field(
    'Content',
    select({ name: 'form' }, [
      ['', 'Detect it'],
      ['text', 'Text'],
      ['raw', 'Bare bytes'],
    ]),
  ),
  h(
    'div.field-row',
    field('Type', textInput('type'), 'Such as B or DIS/VAR 80.'),
    field('Load address', textInput('start'), 'Such as $7AE9.'),
  ),
  checkbox('Replace a file of that name', { name: 'replace', value: 'true', checked: exists }),
];

/**
 * @param {Disk} disk
 * @param {PickedFile[]} files
 */
export function putFiles(disk, files) {
  startUploads(`disk ${disk.id}`, files, {
    send: (picked) => putPicked(disk, picked),
    retry: (picked, status, settle) =>
      ask({
        title: `Add ${picked.file.name}`,
        body: () => putFields(status === 'EXISTS'),
        action: 'Add',
        run: async (values) => settle(await putPicked(disk, picked, values)),
      }),
  });
}

/**
 * @param {Disk} disk
 * @param {Entry} file
 */
export function renameFile(disk, file) {
  ask({
    title: `Rename ${file.name}`,
    body: () => nameField(file.name),
    action: 'Rename',
    run: async ({ name: to }) => {
      const outcome = await send('POST', `/disks/${disk.id}/file/rename`, { name: file.name, to });
      if (route().query.file) updateQuery({ file: outcome.file });
    },
  });
}

/**
 * @param {Disk} disk
 * @param {Entry} file
 */
export function deleteFile(disk, { name }) {
  ask({
    title: `Delete ${name}?`,
    body: () => h('p', 'The history keeps it, so you can bring it back.'),
    action: 'Delete',
    danger: true,
    run: async () => {
      await send('DELETE', withQuery(`/disks/${disk.id}/file`, { name }));
      if (route().query.file) closeViewer({ file: null, view: null, part: null });
      notify(`Deleted ${name}.`);
    },
  });
}

/**
 * @param {Disk} disk
 * @param {Entry} file
 */
export function toggleProtection(disk, { name, protected: on }) {
  const path = `/disks/${disk.id}/file`;
  return attempt(path, () => send('PATCH', path, { name, protected: !on }));
}

/**
 * Copies one file from an old revision to the disk as it is now.
 * @param {Disk} disk
 * @param {Entry} file
 * @param {number} at
 */
export function bringBack(disk, file, at) {
  ask({
    title: `Bring back ${file.name}`,
    body: () => [
      h('p', `This copies the file from revision ${at} to the disk as it is now.`),
      nameField(file.name),
      checkbox('Replace a file of that name', { name: 'replace' }),
    ],
    action: 'Bring back',
    run: async ({ name, replace }) => {
      const { bytes, name: filename } = await getFile(fileUrl(disk, file, { at, salvage: false }));
      const outcome = await put(disk, new Blob([bytes]), { name, filename, replace: !!replace });
      notify(`${outcome.file} is on the disk again.`);
    },
  });
}
