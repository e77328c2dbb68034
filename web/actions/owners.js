// Giving disks away, and setting what others may do with them.
import { h } from '../lib/dom.js';
import { memberNames } from '../lib/members.js';
import { go } from '../lib/router.js';
import { may, session } from '../lib/session.js';
import { callout, field, radio, textInput } from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { suggestions } from '../parts/suggestions.js';
import { diskNames, forEachBatch, nameOrCount, patching } from './bulk.js';

/** @import { Selection } from '../parts/selection.js' */
/** @import { Access, Disk } from '../types/disks.js' */

/** @type {Record<Access, { label: string, meaning: string }>} */
export const ACCESS = {
  open: { label: 'Open', meaning: 'Others can read it, and write to it if their role allows.' },
  'read-only': { label: 'Read-only', meaning: 'Others can read and fork it, but not change it.' },
  hidden: { label: 'Hidden', meaning: 'Others cannot see that it exists.' },
};

/**
 * @param {Disk[]} disks
 * @param {Selection} [selection]
 */
export function giveAway(disks, selection) {
  const [admin, what] = [may('admin'), nameOrCount(disks)];
  const hint = `The name of their token.${admin ? ' Leave it empty for no owner.' : ''}`;
  const hidden = disks.some(({ access }) => access === 'hidden');
  const loss = `Only the new owner or an admin can give it back.${hidden ? ' You will no longer see a hidden disk.' : ''}`;
  ask({
    title: `Give ${what} away`,
    body: ({ owner = '' }) => [
      diskNames(disks),
      field('New owner', textInput('owner', { required: !admin }), hint),
      suggestions(
        'owner',
        'person',
        memberNames().filter(
          (name) => name !== owner && name.toLowerCase().includes(owner.toLowerCase()),
        ),
      ),
      !admin && callout('warning', loss),
    ],
    action: 'Give away',
    run: async ({ owner }) => {
      const success = owner ? `Gave ${what} to ${owner}.` : `Took the owner from ${what}.`;
      await forEachBatch(disks, patching({ owner }), { success, selection });
      if (hidden && !admin && !selection && owner !== session.me?.token) go('#/');
    },
  });
}

/**
 * @param {Disk[]} disks
 * @param {Selection} [selection]
 */
export function setAccess(disks, selection) {
  const common = disks.every(({ access }) => access === disks[0].access) && disks[0].access;
  const choices = Object.entries(ACCESS).map(([value, { label, meaning }]) =>
    radio({ name: 'access', value, checked: value === common }, label, h('small', meaning)),
  );
  ask({
    title: `Access to ${nameOrCount(disks)}`,
    body: () => [
      diskNames(disks),
      h('fieldset', h('legend', 'For all but the owner and admins'), choices),
    ],
    action: 'Set access',
    run: ({ access }) => {
      const success = `Made ${nameOrCount(disks)} ${access}.`;
      return forEachBatch(disks, patching({ access }), { success, selection });
    },
  });
}
