// Where a disk is filed, whose it is, what is noted of it, where it came from, and its hashes.
import { editNote, moveDisks, tagDisks } from '../actions/organise.js';
import { ACCESS, giveAway, setAccess } from '../actions/owners.js';
import { use } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { folderAddress } from '../lib/folders.js';
import { moment } from '../lib/format.js';
import { whyUnavailable } from '../lib/rights.js';
import { button, loaded, timeAgo, userText } from '../parts/controls.js';
import { ownerLink, tagLink } from '../parts/disk-labels.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Hashes, Origin } from '../types/collection.js' */
/** @import { Disk } from '../types/disks.js' */

/** @type {(label: string, content: Child, action?: Child) => Child} */
const row = (label, content, action) =>
  h('li', { key: label }, h('span.term', label), h('div.subject', content), action);

/** @param {string} words */
const none = (words) => h('span.muted', words);

/** @param {Disk} disk */
function filing(disk) {
  const editing = { look: 'small', disabled: whyUnavailable(disk, 'manage') };
  const folder = h('a', { href: folderAddress(disk.folder) }, userText(disk.folder));
  return [
    row(
      'Folder',
      disk.folder ? folder : none('The top of the library'),
      button('Move', () => moveDisks([disk]), { ...editing, icon: 'folder' }),
    ),
    row(
      'Tags',
      disk.tags.length > 0 ? h('div.actions', disk.tags.map(tagLink)) : none('None'),
      button('Edit tags', () => tagDisks([disk]), { ...editing, icon: 'tag' }),
    ),
    row(
      'Note',
      disk.note ? h('p.note-text', userText(disk.note)) : none('None'),
      button('Edit note', () => editNote(disk), { ...editing, icon: 'note' }),
    ),
    disk.access && [
      row(
        'Owner',
        ownerLink(disk) || none('Nobody: admins look after it'),
        button('Give away', () => giveAway([disk]), { ...editing, icon: 'person' }),
      ),
      row(
        'Access',
        [h('p', ACCESS[disk.access].label), h('small', ACCESS[disk.access].meaning)],
        button('Set access', () => setAccess([disk]), { ...editing, icon: 'hidden' }),
      ),
    ],
    row(
      'Added',
      moment(disk.created),
      h('a', { href: `#/activity?disk=${disk.id}` }, 'Its activity'),
    ),
  ];
}

/** @param {{ origins: Origin[] }} reply */
function origins({ origins }) {
  /** @param {Origin} origin */
  const item = ({ path, imported }) =>
    h(
      'li',
      { key: path },
      h('span.subject', userText(path)),
      h('p.muted', 'imported ', timeAgo(imported)),
    );
  return h(
    'ul.rows',
    origins.length > 0
      ? origins.map(item)
      : h('li.muted', 'No file that it came from is on record.'),
  );
}

/** @param {Hashes} hashes */
const hashRows = ({ sha256, sectors_sha256: sectors }) =>
  h(
    'ul.rows',
    row('Image', [
      h('p.mono.hash', sha256),
      h('small', 'Of the file that Download gives in its own container.'),
    ]),
    row('Sectors', [
      h('p.mono.hash', sectors),
      h('small', 'Of the data alone: the same in every container.'),
    ]),
  );

/** @type {(title: string, content: Child) => Child} */
const card = (title, content) =>
  h(
    'section.card',
    { key: title, 'aria-label': title },
    h('div.card-head', h('h2', title)),
    content,
  );

/** @param {Disk} disk */
export const detailsTab = (disk) => [
  card('In the library', h('ul.rows', filing(disk))),
  card('Origins', loaded(use(`/disks/${disk.id}/origins`), origins)),
  card('SHA-256', loaded(use(`/disks/${disk.id}/hashes`), hashRows)),
];
