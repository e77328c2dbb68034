// The disks that the user has ticked, and the bar of what can be done with them. A selection outlasts
// searches and folders, so that disks from several can be gathered.
import { h } from '../lib/dom.js';
import { number } from '../lib/format.js';
import { redraw } from '../lib/screen.js';
import { sessionEvents } from '../lib/session.js';
import { button } from './controls.js';
import { attempt } from './notices.js';

/** @import { DiskList } from '../lib/disk-list.js' */
/** @import { Child, Props } from '../lib/dom.js' */
/** @import { Disk } from '../types/disks.js' */

export class Selection {
  /** @type {Map<number, Disk>} In the order that they were ticked. */
  disks = new Map();
  /** @type {number | undefined} The last one ticked, from which Shift extends. */
  anchor;

  constructor() {
    sessionEvents.addEventListener('ended', () => this.clear());
  }

  /**
   * @param {Disk[]} disks
   * @param {boolean} selected
   */
  set(disks, selected) {
    for (const disk of disks)
      if (selected) this.disks.set(disk.id, disk);
      else this.disks.delete(disk.id);
    redraw();
  }

  clear() {
    this.set(this.list(), false);
  }

  list() {
    return [...this.disks.values()];
  }

  /**
   * @param {Disk} disk
   * @param {Disk[]} shown The list that it is in.
   */
  box(disk, shown) {
    const selected = this.disks.has(disk.id);
    if (selected) this.disks.set(disk.id, disk);
    /** @param {MouseEvent} event */
    const onclick = ({ shiftKey }) => {
      const [from, to] = [shown.findIndex(({ id }) => id === this.anchor), shown.indexOf(disk)];
      const range = shown.slice(Math.min(from, to), Math.max(from, to) + 1);
      this.set(shiftKey && from >= 0 ? range : [disk], !selected);
      this.anchor = disk.id;
    };
    return tickBox(`Select ${disk.name}`, { '.checked': selected, onclick });
  }

  /** @param {Disk[]} shown */
  boxForAll(shown) {
    const { length } = shown.filter(({ id }) => this.disks.has(id));
    const all = length === shown.length;
    const state = { '.checked': all, '.indeterminate': length > 0 && !all };
    return tickBox('Select all shown', { ...state, onclick: () => this.set(shown, !all) });
  }
}

/** @type {(label: string, props: Props) => Child} */
const tickBox = (label, props) =>
  h('label.choice.tick', h('input', { type: 'checkbox', 'aria-label': label, ...props }));

/**
 * @param {Selection} selection
 * @param {DiskList | undefined} list What the page shows.
 * @param {(disks: Disk[]) => Child} actions
 */
export function selectionBar(selection, list, actions) {
  const disks = selection.list();
  if (disks.length === 0) return null;
  const shown = new Set(list?.matches.map(({ disk }) => disk.id));
  const hidden = disks.filter(({ id }) => !shown.has(id)).length;
  const selectAll = () =>
    attempt('select all', async () => selection.set((await list?.fetchAll()) ?? [], true));
  const wholeList =
    list?.more && disks.length - hidden === shown.size && disks.length !== list.total;
  /** @param {KeyboardEvent} event */
  const onkeydown = ({ key }) => void (key === 'Escape' && selection.clear());
  return h(
    'div.selection-bar',
    { role: 'group', 'aria-label': 'Selection', tabindex: -1, onkeydown },
    h(
      'div.selection-count',
      button('Clear the selection', () => selection.clear(), {
        icon: 'close',
        bare: true,
        look: 'quiet small',
      }),
      h(
        'p',
        { 'aria-live': 'polite' },
        h('strong', `${number(disks.length)} selected`),
        hidden > 0 && h('span.muted', `, ${number(hidden)} not shown`),
      ),
      wholeList &&
        button(`Select all ${list.total ? number(list.total) : 'matches'}`, selectAll, {
          look: 'small',
        }),
    ),
    h('div.actions', actions(disks)),
  );
}
