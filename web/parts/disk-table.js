// A list of disks, with what a search found on each.
import { protectSwitch } from '../actions/disks.js';
import { searchText } from '../lib/disk-list.js';
import { h } from '../lib/dom.js';
import { size } from '../lib/format.js';
import { hasMembers } from '../lib/rights.js';
import { diskAddress, route, updateQuery, withQuery } from '../lib/router.js';
import { diskLink, systemBadge, timeAgo, userText } from './controls.js';
import { accessBadge, damageBadge, ownerLink, tagLink, userChips } from './disk-labels.js';
import { icon } from './icons.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Disk, Match } from '../types/disks.js' */
/** @import { Selection } from './selection.js' */
/**
 * @typedef {object} TableOptions
 * @property {Selection} selection
 * @property {string} [folder] The one that is being shown, which rows need not name.
 * @property {string} [sort] The order, if the headings may change it.
 */

const SHOWN_FILES = 6;
const SHOWN_LINES = 3;

/** What the list can be sorted by, and whether the least comes first. */
export const ORDERS = {
  name: { words: 'Name', rising: true },
  changed: { words: 'Changed', rising: false },
  added: { words: 'Added', rising: false },
  size: { words: 'Size', rising: false },
};

/**
 * @param {Disk} disk
 * @param {string} file
 */
export const fileLink = (disk, file) =>
  h('a.mono', { href: withQuery(diskAddress(disk.id), { file }) }, userText(file));

/** @param {string} text The text, with the first place that holds what was searched for marked. */
function marked(text) {
  const sought = searchText().toLowerCase();
  const from = sought ? text.toLowerCase().indexOf(sought) : -1;
  if (from < 0) return userText(text);
  const to = from + sought.length;
  return h('bdi', text.slice(0, from), h('mark', text.slice(from, to)), text.slice(to));
}

/** @type {(items: Child[], most: number) => Child} */
const atMost = (items, most) => [
  items.slice(0, most),
  items.length > most && h('span.muted', `and ${items.length - most} more`),
];

/** @param {Match} match */
export function findings({ disk, files, origins, lines }) {
  const quoted = lines.map(({ file, text }) =>
    h('p.line', fileLink(disk, file), h('span.mono', marked(text))),
  );
  const links = files.map((file) => fileLink(disk, file));
  const others = origins.filter((path) => path !== disk.origin || !searchFinds(disk.name));
  const paths = others.map((path) => h('p.line.muted', h('span', 'From ', marked(path))));
  return [
    lines.length > 0 && h('div.found', atMost(quoted, SHOWN_LINES)),
    lines.length === 0 && files.length > 0 && h('div.found', atMost(links, SHOWN_FILES)),
    others.length > 0 && h('div.found', atMost(paths, SHOWN_LINES)),
  ];
}

/** @param {string} name */
const searchFinds = (name) => name.toLowerCase().includes(searchText().toLowerCase());

/**
 * @param {Match} match
 * @param {string} within
 */
function nameCell(match, within) {
  const { disk } = match;
  const below = disk.folder.slice(within.length).replace(/^\//, '');
  const place = below && h('span.place', icon('folder'), marked(below));
  const note = disk.note && h('span.note', { title: disk.note }, icon('note'), marked(disk.note));
  return h(
    'th.name',
    { scope: 'row' },
    diskLink(disk.id, disk.name),
    disk.wipe && h('span.badge.damaged', 'wiped'),
    accessBadge(disk),
    damageBadge(disk),
    disk.tags.length > 0 && h('span.tags', disk.tags.map(tagLink)),
    (place || note || disk.users.length > 0) && h('div.byline', place, note, userChips(disk.users)),
    findings(match),
  );
}

/**
 * @param {Match} match
 * @param {Disk[]} shown
 * @param {TableOptions} options
 */
function row(match, shown, { selection, folder = '', sort }) {
  const { disk } = match;
  const { files, free_bytes: free } = disk;
  return h(
    'tr',
    { key: disk.id, class: selection.disks.has(disk.id) && 'selected' },
    h('td.select', selection.box(disk, shown)),
    nameCell(match, folder),
    h('td.system', systemBadge(disk.system)),
    hasMembers() && h('td.owned', ownerLink(disk)),
    h('td.volume.mono', disk.volume && userText(disk.volume)),
    h(
      'td.number',
      files !== null && [files, h('span.narrow-only', files === 1 ? ' file' : ' files')],
    ),
    h('td.number', size(disk.size)),
    h('td.number.free', free !== null && size(free)),
    h('td.changed', timeAgo(sort === 'added' ? disk.created : disk.changed)),
    h('td.protect', protectSwitch(disk)),
  );
}

/**
 * @param {keyof typeof ORDERS} order
 * @param {string | undefined} sort
 * @param {string} [look]
 */
function sortingHead(order, sort, look) {
  const { words, rising } = ORDERS[order];
  if (!sort) return h('th', { class: look }, words);
  const [chosen, reversed] = [order === sort, !!route().query.reverse];
  const direction = rising === reversed ? 'descending' : 'ascending';
  const onclick = () => updateQuery({ sort: order, reverse: chosen && !reversed, show: null });
  return h(
    'th',
    { class: look, 'aria-sort': chosen ? direction : null },
    h('button.sorter', { onclick }, words, chosen && icon('down')),
  );
}

/**
 * @param {Match[]} matches
 * @param {TableOptions} options
 */
export function diskTable(matches, options) {
  const { selection, sort } = options;
  const shown = matches.map(({ disk }) => disk);
  const head = h(
    'tr',
    h('td.select', selection.boxForAll(shown)),
    sortingHead('name', sort),
    h('th', 'System'),
    hasMembers() && h('th', 'Owner'),
    h('th.volume', 'Volume'),
    h('th.number', 'Files'),
    sortingHead('size', sort, 'number'),
    h('th.number.free', 'Free'),
    sortingHead(sort === 'added' ? 'added' : 'changed', sort, 'changed'),
    h('th.number', 'Protected'),
  );
  const rows = matches.map((match) => row(match, shown, options));
  return h('table.disks', { 'aria-label': 'Disks' }, h('thead', head), h('tbody', rows));
}
