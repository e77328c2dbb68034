// A library to fill with small disks, and short ways to ask it things.
import { Daemon } from './daemon.js';
import { laserSectors, vzImage } from './disks.js';
import { checkedApi } from './openapi.js';

const TRACK_SIZE = 2480;
const SECTOR_SIZE = 154;
const DATA_OFFSET = 24;

export const names = (items) => items.map(({ name }) => name);
export const query = (fields) => new URLSearchParams(fields);

/** Where sector `r` of a track starts in an image from `vzImage`, whose interleave is 11. */
const sectorOffset = (track, r) => track * TRACK_SIZE + ((r * 3) % 16) * SECTOR_SIZE;

/** A `vz` dump of the sectors, in which those that are `bad` or `missing`, as [track, r], are so. */
export function dump(sectors, { bad = [], missing = [] } = {}) {
  const image = vzImage(sectors);
  for (const [track, r] of bad) image[sectorOffset(track, r) + DATA_OFFSET] ^= 0xff;
  for (const [track, r] of missing)
    image.fill(0, sectorOffset(track, r), sectorOffset(track, r) + SECTOR_SIZE);
  return image;
}

export async function collection(t, daemon) {
  daemon ??= await Daemon.start(t);
  const api = checkedApi(daemon, new Set());

  /** Imports an image, or a disk with the files { NAME: content }, as if from that path. */
  async function add(path, content = { FILE: path }) {
    const slash = path.lastIndexOf('/');
    const where = { folder: path.slice(0, slash + 1), filename: path.slice(slash + 1), skip: true };
    const image = Buffer.isBuffer(content) ? content : laserSectors(content);
    return (await api('POST', `/imports?${query(where)}`, image)).results[0].disk;
  }

  /** The items of all pages. */
  async function all(path, key, fields, limit) {
    const items = [];
    for (let after = ''; after !== null;) {
      const page = await api('GET', `${path}?${query({ ...fields, limit, after })}`);
      items.push(...page[key]);
      after = page.next;
    }
    return items;
  }

  const matches = (text, fields, limit = 100) =>
    all('/search', 'matches', { text, ...fields }, limit);
  return {
    daemon,
    api,
    add,
    all,
    matches,
    patch: ({ id }, fields) => api('PATCH', `/disks/${id}`, fields),
    list: async (fields, limit = 2) => names(await all('/disks', 'disks', fields, limit)),
    find: async (...args) => (await matches(...args)).map(({ disk }) => disk.name),
  };
}
