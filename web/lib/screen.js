// Whoever changes state calls `redraw`, and the whole screen is described again.
import { patch } from './dom.js';
import { noteFocus, restoreFocus } from './focus.js';

let draw = () => {};
let due = false;

export function redraw() {
  if (due) return;
  due = true;
  queueMicrotask(() => {
    due = false;
    draw();
  });
}

/**
 * @param {Element} root
 * @param {() => import('./dom.js').Child} view
 */
export function show(root, view) {
  const shown = new Map();
  draw = () => {
    const focused = noteFocus();
    patch(root, shown, [view()]);
    if (focused) queueMicrotask(restoreFocus); // once new dialogs have opened
  };
  addEventListener('focusin', noteFocus);
  redraw();
}

/** Whether the screen is a phone's. It is redrawn when that changes. */
export const narrow = matchMedia('(max-width: 44rem)');
narrow.addEventListener('change', redraw);
