// One disk: its heading, and below that its files or its history.
import {
  binDisk,
  evict,
  exportImage,
  forkDisk,
  frozen,
  nameRevision,
  protectSwitch,
  renameDisk,
  unbinDisk,
  writerOf,
} from '../actions/disks.js';
import { putFiles, uneditable } from '../actions/files.js';
import { h } from '../lib/dom.js';
import { diskAddress } from '../lib/router.js';
import { use } from '../lib/store.js';
import { count, number, sentence, size } from '../lib/words.js';
import { faultList, fileTable } from '../parts/catalogue.js';
import {
  button,
  callout,
  facts,
  heading,
  loaded,
  menu,
  named,
  systemBadge,
  when,
} from '../parts/controls.js';
import { chooseFiles, takeDrops } from '../parts/drop.js';
import { fileViewer } from '../parts/file-viewer.js';
import { icon } from '../parts/icons.js';
import { filePicture } from '../parts/platter.js';
import { sectorViewer } from '../parts/sector-viewer.js';
import { transfers } from '../parts/transfers.js';
import { wipeBanner } from '../parts/wipe.js';
import { historyTab } from './history.js';
import { userChips } from './library.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Given } from '../parts/drop.js' */
/** @import { Catalogue, Disk } from '../types.js' */

/** @param {Catalogue} catalogue */
function space({ free_bytes: free, total_bytes: total }) {
  if (free === null || !total) return null;
  const meter = h('span.meter', { '--share': 1 - free / total });
  return h('p.space', meter, `${size(free)} free of ${size(total)}`);
}

/**
 * @param {Disk} disk
 * @param {Catalogue} catalogue
 */
const about = (disk, catalogue) => [
  facts({
    DOS: catalogue.dos,
    Volume: catalogue.volume && h('span.mono', named(catalogue.volume)),
    Dated: catalogue.date && named(catalogue.date),
    AUTO: catalogue.auto && h('span.mono', named(catalogue.auto)),
    Geometry: `${count(disk.cylinders, 'track')}, ${count(disk.heads, 'side')}`,
    Container: disk.container,
  }),
  catalogue.faults.length === 0 && h('p.verdict', icon('check'), 'The check finds no faults'),
];

/** @param {Disk} disk */
function filesTab(disk) {
  const [listing, mapping] = [use(`/disks/${disk.id}/catalogue`), use(`/disks/${disk.id}/map`)];
  /** @type {Catalogue | undefined} */
  const catalogue = listing.data;
  const unless = uneditable(disk, catalogue);
  /** @param {Given[]} files */
  const take = (files) => putFiles(disk, files);
  takeDrops({ prompt: `Drop to add to ${disk.name}`, take, unless });
  const head = catalogue?.files && [
    h(
      'div.card-head',
      h('h2', count(catalogue.files.filter((file) => !file.directory).length, 'file')),
      space(catalogue),
      button('Add files', () => chooseFiles(take), {
        icon: 'plus',
        look: 'small',
        role: 'write',
        unless,
      }),
    ),
    catalogue.note && h('p.card-note', sentence(catalogue.note)),
  ];
  return [
    transfers(`disk ${disk.id}`),
    catalogue && faultList(catalogue),
    h(
      'div.disk-columns',
      h(
        'section.card',
        head,
        loaded(listing, (catalogue) => fileTable({ disk, catalogue, map: mapping.data })),
      ),
      h(
        'section.card.about',
        { 'aria-label': 'About the disk' },
        loaded(mapping, filePicture),
        catalogue && about(disk, catalogue),
      ),
    ),
    fileViewer(disk, catalogue),
    sectorViewer(disk, mapping.data),
  ];
}

/** @param {Disk} disk */
function commands(disk) {
  const writer = writerOf(disk);
  const unless = disk.binned && 'The disk is in the bin';
  return h(
    'div.actions',
    protectSwitch(disk, 'Write-protect'),
    button('Download', () => exportImage(disk), { icon: 'download' }),
    menu(
      'More actions',
      button('Rename…', () => renameDisk(disk), { icon: 'pencil', role: 'admin', unless }),
      button('Fork…', () => forkDisk(disk), { icon: 'fork', role: 'write' }),
      button('Name this revision…', () => nameRevision(disk, disk.revision), {
        icon: 'tag',
        role: 'write',
        unless,
      }),
      writer &&
        button('Evict the writer…', () => evict(disk.id, writer), { icon: 'eject', role: 'admin' }),
      button('Move to the bin…', () => binDisk(disk), {
        icon: 'bin',
        role: 'admin',
        unless: frozen(disk),
      }),
    ),
  );
}

/**
 * @param {Disk} disk
 * @param {boolean} inHistory
 */
function view(disk, inHistory) {
  /** @type {(label: string, path: string, current: boolean) => Child} */
  const tab = (label, path, current) =>
    h('a', { href: diskAddress(disk.id) + path, 'aria-current': current ? 'page' : null }, label);
  const summary = h(
    'p.summary',
    systemBadge(disk.system),
    h('span.muted', `Revision ${number(disk.revision)}, changed `, when(disk.changed)),
    userChips(disk.users),
  );
  const unbin = button('Restore', () => unbinDisk(disk), {
    icon: 'undo',
    look: 'small',
    role: 'admin',
  });
  return [
    h('div.page-head', h('div.subject', heading(disk.name), summary), commands(disk)),
    disk.binned && callout('warning', h('div.spread', 'This disk is in the bin.', unbin)),
    wipeBanner(disk),
    h(
      'nav.tabs',
      { 'aria-label': 'Disk' },
      tab('Files', '', !inHistory),
      tab('History', '/history', inHistory),
    ),
    inHistory ? historyTab(disk) : filesTab(disk),
  ];
}

/**
 * @param {string} id
 * @param {string | undefined} tab
 */
export function diskPage(id, tab) {
  const known = use(`/disks/${id}`);
  return [known.error && heading('Disk'), loaded(known, (disk) => view(disk, tab !== undefined))];
}
