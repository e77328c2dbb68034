// Steps through the revisions of one episode. The chosen one is `revision` in the address.
import { h } from '../lib/dom.js';
import { number } from '../lib/format.js';
import { route, updateQuery } from '../lib/router.js';
import { button, textInput } from './controls.js';

/** @import { RevisionRange } from '../types/history.js' */

/** @type {(kept: RevisionRange[], revision: number) => number | undefined} */
function keptAtOrAfter(kept, revision) {
  const range = kept.find(({ last }) => last >= revision);
  return range && Math.max(range.first, revision);
}

/** @type {(kept: RevisionRange[], revision: number) => number | undefined} */
export function keptBefore(kept, revision) {
  const range = kept.filter(({ first }) => first < revision).at(-1);
  return range && Math.min(range.last, revision - 1);
}

/**
 * The revision that the address asks for, or the next that has not been pruned.
 * @param {RevisionRange[]} kept
 */
export function pickedRevision(kept) {
  const wanted = Math.floor(Number(route().query.revision));
  return wanted ? (keptAtOrAfter(kept, wanted) ?? kept.at(-1)?.last) : undefined;
}

/**
 * @param {RevisionRange} episode
 * @param {RevisionRange[]} kept
 * @param {number | undefined} picked
 */
export function revisionPicker({ first, last }, kept, picked) {
  /** @param {string | number | null | undefined} revision */
  const pick = (revision) => updateQuery({ at: first, revision });
  const [previous, next] = [
    keptBefore(kept, picked ?? last),
    keptAtOrAfter(kept, (picked ?? 0) + 1),
  ];
  /** @type {(label: string, icon: 'back' | 'forward', to?: number) => import('../lib/dom.js').Child} */
  const step = (label, icon, to) =>
    button(label, () => pick(to), {
      icon,
      bare: true,
      look: 'small',
      disabled: !to && `The episode has no ${label.toLowerCase()}`,
    });
  const input = textInput('revision', {
    type: 'number',
    min: first,
    max: last,
    placeholder: 'all',
    value: picked,
    /** @param {{ target: HTMLInputElement }} event */
    onchange: ({ target }) => {
      pick(target.value);
      target.form?.reset(); // so that it shows the picked revision again, however that changes
    },
  });
  const pruned = kept.length > 1 || kept[0]?.first !== first;
  return h(
    'form.revision-picker',
    {
      'aria-label': 'Revisions of the episode',
      onsubmit: (/** @type {Event} */ event) => event.preventDefault(),
    },
    h('label', 'Revision', input),
    step('Earlier revision', 'back', previous),
    step('Later revision', 'forward', next),
    h('span.muted', `${number(first)} to ${number(last)}${pruned ? ', some pruned' : ''}`),
    picked && button('Whole episode', () => pick(null), { look: 'quiet small' }),
  );
}
