// Who did something. A client names itself, so only a member, whose name is a token's, gets a badge.
import { h } from '../lib/dom.js';
import { hasMembers } from '../lib/rights.js';
import { userText } from './controls.js';
import { icon } from './icons.js';

/** @import { Actor } from '../types/members.js' */

/** @param {string} member */
export const memberBadge = (member) => h('span.member', icon('person', 'Member'), userText(member));

/** @param {Actor} actor */
export function actorLabel({ member, client }) {
  if (!member) return [hasMembers() && h('span.muted', 'client '), userText(client)];
  const via = client && client !== member && h('span.muted', ' via ', userText(client));
  return h('span', memberBadge(member), via);
}

/**
 * The same, where only text will do.
 * @param {Actor} actor
 */
export const actorWords = ({ member, client }) =>
  member && member !== client ? `${member} (${client})` : client;
