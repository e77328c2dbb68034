// A file's text form, with its graphics drawn as its machine draws them. Fonts seldom have these
// characters, so each is painted over. The characters themselves stay, for copying and searching.
import { h } from '../lib/dom.js';

/** @import { Child } from '../lib/dom.js' */
/** @typedef {{ characters: string, basic: boolean }} TextKind As the server names it. */

/** A byte that has no character of its own is this plus its value. */
const FIRST_PRIVATE = 0xe000;
const [FIRST_BLOCK, FIRST_INVERSE] = [0x80, 0xc0];
/** More than this is a binary file, and slow to lay out. */
const MOST_DRAWN = 20_000;

const sextants = Array.from({ length: 60 }, (_, n) => String.fromCodePoint(0x1fb00 + n));
/** By their bytes, from 80h. */
const LASER_BLOCKS = [...'\u2800▗▖▄▝▐▞▟▘▚▌▙▀▜▛█'];
const GENIE_BLOCKS = ['\u2800', '▌', '▐', '█'].flatMap((older, n) => [
  older,
  ...sextants.slice(20 * n, 20 * n + 20),
]);

/** @type {Partial<Record<string, string[]>>} */
const BLOCKS = { laser: LASER_BLOCKS, genie: GENIE_BLOCKS, german: GENIE_BLOCKS };

/**
 * The block graphics that a machine has.
 * @param {TextKind} kind
 */
export const blocksOf = ({ characters }) => BLOCKS[characters] ?? [];

/**
 * @param {string} character
 * @param {string[]} blocks
 * @param {number} pattern A bit for each cell: the Laser's end at the top left, the Genie's start there.
 */
function block(character, blocks, pattern) {
  const rows = Math.log2(blocks.length) / 2;
  const cells = Array.from({ length: 2 * rows }, (_, cell) => cell)
    .filter((cell) => pattern & (1 << (blocks === LASER_BLOCKS ? 3 - cell : cell)))
    .map((cell) => `var(--lit) ${100 * (cell % 2)}% ${(100 * (cell >> 1)) / (rows - 1)}%`)
    .map((layer) => `${layer} / 50% ${100 / rows}% no-repeat`);
  return h('span.graphic', { '--cells': cells.join(',') || 'none' }, character);
}

/**
 * @param {string} piece One character, or a listing's braces with what they hold.
 * @param {TextKind} kind
 * @returns {Child}
 */
function draw(piece, kind) {
  const blocks = blocksOf(kind);
  if (piece.startsWith('{'))
    return h('span.inverse', h('span.brace', '{'), piece.slice(1, -1), h('span.brace', '}'));
  if (blocks.includes(piece)) return block(piece, blocks, blocks.indexOf(piece));
  const byte = piece.charCodeAt(0) - FIRST_PRIVATE;
  if (byte < 0 || byte > 0xff) return piece;
  if (blocks.length && byte >= FIRST_BLOCK && byte < FIRST_INVERSE)
    return block(piece, blocks, byte % blocks.length);
  if (blocks !== LASER_BLOCKS || byte < FIRST_INVERSE)
    return h(
      'span.byte',
      { 'data-shown': byte.toString(16).toUpperCase().padStart(2, '0') },
      piece,
    );
  const code = byte - FIRST_INVERSE;
  const shown = String.fromCharCode(code < 0x20 ? code + 0x40 : code);
  return h('span.inverse.byte', { 'data-shown': shown }, piece);
}

/**
 * @param {string} text
 * @param {TextKind} kind
 * @returns {Child[]}
 */
export function machineText(text, kind) {
  const graphic = '[\\u2580-\\u259f\\u2800\\ue000-\\ue0ff\\u{1fb00}-\\u{1fb3b}]';
  const braces = kind.basic && kind.characters === 'laser' ? '\\{[^{}\\n]*\\}|' : '';
  const pieces = text.split(new RegExp(`(${braces}${graphic})`, 'u'));
  const drawn = pieces
    .slice(0, 2 * MOST_DRAWN)
    .map((piece, i) => (i % 2 ? draw(piece, kind) : piece));
  return [drawn, pieces.slice(2 * MOST_DRAWN).join('')];
}
