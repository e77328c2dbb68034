// Files from the user: dropped anywhere on a page that takes them, or chosen with a button.
import { h } from '../lib/dom.js';
import { redraw } from '../lib/screen.js';
import { asRefusal } from '../lib/api.js';
import { sentence } from '../lib/words.js';
import { guard } from './controls.js';
import { icon } from './icons.js';
import { notify } from './notices.js';

/** @typedef {{ file: File, path: string, inFolder: boolean }} Given */
/** @typedef {{ prompt: string, take: (files: Given[]) => void, unless?: string | false | null }} Taker */

/** @type {Taker | null} */
let taker = null;
/** How many elements the pointer has entered and not yet left. */
let depth = 0;

/** @param {Taker | null} next What the page that is being drawn does with files. */
export function takeDrops(next) {
  taker = next;
}

const obstacle = () =>
  taker
    ? guard('write', taker.unless).title
    : "Drop images on the library, or files on a disk's Files tab";

/** @param {File} file */
const lone = (file) => ({ file, path: file.name, inFolder: false });

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<Given[]>}
 */
async function walk(entry) {
  if (entry.isFile) {
    const source = /** @type {FileSystemFileEntry} */ (entry);
    const file = await new Promise((resolve, reject) => source.file(resolve, reject));
    return [{ file, path: entry.fullPath.slice(1), inFolder: true }];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const found = [];
  for (;;) {
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return found;
    for (const child of batch) if (!child.name.startsWith('.')) found.push(...(await walk(child)));
  }
}

/** @param {DataTransfer} transfer */
async function receive(transfer) {
  const [take, why] = [taker?.take, obstacle()];
  if (why) return notify(sentence(why), true);
  // The items are good only until the first await.
  const walks = [...transfer.items].map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? walk(entry) : file ? [lone(file)] : [];
  });
  const files = (await Promise.all(walks)).flat();
  if (files.length > 0) take?.(files);
  else notify('There are no files in that.', true);
}

export function watchDrops() {
  /** @type {(type: string, handle: (transfer: DataTransfer) => void) => void} */
  const on = (type, handle) =>
    addEventListener(type, (event) => {
      const transfer = /** @type {DragEvent} */ (event).dataTransfer;
      if (!transfer?.types.includes('Files')) return;
      event.preventDefault(); // or the browser leaves the page for the file
      handle(transfer);
      if (type !== 'dragover') redraw();
    });
  on('dragover', () => {});
  on('dragenter', () => depth++);
  on('dragleave', () => (depth = Math.max(depth - 1, 0)));
  on('drop', (transfer) => {
    depth = 0;
    receive(transfer).catch((error) => notify(sentence(asRefusal(error).message), true));
  });
}

export function dropCurtain() {
  const why = obstacle();
  const words = h('p', icon(why ? 'alert' : 'upload'), why ?? taker?.prompt);
  return depth > 0 && h('div.curtain', { class: why && 'refusing' }, words);
}

/** @param {Taker['take']} take */
export function chooseFiles(take) {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  input.onchange = () => take([...(input.files ?? [])].map(lone));
  input.click();
}
