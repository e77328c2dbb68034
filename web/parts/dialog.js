// Modal dialogs: viewers, which have addresses, and questions, which do not.
import { asApiError } from '../lib/api.js';
import { invalidate } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { sentence } from '../lib/format.js';
import { redraw } from '../lib/screen.js';
import { button, callout, userText } from './controls.js';
import { dismissNotice, notices } from './notices.js';

/** @import { Child } from '../lib/dom.js' */
/** @typedef {Record<string, string>} Values A form's, by name. Empty until the user types. */
/**
 * @typedef {object} Question
 * @property {string} title
 * @property {(values: Values) => Child} body
 * @property {string} action The label of the button that goes ahead.
 * @property {boolean} [danger]
 * @property {(values: Values) => Promise<unknown>} run A refusal shows in the dialog.
 */

/** @type {(Question & { values: Values, error: string, busy: boolean }) | null} */
let open = null;

/** @param {HTMLDialogElement} dialog */
function enter(dialog) {
  dialog.showModal();
  const first = dialog.querySelector('form input, form select');
  if (first instanceof HTMLElement) first.focus();
  if (first instanceof HTMLInputElement && first.type === 'text') first.select();
}

/**
 * @param {{ title: string, close: () => void, look: string }} options
 * @param {Child[]} content
 */
export function modal({ title, close, look }, ...content) {
  const id = `${look}-title`;
  const props = { class: look, key: look, 'aria-labelledby': id, mounted: enter };
  /** @param {Event} event */
  const oncancel = (event) => (event.preventDefault(), close());
  const cross = button('Close', close, { icon: 'close', bare: true, look: 'quiet' });
  return h(
    'dialog',
    { ...props, oncancel },
    h('div.dialog-head', h('h2', { id }, userText(title)), cross),
    ...content,
    look === 'viewer' && notices(), // the page's own are out of reach behind the dialog
  );
}

/** @param {Question} question */
export function ask(question) {
  open = { ...question, values: {}, error: '', busy: false };
  dismissNotice();
}

export function closeQuestion() {
  open = null;
  redraw();
}

/** @param {Event} event */
const valuesOf = ({ currentTarget }) =>
  /** @type {Values} */ (
    Object.fromEntries(new FormData(/** @type {HTMLFormElement} */ (currentTarget)))
  );

/** @param {SubmitEvent} event */
async function submit(event) {
  event.preventDefault();
  const question = open;
  if (!question || question.busy) return;
  Object.assign(question, { busy: true, error: '' });
  redraw();
  try {
    await question.run(valuesOf(event));
    if (open === question) open = null;
  } catch (error) {
    question.error = sentence(asApiError(error).message);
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
  return modal(
    { title, close: closeQuestion, look: 'question' },
    h(
      'form',
      { onsubmit: submit, oninput, key: title },
      h('div.dialog-body', question.body(question.values)),
      error && h('div.dialog-error', { role: 'alert' }, callout('danger', error)),
      h('div.dialog-foot', button('Cancel', closeQuestion), go),
    ),
  );
}
