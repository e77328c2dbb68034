// The controls that narrow and order a list of disks. What they are set to is in the address.
import { use } from '../lib/cache.js';
import { searchText } from '../lib/disk-list.js';
import { h } from '../lib/dom.js';
import { count, number, sentence } from '../lib/format.js';
import { memberNames } from '../lib/members.js';
import { hasMembers } from '../lib/rights.js';
import { route, updateQuery } from '../lib/router.js';
import { session } from '../lib/session.js';
import { checkbox, emptyState, loaded, searchBox, segments, select, showMore } from './controls.js';
import { ORDERS } from './disk-table.js';
import { icon } from './icons.js';

/** @import { Cached } from '../lib/cache.js' */
/** @import { DiskList } from '../lib/disk-list.js' */
/** @import { Child } from '../lib/dom.js' */
/** @import { Query } from '../lib/router.js' */
/** @import { Tag } from '../types/collection.js' */

/** @param {Query} changes A new list starts at its first page. */
const change = (changes) => updateQuery({ ...changes, show: null });

/**
 * @param {string} label
 * @param {string} name
 * @param {(readonly [string, string])[]} options
 * @param {string} chosen
 */
export function chooser(label, name, options, chosen) {
  /** @param {{ target: HTMLSelectElement }} event */
  const onchange = ({ target }) => change({ [name]: target.value });
  return select({ 'aria-label': label, key: name, '.value': chosen, onchange }, options);
}

/** @type {(label: string, name: string, inverted?: boolean) => Child} */
export const toggle = (label, name, inverted = false) => {
  const on = !!route().query[name];
  return checkbox(label, { '.checked': on !== inverted, onclick: () => change({ [name]: !on }) });
};

/** @param {string} label */
export function searchFilter(label) {
  const box = searchBox(label, route().query.q ?? '', (q) => change({ q }));
  return h('div.search-filter', { role: 'search' }, box, toggle('Inside files', 'content'));
}

export function systemFilter() {
  const systems = session.systems.systems.map(({ name, label }) => [name, label]);
  const chosen = route().query.system ?? '';
  return segments('System', [['', 'All'], ...systems], chosen, (system) => change({ system }));
}

export function tagFilter() {
  /** @type {Tag[]} */
  const tags = use('/tags').data?.tags ?? [];
  const { tag = '' } = route().query;
  /** @type {[string, string][]} */
  const options = tags.map(({ name, disks }) => [name, `${name} (${number(disks)})`]);
  if (tag && !tags.some(({ name }) => name === tag)) options.push([tag, tag]);
  return options.length > 0 && chooser('Tag', 'tag', [['', 'Any tag'], ...options], tag);
}

export function ownerFilter() {
  if (!hasMembers()) return null;
  const [me, { owner = '' }] = [session.me?.token ?? '', route().query];
  const others = memberNames([owner]).filter((name) => name !== me);
  /** @type {[string, string][]} */
  const options = others.map((name) => [name, `Owned by ${name}`]);
  return chooser('Owner', 'owner', [['', 'Any owner'], [me, 'Mine'], ...options], owner);
}

/** @param {string} sort */
export function sortControl(sort) {
  const orders = Object.entries(ORDERS).map(
    ([name, { words }]) => /** @type {const} */ ([name, `Sort by ${words.toLowerCase()}`]),
  );
  const reversed = !!route().query.reverse;
  const naming = { 'aria-label': 'Reverse the order', title: 'Reverse the order' };
  const state = { 'aria-pressed': reversed, onclick: () => change({ reverse: !reversed }) };
  return h(
    'div.sort',
    chooser('Sort', 'sort', orders, sort),
    h('button.button.bare', { ...naming, ...state }, icon('sort')),
  );
}

/**
 * The list, or why there is none. Text that cannot be searched for yet is no cause for alarm.
 * @param {Cached<DiskList>} list
 * @param {(list: DiskList) => Child} view
 */
export function listCard(list, view) {
  const unfit = searchText() && list.error?.status === 'BAD_REQUEST' && list.error.message;
  const content = unfit
    ? emptyState('search', 'Keep typing', h('p', sentence(unfit)))
    : loaded(list, view);
  return [
    h('div.card', { key: 'list', 'aria-busy': !!list.stale }, content),
    list.data && showMore({ items: list.data.matches, more: list.data.more }),
  ];
}

export function noMatches() {
  const names = [
    'A search looks at the names of disks, files and folders, and at tags and notes. ',
    h('code', '*'),
    ' stands for any text, and ',
    h('code', '?'),
    ' for one character.',
  ];
  const hint = route().query.content ? 'No file has that text in it.' : names;
  return emptyState('search', 'No disk matches', searchText() && h('p', hint));
}

/** @param {DiskList | undefined} list */
export function diskTotal(list) {
  const total = list && (list.total ?? list.matches.length);
  const words =
    total !== undefined && `${list?.more && !list.total ? 'Over ' : ''}${count(total, 'disk')}`;
  return h('p.muted', { 'aria-live': 'polite' }, words);
}
