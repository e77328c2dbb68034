// Downloading images and files.
import { getFile } from '../lib/api.js';
import { use } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { sentence } from '../lib/format.js';
import { withQuery } from '../lib/router.js';
import { field, loaded, select } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { notify } from '../parts/notices.js';

/** @import { Disk } from '../types/disks.js' */
/** @import { EmulatorFit, Fit, Fits } from '../types/exports.js' */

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

/** @param {EmulatorFit} emulator */
function emulatorFile({ name, title, container, extension, fit, message }) {
  return h(
    'p',
    { key: name, role: 'status' },
    `${title} gets `,
    h('strong', container),
    h('span.muted', ` .${extension} `),
    message && h(fit === 'lossy' ? 'small.warn' : 'small', sentence(message)),
  );
}

/**
 * @param {Fits} fits
 * @param {string} [chosen] An emulator.
 */
function choices({ containers, emulators }, chosen) {
  /** @param {Fit} fit */
  const rank = ({ own, fit }) => (own ? 0 : fit === 'whole' ? 1 : 2);
  const offered = containers.filter(({ fit }) => fit !== 'none').sort((a, b) => rank(a) - rank(b));
  const running = emulators.filter(({ fit }) => fit !== 'none');
  const missing = [...emulators, ...containers].filter(({ fit }) => fit === 'none');
  const emulator = running.find(({ name }) => name === chosen);
  /** @type {[string, string][]} */
  const uses = [
    ['', 'Anything: I choose the container'],
    ...running.map((e) => /** @type {[string, string]} */ ([e.name, e.title])),
  ];
  return [
    running.length > 0 && field('For', select({ name: 'for' }, uses)),
    emulator
      ? emulatorFile(emulator)
      : h('fieldset', h('legend', 'Container'), offered.map(containerChoice)),
    missing.length > 0 &&
      h(
        'details',
        { key: 'missing' },
        h('summary', 'Not offered'),
        h(
          'ul',
          missing.map(({ name, message }) => h('li.muted', { key: name }, `${message}.`)),
        ),
      ),
  ];
}

/**
 * @param {Disk} disk
 * @param {number} [at]
 */
export function exportImage(disk, at) {
  const fits = () => use(`/disks/${disk.id}/containers`, { at });
  ask({
    title: at ? `Download revision ${at}` : 'Download the image',
    body: (values) => loaded(fits(), (known) => choices(known, values.for)),
    action: 'Download',
    run: ({ format, for: emulator }) => {
      /** @type {Partial<Fits>} */
      const { emulators = [], containers = [] } = fits().data ?? {};
      const force = [...emulators, ...containers].some(
        ({ name, fit }) => name === (emulator || format) && fit === 'lossy',
      );
      return download(withQuery(`/disks/${disk.id}/image`, { at, format, for: emulator, force }));
    },
  });
}
