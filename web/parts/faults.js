// The faults that a check finds, the worst first, each with a link to its file and its sector.
import { h } from '../lib/dom.js';
import { count } from '../lib/format.js';
import { addressWith } from '../lib/router.js';
import { userText } from './controls.js';
import { icon } from './icons.js';

/** @import { Catalogue, Fault } from '../types/files.js' */
/** @import { DiskMap } from '../types/sectors.js' */

const SEVERITIES = { data_lost: 'data lost', at_risk: 'at risk', harmless: 'harmless' };

/** @param {Fault} fault */
const rank = ({ severity }) => Object.keys(SEVERITIES).indexOf(severity);

/** @param {Fault} fault */
const badge = ({ severity }) =>
  h('span.badge', { class: `severity-${severity}` }, SEVERITIES[severity]);

/**
 * A sector that is missing has nothing to show.
 * @param {Fault} fault
 * @param {DiskMap | undefined} map
 */
function sectorLink({ cylinder, head, r }, map) {
  const track = map?.tracks.find((each) => each.cylinder === cylinder && each.head === head);
  const position = track?.sectors.findIndex((sector) => sector.r === r) ?? -1;
  const sector = `${cylinder}.${head}.${position}`;
  return position >= 0 && [' ', h('a', { href: addressWith({ sector }) }, 'Show the sector')];
}

/**
 * @param {Catalogue} catalogue
 * @param {DiskMap} [map]
 */
export function faultList(catalogue, map) {
  const faults = [...catalogue.faults].sort((a, b) => rank(a) - rank(b));
  if (faults.length === 0) return null;
  /** @param {Fault} fault */
  const item = (fault) => {
    const { file, message } = fault;
    const link = file && [h('a.mono', { href: addressWith({ file }) }, userText(file)), ': '];
    return h('li', badge(fault), ' ', link, `${message}.`, sectorLink(fault, map));
  };
  return h(
    'details.card.faults',
    { class: faults[0].severity },
    h(
      'summary',
      icon('alert'),
      `The check finds ${count(faults.length, 'fault')}`,
      badge(faults[0]),
    ),
    h('ul', { tabindex: 0, 'aria-label': 'Faults' }, faults.map(item)),
  );
}
