// What the admins' pages share: the heading and the tabs.
import { h } from '../lib/dom.js';
import { hasMembers } from '../lib/rights.js';
import { route } from '../lib/router.js';
import { may } from '../lib/session.js';
import { emptyState, heading } from './controls.js';

/** @import { Child } from '../lib/dom.js' */

const TABS = { '/tokens': 'Tokens', '/upkeep': 'Upkeep' };

/** @param {() => Child} content */
export function adminFrame(content) {
  const head = h('div.page-head', heading('Admin'));
  if (!may('admin')) return [head, h('div.card', emptyState('lock', 'This page is for admins'))];
  const links = Object.entries(TABS).map(([to, label]) =>
    h('a', { href: `#${to}`, 'aria-current': to === route().path ? 'page' : null }, label),
  );
  return [head, hasMembers() && h('nav.tabs', { 'aria-label': 'Admin' }, links), content()];
}
