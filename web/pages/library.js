// Every disk, or those that a search finds. Its address is `#/?q=TEXT&system=NAME`.
import { protectSwitch } from '../actions/disks.js';
import { importFiles, newDisk } from '../actions/imports.js';
import { use, useList } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { count, MODE_NAMES, size, SYSTEM_NAMES } from '../lib/format.js';
import { diskAddress, route, updateQuery, withQuery } from '../lib/router.js';
import {
  button,
  diskLink,
  emptyState,
  heading,
  loaded,
  pageLimit,
  segments,
  showMore,
  systemBadge,
  textInput,
  timeAgo,
  userText,
} from '../parts/controls.js';
import { acceptDrops, chooseFiles } from '../parts/drop.js';
import { icon } from '../parts/icons.js';
import { uploadPanel } from '../parts/uploads.js';
import { wipeBanner } from '../parts/wipe-banner.js';

/** @import { Disk, Match } from '../types/disks.js' */
/** @import { User } from '../types/drives.js' */

const SHOWN_WIPES = 5;
const SHOWN_FILES = 6;
const SHOWN_USERS = 3;

/** @param {User[]} users */
export function userChips(users) {
  const unique = [...new Map(users.map((user) => [`${user.mode} ${user.client}`, user])).values()];
  unique.sort((a, b) => Number(b.mode === 'write') - Number(a.mode === 'write'));
  const chips = unique
    .slice(0, SHOWN_USERS)
    .map(({ client, mode }) =>
      h('span.user', { class: mode }, userText(client), ' ', h('span.muted', MODE_NAMES[mode])),
    );
  return [
    ...chips,
    unique.length > SHOWN_USERS && h('span.muted', `and ${unique.length - SHOWN_USERS} more`),
  ];
}

/** @param {Match} match */
function foundFiles({ disk, files }) {
  /** @param {string} file */
  const link = (file) =>
    h('a.mono', { href: withQuery(diskAddress(disk.id), { file }) }, userText(file));
  const others =
    files.length > SHOWN_FILES && h('span.muted', `and ${files.length - SHOWN_FILES} more`);
  return files.length > 0 && h('div.found', files.slice(0, SHOWN_FILES).map(link), others);
}

/** @param {Match} match */
function row(match) {
  const { disk } = match;
  const { files, free_bytes: free } = disk;
  return h(
    'tr',
    { key: disk.id },
    h(
      'th.name',
      { scope: 'row' },
      diskLink(disk.id, disk.name),
      disk.wipe && h('span.badge.damaged', 'wiped'),
      foundFiles(match),
    ),
    h('td.system', systemBadge(disk.system)),
    h('td.volume.mono', disk.volume && userText(disk.volume)),
    h(
      'td.number',
      files !== null && [files, h('span.narrow-only', files === 1 ? ' file' : ' files')],
    ),
    h('td.number', free !== null && [size(free), h('span.narrow-only', ' free')]),
    h('td.changed', timeAgo(disk.changed)),
    h('td.users', userChips(disk.users)),
    h('td.protect', protectSwitch(disk)),
  );
}

/** @param {(Disk | Match)[]} items */
function table(items) {
  const titles = ['Name', 'System', 'Volume', 'Files', 'Free', 'Changed', 'Open in', 'Protected'];
  /** @param {string} title */
  const th = (title) =>
    h('th', { class: ['Files', 'Free', 'Protected'].includes(title) && 'number' }, title);
  const rows = items.map((item) => row('disk' in item ? item : { disk: item, files: [] }));
  return h(
    'table.disks',
    { 'aria-label': 'Disks' },
    h('thead', h('tr', titles.map(th))),
    h('tbody', rows),
  );
}

/** @param {string} look */
const addButtons = (look) => [
  button('New disk', newDisk, { icon: 'plus', role: 'write' }),
  button('Import', () => chooseFiles(importFiles), { icon: 'upload', role: 'write', look }),
];

const welcome = () =>
  emptyState(
    'disk',
    'Your library is empty',
    h(
      'p',
      'Drop disk images, folders or ZIP archives anywhere on this page. Hubring works out what each one is, and leaves your files as they are.',
    ),
    h('div.actions', addButtons('primary')),
    h('p', 'Or, in a terminal: ', h('code', 'hubring import ~/disks')),
  );

/**
 * @param {string} text
 * @param {string} system
 */
function filters(text, system) {
  /** @param {{ target: HTMLInputElement }} event */
  const oninput = ({ target }) => updateQuery({ q: target.value, show: null });
  const label = 'Search disks and files';
  const props = {
    type: 'search',
    placeholder: label,
    'aria-label': label,
    '.value': text,
    oninput,
  };
  const systems = [['', 'All'], ...Object.entries(SYSTEM_NAMES)];
  return h(
    'div.filters',
    h('div.search', { role: 'search' }, icon('search'), textInput('q', props)),
    segments('System', systems, system, (system) => updateQuery({ system, show: null })),
  );
}

function wipes() {
  /** @type {{ disks: Disk[], next: string | null } | undefined} */
  const page = use('/disks', { wiped: true, limit: SHOWN_WIPES }).data;
  const more =
    page?.next && h('p.muted', 'More disks were wiped. They show here as you settle these.');
  return [page?.disks.map(wipeBanner), more];
}

export function libraryPage() {
  const { q = '', system = '' } = route().query;
  const text = q.trim();
  const query = { system, limit: pageLimit() };
  const known = text
    ? useList('/search', { ...query, text }, { field: 'matches', slot: 'library' })
    : useList('/disks', query, { field: 'disks', slot: 'library' });
  const list = known.data;
  const empty = list?.items.length === 0 && !known.stale && !q && !system;
  const tally =
    list && !empty && `${list.more ? 'The first ' : ''}${count(list.items.length, 'disk')}`;
  acceptDrops({ prompt: 'Drop to import into the library', take: importFiles });
  /** @param {NonNullable<typeof list>} list */
  const results = ({ items }) => {
    if (items.length > 0) return table(items);
    return empty
      ? welcome()
      : emptyState(
          'search',
          'No disk matches',
          h('p', 'A search looks at the names of disks, volumes and files.'),
        );
  };
  return [
    h(
      'div.page-head',
      h('div.titles', heading('Library'), h('p.muted', { 'aria-live': 'polite' }, tally)),
      !empty && h('div.actions', addButtons('primary')),
    ),
    wipes(),
    uploadPanel('library'),
    !empty && filters(q, system),
    h('div.card', { 'aria-busy': !!known.stale }, loaded(known, results)),
    list && showMore(list),
  ];
}
