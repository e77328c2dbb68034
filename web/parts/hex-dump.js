import { h } from '../lib/dom.js';
import { hex } from '../lib/format.js';
import { narrow } from '../lib/screen.js';

/** @import { Child } from '../lib/dom.js' */

/** @param {number} byte */
const printable = (byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·');

/** @param {string} digits */
export const unhex = (digits) => Uint8Array.from(digits.match(/../g) ?? [], (d) => parseInt(d, 16));

/**
 * @param {Uint8Array} bytes
 * @param {{ origin?: number, other?: Uint8Array }} options The address of the first byte, and
 *   bytes to compare with: those that differ are marked.
 */
export function hexDump(bytes, { origin = 0, other } = {}) {
  const width = narrow.matches ? 8 : 16;
  const digits = Math.max(4, hex(origin + bytes.length - 1, 0).length);
  /** @type {(at: number, spell: (byte: number) => string, gap: string) => Child} */
  const column = (at, spell, gap) => {
    const cells = [...bytes.subarray(at, at + width)].map(spell);
    if (!other) return cells.join(gap);
    /** @param {number} i */
    const differs = (i) => bytes[at + i] !== other[at + i];
    return cells.map((cell, i) => [i > 0 && gap, differs(i) ? h('mark', cell) : cell]);
  };
  const rows = [];
  for (let at = 0; at < bytes.length; at += width) {
    const padding = '   '.repeat(Math.max(at + width - bytes.length, 0));
    const address = h('span.muted', hex(origin + at, digits), '  ');
    const values = column(at, (byte) => hex(byte, 2), ' ');
    rows.push(h('span', address, values, `${padding}  `, column(at, printable, ''), '\n'));
  }
  return h('pre.dump', { tabindex: 0 }, rows);
}
