// The frame around every page, and what starts it all.
import { IMPORTS } from './actions/imports.js';
import { invalidate } from './lib/cache.js';
import { h } from './lib/dom.js';
import { sentence } from './lib/format.js';
import { hasMembers } from './lib/rights.js';
import { recordNavigation, route } from './lib/router.js';
import { show } from './lib/screen.js';
import { connect, may, session, signOut } from './lib/session.js';
import { activityPage } from './pages/activity.js';
import { binPage } from './pages/bin.js';
import { comparePage } from './pages/compare.js';
import { copiesPage } from './pages/copies.js';
import { connectPage } from './pages/connect.js';
import { diskPage } from './pages/disk.js';
import { drivesPage } from './pages/drives.js';
import { duplicatesPage } from './pages/duplicates.js';
import { damagedPage, libraryPage } from './pages/library.js';
import { signInPage } from './pages/sign-in.js';
import { tokensPage } from './pages/tokens.js';
import { upkeepPage } from './pages/upkeep.js';
import { button, closeMenus, heading, userText } from './parts/controls.js';
import { closeQuestion, questionDialog } from './parts/dialog.js';
import { highlightFile } from './parts/disk-map.js';
import { acceptDrops, dropOverlay, watchDrops } from './parts/drop.js';
import { icon } from './parts/icons.js';
import { explainDisabled, notices } from './parts/notices.js';
import { progressOf, queueOf, uploading } from './parts/uploads.js';

/** @import { Child } from './lib/dom.js' */

/** So that "5 min ago" stays true, and a token's last use, of which no event tells. */
const CLOCK_MS = 30_000;

const noPage = () => [heading('No such page'), h('p', h('a', { href: '#/' }, 'Go to the library'))];

/** @type {{ path: RegExp, section: string, view: (...parts: string[]) => Child }[]} */
const PAGES = [
  { path: /^\/$/, section: 'Library', view: libraryPage },
  { path: /^\/damaged$/, section: 'Library', view: damagedPage },
  { path: /^\/duplicates$/, section: 'Library', view: duplicatesPage },
  { path: /^\/compare\/(\d+)\/(\d+)$/, section: 'Library', view: comparePage },
  { path: /^\/disks\/(\d+)\/copies$/, section: 'Library', view: copiesPage },
  { path: /^\/disks\/(\d+)(\/history|\/details)?$/, section: 'Library', view: diskPage },
  { path: /^\/activity$/, section: 'Activity', view: activityPage },
  { path: /^\/drives$/, section: 'Drives', view: drivesPage },
  { path: /^\/connect$/, section: 'Connect', view: connectPage },
  { path: /^\/bin$/, section: 'Bin', view: binPage },
  { path: /^\/tokens$/, section: 'Admin', view: () => (hasMembers() ? tokensPage() : noPage()) },
  { path: /^\/upkeep$/, section: 'Admin', view: upkeepPage },
  { path: /^/, section: '', view: noPage },
];
/** @type {Record<string, string>} What each key gives the focus to. */
const SHORTCUTS = { '/': '[role=search] input', '.': '.selection-bar .actions button' };
const SECTIONS = {
  Library: '#/',
  Activity: '#/activity',
  Drives: '#/drives',
  Connect: '#/connect',
  Bin: '#/bin',
};

/** @param {string} section */
function header(section) {
  const { me } = session;
  const admin = may('admin') && { Admin: hasMembers() ? '#/tokens' : '#/upkeep' };
  const links = Object.entries({ ...SECTIONS, ...admin }).map(([label, href]) =>
    h('a', { href, 'aria-current': label === section ? 'true' : null }, label),
  );
  const account = me?.tokens_required && [
    h('span.muted', userText(me.token)),
    h('span.badge', me.role, h('span.visually-hidden', ' role')),
    button('Sign out', signOut, { look: 'quiet small' }),
  ];
  const brand = h(
    'a.brand',
    { href: '#/', 'aria-label': 'Hubring' },
    h('img', { src: 'icon.svg', alt: '' }),
    h('span', 'Hubring'),
  );
  return h(
    'div.bar',
    brand,
    me && h('nav', { 'aria-label': 'Main' }, links),
    h('div.account', account),
  );
}

function connectionBar() {
  const { connectionError } = session;
  const words =
    connectionError?.status === 'OFFLINE'
      ? 'The connection to the server is lost, so this page may be out of date. Trying again…'
      : connectionError && `${sentence(connectionError.message)} Trying again…`;
  return words && h('p.connection-error', { role: 'alert' }, icon('alert'), words);
}

/** An import goes on while the user looks at other pages. */
function importProgress() {
  const queue = queueOf(IMPORTS);
  return queue?.current && h('progress', { 'aria-hidden': true, value: progressOf(queue) });
}

function app() {
  const { path } = route();
  const page = PAGES.find((page) => page.path.test(path)) ?? PAGES[0];
  const parts = page.path.exec(path)?.slice(1) ?? [];
  acceptDrops(null);
  const content = session.needsToken ? signInPage() : session.me && page.view(...parts);
  return [
    h('header', header(page.section), connectionBar(), importProgress()),
    h('main', { tabindex: -1, key: `${page.section} ${parts[0]}` }, content),
    h('footer', session.me && `Hubring ${session.me.version}`),
    session.me && questionDialog(),
    dropOverlay(),
    notices(),
  ];
}

/**
 * A new page starts at its top, and takes the focus if what had it is gone. One that Back or
 * Forward brings is scrolled by the browser.
 * @param {HashChangeEvent} event
 */
function navigated({ oldURL, newURL }) {
  /** @param {string} url */
  const place = (url) => `${url.split('?')[0]} ${/[?&]folder=([^&]*)/.exec(url)?.[1]}`;
  closeQuestion();
  highlightFile(null);
  const fresh = recordNavigation(oldURL);
  if (place(oldURL) !== place(newURL)) {
    if (fresh) scrollTo(0, 0);
    queueMicrotask(() => {
      if (document.activeElement === document.body)
        document.querySelector('main')?.focus({ preventScroll: true });
    });
  }
}

/** @param {KeyboardEvent} event */
function shortcut(event) {
  const busy = document.querySelector('input:not([type=checkbox]):focus, textarea:focus, dialog');
  const target = event.key in SHORTCUTS && document.querySelector(SHORTCUTS[event.key]);
  if (busy || event.ctrlKey || event.metaKey || !(target instanceof HTMLElement)) return;
  event.preventDefault();
  target.focus();
}

recordNavigation(location.href);
addEventListener('hashchange', navigated);
addEventListener('click', closeMenus, { capture: true });
addEventListener('click', explainDisabled);
addEventListener('keydown', closeMenus);
addEventListener('keydown', shortcut);
addEventListener('beforeunload', (event) => uploading() && event.preventDefault());
document.addEventListener('visibilitychange', connect);
setInterval(() => invalidate({ activity: true }), CLOCK_MS);
watchDrops();
show(/** @type {Element} */ (document.getElementById('app')), app);
connect();
