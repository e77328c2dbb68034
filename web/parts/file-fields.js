// Fields that several dialogs about files have.
import { use } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { count } from '../lib/format.js';
import { withQuery } from '../lib/router.js';
import { checkbox, field, textInput, userText } from './controls.js';

/** @import { Disk } from '../types/disks.js' */
/** @import { Entry } from '../types/files.js' */

const NAMED_MATCHES = 12;

/** It is never ticked for the user. */
export const replaceBox = (label = 'Replace a file of that name') =>
  checkbox(label, { name: 'replace', value: 'true' });

/** @param {Entry[]} files */
function matchList(files) {
  if (files.length === 0) return 'No file matches.';
  const names = files.slice(0, NAMED_MATCHES).map(({ name }) => name);
  const more = files.length > names.length && ', …';
  return [`${count(files.length, 'file')}: `, h('span.mono', userText(names.join(', '))), more];
}

/**
 * A pattern with wildcards, as the form's `match`, and the files that it matches.
 * @param {Disk} disk
 * @param {number} at
 * @param {{ initial: string, match: string }} pattern As it starts, and as it is now.
 */
export function patternField(disk, at, { initial, match }) {
  const url = withQuery(`/disks/${disk.id}/catalogue`, { at, match: match.trim() });
  const files = match.trim() && use(url).data?.files;
  return [
    field(
      'Files',
      textInput('match', { value: initial, required: true }),
      '* stands for any characters, and ? for one.',
    ),
    h('p.muted', { role: 'status' }, files ? matchList(files) : '\u00a0'),
  ];
}
