// The frame around every page, and what starts it all.
import { h } from './lib/dom.js';
import { sentence } from './lib/format.js';
import { recordNavigation, route } from './lib/router.js';
import { redraw, show } from './lib/screen.js';
import { connect, session, signOut } from './lib/session.js';
import { binPage } from './pages/bin.js';
import { diskPage } from './pages/disk.js';
import { drivesPage } from './pages/drives.js';
import { libraryPage } from './pages/library.js';
import { signInPage } from './pages/sign-in.js';
import { button, closeMenus, heading, userText } from './parts/controls.js';
import { closeQuestion, questionDialog } from './parts/dialog.js';
import { highlightFile } from './parts/disk-map.js';
import { acceptDrops, dropOverlay, watchDrops } from './parts/drop.js';
import { icon } from './parts/icons.js';
import { explainDisabled, notices } from './parts/notices.js';
import { uploading } from './parts/uploads.js';

/** @import { Child } from './lib/dom.js' */

/** So that "5 min ago" stays true. */
const CLOCK_MS = 30_000;

/** @type {{ path: RegExp, section: string, view: (...parts: string[]) => Child }[]} */
const PAGES = [
  { path: /^\/$/, section: 'Library', view: libraryPage },
  { path: /^\/disks\/(\d+)(\/history)?$/, section: 'Library', view: diskPage },
  { path: /^\/drives$/, section: 'Drives', view: drivesPage },
  { path: /^\/bin$/, section: 'Bin', view: binPage },
  {
    path: /^/,
    section: '',
    view: () => [heading('No such page'), h('p', h('a', { href: '#/' }, 'Go to the library'))],
  },
];
const SECTIONS = { Library: '#/', Drives: '#/drives', Bin: '#/bin' };

/** @param {string} section */
function header(section) {
  const { me } = session;
  const links = Object.entries(SECTIONS).map(([label, href]) =>
    h('a', { href, 'aria-current': label === section ? 'true' : null }, label),
  );
  const account = me?.tokens_required && [
    h('span.muted.wide-only', userText(me.token)),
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

function app() {
  const { path } = route();
  const page = PAGES.find((page) => page.path.test(path)) ?? PAGES[0];
  const parts = page.path.exec(path)?.slice(1) ?? [];
  acceptDrops(null);
  const content = session.needsToken ? signInPage() : session.me && page.view(...parts);
  return [
    h('header', header(page.section), connectionBar()),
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
  const place = (url) => url.split('?')[0];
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
  const search = document.querySelector('.search input');
  const typing =
    document.querySelector('input:not([type=checkbox]):focus, textarea:focus') ||
    document.querySelector('dialog');
  if (event.key !== '/' || typing || !(search instanceof HTMLElement)) return;
  event.preventDefault();
  search.focus();
}

recordNavigation(location.href);
addEventListener('hashchange', navigated);
addEventListener('click', closeMenus, { capture: true });
addEventListener('click', explainDisabled);
addEventListener('keydown', closeMenus);
addEventListener('keydown', shortcut);
addEventListener('beforeunload', (event) => uploading() && event.preventDefault());
document.addEventListener('visibilitychange', connect);
setInterval(redraw, CLOCK_MS);
watchDrops();
show(/** @type {Element} */ (document.getElementById('app')), app);
connect();
