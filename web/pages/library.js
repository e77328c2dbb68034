// The disks of the library or of a folder, all or only the damaged ones, or those that a search finds.
// Its address is `#/?folder=F&tag=T&system=S&owner=MEMBER&q=TEXT&sort=ORDER`, or `#/damaged` with the same.
import { use } from '../lib/cache.js';
import { addressFilters, searchText, useAddressedDisks } from '../lib/disk-list.js';
import { h } from '../lib/dom.js';
import { count, number } from '../lib/format.js';
import { addressWith, route, updateQuery } from '../lib/router.js';
import { narrow } from '../lib/screen.js';
import { button, emptyState, pageLimit, userText } from '../parts/controls.js';
import { diskTable } from '../parts/disk-table.js';
import {
  diskTotal,
  listCard,
  noMatches,
  ownerFilter,
  searchFilter,
  sortControl,
  systemFilter,
  tagFilter,
  toggle,
} from '../parts/filters.js';
import { icon } from '../parts/icons.js';
import { addButtons, diskActions, libraryFrame, librarySelection } from '../parts/library-frame.js';
import { selectionBar } from '../parts/selection.js';

/** @import { DiskList } from '../lib/disk-list.js' */
/** @import { Folder } from '../types/collection.js' */

const SHOWN_FOLDERS = 12;

const welcome = () =>
  emptyState(
    'disk',
    'Your library is empty',
    h(
      'p',
      'Drop disk images, folders or ZIP archives anywhere on this page. Hubring works out what each one is, and leaves your files as they are.',
    ),
    h('div.actions', addButtons()),
    h('p', 'Or, in a terminal: ', h('code', 'hubring import ~/disks')),
  );

/** @param {Folder} folder */
const folderTile = ({ name, path, total }) =>
  h(
    'li',
    { key: path },
    h(
      'a.card',
      { href: addressWith({ folder: path, show: null, folders: null }), title: name },
      icon('folder'),
      userText(name),
      h('span.muted', h('span.visually-hidden', ', '), number(total)),
    ),
  );

/** @param {Folder[]} folders */
function folderTiles(folders) {
  const most = narrow.matches ? SHOWN_FOLDERS / 2 : SHOWN_FOLDERS;
  const all = !!route().query.folders;
  const label = all ? 'Show fewer' : `Show all ${number(folders.length)} folders`;
  return h(
    'div.folders',
    h('ul', { 'aria-label': 'Folders' }, (all ? folders : folders.slice(0, most)).map(folderTile)),
    h(
      'div.spread',
      toggle('Include the disks of these folders', 'direct', true),
      folders.length > most &&
        button(label, () => updateQuery({ folders: !all }), {
          look: 'quiet small',
          icon: 'folder',
        }),
    ),
  );
}

/** @param {boolean} damaged */
function diskList(damaged) {
  const { folder = '', tag, system, owner, direct, sort = 'name' } = route().query;
  const text = searchText();
  const options = { limit: pageLimit(), slot: `library ${damaged}`, sort };
  const list = useAddressedDisks({ ...addressFilters(), damaged }, options);
  /** @type {Folder[]} */
  const folders =
    use('/folders', { folder, tag, system, owner, damaged }, { slot: 'folders' }).data?.folders ??
    [];
  const narrowed = text || folder || tag || system || owner || direct || damaged;
  const empty = list.data?.matches.length === 0 && !list.stale && !narrowed;
  const tableOptions = { selection: librarySelection, folder, sort: text ? undefined : sort };
  /** @param {DiskList} list */
  const view = ({ matches }) => {
    if (matches.length > 0) return diskTable(matches, tableOptions);
    if (empty) return welcome();
    if (damaged && !text) return emptyState('check', 'No disk has a fault');
    return direct && !text ? emptyState('folder', 'No disk is in this folder itself') : noMatches();
  };
  const filters = h(
    'div.filters',
    searchFilter(folder ? 'Search this folder' : 'Search disks and files'),
    h('div.actions', systemFilter(), ownerFilter(), tagFilter(), !text && sortControl(sort)),
  );
  const everywhere = h(
    'a',
    { href: addressWith({ folder: null, direct: null }) },
    'Search the whole library',
  );
  return libraryFrame(
    { total: !empty && diskTotal(list.data), empty },
    damaged && checkSummary(),
    !empty && filters,
    text
      ? (folder || direct) && h('p.hint', everywhere)
      : (folders.length > 0 || direct) && folderTiles(folders),
    selectionBar(librarySelection, list.data, diskActions),
    listCard(list, view),
  );
}

function checkSummary() {
  /** @type {(damaged: boolean) => number | undefined} */
  const total = (damaged) => use('/disks', { ...addressFilters(), damaged, limit: 1 }).data?.total;
  const [all, faulty] = [total(false), total(true)];
  const result =
    all === undefined || faulty === undefined
      ? 'Checking…'
      : `Checked ${count(all, 'disk')}: ${number(faulty)} ${faulty === 1 ? 'has' : 'have'} faults.`;
  return h('p.hint', h('strong', result), ' A disk is checked again whenever it changes.');
}

export const libraryPage = () => diskList(false);
export const damagedPage = () => diskList(true);
