// Keeping a collection in order: folders, tags, notes and write protection.
import { send } from '../lib/api.js';
import { use } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { baseName, folderAddress } from '../lib/folders.js';
import { count } from '../lib/format.js';
import { go } from '../lib/router.js';
import { checkbox, field, textInput } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { attempt, notify } from '../parts/notices.js';
import { suggestions } from '../parts/suggestions.js';
import { diskNames, forEachBatch, nameOrCount, patching } from './bulk.js';

/** @import { Selection } from '../parts/selection.js' */
/** @import { Folder, Tag } from '../types/collection.js' */
/** @import { Disk } from '../types/disks.js' */

/**
 * @param {string} initial
 * @param {string | undefined} typed
 */
function folderField(initial, typed) {
  /** @type {Folder[]} */
  const folders = use('/folders', { subfolders: true }).data?.folders ?? [];
  const sought = (typed ?? '').toLowerCase();
  const paths = folders
    .map(({ path }) => path)
    .filter((path) => path.toLowerCase().includes(sought) && path !== (typed ?? initial));
  paths.sort((a, b) => a.split('/').length - b.split('/').length);
  const hint = 'Such as games/arcade. A new folder is made as needed. Leave it empty for the top.';
  return [
    field('Folder', textInput('folder', { value: initial }), hint),
    suggestions('folder', 'folder', paths),
  ];
}

/**
 * @param {Disk[]} disks
 * @param {Selection} [selection]
 */
export function moveDisks(disks, selection) {
  const common = disks.every(({ folder }) => folder === disks[0].folder) ? disks[0].folder : '';
  ask({
    title: `Move ${nameOrCount(disks)}`,
    body: ({ folder }) => [diskNames(disks), folderField(common, folder)],
    action: 'Move',
    run: ({ folder }) => {
      const success = `Moved ${nameOrCount(disks)} to ${folder || 'the top of the library'}.`;
      return forEachBatch(disks, patching({ folder }), { success, selection });
    },
  });
}

/** @param {string} folder */
export function moveFolder(folder) {
  ask({
    title: `Rename or move ${baseName(folder)}`,
    body: (values) => [
      h('p', 'All that is in the folder and below it goes to this path.'),
      folderField(folder, values.folder),
    ],
    action: 'Move',
    run: async ({ folder: to }) => {
      const { moved } = await send('PATCH', '/folders', { folder, to });
      notify(`Moved ${count(moved, 'disk')}.`);
      go(
        folderAddress(
          to
            .split('/')
            .map((part) => part.trim())
            .filter(Boolean)
            .join('/'),
        ),
      );
    },
  });
}

/** @param {string} typed */
function newTagsField(typed = '') {
  /** @type {Tag[]} */
  const tags = use('/tags').data?.tags ?? [];
  const parts = typed
    .toLowerCase()
    .split(',')
    .map((part) => part.trim());
  const offered = [...tags]
    .sort((a, b) => b.disks - a.disks)
    .map(({ name }) => name)
    .filter(
      (name) =>
        name.toLowerCase().includes(parts.at(-1) ?? '') && !parts.includes(name.toLowerCase()),
    );
  return [
    field('Add tags', textInput('tag'), 'Put commas between several.'),
    suggestions('tag', 'tag', offered, (tag, old) => `${old.replace(/[^, ][^,]*$/, '')}${tag}, `),
  ];
}

/** @param {Disk[]} disks */
export function tagDisks(disks) {
  const present = [...new Set(disks.flatMap(({ tags }) => tags))];
  const boxes = present.map((tag, i) => checkbox(tag, { name: `remove ${i}` }));
  ask({
    title: `Tag ${nameOrCount(disks)}`,
    body: ({ tag }) => [
      diskNames(disks),
      newTagsField(tag),
      present.length > 0 && h('fieldset', h('legend', 'Remove'), h('div.suggestions', boxes)),
    ],
    action: 'Save tags',
    run: async (values) => {
      const tag = values.tag.replace(/[, ]+$/, '') || undefined;
      const untag = present.filter((_, i) => values[`remove ${i}`]).join(',') || undefined;
      const success = `Changed the tags of ${nameOrCount(disks)}.`;
      if (tag || untag) await forEachBatch(disks, patching({ tag, untag }), { success });
    },
  });
}

/** @param {Disk} disk */
export function editNote(disk) {
  ask({
    title: `Note on ${disk.name}`,
    body: () =>
      field(
        'Note',
        h('textarea', { name: 'note', rows: 6 }, disk.note),
        'A search finds the disk by it.',
      ),
    action: 'Save note',
    run: ({ note }) => send('PATCH', `/disks/${disk.id}`, { note: note.trim() }),
  });
}

/**
 * @param {Disk[]} disks
 * @param {boolean} on
 */
export function protectDisks(disks, on) {
  const success = `${on ? 'Protected' : 'Unprotected'} ${nameOrCount(disks)}.`;
  return attempt('protect', async () => {
    await forEachBatch(disks, patching({ protected: on }), { success });
    for (const disk of disks) disk.protected = on; // those that are not shown are not fetched again
  });
}
