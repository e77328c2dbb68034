// Text that is there to be copied.
import { h } from '../lib/dom.js';
import { field, textInput } from './controls.js';
import { notify } from './notices.js';

/** @param {{ currentTarget: HTMLElement }} event */
function copy({ currentTarget }) {
  const input = /** @type {HTMLInputElement} */ (
    currentTarget.parentElement?.querySelector('input')
  );
  input.select();
  // Over plain HTTP a page has no navigator.clipboard, only the older command.
  const copied = document.execCommand('copy');
  notify(
    copied ? 'Copied.' : 'The browser would not copy it. It is selected: copy it yourself.',
    !copied,
  );
}

/**
 * @param {string} label
 * @param {string} value
 */
export const copyField = (label, value) =>
  h(
    'div.copy-field',
    field(label, textInput('copy', { class: 'mono', readonly: true, value })),
    h('button.button', { type: 'button', 'aria-label': `Copy: ${label}`, onclick: copy }, 'Copy'),
  );
