// Bringing images, folders, archives and loose programs into the library.
import { upload } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { baseName, joinPath, parentOf } from '../lib/folders.js';
import { count, sentence } from '../lib/format.js';
import { systemLabel } from '../lib/systems.js';
import { tarOf } from '../lib/tar.js';
import { checkbox, diskLink, userText } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { damageBadge } from '../parts/disk-labels.js';
import { chosenHints, importFields } from '../parts/import-options.js';
import { queueOf, recordResults, startUploads } from '../parts/uploads.js';

/** @import { Query } from '../lib/router.js' */
/** @import { PickedFile } from '../parts/drop.js' */
/** @import { Report, Result } from '../parts/uploads.js' */
/** @import { ImportResult } from '../types/imports.js' */
/** @typedef {{ file: File, folder: string, inFolder: boolean }} Source An upload, and the folder that it goes to. */
/** @typedef {{ source: Source, reply: ImportResult }} Member One file of it, as the server saw it. */

/** The page that shows the results. */
export const IMPORTS = 'library';
/** The part of an import's progress that its upload stands for. */
const UPLOAD_SHARE = 0.2;

/** @type {WeakMap<Result, Member>} */
const members = new WeakMap();

/** @param {Result[]} results */
const membersOf = (results) => results.flatMap((result) => members.get(result) ?? []);

/** @param {Member} member */
const pathOf = ({ source, reply }) => joinPath(source.folder, reply.path);

/** @param {ImportResult} reply */
function detailOf({ result, reason, disk, message, warning, program, choices }) {
  if (choices.length > 0)
    return `It could be for: ${choices.map(({ label }) => label).join('; ')}.`;
  if (!disk) return sentence(message ?? result);
  const link = diskLink(disk.id, disk.name);
  if (reason === 'placed') return ['On ', link, ' as ', h('span.mono', userText(program?.name))];
  if (reason === 'known') return ['Already here as ', link];
  if (result === 'known') return [sentence(message ?? ''), ' See ', link, '.'];
  const kind = ` (${systemLabel(disk.system)}, ${disk.container}) `;
  return [
    'Imported as ',
    link,
    kind,
    damageBadge(disk),
    warning && h('small.warn', sentence(warning)),
  ];
}

/**
 * What the user can do about one file.
 * @param {Member} member
 */
function actionFor(member) {
  const { result, reason, choices } = member.reply;
  if (result === 'known' && reason !== 'known' && reason !== 'placed')
    return { label: 'Import the original', run: () => importAgain([member], {}) };
  if (choices.length > 0) return { label: 'Choose…', run: () => askWhatItIs(member) };
  if (reason === 'not_image' || reason === 'bad_image' || reason === 'ambiguous')
    return { label: 'Options…', run: () => askWhatItIs(member) };
}

/** @param {Member} member */
function describe(member) {
  const { source, reply } = member;
  const { result, reason, label, disk, warning } = reply;
  // Among the files of a folder it is no failure to be no disk, but this one was picked by itself.
  const picked = !source.inFolder && reply.path === source.file.name && reason !== 'program';
  const damaged = reason === 'imported' && !!disk?.damage;
  /** @type {Result} */
  const described = {
    path: pathOf(member),
    kind: result === 'skipped' && picked ? 'failed' : result,
    group: damaged ? `${label}, with damage` : label,
    warning: !!warning || damaged || (result === 'known' && !!actionFor(member)),
    disk: disk?.id,
    detail: () => detailOf(reply),
    action: actionFor(member),
    groupAction:
      reason === 'program' ? { label: 'Put on new disks', run: placePrograms } : undefined,
  };
  members.set(described, member);
  return described;
}

/**
 * Gives the results that `report` has not been given as they came.
 * @param {Source} source
 * @param {Query} options
 * @param {Report} [report]
 * @param {AbortSignal} [signal]
 * @returns {Promise<Result[]>}
 */
async function sendSource(source, options, report, signal) {
  const { file, folder } = source;
  let [seen, reported] = [0, 0];
  /** @param {string} text The reply so far, which has each result on a line of its own. */
  const received = (text) => {
    const lines = text.slice(seen, (seen = text.lastIndexOf('\n') + 1)).split('\n');
    for (const line of lines.filter((line) => line.startsWith('{"path"'))) {
      const reply = JSON.parse(line.replace(/,$/, ''));
      report?.(UPLOAD_SHARE + (1 - UPLOAD_SHARE) * reply.progress, [describe({ source, reply })]);
      reported++;
    }
  };
  /** @param {number} share */
  const sent = (share) => report?.(UPLOAD_SHARE * share);
  const query = { filename: file.name, folder, ...options };
  /** @type {{ results: ImportResult[] }} */
  const { results } = await upload(
    { method: 'POST', path: '/imports', query, body: file },
    report && { sent, received, signal },
  );
  return results.slice(reported).map((reply) => describe({ source, reply }));
}

/**
 * @param {string} path What the upload is shown as.
 * @param {Source} source
 * @param {Query} options
 */
function queueImport(path, source, options) {
  startUploads(IMPORTS, [{ ...source, path }], {
    send: (_, report, signal) => sendSource(source, options, report, signal),
  });
}

/**
 * @param {PickedFile[]} files
 * @param {string} into A folder of the library.
 */
export function importFiles(files, into) {
  for (const picked of files) {
    const path = joinPath(into, picked.path);
    queueImport(path, { ...picked, folder: parentOf(path) }, { skip: true });
  }
}

/**
 * @param {Member[]} again
 * @param {Query} options
 */
function importAgain(again, options) {
  for (const member of again)
    queueImport(pathOf(member), member.source, { ...options, member: member.reply.path });
}

/** @param {Member} member */
function askWhatItIs(member) {
  const { source, reply } = member;
  const { choices } = reply;
  const alike = membersOf([...(queueOf(IMPORTS)?.results.values() ?? [])]).filter(
    (other) => other !== member && JSON.stringify(other.reply.choices) === JSON.stringify(choices),
  );
  const forAll = `Do the same for ${count(alike.length, 'other file')} like it`;
  ask({
    title: `Import ${baseName(reply.path)}`,
    body: (values) => [
      importFields(choices, values),
      choices.length > 0 && alike.length > 0 && checkbox(forAll, { name: 'alike' }),
    ],
    action: 'Import',
    run: async (values) => {
      const hints = { ...chosenHints(choices, values), skip: false };
      const options = { ...hints, name: values.name, member: reply.path };
      recordResults(queueOf(IMPORTS), await sendSource(source, options));
      if (values.alike) importAgain(alike, { ...hints, skip: true });
    },
  });
}

/**
 * The files of one folder go up together, so that its programs share disks.
 * @param {Result[]} results
 */
function placePrograms(results) {
  /** @type {Map<string, Set<File>>} */
  const folders = new Map();
  for (const { source } of membersOf(results))
    folders.set(source.folder, (folders.get(source.folder) ?? new Set()).add(source.file));
  for (const [folder, files] of folders) {
    const bundle = tarOf([...files].map((file) => ({ path: file.name, file })));
    const source = { file: new File([bundle], 'programs.tar'), folder, inFolder: true };
    queueImport(joinPath(folder, '(programs)'), source, { bundle: true, programs: true });
  }
}
