// Files from the user: dropped anywhere on a page that takes them, or chosen with a button.
import { h } from '../lib/dom.js';
import { sentence } from '../lib/format.js';
import { whyRoleLacking } from '../lib/rights.js';
import { redraw } from '../lib/screen.js';
import { icon } from './icons.js';
import { notify, notifyError } from './notices.js';

/** @typedef {{ file: File, path: string, inFolder: boolean }} PickedFile */
/** @typedef {{ prompt: string, take: (files: PickedFile[]) => void, disabled?: string | false | null }} DropTarget */

/** @type {DropTarget | null} */
let target = null;
/** How many elements the pointer has entered and not yet left. */
let depth = 0;

/** @param {DropTarget | null} next What the page that is being drawn does with files. */
export function acceptDrops(next) {
  target = next;
}

const whyRefused = () =>
  target
    ? whyRoleLacking('write') || target.disabled
    : "Drop images on the library, or files on a disk's Files tab";

/** @param {File} file */
const singleFile = (file) => ({ file, path: file.name, inFolder: false });

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<PickedFile[]>}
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

/**
 * A folder's files go in order, so that the same one keeps a name that several would like.
 * @param {PickedFile[]} files
 * @param {DropTarget['take'] | undefined} take
 */
function handOver(files, take) {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const inFolders = files
    .filter(({ inFolder }) => inFolder)
    .sort((a, b) => compare(a.path, b.path));
  if (files.length > 0) take?.([...files.filter(({ inFolder }) => !inFolder), ...inFolders]);
  else notify('There are no files in that.', true);
}

/** @param {DataTransfer} transfer */
async function receive(transfer) {
  const [take, why] = [target?.take, whyRefused()];
  if (why) return notify(sentence(why), true);
  // The items are good only until the first await.
  const walks = [...transfer.items].map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? walk(entry) : file ? [singleFile(file)] : [];
  });
  handOver((await Promise.all(walks)).flat(), take);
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
    receive(transfer).catch(notifyError);
  });
}

export function dropOverlay() {
  const why = whyRefused();
  const words = h('p', icon(why ? 'alert' : 'upload'), why || target?.prompt);
  return depth > 0 && h('div.drop-overlay', { class: why && 'refusing' }, words);
}

/**
 * @param {{ multiple?: boolean, webkitdirectory?: boolean }} kind
 * @param {(files: File[]) => void} take
 */
function openChooser(kind, take) {
  const input = Object.assign(document.createElement('input'), { type: 'file', ...kind });
  input.onchange = () => take([...(input.files ?? [])]);
  input.click();
}

/** @param {DropTarget['take']} take */
export const chooseFiles = (take) =>
  openChooser({ multiple: true }, (files) => handOver(files.map(singleFile), take));

/** @param {DropTarget['take']} take */
export const chooseFolder = (take) =>
  openChooser({ webkitdirectory: true }, (files) => {
    const picked = files.map((file) => ({ file, path: file.webkitRelativePath, inFolder: true }));
    handOver(
      picked.filter(({ path }) => !path.includes('/.')),
      take,
    );
  });
