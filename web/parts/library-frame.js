// What the library's views share: the heading, its buttons, the tabs, imports and the selection.
import { binDisks } from '../actions/bin.js';
import { compareAddress, mergeDisks } from '../actions/dumps.js';
import { exportDisks, exportFolder } from '../actions/export-zip.js';
import { importFiles, IMPORTS } from '../actions/imports.js';
import { newDisk } from '../actions/new-disk.js';
import { moveDisks, moveFolder, protectDisks, tagDisks } from '../actions/organise.js';
import { giveAway, setAccess } from '../actions/owners.js';
import { use } from '../lib/cache.js';
import { addressFilters } from '../lib/disk-list.js';
import { h } from '../lib/dom.js';
import { baseName, parentOf } from '../lib/folders.js';
import { number } from '../lib/format.js';
import { hasMembers, whyNoneManaged } from '../lib/rights.js';
import { addressWith, go, route, withQuery } from '../lib/router.js';
import { button, heading, menu } from './controls.js';
import { folderTrail } from './disk-labels.js';
import { acceptDrops, chooseFiles, chooseFolder } from './drop.js';
import { Selection } from './selection.js';
import { uploadPanel } from './upload-panel.js';
import { wipeBanner } from './wipe-banner.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Disk } from '../types/disks.js' */
/** @import { PickedFile } from './drop.js' */

const SHOWN_WIPES = 5;
const TABS = { '/': 'Disks', '/duplicates': 'Duplicates', '/damaged': 'Damaged' };

export const librarySelection = new Selection();

const currentFolder = () => route().query.folder ?? '';

/** @param {PickedFile[]} files */
const importHere = (files) => importFiles(files, currentFolder());

export const addButtons = () => [
  button('New disk', () => newDisk(currentFolder()), { icon: 'plus', role: 'write' }),
  button('Import folder', () => chooseFolder(importHere), { icon: 'folder', role: 'write' }),
  button('Import', () => chooseFiles(importHere), {
    icon: 'upload',
    role: 'write',
    look: 'primary',
  }),
];

/** @param {string} folder */
const libraryMenu = (folder) =>
  menu(
    'More actions',
    folder && [
      button('Rename or move the folder…', () => moveFolder(folder), {
        icon: 'pencil',
        role: 'admin',
      }),
      button('Export the folder…', () => exportFolder(folder), { icon: 'download' }),
    ],
    button('Export the library…', () => exportFolder(''), { icon: 'download' }),
  );

function wipes() {
  /** @type {{ disks: Disk[], next: string | null } | undefined} */
  const page = use('/disks', { wiped: true, limit: SHOWN_WIPES }).data;
  const more =
    page?.next && h('p.muted', 'More disks were wiped. They show here as you settle these.');
  return [page?.disks.map(wipeBanner), more];
}

function tabs() {
  const { path, query } = route();
  const { folder, tag, system, owner } = query;
  const damaged = use(
    '/disks',
    { ...addressFilters(), damaged: true, limit: 1 },
    { slot: 'damaged' },
  ).data?.total;
  const links = Object.entries(TABS).map(([to, label]) =>
    h(
      'a',
      {
        href: `#${withQuery(to, { folder, tag, system, owner })}`,
        'aria-current': to === path ? 'page' : null,
      },
      label,
      to === '/damaged' && damaged > 0 && [' ', h('span.badge.suspect', number(damaged))],
    ),
  );
  return h('nav.tabs', { 'aria-label': 'Library' }, links);
}

/** @param {Disk[]} disks */
export function diskActions(disks) {
  const managing = { look: 'small', disabled: whyNoneManaged(disks) };
  const done = librarySelection;
  const protect = !disks.every((disk) => disk.protected);
  return [
    button('Tag', () => tagDisks(disks), { ...managing, icon: 'tag' }),
    button('Move', () => moveDisks(disks, done), { ...managing, icon: 'folder' }),
    button(protect ? 'Protect' : 'Unprotect', () => protectDisks(disks, protect), {
      ...managing,
      icon: 'lock',
    }),
    hasMembers() && [
      button('Access', () => setAccess(disks, done), { ...managing, icon: 'hidden' }),
      button('Give', () => giveAway(disks, done), { ...managing, icon: 'person' }),
    ],
    button('Download', () => exportDisks(disks), { look: 'small', icon: 'download' }),
    button('Compare', () => go(compareAddress(disks[0].id, disks[1].id)), {
      look: 'small',
      icon: 'compare',
      disabled: disks.length !== 2 && 'Select two disks to compare',
    }),
    button('Merge', () => mergeDisks(disks, done), {
      look: 'small',
      icon: 'merge',
      role: 'write',
      disabled: disks.length < 2 && 'Select two or more dumps of one disk',
    }),
    button('Delete', () => binDisks(disks, done), { ...managing, icon: 'bin' }),
  ];
}

/**
 * @param {{ total: Child, empty?: boolean }} options
 * @param {Child[]} content
 */
export function libraryFrame({ total, empty }, ...content) {
  const folder = currentFolder();
  acceptDrops({ prompt: `Drop to import into ${folder || 'the library'}`, take: importHere });
  const trail =
    folder &&
    folderTrail(parentOf(folder), (to) => addressWith({ folder: to, show: null, direct: null }));
  return [
    trail,
    h(
      'div.page-head',
      h('div.titles', heading(baseName(folder) || 'Library'), total),
      !empty && h('div.actions.library-actions', addButtons(), libraryMenu(folder)),
    ),
    wipes(),
    uploadPanel(IMPORTS),
    !empty && tabs(),
    ...content,
  ];
}
