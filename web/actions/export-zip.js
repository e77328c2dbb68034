// Taking many disks out at once, as one ZIP.
import { apiUrl, readBlob, request } from '../lib/api.js';
import { use } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { baseName } from '../lib/folders.js';
import { count } from '../lib/format.js';
import { withQuery } from '../lib/router.js';
import { currentToken } from '../lib/token.js';
import { checkbox, loaded } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { diskNames, nameOrCount } from './bulk.js';
import { exportImage, saveBlob } from './exports.js';

/** @import { Disk } from '../types/disks.js' */

/** @param {boolean} checked */
const treeFields = (checked) => [
  checkbox('Keep the folders and original file names', { name: 'folders', checked }),
  h(
    'small',
    'Each image is in its own container. The ZIP also holds SHA256SUMS, for checking them.',
  ),
];

/**
 * @param {string} url
 * @param {RequestInit} [init]
 */
async function saveZip(url, init) {
  const response = await request(url, init);
  saveBlob(
    await readBlob(response),
    decodeURIComponent(response.headers.get('Hubring-Filename') ?? 'disks.zip'),
  );
}

/** @param {Disk[]} disks */
export function exportDisks(disks) {
  if (disks.length === 1) return exportImage(disks[0]);
  ask({
    title: `Download ${nameOrCount(disks)}`,
    body: () => [diskNames(disks), treeFields(false)],
    action: 'Download',
    run: ({ folders }) => {
      const body = JSON.stringify({ disks: disks.map(({ id }) => id), folders: !!folders });
      return saveZip('/export/zip', { method: 'POST', body });
    },
  });
}

/** @param {string} folder With all below it. The top is the whole library. */
export function exportFolder(folder) {
  const filters = { folder, subfolders: !!folder };
  /** @param {{ total: number }} list */
  const outlook = ({ total }) =>
    h('p', `This downloads ${count(total, 'disk')} as one ZIP, each as it is now.`);
  ask({
    title: `Export ${baseName(folder) || 'the library'}`,
    body: () => [loaded(use('/disks', { ...filters, limit: 1 }), outlook), treeFields(true)],
    action: 'Export',
    run: async ({ folders }) => {
      const url = withQuery('/export/zip', { ...filters, folders: !!folders });
      // A link lets the browser stream it to a file and show progress, but cannot carry a token.
      if (currentToken()) await saveZip(url);
      else Object.assign(document.createElement('a'), { href: apiUrl(url), download: '' }).click();
    },
  });
}
