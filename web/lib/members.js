import { use } from './cache.js';

/**
 * The names that a list offers: those of today's tokens.
 * @param {(string | null)[]} [others] Further ones, whose tokens may be gone.
 */
export function memberNames(others = []) {
  /** @type {string[]} */
  const members = use('/whoami').data?.members ?? [];
  const names = new Set([...members, ...others.flatMap((name) => name || [])]);
  return [...names].sort((a, b) => a.localeCompare(b));
}
