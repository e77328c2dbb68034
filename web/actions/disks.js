// What a user does to a whole disk.
import { getFile, getJson, send } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { diskAddress, go, withQuery } from '../lib/router.js';
import { use } from '../lib/store.js';
import { sentence } from '../lib/words.js';
import { field, guard, loaded, named, textInput } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { attempt, notify } from '../parts/notices.js';

/** @import { Disk, Fit } from '../types.js' */

/** Long enough for a browser that first asks where to save. */
const KEEP_DOWNLOAD_MS = 60_000;

/** @param {string} value */
export const nameField = (value) => field('Name', textInput('name', { value, required: true }));

/** @param {Disk} disk */
export const writerOf = (disk) => disk.users.find(({ mode }) => mode === 'write')?.client;

/**
 * Why a disk's content cannot be changed, if it cannot.
 * @param {Disk} disk
 */
export function frozen(disk) {
  if (disk.binned) return 'The disk is in the bin';
  return disk.protected && 'The disk is write-protected';
}

/**
 * A link would not carry the token, nor show a refusal in words.
 * @param {string} url
 */
export async function download(url) {
  const { bytes, name, warning } = await getFile(url);
  const href = URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_DOWNLOAD_MS);
  if (warning) notify(sentence(warning), true);
}

/**
 * @param {Disk} disk
 * @param {string} [label] Shown beside it.
 */
export function protectSwitch(disk, label) {
  const path = `/disks/${disk.id}`;
  const onclick = () => attempt(path, () => send('PATCH', path, { protected: !disk.protected }));
  const state = { role: 'switch', 'aria-checked': disk.protected };
  const naming = label ? {} : { 'aria-label': `Write-protect ${disk.name}` };
  const locked = guard('admin', disk.binned && frozen(disk));
  return h('button.switch', { onclick, ...state, ...naming, ...locked }, h('span.track'), label);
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

/** @param {Disk} disk */
export function renameDisk(disk) {
  ask({
    title: 'Rename the disk',
    body: () => nameField(disk.name),
    action: 'Rename',
    run: ({ name }) => send('PATCH', `/disks/${disk.id}`, { name }),
  });
}

/**
 * @param {Disk} disk
 * @param {number} [at]
 */
export function forkDisk(disk, at) {
  ask({
    title: at ? `Fork revision ${at}` : 'Fork the disk',
    body: () => [
      h('p', 'This makes a new disk with the same content, and leaves this one as it is.'),
      nameField(`${disk.name} (${at ? `revision ${at}` : 'copy'})`),
    ],
    action: 'Fork',
    run: async ({ name }) =>
      go(diskAddress((await send('POST', `/disks/${disk.id}/fork`, { name, at })).id)),
  });
}

/**
 * @param {Disk} disk
 * @param {number} to
 */
export function rollBack(disk, to) {
  const writer = writerOf(disk);
  ask({
    title: `Roll back to revision ${to}?`,
    body: () => [
      h(
        'p',
        'The disk will be as it was then. The history keeps all that came after, so you can undo this.',
      ),
      writer &&
        h('p', named(writer), ' has it open for writing, and will see it as a swapped disk.'),
    ],
    action: 'Roll back',
    run: async () => {
      const { changed } = await send('POST', `/disks/${disk.id}/rollback`, { to });
      notify(changed ? `Rolled back to revision ${to}.` : 'The disk is already like that.');
      go(diskAddress(disk.id));
    },
  });
}

/**
 * @param {Disk} disk
 * @param {number} at
 */
export function nameRevision(disk, at) {
  ask({
    title: `Name revision ${at}`,
    body: () => [h('p', 'A named revision is a snapshot, which is never pruned.'), nameField('')],
    action: 'Save name',
    run: ({ name }) => send('POST', `/disks/${disk.id}/snapshots`, { name, at }),
  });
}

/**
 * @param {number} id
 * @param {string} client
 */
export function evict(id, client) {
  ask({
    title: `Evict ${client}?`,
    body: () =>
      h(
        'p',
        'It can then write no more until it opens the disk again. A save that is under way is cut short.',
      ),
    action: 'Evict',
    danger: true,
    run: async () => {
      if (writerOf(await getJson(`/disks/${id}`)) !== client)
        throw new Error(`${client} no longer has the disk open for writing`);
      await send('POST', `/disks/${id}/evict`);
    },
  });
}

/** @param {Disk} disk */
export function binDisk(disk) {
  ask({
    title: `Move ${disk.name} to the bin?`,
    body: () => h('p', 'It leaves every drive. You can take it out again, with all its history.'),
    action: 'Move to the bin',
    danger: true,
    run: async () => {
      await send('DELETE', `/disks/${disk.id}`);
      notify(`${disk.name} is in the bin.`);
      go('#/');
    },
  });
}

/** @param {Disk} disk */
export function unbinDisk(disk) {
  ask({
    title: 'Take the disk out of the bin',
    body: () => nameField(disk.name),
    action: 'Restore',
    run: async ({ name }) => {
      await send('POST', `/disks/${disk.id}/restore`, { name });
      notify(`${name} is back in the library.`);
    },
  });
}

/** @param {Disk} disk */
export function purgeDisk(disk) {
  ask({
    title: `Purge ${disk.name}?`,
    body: () => h('p', 'This discards the disk and all its history. It cannot be undone.'),
    action: 'Purge for good',
    danger: true,
    run: () => send('POST', `/disks/${disk.id}/purge`),
  });
}
