// The small pieces that every page is made of.
import { h } from '../lib/dom.js';
import { ago, moment, sentence } from '../lib/format.js';
import { whyRoleLacking } from '../lib/rights.js';
import { diskAddress, route, updateQuery } from '../lib/router.js';
import { systemLabel, systemNamed } from '../lib/systems.js';
import { icon } from './icons.js';

/** @import { Cached } from '../lib/cache.js' */
/** @import { Child, Props } from '../lib/dom.js' */
/** @import { Role } from '../types/session.js' */
/** @import { IconName } from './icons.js' */
/**
 * @typedef {object} ButtonOptions
 * @property {IconName} [icon]
 * @property {string} [look] Classes: primary, danger, quiet, small.
 * @property {boolean} [bare] Show the icon alone.
 * @property {Role} [role] The least that may use it, where no one disk's rights decide.
 * @property {string | false | null} [disabled] Why it cannot be used now.
 */

const PAGE_SIZE = 100;
/** Each system's hue is this far round from the last, so that any number of them stay apart. */
const [FIRST_HUE, GOLDEN_ANGLE] = [12, 137.5];

/**
 * Disables a control. It stays in reach of Tab and touch, so that pressing it can say why.
 * @param {string | false | null | undefined} why
 */
export const disabledBy = (why) =>
  why ? { 'aria-disabled': true, title: why, onclick: null } : {};

/**
 * @param {string} label
 * @param {() => unknown} action
 * @param {ButtonOptions} [options]
 */
export function button(label, action, { icon: name, look, bare, role, disabled } = {}) {
  const naming = bare ? { 'aria-label': label, title: label, class: `bare ${look ?? ''}` } : {};
  const props = { type: 'button', onclick: () => void action(), class: look, key: name ?? label };
  const locked = disabledBy((role && whyRoleLacking(role)) || disabled);
  return h('button.button', { ...props, ...naming, ...locked }, name && icon(name), !bare && label);
}

/**
 * A button that drops a list of buttons down.
 * @param {string} label
 * @param {Child[]} items
 */
export function menu(label, ...items) {
  const opener = h('summary.button.bare', { 'aria-label': label, title: label }, icon('more'));
  return h('details.menu', opener, h('div.menu-items', ...items));
}

/** @param {Event} event A click or a key, anywhere. */
export function closeMenus(event) {
  const open = document.querySelector('details.menu[open]');
  const opener = open?.querySelector('summary');
  const target = /** @type {Node} */ (event.target);
  if (event instanceof KeyboardEvent ? event.key !== 'Escape' : opener?.contains(target)) return;
  if (open?.contains(target)) opener?.focus();
  open?.removeAttribute('open');
}

/**
 * @param {string} label
 * @param {Child} control
 * @param {Child} [hint]
 */
export const field = (label, control, hint) =>
  h('div.field', { key: label }, h('label', h('span', label), control), hint && h('small', hint));

/** @type {(name: string, props?: Props) => Child} */
export const textInput = (name, props) =>
  h('input', { name, autocomplete: 'off', autocapitalize: 'off', spellcheck: 'false', ...props });

/**
 * @param {string} label
 * @param {string} text
 * @param {(text: string) => void} change
 */
export function searchBox(label, text, change) {
  /** @param {{ target: HTMLInputElement }} event */
  const oninput = ({ target }) => change(target.value);
  const props = {
    type: 'search',
    placeholder: label,
    'aria-label': label,
    '.value': text,
    oninput,
  };
  return h('div.search', icon('search'), textInput('q', props));
}

/** @type {(props: Props, options: (readonly [string | number, string])[]) => Child} */
export const select = (props, options) =>
  h(
    'select',
    props,
    options.map(([value, text]) => h('option', { value, key: value }, text)),
  );

/** @type {(label: string, props: Props) => Child} */
export const checkbox = (label, props) =>
  h('label.choice', h('input', { type: 'checkbox', ...props }), userText(label));

/** @type {(props: Props, ...label: Child[]) => Child} */
export const radio = (props, ...label) =>
  h(
    'label.choice.boxed',
    { key: props.value },
    h('input', { type: 'radio', required: true, ...props }),
    h('span', ...label),
  );

/**
 * A row of buttons, of which one is chosen.
 * @param {string} label
 * @param {string[][]} options Each a value and its words.
 * @param {string} chosen
 * @param {(value: string) => void} choose
 */
export function segments(label, options, chosen, choose) {
  const buttons = options.map(([value, words]) =>
    h('button', { 'aria-pressed': value === chosen, onclick: () => choose(value) }, words),
  );
  return h('div.segments', { role: 'group', 'aria-label': label }, buttons);
}

/** @param {string} system */
export function systemBadge(system) {
  const hue = (FIRST_HUE + (systemNamed(system)?.number ?? 0) * GOLDEN_ANGLE) % 360;
  return h('span.badge.system', { '--hue': hue }, systemLabel(system));
}

/**
 * A name from a disk or a user, kept from reordering the words around it.
 * @param {string | null | undefined} text
 */
export const userText = (text) => h('bdi', text);

/** @type {(id: number, name: string | null | undefined) => Child} */
export const diskLink = (id, name) => h('a', { href: diskAddress(id) }, userText(name));

/** @param {string} time */
export const timeAgo = (time) => h('time', { datetime: time, title: moment(time) }, ago(time));

/** @type {(tone: 'warning' | 'danger', ...content: Child[]) => Child} */
export const callout = (tone, ...content) =>
  h('div.callout', { class: tone }, icon('alert'), h('div', ...content));

/** @type {(name: IconName, title: string, ...content: Child[]) => Child} */
export const emptyState = (name, title, ...content) =>
  h('div.empty', icon(name), h('h2', title), ...content);

/**
 * Terms and their values, without those that have none.
 * @param {Record<string, Child>} values
 */
export function facts(values) {
  const given = Object.entries(values).filter(([, value]) => value || value === 0);
  return h(
    'dl.facts',
    given.map(([term, value]) => h('div', { key: term }, h('dt', term), h('dd', value))),
  );
}

/**
 * `view` of the data once it has come, and until then a sign of life or the reason why not.
 * @template T
 * @param {Cached<T>} known
 * @param {(data: T) => Child} view
 */
export function loaded({ data, error }, view) {
  if (data) return view(data);
  if (error) return h('div.failure', { role: 'alert' }, callout('danger', sentence(error.message)));
  return h('p.loading', 'Loading…');
}

/** How many items of a long list the address asks for. */
export function pageLimit(pageSize = PAGE_SIZE) {
  return Math.max(Math.floor(Number(route().query.show)) || 0, pageSize);
}

/** @param {{ items: unknown[], more: boolean }} list */
export function showMore({ items, more }, pageSize = PAGE_SIZE) {
  const extend = () => updateQuery({ show: items.length + pageSize });
  return more && h('div.show-more', button('Show more', extend));
}

/**
 * Names the browser's tab as well.
 * @param {string} title
 */
export function heading(title) {
  document.title = `${title} · Hubring`;
  return h('h1', { tabindex: -1 }, userText(title));
}
