// Every disk that holds one file, byte for byte. Its address is `#/disks/ID/copies?name=FILE`.
import { use } from '../lib/cache.js';
import { useDisks } from '../lib/disk-list.js';
import { h } from '../lib/dom.js';
import { route } from '../lib/router.js';
import { diskLink, emptyState, heading, pageLimit } from '../parts/controls.js';
import { diskTable } from '../parts/disk-table.js';
import { diskTotal, listCard } from '../parts/filters.js';
import { diskActions, librarySelection } from '../parts/library-frame.js';
import { selectionBar } from '../parts/selection.js';

/** @import { Disk } from '../types/disks.js' */

/** @param {string} id */
export function copiesPage(id) {
  const { name = '', at } = route().query;
  const path = `/disks/${id}/copies`;
  const list = useDisks(path, { name, at }, { limit: pageLimit(), slot: `${path} ${name}` });
  /** @type {Disk | undefined} */
  const disk = use(`/disks/${id}`).data;
  return [
    h('div.page-head', h('div.titles', heading(`Copies of ${name}`), diskTotal(list.data))),
    disk &&
      h(
        'p.hint',
        'These disks hold the same bytes as that file of ',
        diskLink(disk.id, disk.name),
        ', under any name.',
      ),
    selectionBar(librarySelection, list.data, diskActions),
    listCard(list, ({ matches }) =>
      matches.length > 0
        ? diskTable(matches, { selection: librarySelection })
        : emptyState('search', 'No disk holds it now'),
    ),
  ];
}
