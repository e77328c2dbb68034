// A picture of a disk: tracks as rings from the rim inwards, sectors clockwise from the top by
// number, so that a file is a band whatever the interleave.
// All the sectors of one colour are one path, so it draws quickly.
import { h } from '../lib/dom.js';
import { addressWith, go, route, updateQuery } from '../lib/router.js';
import { redraw } from '../lib/screen.js';
import { segments } from './controls.js';
import { icon } from './icons.js';

/** @import { Diff } from '../types/history.js' */
/** @import { DiskMap, Sector, Track } from '../types/sectors.js' */
/** @typedef {{ name: string, file: string | null }} Paint A class, and the file that has it. */
/** @typedef {(track: Track, sector: Sector) => Paint} Painter */
/** @typedef {{ track: Track, sector: Sector }} TrackSector */

const [RIM, OUTER, INNER, HUB, HOLE] = [100, 97, 30, 24, 18];
const TURN = 2 * Math.PI;
const GOLDEN_ANGLE = 137.508;
const FIRST_HUE = 175;
/** Files keep away from red, which is for faults. */
const [LOWEST_HUE, HUES] = [55, 290];
const MARK_SIZE = 3;
/** Beyond this many, rings are too thin to have gaps between them. */
const FINE_CYLINDERS = 50;

const FAULTS = {
  good: '',
  bad_id: 'bad ID checksum',
  bad_data: 'bad checksum',
  no_data: 'no data',
};

/** @type {TrackSector | null} */
let hovered = null;
/** @type {string | null} */
let highlighted = null;
/** @type {WeakMap<DiskMap, Map<string, number>>} */
const palettes = new WeakMap();
/** @type {WeakMap<object, { map: DiskMap, sides: ReturnType<typeof shapes>[] }>} */
const drawings = new WeakMap();

/** @param {string | null} file Dims the sectors of all others. */
export function highlightFile(file) {
  highlighted = file;
  redraw();
}

/**
 * The hue of each file. Neighbours on the disk get hues that are far apart.
 * @param {DiskMap} map
 */
export function palette(map) {
  const hues = palettes.get(map) ?? new Map();
  if (palettes.has(map)) return hues;
  for (const { file } of map.tracks.flatMap(({ sectors }) => sectors)) {
    const angle = (FIRST_HUE + hues.size * GOLDEN_ANGLE) % 360;
    if (file !== null && !hues.has(file)) hues.set(file, LOWEST_HUE + (angle / 360) * HUES);
  }
  palettes.set(map, hues);
  return hues;
}

/** @param {Sector} sector */
export const faultOf = ({ state, crossed }) => FAULTS[state] || (crossed ? 'crossed' : '');

/** @param {Sector} sector */
export function useOf({ file, reserved, blank }) {
  return file ?? (reserved ? 'directory or system' : blank ? 'blank' : 'data in no file');
}

/** @type {(track: Track, sector: Sector) => string} */
export const sectorAddress = ({ cylinder, head }, { position }) =>
  `${cylinder}.${head}.${position}`;

/** @type {Painter} */
function paintByFile(_, sector) {
  const { file, reserved, blank, state } = sector;
  if (state !== 'good') return { name: 'bad', file: null };
  if (file !== null) return { name: 'file', file };
  return { name: reserved ? 'reserved' : blank ? 'blank' : 'stray', file: null };
}

/** @param {Track | undefined} track */
export const byNumber = (track) => [...(track?.sectors ?? [])].sort((a, b) => a.r - b.r);

/** @param {DiskMap} map */
const pitchOf = (map) => (OUTER - INNER) / Math.max(map.cylinders, 1);

/** @type {(radius: number, turns: number) => string} */
const point = (radius, turns) =>
  `${(radius * Math.sin(turns * TURN)).toFixed(2)} ${(-radius * Math.cos(turns * TURN)).toFixed(2)}`;

