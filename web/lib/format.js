// Numbers, times and names as people read them.
import { inPageWords } from './refusals.js';

const KB = 1024;
const MINUTE_MS = 60_000;
const DAY_MS = 24 * 60 * MINUTE_MS;

export const MODE_NAMES = { read: 'reading', write: 'writing', scratch: 'scratch copy' };

/** @param {number} value */
export const number = (value) => value.toLocaleString('en');

/** @type {(amount: number, noun: string) => string} */
export const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? '' : 's'}`;

/** @type {(value: number, digits: number) => string} */
export const hex = (value, digits) => value.toString(16).toUpperCase().padStart(digits, '0');

/** @param {number} bytes */
export function size(bytes) {
  if (bytes < KB) return count(bytes, 'byte');
  const [amount, unit] = bytes < 10 * KB * KB ? [bytes / KB, 'KB'] : [bytes / KB / KB, 'MB'];
  return `${number(Number(amount.toFixed(amount < 100 ? 1 : 0)))} ${unit}`;
}

/** @param {string} text */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * The server's messages are lower case, with no full stop. Some start with a name, whose case
 * matters, so only what is plainly a word gets a capital.
 * @param {string} message
 */
export function sentence(message) {
  const opener = /^(the|an?|this|that|there|it|its|no|not|only|cannot|give|sector|track)\b(?![-.])/;
  const plain = inPageWords(message).replace(opener, capital);
  return `${plain}${/[.?!]$/.test(plain) ? '' : '.'}`;
}

const dates = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });
const moments = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** @param {string} time */
export const moment = (time) => moments.format(new Date(time));

const days = new Intl.DateTimeFormat(undefined, { dateStyle: 'full' });
const times = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });

/** @param {string} time */
export const day = (time) => days.format(new Date(time));

/** @param {string} time */
export const timeOfDay = (time) => times.format(new Date(time));

/** @param {string} time */
export function ago(time) {
  const age = Date.now() - Date.parse(time);
  const minutes = Math.floor(age / MINUTE_MS);
  if (minutes < 1) return 'just now';
  if (minutes < 60) return `${minutes} min ago`;
  if (age < DAY_MS) return `${count(Math.floor(minutes / 60), 'hour')} ago`;
  if (age < 7 * DAY_MS) return `${count(Math.floor(age / DAY_MS), 'day')} ago`;
  return dates.format(new Date(time));
}

/**
 * "0–3, 7" for 0, 1, 2, 3 and 7.
 * @param {number[]} values In rising order.
 */
export function ranges(values) {
  const starts = values.filter((value) => !values.includes(value - 1));
  const ends = values.filter((value) => !values.includes(value + 1));
  return starts.map((start, i) => (start === ends[i] ? start : `${start}–${ends[i]}`)).join(', ');
}
