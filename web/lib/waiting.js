// Whether the server is keeping the user waiting.
import { redraw } from './screen.js';

const SLOW_REPLY_MS = 1000;

let overdue = 0;

export const isWaiting = () => overdue > 0;

/**
 * @template T
 * @param {Promise<T>} reply
 */
export function waitFor(reply) {
  let late = false;
  const timer = setTimeout(() => {
    late = true;
    overdue++;
    redraw();
  }, SLOW_REPLY_MS);
  return reply.finally(() => {
    clearTimeout(timer);
    if (!late) return;
    overdue--;
    redraw();
  });
}