/**
 * The middle line of a sector, to be stroked. It is two arcs, as a sector may be a whole ring.
 * @param {DiskMap} map
 * @param {TrackSector} spot
 */
function arc(map, { track, sector }) {
  const radius = OUTER - (track.cylinder + 0.5) * pitchOf(map);
  const [share, gap] = [1 / track.sectors.length, 0.3 / (radius * TURN)];
  const rank = byNumber(track).indexOf(sector);
  const [from, to] = [rank * share + gap, (rank + 1) * share - gap];
  const [middle, sweep] = [point(radius, (from + to) / 2), `A${radius} ${radius} 0 0 1 `];
  return { middle, line: `M${point(radius, from)}${sweep}${middle}${sweep}${point(radius, to)}` };
}

/**
 * @param {DiskMap} map
 * @param {number} head
 * @param {Painter} painter
 */
function shapes(map, head, painter) {
  /** @type {Map<string, Paint & { d: string }>} */
  const paths = new Map();
  let crosses = '';
  const [m, m2] = [MARK_SIZE / 2, MARK_SIZE];
  for (const track of map.tracks.filter((track) => track.head === head)) {
    for (const sector of track.sectors) {
      const [paint, { line, middle }] = [painter(track, sector), arc(map, { track, sector })];
      const key = `${paint.name} ${paint.file}`;
      paths.set(key, { ...paint, d: (paths.get(key)?.d ?? '') + line });
      if (faultOf(sector)) crosses += `M${middle}m${-m} ${-m}l${m2} ${m2}m0 ${-m2}l${-m2} ${m2}`;
    }
  }
  return { paths, crosses };
}

/**
 * @param {DiskMap} map
 * @param {number} head
 * @param {MouseEvent} event
 * @returns {TrackSector | null}
 */
function spotAt(map, head, { currentTarget, clientX, clientY }) {
  const box = /** @type {Element} */ (currentTarget).getBoundingClientRect();
  const x = ((clientX - box.left) / box.width - 0.5) * 2 * RIM;
  const y = ((clientY - box.top) / box.height - 0.5) * 2 * RIM;
  const cylinder = Math.floor((OUTER - Math.hypot(x, y)) / pitchOf(map));
  const track = map.tracks.find((track) => track.cylinder === cylinder && track.head === head);
  const turns = (Math.atan2(x, -y) / TURN + 1) % 1;
  const sector = byNumber(track)[Math.floor(turns * (track?.sectors.length ?? 0))];
  return track && sector ? { track, sector } : null;
}

/**
 * @param {DiskMap} map
 * @param {number} head
 * @param {ReturnType<typeof shapes>} drawn
 */
function side(map, head, { paths, crosses }) {
  const spot = hovered?.track.head === head && map.tracks.includes(hovered.track) ? hovered : null;
  /** @param {TrackSector | null} next */
  const pointAt = (next) => next?.sector !== hovered?.sector && ((hovered = next), redraw());
  /** @param {MouseEvent} event */
  const onclick = (event) => {
    const hit = spotAt(map, head, event);
    if (hit) go(addressWith({ sector: sectorAddress(hit.track, hit.sector) }));
  };
  const hues = palette(map);
  const lit = hues.has(highlighted) ? highlighted : null;
  // Changes are drawn last and wide, so that a single one catches the eye.
  const order = [...paths].sort(
    ([, a], [, b]) => +(a.name === 'changed') - +(b.name === 'changed'),
  );
  const rings = order.map(([key, { name, file, d }]) => {
    const look = `${name}${lit !== null && file !== lit ? ' dimmed' : ''}`;
    return h('path', { key, d, class: look, '--hue': hues.get(file) });
  });
  return h(
    'svg.disk-map',
    {
      viewBox: `${-RIM} ${-RIM} ${2 * RIM} ${2 * RIM}`,
      role: 'img',
      'aria-label': map.heads > 1 ? `The sectors of side ${head}` : 'The sectors of the disk',
      class: spot && 'pointing',
      onclick,
      onpointermove: (/** @type {MouseEvent} */ event) => void pointAt(spotAt(map, head, event)),
      onpointerleave: () => void pointAt(null),
    },
    h('circle.surface', { r: RIM }),
    h('circle.hub', { r: (HUB + HOLE) / 2, 'stroke-width': HUB - HOLE }),
    h('circle.hole', { r: HOLE }),
    h(
      'g.sectors',
      { 'stroke-width': pitchOf(map) * (map.cylinders > FINE_CYLINDERS ? 1 : 0.84) },
      rings,
    ),
    spot && h('path.pointed', { d: arc(map, spot).line, 'stroke-width': pitchOf(map) * 1.3 }),
    crosses && [h('path.halo', { d: crosses }), h('path.crosses', { d: crosses })],
  );
}

