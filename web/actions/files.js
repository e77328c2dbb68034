// What a user does to the files on a disk.
import { send } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { count, sentence } from '../lib/format.js';
import { whyReadOnly } from '../lib/rights.js';
import { closeViewer, route, updateQuery, withQuery } from '../lib/router.js';
import { field, textInput } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { patternField } from '../parts/file-fields.js';
import { attempt, notify } from '../parts/notices.js';
import { askIfOpen, writerWarning } from '../parts/writers.js';
import { nameField } from './disks.js';
import { download } from './exports.js';

/** @import { Query } from '../lib/router.js' */
/** @import { Disk } from '../types/disks.js' */
/** @import { Catalogue, Entry } from '../types/files.js' */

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
 * @param {Entry} file
 */
export function renameFile(disk, file) {
  ask({
    title: `Rename ${file.name}`,
    body: () => [nameField(file.name), writerWarning(disk.id)],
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
    body: () => [h('p', 'The history keeps it, so you can bring it back.'), writerWarning(disk.id)],
    action: 'Delete',
    danger: true,
    run: async () => {
      const { files } = await send('DELETE', withQuery(`/disks/${disk.id}/file`, { name }));
      if (route().query.file) closeViewer({ file: null, view: null, part: null });
      const [{ warning }] = files;
      notify(`Deleted ${name}.${warning ? ` ${sentence(warning)}` : ''}`, !!warning);
    },
  });
}

/**
 * @param {Disk} disk
 * @param {Entry} file
 */
export function toggleProtection(disk, { name, protected: on }) {
  const path = `/disks/${disk.id}/file`;
  const change = () => attempt(path, () => send('PATCH', path, { name, protected: !on }));
  return askIfOpen(disk, on ? 'Unprotect anyway' : 'Protect anyway', change);
}

/**
 * It deletes what the user was shown, or nothing.
 * @param {Disk} disk
 * @param {number} revision
 */
export function deleteMatching(disk, revision) {
  ask({
    title: 'Delete files',
    body: ({ match = '' }) => [
      patternField(disk, revision, { initial: '', match }),
      h('p', 'The history keeps them, so you can bring them back.'),
      writerWarning(disk.id),
    ],
    action: 'Delete',
    danger: true,
    run: async ({ match }) => {
      const url = withQuery(`/disks/${disk.id}/files`, { match, if_revision: revision });
      notify(`Deleted ${count((await send('DELETE', url)).files.length, 'file')}.`);
    },
  });
}

/**
 * @param {Disk} disk
 * @param {Catalogue} catalogue
 */
export function setAuto(disk, { auto }) {
  const hint = 'The DOS runs it when it starts from this disk. Leave it empty for none.';
  ask({
    title: 'AUTO command',
    body: () => [
      field('Command', textInput('auto', { value: auto ?? '' }), hint),
      writerWarning(disk.id),
    ],
    action: 'Save',
    run: (values) => send('PATCH', `/disks/${disk.id}/catalogue`, { auto: values.auto ?? '' }),
  });
}
