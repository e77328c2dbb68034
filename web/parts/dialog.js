// Modal dialogs: viewers, which have addresses, and questions, which do not.
import { asApiError } from '../lib/api.js';
import { invalidate } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { sentence } from '../lib/format.js';
import { redraw } from '../lib/screen.js';
import { session, sessionEvents } from '../lib/session.js';
import { isWaiting } from '../lib/waiting.js';
import { button, callout, userText } from './controls.js';
import { dismissNotice, notices, notifyError } from './notices.js';

/** @import { ApiError } from '../lib/api.js' */
/** @import { Child } from '../lib/dom.js' */
/** @typedef {Record<string, string>} Values A form's, by name. Empty until the user types. */
/**
 * @typedef {object} Question
 * @property {string} title
 * @property {(values: Values) => Child} body
 * @property {string} action The label of the button that goes ahead.
 * @property {boolean} [danger]
 * @property {(values: Values) => Promise<unknown>} [run] A refusal shows in the dialog. Without it
 *   the dialog only tells something.
 */

/** @type {(Question & { values: Values, error: ApiError | null, busy: boolean }) | null} */
let open = null;

/** @param {Element} form */
function focusFirstField(form) {
  const first = form.querySelector('input, select, textarea');
  if (first instanceof HTMLElement) first.focus();
  if (first instanceof HTMLInputElement && first.type === 'text') first.select();
}

/**
 * @param {{ title: string, close: (() => void) | null, look: string }} options
 * @param {Child[]} content
 */
export function modal({ title, close, look }, ...content) {
  const id = `${look}-title`;
  /** @param {HTMLDialogElement} dialog */
  const mounted = (dialog) => dialog.showModal();
  const props = { class: look, key: look, 'aria-labelledby': id, mounted };
  /** @param {Event} event */
  const oncancel = (event) => (event.preventDefault(), close?.());
  /** @param {{ target: HTMLDialogElement }} event A browser obeys a second Escape regardless. */
  const onclose = ({ target }) => {
    if (!target.isConnected || target.open) return;
    target.showModal();
  };
  const cross = close && button('Close', close, { icon: 'close', bare: true, look: 'quiet' });
  return h(
    'dialog',
    { ...props, oncancel, onclose },
    h('div.dialog-head', h('h2', { id }, userText(title)), cross),
    ...content,
    notices(), // the page's own are out of reach behind the dialog
  );
}

/** @param {Question} question */
export function ask(question) {
  open = { ...question, values: {}, error: null, busy: false };
  dismissNotice();
}

export function closeQuestion() {
  open = null;
  redraw();
}

sessionEvents.addEventListener('ended', closeQuestion);
sessionEvents.addEventListener('connected', () => {
  if (open?.error?.status === 'OFFLINE') open.error = null;
});

/**
 * What was typed on a line loses the spaces around it, which a phone's keyboard adds unasked.
 * @param {Event} event
 */
function valuesOf({ currentTarget }) {
  const form = /** @type {HTMLFormElement} */ (currentTarget);
  const values = /** @type {Values} */ (Object.fromEntries(new FormData(form)));
  for (const { name, type, value, defaultValue } of form.querySelectorAll('input'))
    if (type === 'text' && value !== defaultValue) values[name] = value.trim();
  return values;
}

/** @param {SubmitEvent} event */
async function submit(event) {
  event.preventDefault();
  const question = open;
  if (!question || question.busy) return;
  Object.assign(question, { busy: true, error: null });
  redraw();
  try {
    await question.run?.(valuesOf(event));
    if (open === question) open = null;
  } catch (error) {
    if (open === question) question.error = asApiError(error);
    else if (session.me) notifyError(error);
  }
  question.busy = false;
  invalidate();
}

export function questionDialog() {
  const question = open;
  if (!question) return null;
  const { title, action, danger, error, busy } = question;
  /** @param {Event} event */
  const oninput = (event) => ((question.values = valuesOf(event)), redraw());
  const go = h(
    'button.button',
    { class: danger ? 'danger' : 'primary', 'aria-busy': busy },
    action,
  );
  // What has been sent cannot be called back, so there is no Cancel. A long wait can be left.
  const close = busy && !isWaiting() ? null : closeQuestion;
  const cancel =
    close && question.run && button(busy ? 'Finish in the background' : 'Cancel', close);
  return modal(
    { title, close, look: 'question' },
    h(
      'form',
      { onsubmit: submit, oninput, key: title, mounted: focusFirstField },
      h('div.dialog-body', question.body(question.values)),
      error && h('div.dialog-error', { role: 'alert' }, callout('danger', sentence(error.message))),
      h('div.dialog-foot', cancel, go),
    ),
  );
}
