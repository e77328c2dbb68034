// For each emulator and device, the steps that connect it to this server.
import { h } from '../lib/dom.js';
import { session } from '../lib/session.js';
import { setups } from '../lib/setups.js';
import { callout, heading } from '../parts/controls.js';

/** @import { Setup, Step } from '../lib/setups.js' */

const LOOPBACK = /^(localhost\.?|127(\.\d+){3}|\[::1\])$/;

/** @param {Step} step */
const stepItem = ([words, ...typed]) =>
  h('li', words, typed.length > 0 && h('pre', typed.join('\n')));

/** @param {Setup} setup */
const setupItem = ({ title, steps }) =>
  h('details.setup', { key: title }, h('summary', title), h('ol', steps.map(stepItem)));

/** @param {[string, Setup[]]} group */
const groupCard = ([title, items]) =>
  h(
    'section.card',
    { key: title, 'aria-label': title },
    h('div.card-head', h('h2', title)),
    items.map(setupItem),
  );

export function connectPage() {
  const local = LOOPBACK.test(location.hostname);
  const server = {
    url: new URL('.', location.href).href.slice(0, -1),
    host: local ? 'SERVER' : location.hostname,
    port: session.me?.tcp_port ?? null,
    tokens: session.me?.tokens_required ?? false,
  };
  return [
    h('div.page-head', heading('Connect')),
    h('p.muted', 'In these steps, DISK stands for the name of a disk.'),
    local &&
      callout(
        'warning',
        'This page’s address works only on this machine, so SERVER stands for its name on the network. To serve other machines, hubringd needs ',
        h('code', '--listen ::'),
        '.',
      ),
    Object.entries(setups(server)).map(groupCard),
  ];
}
