import { h } from '../lib/dom.js';
import { userText } from './controls.js';
import { icon } from './icons.js';

/** @import { IconName } from './icons.js' */

const SUGGESTIONS = 8;

/**
 * Buttons that fill in the field `name` of the form that they are in.
 * @param {string} name
 * @param {IconName} picture
 * @param {string[]} values
 * @param {(value: string, old: string) => string} [fill]
 */
export function suggestions(name, picture, values, fill = (value) => value) {
  /** @type {(value: string) => (event: { currentTarget: HTMLButtonElement }) => void} */
  const choose =
    (value) =>
    ({ currentTarget }) => {
      const input = /** @type {HTMLInputElement} */ (currentTarget.form?.elements.namedItem(name));
      input.value = fill(value, input.value);
      input.dispatchEvent(new Event('input', { bubbles: true }));
    };
  const buttons = values
    .slice(0, SUGGESTIONS)
    .map((value) =>
      h(
        'button.badge.tag',
        { type: 'button', key: value, onclick: choose(value) },
        icon(picture),
        userText(value),
      ),
    );
  return (
    values.length > 0 &&
    h('div.suggestions', { role: 'group', 'aria-label': 'Suggestions' }, buttons)
  );
}
