// The lines of a text file or BASIC program that differ between two revisions.
import { use } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { closeViewer, route } from '../lib/router.js';
import { loaded } from './controls.js';
import { modal } from './dialog.js';
import { machineText } from './machine-text.js';

/** @import { Disk } from '../types/disks.js' */
/**
 * @typedef {object} LineDiff
 * @property {boolean} basic
 * @property {string} characters
 * @property {{ change: 'added' | 'removed', line: number, text: string }[]} lines
 */

/** @param {LineDiff} diff */
function changedLines(diff) {
  if (diff.lines.length === 0) return h('p.muted', 'No line differs.');
  const rows = diff.lines.map(({ change, line, text }) =>
    h(
      change === 'added' ? 'ins' : 'del',
      h('span.muted', change === 'added' ? '+ ' : '− ', !diff.basic && `${line}: `),
      machineText(text, diff),
    ),
  );
  return h('pre.dump.text.line-changes', { tabindex: 0 }, rows);
}

/**
 * @param {Disk} disk
 * @param {string} name
 * @param {number} from
 * @param {number} [to] By default the newest.
 */
export const lineChanges = (disk, name, from, to) =>
  loaded(use(`/disks/${disk.id}/file/diff`, { name, from, to }), changedLines);

/**
 * Its address is `?lines=NAME`.
 * @param {Disk} disk
 * @param {{ from: number, to: number }} revisions
 */
export function lineChangesViewer(disk, { from, to }) {
  const name = route().query.lines;
  if (name === undefined) return null;
  return modal(
    { title: name, close: () => closeViewer({ lines: null }), look: 'viewer' },
    h(
      'div.dialog-body',
      h('p.muted', `Changed lines, from revision ${from} to ${to}`),
      lineChanges(disk, name, from, to),
    ),
  );
}
