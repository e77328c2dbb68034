// Exact copies of files: back from an old revision, or to another disk.
import { send } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { count, sentence } from '../lib/format.js';
import { ask } from '../parts/dialog.js';
import { diskPicker, pickedDisk } from '../parts/disk-picker.js';
import { patternField, replaceBox } from '../parts/file-fields.js';
import { notify } from '../parts/notices.js';
import { writerWarning } from '../parts/writers.js';
import { nameField } from './disks.js';

/** @import { Disk } from '../types/disks.js' */
/** @import { EditedFile, Entry, FileOutcome } from '../types/files.js' */

/**
 * @param {number} target
 * @param {object} request
 * @returns {Promise<FileOutcome>}
 */
const copy = (target, request) => send('POST', `/disks/${target}/file/copy`, request);

/**
 * @param {EditedFile[]} files
 * @param {string} done What to say of one file that took no other's place.
 */
function summary(files, done) {
  const [{ name, result }] = files;
  if (files.length === 1 && result === 'replaced') return `Replaced ${name}.`;
  if (files.length === 1 && result === 'identical') return `${name} was the same already.`;
  if (files.length === 1 && result === 'done') return done;
  /** @param {EditedFile['result']} wanted */
  const having = (wanted) => files.filter((file) => file.result === wanted).length;
  const parts = [
    `Copied ${count(having('done') + having('replaced'), 'file')}`,
    having('replaced') && `${having('replaced')} in place of another`,
    having('identical') && `${having('identical')} the same already`,
    having('skipped') && `${having('skipped')} left out`,
  ];
  return `${parts.filter(Boolean).join(', ')}.`;
}

const MOST_WARNINGS = 3;

/**
 * A notice with a warning stays until it is dismissed.
 * @param {FileOutcome} outcome
 * @param {string} done
 */
function report({ files }, done) {
  const warnings = files.flatMap(({ warning }) => (warning ? sentence(warning) : []));
  const unlisted = warnings.length - MOST_WARNINGS;
  const rest = unlisted > 0 ? [`And ${count(unlisted, 'more warning')}.`] : [];
  const text = [summary(files, done), ...warnings.slice(0, MOST_WARNINGS), ...rest].join(' ');
  notify(text, warnings.length > 0);
}

/**
 * A name from a disk may have spaces at its ends, which a dialog trims away.
 * @param {Entry} file
 * @param {string} typed
 */
const newName = (file, typed) => (typed.trim() === file.name.trim() ? null : typed);

/**
 * @param {Disk} disk
 * @param {Entry} file
 * @param {number} at
 */
export function bringBack(disk, file, at) {
  ask({
    title: `Bring back ${file.name}`,
    body: () => [
      h('p', `This copies the file exactly, from revision ${at} to the disk as it is now.`),
      nameField(file.name),
      replaceBox(),
      writerWarning(disk.id),
    ],
    action: 'Bring back',
    run: async ({ name, replace }) => {
      const request = { at, name: file.name, to: newName(file, name), replace: !!replace };
      const outcome = await copy(disk.id, request);
      report(outcome, `${outcome.file} is on the disk again.`);
    },
  });
}

/**
 * @param {Disk} disk
 * @param {Entry} file
 * @param {number} at The revision that the user sees.
 */
export function copyTo(disk, file, at) {
  ask({
    title: `Copy ${file.name}`,
    body: ({ text, disk: target }) => [
      diskPicker({ text, system: disk.system }),
      nameField(file.name),
      replaceBox(),
      writerWarning(target),
    ],
    action: 'Copy',
    run: async (values) => {
      const [to, replace] = [newName(file, values.name), !!values.replace];
      const request = { from_disk: disk.id, at, name: file.name, to, replace };
      const outcome = await copy(pickedDisk(values), request);
      report(outcome, `Copied ${outcome.file}.`);
    },
  });
}

/**
 * @param {Disk} disk
 * @param {number} at
 */
export function copyMatching(disk, at) {
  ask({
    title: 'Copy files',
    body: ({ text, match = '*', disk: target }) => [
      patternField(disk, at, { initial: '*', match }),
      diskPicker({ text, system: disk.system, except: disk.id }),
      replaceBox('Replace files of those names'),
      writerWarning(target),
    ],
    action: 'Copy',
    run: async (values) => {
      const request = { from_disk: disk.id, at, match: values.match, replace: !!values.replace };
      const outcome = await copy(pickedDisk(values), request);
      report(outcome, `Copied ${outcome.file}.`);
    },
  });
}
