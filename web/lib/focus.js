// When a redraw takes away what had the focus, the focus goes to the nearest thing that is left.

/** @typedef {{ element: Element, index: number }[]} Path From an element up, with each one's rank. */

/** Text boxes are left out, since they bring up a phone's keyboard. */
const FOCUSABLE = 'a[href], button, summary, [type=checkbox], [type=radio], [tabindex]';

/** @type {WeakMap<Element, Path>} Where the focus last was in the page, and in each dialog. */
const paths = new WeakMap();

/** @param {Element} element */
const usable = (element) => element.isConnected && element.getClientRects().length > 0;

/** Notes where the focus is. Gives false if it is nowhere. */
export function noteFocus() {
  const focused = document.activeElement;
  if (!focused || focused === document.body) return false;
  /** @type {Path} */
  const path = [];
  for (let element = focused; element.parentElement; element = element.parentElement)
    path.push({ element, index: [...element.parentElement.children].indexOf(element) });
  paths.set(focused.closest('dialog') ?? document.body, path);
  return true;
}

/**
 * The elements around the end of `path`, nearest first: what followed it, or for a button what
 * stood before it, so that a second Enter does not press the button that took its place.
 * @param {Path} path
 */
function* neighbours(path) {
  if (path.length > 0) yield path[0].element;
  for (const [level, { element, index }] of path.slice(0, -1).entries()) {
    const siblings = [...path[level + 1].element.children];
    const [before, after] = [siblings.slice(0, index).reverse(), siblings.slice(index)];
    for (const sibling of element.matches('button') ? [...before, ...after] : [...after, ...before])
      yield* [sibling, ...sibling.querySelectorAll(FOCUSABLE)].filter((e) => e.matches(FOCUSABLE));
    if (path[level + 1].element.matches('main, dialog')) return;
  }
}

export function restoreFocus() {
  const focused = document.activeElement;
  if (focused && focused !== document.body && usable(focused)) return;
  const dialog = [...document.querySelectorAll('dialog[open]')].at(-1);
  const start = dialog ?? document.querySelector('main');
  for (const element of [...neighbours(paths.get(dialog ?? document.body) ?? []), start]) {
    if (!(element instanceof HTMLElement && usable(element))) continue;
    element.focus({ preventScroll: true });
    if (document.activeElement === element) return;
  }
}