/** @param {DiskMap} map */
function caption(map) {
  if (!hovered || !map.tracks.includes(hovered.track)) return null;
  const { track, sector } = hovered;
  const what = [useOf(sector), faultOf(sector)].filter(Boolean).join(', ');
  return [`Track ${track.cylinder}, sector ${sector.r}: `, h('bdi', what)];
}

/**
 * @param {DiskMap} map
 * @param {Record<string, string>} legend Words for each class of paint.
 * @param {Painter} painter The same one as before, or the picture is worked out again.
 */
function diskMap(map, legend, painter) {
  if (drawings.get(painter)?.map !== map) {
    const sides = Array.from({ length: map.heads }, (_, head) => shapes(map, head, painter));
    drawings.set(painter, { map, sides });
  }
  const sides = drawings.get(painter)?.sides ?? [];
  const used = new Set(sides.flatMap(({ paths }) => [...paths.values()].map(({ name }) => name)));
  const keys = Object.entries(legend).filter(([name]) => used.has(name));
  /** @param {(typeof sides)[0]} side */
  const notable = ({ paths, crosses }) => crosses || paths.has('changed null');
  const asked = Number(route().query.side);
  const head = sides[asked] ? asked : Math.max(sides.findIndex(notable), 0);
  const names = sides.map((drawn, i) => [`${i}`, `Side ${i}${notable(drawn) ? ' •' : ''}`]);
  const browse = h('a', { href: addressWith({ sector: `0.${head}.0` }) }, 'Browse the sectors');
  return h(
    'figure.picture',
    sides[head] && side(map, head, sides[head]),
    sides.length > 1 && segments('Side', names, `${head}`, (side) => updateQuery({ side })),
    h(
      'figcaption',
      h('p.pointed-at', caption(map) ?? browse),
      h(
        'ul.legend',
        keys.map(([name, words]) =>
          h('li', { key: name }, h('span.swatch', { class: name }), words),
        ),
        sides.some(({ crosses }) => crosses) && h('li.faulty', icon('close'), 'Bad or crossed'),
      ),
    ),
  );
}

/** @param {DiskMap} map */
export const fileMap = (map) =>
  diskMap(
    map,
    { file: 'Files', reserved: 'Directory', stray: 'Other data', blank: 'Blank' },
    paintByFile,
  );

/** @type {WeakMap<object, Painter>} */
const changePainters = new WeakMap();

/**
 * @param {DiskMap} map
 * @param {Diff} diff
 */
export function changeMap(map, diff) {
  let painter = changePainters.get(diff);
  if (!painter) {
    const changed = new Set(
      diff.sectors.map(({ cylinder, head, r }) => `${cylinder} ${head} ${r}`),
    );
    painter = ({ cylinder, head }, { r }) => ({
      name: changed.has(`${cylinder} ${head} ${r}`) ? 'changed' : 'blank',
      file: null,
    });
    changePainters.set(diff, painter);
  }
  return diskMap(map, { changed: 'Changed', blank: 'Unchanged' }, painter);
}
