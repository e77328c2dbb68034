// Word of what an action did. Success fades; a refusal stays until it is dismissed.
import { asApiError } from '../lib/api.js';
import { invalidate } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { sentence } from '../lib/format.js';
import { redraw } from '../lib/screen.js';
import { sessionEvents } from '../lib/session.js';
import { isWaiting } from '../lib/waiting.js';
import { button } from './controls.js';
import { icon } from './icons.js';

const FADE_MS = 6000;
const READING_MS = 100; // a character

/** @type {{ text: string, bad: boolean, offline?: boolean } | null} */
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
  if (!bad)
    setTimeout(
      () => notice === mine && dismissNotice(),
      Math.max(FADE_MS, text.length * READING_MS),
    );
  redraw();
}

/** @param {unknown} thrown */
export function notifyError(thrown) {
  const { status, message } = asApiError(thrown);
  notice = { text: sentence(message), bad: true, offline: status === 'OFFLINE' };
  redraw();
}

sessionEvents.addEventListener('connected', () => notice?.offline && dismissNotice());
sessionEvents.addEventListener('ended', dismissNotice);

/** @param {MouseEvent} event A click, anywhere. */
export function explainDisabled(event) {
  const control = /** @type {Element} */ (event.target).closest('[aria-disabled=true][title]');
  if (!control) return;
  event.preventDefault();
  notify(sentence(control.getAttribute('title') ?? ''), true);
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
    notifyError(error);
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
  const waiting =
    isWaiting() && h('div.notice.waiting', h('span.spinner'), 'Waiting for the server…');
  return h('div.notices', { role: 'status' }, waiting, body && h('div.notice', props, body));
}
