// The whole library's record, newest first. Its address is `#/activity?member=NAME&disk=ID`.
import { use, useList } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { day, moment, number, timeOfDay } from '../lib/format.js';
import { memberNames } from '../lib/members.js';
import { hasMembers } from '../lib/rights.js';
import { addressWith, diskAddress, route, withQuery } from '../lib/router.js';
import {
  diskLink,
  emptyState,
  heading,
  loaded,
  pageLimit,
  showMore,
  userText,
} from '../parts/controls.js';
import { episodeTitle } from '../parts/episode.js';
import { chooser } from '../parts/filters.js';
import { kindIcon } from '../parts/icons.js';
import { actorLabel } from '../parts/members.js';

/** @import { ActivityEntry } from '../types/members.js' */

/** @param {ActivityEntry} entry */
function summary(entry) {
  const { kind, disk, first, count } = entry;
  const words = episodeTitle(entry);
  return [
    kind === 'refusal' && h('span.badge.damaged', 'refused'),
    ' ',
    disk && first
      ? h('a', { href: withQuery(`${diskAddress(disk)}/history`, { at: first }) }, words)
      : words,
    count > 1 && h('span.muted', ` (${number(count)} times)`),
  ];
}

/** @param {ActivityEntry} entry */
function row(entry) {
  const { time, kind, member, disk, disk_name: name, first } = entry;
  const label = actorLabel(entry);
  return h(
    'li',
    { key: `${kind} ${disk} ${first ?? time}`, class: `kind-${kind}` },
    h('span.mark', kindIcon(kind)),
    h(
      'div.subject',
      name && h('p.title', disk ? diskLink(disk, name) : userText(name)),
      h('p', summary(entry)),
    ),
    h('p.actor', member ? h('a', { href: addressWith({ member, show: null }) }, label) : label),
    h('time.muted', { datetime: time, title: moment(time) }, timeOfDay(time)),
  );
}

/** @param {ActivityEntry[]} entries */
function days(entries) {
  /** @type {Map<string, ActivityEntry[]>} */
  const byDay = new Map();
  for (const entry of entries) {
    const title = day(entry.time);
    if (!byDay.get(title)?.push(entry)) byDay.set(title, [entry]);
  }
  if (entries.length === 0) return h('div.card', emptyState('note', 'Nothing is on record'));
  return [...byDay].map(([title, entries]) =>
    h(
      'section.card',
      { key: title },
      h('div.card-head', h('h2', title)),
      h('ol.rows.activity', entries.map(row)),
    ),
  );
}

/**
 * @param {string} member
 * @param {ActivityEntry[]} entries
 */
function memberFilter(member, entries) {
  const names = memberNames([member, ...entries.map((entry) => entry.member)]);
  const options = names.map((name) => /** @type {const} */ ([name, name]));
  return chooser('Member', 'member', [['', 'Every member'], ...options], member);
}

/** @param {string} id */
function diskFilter(id) {
  const disk = use(`/disks/${Number(id)}`).data;
  const all = h('a', { href: addressWith({ disk: null, show: null }) }, 'Show all disks');
  return h('p.hint', disk && ['Only that of ', diskLink(disk.id, disk.name), '. '], all);
}

export function activityPage() {
  const { member = '', disk } = route().query;
  const query = { member, disk, limit: pageLimit() };
  const list = useList('/activity', query, { field: 'activity', slot: 'activity' });
  return [
    h(
      'div.page-head',
      heading('Activity'),
      hasMembers() && h('div.filters', memberFilter(member, list.data?.items ?? [])),
    ),
    disk && diskFilter(disk),
    loaded(list, ({ items }) => days(items)),
    list.data && showMore(list.data),
  ];
}
