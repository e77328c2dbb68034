// Word of what an action did. Success fades; a refusal stays until it is dismissed.
import { asApiError } from '../lib/api.js';
import { invalidate } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { sentence } from '../lib/format.js';
import { redraw } from '../lib/screen.js';
import { button } from './controls.js';
import { icon } from './icons.js';

const FADE_MS = 6000;

/** @type {{ text: string, bad: boolean } | null} */
let notice = null;

export function dismissNotice() {
  notice = null;
  redraw();
}

/**
 * @param {string} text
 * @param {boolean} bad
 */
export function notify(text, bad = false) {
  const mine = (notice = { text, bad });
  if (!bad) setTimeout(() => notice === mine && dismissNotice(), FADE_MS);
  redraw();
}

/** @type {Set<string>} */
const running = new Set();

/**
 * Does something on the server, and tells of a refusal. A double click does it once.
 * @param {string} key What is being done.
 * @param {() => Promise<unknown>} work
 */
export async function attempt(key, work) {
  if (running.has(key)) return;
  running.add(key);
  dismissNotice();
  try {
    await work();
  } catch (error) {
    notify(sentence(asApiError(error).message), true);
  }
  running.delete(key);
  invalidate();
}

export function notices() {
  const body = notice && [
    icon(notice.bad ? 'alert' : 'check'),
    h('span', notice.text),
    button('Dismiss', dismissNotice, { icon: 'close', bare: true, look: 'quiet small' }),
  ];
  const props = notice?.bad ? { role: 'alert', class: 'bad', key: 'bad' } : {};
  return h('div.notices', { role: 'status' }, body && h('div.notice', props, body));
}
