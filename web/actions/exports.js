// Downloading images and files.
import { getFile } from '../lib/api.js';
import { use } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { sentence } from '../lib/format.js';
import { withQuery } from '../lib/router.js';
import { loaded } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { notify } from '../parts/notices.js';

/** @import { Disk } from '../types/disks.js' */
/** @import { Fit } from '../types/imports.js' */

/** Long enough for a browser that first asks where to save. */
const KEEP_DOWNLOAD_MS = 60_000;

/**
 * @param {Blob} blob
 * @param {string} name
 */
export function saveBlob(blob, name) {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_DOWNLOAD_MS);
}

/**
 * A link would not carry the token, nor show a refusal in words.
 * @param {string} url
 */
export async function download(url) {
  const { bytes, name, warning } = await getFile(url);
  saveBlob(new Blob([bytes], { type: 'application/octet-stream' }), name);
  if (warning) notify(sentence(warning), true);
}

/** @param {Fit} container */
function containerChoice({ name, description, extension, own, fit, message }) {
  return h(
    'label.choice.boxed',
    { key: name },
    h('input', { type: 'radio', name: 'format', value: name, checked: own, required: true }),
    h(
      'span',
      h('strong', name),
      h('span.muted', ` .${extension} `),
      own && h('span.badge', 'its own'),
      h('small', description),
      fit === 'lossy' && h('small.warn', sentence(message ?? 'it loses something')),
    ),
  );
}

/**
 * @param {Disk} disk
 * @param {number} [at]
 */
export function exportImage(disk, at) {
  /** @type {Fit[]} */
  let offered = [];
  /** @param {{ containers: Fit[] }} fits */
  const choices = ({ containers }) => {
    /** @param {Fit} fit */
    const rank = ({ own, fit }) => (own ? 0 : fit === 'whole' ? 1 : 2);
    offered = containers.filter(({ fit }) => fit !== 'none').sort((a, b) => rank(a) - rank(b));
    return h('fieldset', h('legend', 'Container'), offered.map(containerChoice));
  };
  ask({
    title: at ? `Download revision ${at}` : 'Download the image',
    body: () => loaded(use(`/disks/${disk.id}/containers`, { at }), choices),
    action: 'Download',
    run: ({ format }) => {
      const force = offered.some(({ name, fit }) => name === format && fit === 'lossy');
      return download(withQuery(`/disks/${disk.id}/image`, { at, format, force }));
    },
  });
}
