// Choosing one disk of the library in a dialog. The form gets its id as `disk`.
import { useList } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { field, loaded, systemBadge, textInput, userText } from './controls.js';

/** @import { Disk, Match } from '../types/disks.js' */
/** @import { Values } from './dialog.js' */

const OFFERED_DISKS = 50;

/**
 * @param {{ text?: string, system?: string, except?: number }} options What the form has as `text`,
 *   the only system to offer, and a disk not to offer.
 */
export function diskPicker({ text = '', system, except }) {
  const query = { system, limit: OFFERED_DISKS };
  const slot = `picker ${system}`;
  const found = text.trim()
    ? useList('/search', { ...query, text: text.trim() }, { field: 'matches', slot })
    : useList('/disks', query, { field: 'disks', slot });
  /** @param {Disk} disk */
  const choice = ({ id, name, system }) =>
    h(
      'label.choice.boxed',
      { key: id },
      h('input', { type: 'radio', name: 'disk', value: id, required: true }),
      h('span', userText(name)),
      systemBadge(system),
    );
  /** @param {{ items: (Disk | Match)[], more: boolean }} list */
  const choices = ({ items, more }) => {
    const disks = items.map((item) => ('disk' in item ? item.disk : item));
    const offered = disks.filter(({ id }) => id !== except);
    const hint = more ? 'Search to find the others.' : offered.length === 0 && 'No disk matches.';
    return [offered.map(choice), hint && h('p.muted', hint)];
  };
  return [
    field('Search', textInput('text', { type: 'search' })),
    h('fieldset.picker', h('legend', 'Disk'), loaded(found, choices)),
  ];
}

/** @param {Values} values Those of a form with a picker. */
export function pickedDisk({ disk }) {
  if (!disk) throw new Error('Choose a disk');
  return Number(disk);
}
