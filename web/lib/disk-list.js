// The disks that the address asks for: those of a folder, tag, system or owner, sorted or searched.
import { fetchList, useList } from './cache.js';
import { route } from './router.js';

/** @import { Disk, Match } from '../types/disks.js' */
/** @import { Cached } from './cache.js' */
/** @import { Query } from './router.js' */
/**
 * @typedef {object} DiskList
 * @property {Match[]} matches Those fetched so far.
 * @property {boolean} more
 * @property {number | null} total
 * @property {() => Promise<Disk[]>} fetchAll
 */

/** The part of the address that the API's lists take as it is. */
export function addressFilters() {
  const { folder, tag, system, owner, direct } = route().query;
  if (direct) return { tag, system, owner, folder: folder || '/' };
  return { tag, system, owner, folder, subfolders: !!folder };
}

export const searchText = () => route().query.q?.trim() ?? '';

/**
 * @param {Disk | Match} item
 * @returns {Match}
 */
export const asMatch = (item) =>
  'disk' in item ? item : { disk: item, files: [], origins: [], lines: [] };

/**
 * @param {string} path Of a list of disks or of matches.
 * @param {Query} query
 * @param {{ limit: number, slot: string }} options
 * @returns {Cached<DiskList>}
 */
export function useDisks(path, query, { limit, slot }) {
  const field = path === '/disks' ? 'disks' : 'matches';
  const { data, ...state } = useList(path, { ...query, limit }, { field, slot });
  const fetchAll = async () => {
    const { items } = await fetchList(path, { ...query, limit: Infinity }, { field });
    return items.map((item) => asMatch(item).disk);
  };
  return { ...state, data: data && { ...data, matches: data.items.map(asMatch), fetchAll } };
}

/**
 * @param {Query} filters
 * @param {{ limit: number, slot: string, sort?: string }} options With the order if none is asked for.
 */
export function useAddressedDisks(filters, options) {
  const { sort = options.sort, reverse, content } = route().query;
  const text = searchText();
  return text
    ? useDisks('/search', { ...filters, text, content: !!content, count: !content }, options)
    : useDisks('/disks', { ...filters, sort, reverse: !!reverse }, options);
}
