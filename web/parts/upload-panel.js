// The progress of a page's uploads, and their results: a line for each reason, which opens.
import { h } from '../lib/dom.js';
import { capital, number } from '../lib/format.js';
import { redraw } from '../lib/screen.js';
import { button, searchBox, userText } from './controls.js';
import { icon } from './icons.js';
import { clearUploads, progressOf, queueOf, stopUploads } from './uploads.js';

/** @import { Queue, Result } from './uploads.js' */
/** @typedef {{ key: string, kind: Result['kind'], words: string, members: Result[] }} Group */
/** @typedef {{ text: string, shown: Map<string, number> }} View The search, and each group's rows. */

/** Each kind's icon and words, in the order that they are listed. */
const KINDS = /** @type {const} */ ({
  failed: ['alert', 'failed'],
  stopped: ['skip', 'not sent'],
  imported: ['check', 'imported'],
  added: ['check', 'added'],
  replaced: ['check', 'replaced'],
  known: ['skip', 'already here'],
  skipped: ['skip', 'skipped'],
});
/** So few results are all shown, and need no search. */
const FEW = 8;
const ROWS = 100;

/** @type {WeakMap<Queue, View>} */
const views = new WeakMap();

/** @param {Result[]} results */
function groupsOf(results) {
  /** @type {Map<string, Group>} */
  const groups = new Map();
  for (const result of results) {
    const { kind, group: words = KINDS[kind][1] } = result;
    const key = `${kind} ${words} ${!!result.warning}`;
    const group = groups.get(key) ?? { key, kind, words, members: [] };
    groups.set(key, group);
    group.members.push(result);
  }
  const order = Object.keys(KINDS);
  return [...groups.values()].sort(
    (a, b) => order.indexOf(a.kind) - order.indexOf(b.kind) || a.key.localeCompare(b.key),
  );
}

/** @param {Result[]} results */
function tally(results) {
  const counts = Object.entries(KINDS).map(([kind, [, words]]) => {
    const { length } = results.filter((result) => result.kind === kind);
    return length > 0 && `${number(length)} ${words}`;
  });
  return counts.filter(Boolean).join(', ');
}

/** @param {Result} result */
const resultRow = ({ path, detail, action }) =>
  h(
    'li',
    { key: path },
    h('span.path', userText(path)),
    h('span.detail', detail()),
    action && button(action.label, action.run, { look: 'small' }),
  );

/**
 * @param {Group} group
 * @param {View} view
 * @param {boolean} openAtFirst
 */
function groupSection({ key, kind, words, members }, view, openAtFirst) {
  const rows = view.shown.get(key) ?? (openAtFirst ? ROWS : 0);
  /** @param {number} amount */
  const show = (amount) => () => (view.shown.set(key, amount), redraw());
  const [{ warning, groupAction }] = members;
  const opener = h(
    'button.opener',
    { 'aria-expanded': rows > 0, onclick: show(rows > 0 ? 0 : ROWS) },
    icon('forward'),
    h('span.mark', icon(warning ? 'alert' : KINDS[kind][0])),
    h('span', `${capital(words)}: `, h('strong', number(members.length))),
  );
  const forAll =
    groupAction && button(groupAction.label, () => groupAction.run(members), { look: 'small' });
  const left = members.length - rows;
  const more = button(`Show ${number(Math.min(left, rows))} more`, show(2 * rows), {
    look: 'quiet small',
    icon: 'plus',
  });
  return h(
    'div.result-group',
    { key, class: warning ? 'warning' : kind },
    h('div.spread', opener, forAll),
    rows > 0 &&
      h(
        'ul.results',
        { tabindex: 0, 'aria-label': words },
        members.slice(0, rows).map(resultRow),
        left > 0 && h('li.more', more),
      ),
  );
}

/** @param {View} view */
const resultSearch = (view) =>
  searchBox('Find a file in the results', view.text, (text) => {
    view.text = text;
    view.shown.clear();
    redraw();
  });

/** @param {string} page */
export function uploadPanel(page) {
  const queue = queueOf(page);
  if (!queue) return null;
  const view = views.get(queue) ?? { text: '', shown: new Map() };
  views.set(queue, view);
  const { current, done, waiting } = queue;
  const results = [...queue.results.values()];
  const text = view.text.trim().toLowerCase();
  const found = results.filter(({ path }) => path.toLowerCase().includes(text));
  const open = text !== '' || (!current && results.length <= FEW);
  const total = done + 1 + waiting.length;
  const sending = total > 1 ? `Sending ${number(done + 1)} of ${number(total)}` : 'Sending';
  return h(
    'section.card.uploads',
    { 'aria-label': 'Uploads' },
    h(
      'div.card-head',
      h(
        'h2',
        { 'aria-live': current ? null : 'polite' },
        current ? sending : tally(results) || 'It held no files',
      ),
      !current && results.length > FEW && resultSearch(view),
      current
        ? button('Stop', () => stopUploads(page), { look: 'small' })
        : button('Clear results', () => clearUploads(page), {
            icon: 'close',
            bare: true,
            look: 'quiet small',
          }),
    ),
    current && [
      h('progress', { 'aria-label': 'Progress', value: progressOf(queue) }),
      h('p.card-note.sending', userText(current.picked.path)),
    ],
    groupsOf(found).map((group) => groupSection(group, view, open)),
    text && found.length === 0 && h('p.card-note', 'No result has that in its path.'),
  );
}
