// Making, renewing and revoking tokens.
import { send } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { moment } from '../lib/format.js';
import { withQuery } from '../lib/router.js';
import { session, signIn } from '../lib/session.js';
import { isRemembered } from '../lib/token.js';
import { callout, field, radio, select, textInput } from '../parts/controls.js';
import { copyField } from '../parts/copy-field.js';
import { ask } from '../parts/dialog.js';
import { notify } from '../parts/notices.js';

/** @import { Values } from '../parts/dialog.js' */
/** @import { Token } from '../types/members.js' */

const ROLES = {
  read: 'Reads and downloads disks.',
  write: 'Also writes to disks, and makes disks of its own.',
  admin: 'Also manages every disk, the drives, tokens and backups.',
};

/** @type {[string, string][]} */
const EXPIRIES = [
  ['never', 'Never'],
  ['1d', 'In a day'],
  ['7d', 'In a week'],
  ['30d', 'In 30 days'],
  ['365d', 'In a year'],
  ['date', 'On a date…'],
];

/** @param {Token} token */
export const isOwn = ({ name }) => name === session.me?.token;

/**
 * @param {Values} values
 * @param {Token} [token] One whose expiry may stay as it is.
 */
function expiryFields({ expires }, token) {
  /** @type {[string, string][]} */
  const kept = token?.expires && !token.expired ? [['', `As it is: ${moment(token.expires)}`]] : [];
  const date = textInput('date', { type: 'date', required: true });
  return [
    field('Expires', select({ name: 'expires' }, [...kept, ...EXPIRIES])),
    expires === 'date' && field('Date', date, 'It stops working as that day begins.'),
  ];
}

/** @param {Values} values */
const expiryOf = ({ expires, date }) =>
  expires === 'date'
    ? new Date(`${date}T00:00`).toISOString().replace('.000', '')
    : expires || undefined;

/** @param {{ name: string, secret: string }} made */
function showSecret({ name, secret }) {
  ask({
    title: `The token of ${name}`,
    body: () => [
      callout(
        'warning',
        'Copy it now. The server keeps only its hash, so it is never shown again.',
      ),
      copyField('Secret', secret),
      h('small', 'It signs in on these pages, and with ', h('code', 'hubring login'), '.'),
    ],
    action: 'Done',
  });
}

export function addToken() {
  const roles = Object.entries(ROLES).map(([value, meaning]) =>
    radio({ name: 'role', value, checked: value === 'write' }, value, h('small', meaning)),
  );
  ask({
    title: 'Add a token',
    body: (values) => [
      field(
        'Name',
        textInput('name', { required: true }),
        'The member’s name, in the record and on their disks.',
      ),
      h('fieldset', h('legend', 'Role'), roles),
      expiryFields(values),
    ],
    action: 'Add',
    run: async (values) => {
      const { name, role } = values;
      showSecret(await send('POST', '/tokens', { name, role, expires: expiryOf(values) }));
    },
  });
}

/** @param {Token} token */
export function changeExpiry(token) {
  ask({
    title: `Expiry of ${token.name}`,
    body: (values) => [
      expiryFields(values, token),
      isOwn(token) &&
        callout('warning', 'This is your own token: you are signed out when it expires.'),
    ],
    action: 'Save',
    run: async (values) => {
      const expires = expiryOf(values);
      if (expires) await send('PATCH', '/tokens', { name: token.name, expires });
    },
  });
}

/** @param {Token} token */
export function renewToken(token) {
  ask({
    title: `Renew the token of ${token.name}?`,
    body: (values) => [
      h(
        'p',
        'It gets a new secret, and the old one stops working at once. The member keeps their disks.',
      ),
      expiryFields(values, token),
    ],
    action: 'Renew',
    danger: true,
    run: async (values) => {
      const [own, remember] = [isOwn(token), isRemembered()];
      const made = await send('POST', '/tokens/renew', {
        name: token.name,
        expires: expiryOf(values),
      });
      // This page's secret has just died. The new one must be shown even if signing in fails.
      if (own) await signIn(made.secret, remember).catch(() => {});
      showSecret(made);
    },
  });
}

/**
 * @param {Token} token
 * @param {Token[]} tokens All of them.
 */
export function revokeToken(token, tokens) {
  const { name } = token;
  const admins = tokens.filter(({ role, expired }) => role === 'admin' && !expired);
  const last = admins.length === 1 && admins[0] === token;
  ask({
    title: `Revoke the token of ${name}?`,
    body: () => [
      h('p', 'Whatever uses it is cut off at once. The member’s disks and history stay.'),
      isOwn(token) && callout('warning', 'This is your own token: you will be signed out.'),
      last &&
        callout(
          'danger',
          'This is the last admin token. Nobody could then manage the library until the server is restarted and makes a new one.',
        ),
    ],
    action: 'Revoke',
    danger: true,
    run: async () => {
      await send('DELETE', withQuery('/tokens', { name }));
      notify(`Revoked the token of ${name}.`);
    },
  });
}
