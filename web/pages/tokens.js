// The members' tokens. Its address is `#/tokens`.
import { addToken, changeExpiry, isOwn, renewToken, revokeToken } from '../actions/tokens.js';
import { use } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { count, moment } from '../lib/format.js';
import { withQuery } from '../lib/router.js';
import { adminFrame } from '../parts/admin-frame.js';
import { button, facts, loaded, timeAgo } from '../parts/controls.js';
import { memberBadge } from '../parts/members.js';

/** @import { Token } from '../types/members.js' */

/** @param {Token} token */
const lastUse = ({ in_use: inUse, last_used: time }) =>
  inUse ? h('span.presence.connected', 'In use') : time ? timeAgo(time) : 'Never';

/**
 * @param {Token} token
 * @param {number} _
 * @param {Token[]} tokens
 */
function row(token, _, tokens) {
  const { name, role, created, expires, expired } = token;
  const activity = `#${withQuery('/activity', { member: name })}`;
  return h(
    'li',
    { key: name, 'aria-label': name },
    h(
      'p.subject.title',
      h('a', { href: activity, title: `The activity of ${name}` }, memberBadge(name)),
      h('span.badge', role),
      expired && h('span.badge.damaged', 'expired'),
      isOwn(token) && h('span.muted', 'you'),
    ),
    facts({
      Made: timeAgo(created),
      'Last used': lastUse(token),
      [expired ? 'Expired' : 'Expires']: expires ? moment(expires) : 'Never',
    }),
    h(
      'div.actions',
      button('Expiry…', () => changeExpiry(token), { look: 'small' }),
      button('Renew…', () => renewToken(token), { look: 'small' }),
      button('Revoke…', () => revokeToken(token, tokens), { look: 'small' }),
    ),
  );
}

/** @param {{ tokens: Token[] }} reply */
const view = ({ tokens }) =>
  h(
    'section.card',
    h(
      'div.card-head',
      h('h2', count(tokens.length, 'token')),
      button('Add a token', addToken, { icon: 'plus', look: 'small' }),
    ),
    h('ul.rows.tokens', { 'aria-label': 'Tokens' }, tokens.map(row)),
  );

export const tokensPage = () => adminFrame(() => loaded(use('/tokens'), view));
