// One disk: its heading, and below that its files, its history or its details.
import { binDisks, unbinDisk } from '../actions/bin.js';
import { protectSwitch, renameDisk } from '../actions/disks.js';
import { evict } from '../actions/drives.js';
import { compareWith, mergeWith } from '../actions/dumps.js';
import { exportImage } from '../actions/exports.js';
import { putFiles } from '../actions/file-uploads.js';
import { whyFilesReadOnly } from '../actions/files.js';
import { forkDisk, nameRevision, undo } from '../actions/history.js';
import { editNote, moveDisks, tagDisks } from '../actions/organise.js';
import { giveAway, setAccess } from '../actions/owners.js';
import { replaceImage } from '../actions/replace.js';
import { use } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { count, number, sentence, size } from '../lib/format.js';
import { hasMembers, whyDenied, whyReadOnly, whyUnavailable } from '../lib/rights.js';
import { diskAddress } from '../lib/router.js';
import { filesMenu, fileTable } from '../parts/catalogue.js';
import {
  button,
  callout,
  facts,
  heading,
  loaded,
  menu,
  systemBadge,
  timeAgo,
  userText,
} from '../parts/controls.js';
import {
  accessBadge,
  damageBadge,
  folderTrail,
  ownerLink,
  tagLink,
  userChips,
} from '../parts/disk-labels.js';
import { fileMap } from '../parts/disk-map.js';
import { acceptDrops, chooseFiles } from '../parts/drop.js';
import { faultList } from '../parts/faults.js';
import { fileViewer } from '../parts/file-viewer.js';
import { icon } from '../parts/icons.js';
import { sectorViewer } from '../parts/sector-viewer.js';
import { uploadPanel } from '../parts/upload-panel.js';
import { wipeBanner } from '../parts/wipe-banner.js';
import { writerOf } from '../parts/writers.js';
import { detailsTab } from './details.js';
import { historyTab } from './history.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { PickedFile } from '../parts/drop.js' */
/** @import { Disk } from '../types/disks.js' */
/** @import { Catalogue } from '../types/files.js' */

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
    Volume: catalogue.volume && h('span.mono', userText(catalogue.volume)),
    Dated: catalogue.date && userText(catalogue.date),
    AUTO: catalogue.auto && h('span.mono', userText(catalogue.auto)),
    Geometry: `${count(disk.cylinders, 'track')}, ${count(disk.heads, 'side')}`,
    Container: disk.container,
  }),
  catalogue.faults.length === 0 && h('p.check-result', icon('check'), 'The check finds no faults'),
];

/** @param {Disk} disk */
function filesTab(disk) {
  const [listing, mapping] = [use(`/disks/${disk.id}/catalogue`), use(`/disks/${disk.id}/map`)];
  /** @type {Catalogue | undefined} */
  const catalogue = listing.data;
  const disabled = whyFilesReadOnly(disk, catalogue);
  /** @param {PickedFile[]} files */
  const take = (files) => putFiles(disk, files);
  acceptDrops({ prompt: `Drop to add to ${disk.name}`, take, disabled });
  const head = catalogue?.files && [
    h(
      'div.card-head',
      h('h2', count(catalogue.files.filter((file) => !file.directory).length, 'file')),
      space(catalogue),
      h(
        'div.file-commands',
        button('Add files', () => chooseFiles(take), {
          icon: 'plus',
          look: 'small',
          disabled,
        }),
        filesMenu(disk, catalogue),
      ),
    ),
    catalogue.note && h('p.card-note', sentence(catalogue.note)),
  ];
  return [
    uploadPanel(`disk ${disk.id}`),
    catalogue && faultList(catalogue, mapping.data),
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
        loaded(mapping, fileMap),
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
  const disabled = whyUnavailable(disk, 'manage');
  return h(
    'div.actions',
    protectSwitch(disk, 'Write-protect'),
    button('Download', () => exportImage(disk), { icon: 'download' }),
    menu(
      'More actions',
      button('Rename…', () => renameDisk(disk), { icon: 'pencil', disabled }),
      button('Move to a folder…', () => moveDisks([disk]), {
        icon: 'folder',
        disabled,
      }),
      button('Tags…', () => tagDisks([disk]), { icon: 'tag', disabled }),
      button('Note…', () => editNote(disk), { icon: 'note', disabled }),
      hasMembers() && [
        button('Access…', () => setAccess([disk]), { icon: 'hidden', disabled }),
        button('Give away…', () => giveAway([disk]), { icon: 'person', disabled }),
      ],
      button('Compare with…', () => compareWith(disk), { icon: 'compare' }),
      button('Merge with…', () => mergeWith(disk), { icon: 'merge', role: 'write' }),
      button('Fork…', () => forkDisk(disk), { icon: 'fork', role: 'write' }),
      button('Replace with an image…', () => replaceImage(disk), {
        icon: 'upload',
        disabled: whyReadOnly(disk),
      }),
      button('Undo the last episode…', () => undo(disk), {
        icon: 'undo',
        disabled: disk.revision === 1 ? 'There is nothing to undo' : whyReadOnly(disk, 'undo'),
      }),
      button('Name this revision…', () => nameRevision(disk, disk.revision), {
        icon: 'tag',
        disabled: whyUnavailable(disk, 'write'),
      }),
      writer && button('Evict the writer…', () => evict(writer), { icon: 'eject', disabled }),
      button('Move to the bin…', () => binDisks([disk]), {
        icon: 'bin',
        disabled: whyReadOnly(disk, 'manage'),
      }),
    ),
  );
}

/** @type {Record<string, { label: string, content: (disk: Disk) => Child }>} By the address's end. */
const TABS = {
  '': { label: 'Files', content: filesTab },
  '/history': { label: 'History', content: historyTab },
  '/details': { label: 'Details', content: detailsTab },
};

/**
 * @param {Disk} disk
 * @param {string} tab
 */
function view(disk, tab) {
  const tabs = Object.entries(TABS).map(([path, { label }]) =>
    h(
      'a',
      { href: diskAddress(disk.id) + path, 'aria-current': path === tab ? 'page' : null },
      label,
    ),
  );
  const summary = h(
    'p.summary',
    systemBadge(disk.system),
    h('span.muted', `Revision ${number(disk.revision)}, changed `, timeAgo(disk.changed)),
    disk.owner && h('span.muted', 'Owned by ', ownerLink(disk)),
    accessBadge(disk),
    damageBadge(disk),
    disk.tags.map(tagLink),
    userChips(disk.users),
  );
  const unbin = button('Restore', () => unbinDisk(disk), {
    icon: 'undo',
    look: 'small',
    disabled: whyDenied(disk, 'manage'),
  });
  return [
    disk.folder && folderTrail(disk.folder),
    h('div.page-head', h('div.subject', heading(disk.name), summary), commands(disk)),
    disk.note && tab !== '/details' && h('p.note-text.brief', userText(disk.note)),
    disk.binned && callout('warning', h('div.spread', 'This disk is in the bin.', unbin)),
    wipeBanner(disk),
    h('nav.tabs', { 'aria-label': 'Disk' }, tabs),
    TABS[tab].content(disk),
  ];
}

/**
 * @param {string} id
 * @param {string} tab
 */
export function diskPage(id, tab = '') {
  const known = use(`/disks/${id}`);
  return [known.error && heading('Disk'), loaded(known, (disk) => view(disk, tab))];
}
