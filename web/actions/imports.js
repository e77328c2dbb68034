// Bringing disks into the library: image files, folders, archives and blank disks.
import { send, upload } from '../lib/api.js';
import { use } from '../lib/cache.js';
import { sentence, SYSTEM_NAMES } from '../lib/format.js';
import { diskAddress, go } from '../lib/router.js';
import { diskLink, field, loaded, select, textInput } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { startUploads } from '../parts/uploads.js';

/** @import { Query } from '../lib/router.js' */
/** @import { PickedFile } from '../parts/drop.js' */
/** @import { Report, Result, Sender } from '../parts/uploads.js' */
/** @import { ImportResult } from '../types/imports.js' */
/** @import { Systems } from '../types/session.js' */

/** The part of an import's progress that its upload stands for. */
const UPLOAD_SHARE = 0.2;

/**
 * @param {ImportResult} result
 * @returns {Result}
 */
function describe({ path, result, disk, message }) {
  const detail = () => {
    if (!disk) return sentence(message ?? result);
    const link = diskLink(disk.id, disk.name);
    if (result === 'known') return [disk.binned ? 'In the bin as ' : 'Already here as ', link];
    return ['Imported as ', link, ` (${SYSTEM_NAMES[disk.system]}, ${disk.container})`];
  };
  return { path, kind: result, detail };
}

/**
 * @param {PickedFile} picked
 * @param {Report} [report]
 * @param {Query} [options]
 * @returns {Promise<Result[]>}
 */
async function importOne({ file, path, inFolder }, report, options) {
  /** @type {Result[]} */
  const results = [];
  let seen = 0;
  /** @param {ImportResult} result */
  const placed = (result) =>
    describe({ ...result, path: path.slice(0, -file.name.length) + result.path });
  /** @param {string} text The reply so far, which has each result on a line of its own. */
  const received = (text) => {
    const lines = text.slice(seen, (seen = text.lastIndexOf('\n') + 1)).split('\n');
    for (const line of lines.filter((line) => line.startsWith('{"path"'))) {
      const result = JSON.parse(line.replace(/,$/, ''));
      results.push(placed(result));
      report?.(UPLOAD_SHARE + (1 - UPLOAD_SHARE) * result.progress, results);
    }
  };
  const query = { filename: file.name, skip: inFolder, ...options };
  const reply = await upload(
    { method: 'POST', path: '/imports', query, body: file },
    { sent: (share) => report?.(UPLOAD_SHARE * share), received },
  );
  return reply.results.map(placed);
}

/** @param {Systems} known */
function importFields({ systems, containers }) {
  /** @type {[string, string]} */
  const detect = ['', 'Detect it'];
  /** @type {(name: string, text: string) => [string, string]} */
  const option = (name, text) => [name, text];
  const formats = containers.map(({ name, description }) =>
    option(name, `${name}: ${description}`),
  );
  return [
    field('Name', textInput('name'), 'By default the name of the file.'),
    field(
      'System',
      select({ name: 'system' }, [detect, ...systems.map((s) => option(s.name, s.title))]),
    ),
    field('Container', select({ name: 'format' }, [detect, ...formats])),
    field(
      'Geometry',
      textInput('geometry'),
      'Only for a raw image, which does not record its own.',
    ),
  ];
}

/** @type {Sender} */
const importer = {
  send: importOne,
  retry: (picked, _, settle) =>
    ask({
      title: `Import ${picked.file.name}`,
      body: () => loaded(use('/systems'), importFields),
      action: 'Import',
      run: async (values) => settle(await importOne(picked, undefined, { ...values, skip: false })),
    }),
};

/** @param {PickedFile[]} files */
export const importFiles = (files) => startUploads('library', files, importer);

/**
 * @param {Systems} known
 * @param {string} chosen
 */
function blankFields({ systems }, chosen) {
  const offered = systems.filter(({ geometries }) => geometries.length > 0);
  const { geometries } = offered.find(({ name }) => name === chosen) ?? offered[0];
  const kinds = select(
    { name: 'system' },
    offered.map(({ name, title }) => [name, title]),
  );
  const shapes = select(
    { name: 'geometry', key: chosen },
    geometries.map(({ name, description }) => [name, description]),
  );
  return [field('System', kinds), field('Geometry', shapes)];
}

export function newDisk() {
  ask({
    title: 'New blank disk',
    body: ({ system }) => [
      field('Name', textInput('name', { required: true })),
      loaded(use('/systems'), (known) => blankFields(known, system)),
    ],
    action: 'Make disk',
    run: async (values) => go(diskAddress((await send('POST', '/disks', values)).id)),
  });
}
