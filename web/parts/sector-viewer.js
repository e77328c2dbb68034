// One sector in hex. Its address is `?sector=CYLINDER.HEAD.POSITION`.
import { use } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { capital, count, hex } from '../lib/format.js';
import { closeViewer, route, updateQuery } from '../lib/router.js';
import { button, callout, facts, field, loaded, select, userText } from './controls.js';
import { modal } from './dialog.js';
import { byNumber, faultOf, sectorAddress, useOf } from './disk-map.js';
import { hexDump, unhex } from './hex-dump.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Disk } from '../types/disks.js' */
/** @import { DiskMap, SectorData } from '../types/sectors.js' */
/** @typedef {{ cylinder: number, head: number, position: number }} Place */
/**
 * @typedef {object} Revisions
 * @property {number} [at] The one to show.
 * @property {number} [before] One to compare with.
 * @property {Disk} [other] The disk that `before` is of, if not the same.
 */

/** @param {number} length */
const counting = (length) => Array.from({ length }, (_, i) => /** @type {const} */ ([i, `${i}`]));

/**
 * @param {DiskMap} map
 * @param {Place} place
 */
function navigator(map, place) {
  const { cylinder, head, position } = place;
  const track = map.tracks.find((track) => track.cylinder === cylinder && track.head === head);

  const order = map.tracks.flatMap((t) => byNumber(t).map((sector) => sectorAddress(t, sector)));
  const index = order.indexOf(`${cylinder}.${head}.${position}`);
  /** @type {(label: string, by: number, icon: 'back' | 'forward') => Child} */
  const step = (label, by, icon) =>
    button(label, () => updateQuery({ sector: order.at((index + by) % order.length) }), {
      icon,
      bare: true,
    });
  /** @type {(label: string, name: keyof Place, options: (readonly [number, string])[]) => Child} */
  const picker = (label, name, options) => {
    /** @param {{ target: HTMLSelectElement }} event */
    const onchange = ({ target }) =>
      updateQuery({ sector: Object.values({ ...place, [name]: target.value }).join('.') });
    return field(label, select({ '.value': String(place[name]), onchange }, options));
  };
  return h(
    'div.viewer-bar',
    picker('Track', 'cylinder', counting(map.cylinders)),
    map.heads > 1 && picker('Side', 'head', counting(map.heads)),
    picker(
      'Sector',
      'position',
      byNumber(track).map(({ position, r }) => [position, `${r}`]),
    ),
    h('div.actions', step('Previous sector', -1, 'back'), step('Next sector', 1, 'forward')),
  );
}

/**
 * @param {SectorData} now
 * @param {SectorData | undefined} before
 * @param {string[]} titles Of the two.
 */
function content({ sector, data }, before, titles) {
  const { c, h: side, r, size, mark, double_density: double } = sector;
  const [bytes, old] = [unhex(data ?? ''), unhex(before?.data ?? '')];
  const changed = before?.data && before.data !== data;
  return [
    faultOf(sector) && callout('danger', `${capital(faultOf(sector))}.`),
    facts({
      Holds: userText(useOf(sector)),
      ID: `track ${c}, side ${side}, sector ${r}`,
      Size: count(size, 'byte'),
      Density: double ? 'double' : 'single',
      'Data mark': data && hex(mark, 2),
    }),
    changed && h('h3', userText(titles[0])),
    data && hexDump(bytes, { other: changed ? old : undefined }),
    changed && [h('h3', userText(titles[1])), hexDump(old, { other: bytes })],
  ];
}

/**
 * @param {Disk} disk
 * @param {DiskMap | undefined} map
 * @param {Revisions} revisions
 */
export function sectorViewer(disk, map, { at, before, other } = {}) {
  const address = route().query.sector;
  if (!address || !map) return null;
  const [cylinder, head = 0, position = 0] = address.split('.').map(Number);
  const path = `/disks/${disk.id}/sector`;
  const now = use(path, { cylinder, head, position, at }, { slot: path });
  const r = now.stale ? undefined : now.data?.sector.r;
  const oldPath = `/disks/${(other ?? disk).id}/sector`;
  const titles = other ? [disk.name, other.name] : ['After', 'Before'];
  const old = before && r !== undefined ? use(oldPath, { cylinder, head, r, at: before }) : {};
  const title = `Track ${cylinder}${now.data ? `, sector ${now.data.sector.r}` : ''}`;
  return modal(
    { title, close: () => closeViewer({ sector: null }), look: 'viewer' },
    navigator(map, { cylinder, head, position }),
    h(
      'div.dialog-body',
      loaded(now, (data) => content(data, old.data, titles)),
    ),
  );
}
