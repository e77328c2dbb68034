// Each emulator and bridge, and what it has in its drives.
import { eject, evict, forgetDrive, insertDisk } from '../actions/drives.js';
import { use } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { MODE_NAMES } from '../lib/format.js';
import { may, session } from '../lib/session.js';
import { button, diskLink, emptyState, heading, loaded } from '../parts/controls.js';
import { actorLabel, memberBadge } from '../parts/members.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Drive, Drives, User } from '../types/drives.js' */

const ADMIN = /** @type {const} */ ({ role: 'admin', look: 'small' });

const STATE_NAMES = {
  waiting: 'Waiting for the server',
  full: 'Protected: too many unsaved writes',
  unfit: 'The disk does not fit',
};

/** @param {Drive} drive */
const trouble = ({ state }) =>
  state && state !== 'ready' && h('span.badge.suspect', STATE_NAMES[state]);

/**
 * @param {User | undefined} user
 * @param {Drive} drive Its member heads the card. Another may have taken the same client's name.
 */
const usage = (user, drive) =>
  user && [
    h('span.user', { class: user.mode }, MODE_NAMES[user.mode]),
    user.member && user.member !== drive.member && memberBadge(user.member),
  ];

/** @param {User | undefined} user */
function evictButton(user) {
  const disabled = !may('admin') && 'Only admins evict from here: an owner can on the disk’s page';
  return user?.mode === 'write' && button('Evict', () => evict(user), { look: 'small', disabled });
}

/** @type {(key: string, label: string, content: Child, actions: Child) => Child} */
const row = (key, label, content, actions) =>
  h('li', { key }, h('span.unit', label), h('p.subject.title', content), h('div.actions', actions));

/**
 * @param {Drive} drive
 * @param {User | undefined} user
 */
function driveRow(drive, user) {
  const { unit, disk } = drive;
  const evicted = drive.evicted && h('span.muted', 'Evicted: insert it again to let it write');
  const content = disk
    ? [diskLink(disk, drive.disk_name), usage(user, drive), evicted, trouble(drive)]
    : h('span.muted', 'Empty');
  return row(`unit ${unit}`, `Unit ${unit}`, content, [
    evictButton(user),
    !disk && button('Forget', () => forgetDrive(drive), { ...ADMIN, icon: 'close' }),
    button(disk ? 'Swap…' : 'Insert…', () => insertDisk(drive), { ...ADMIN, icon: 'drive' }),
    // It keeps its place when the drive is empty, so that a double click lands on nothing else.
    button('Eject', () => eject(drive), {
      ...ADMIN,
      icon: 'eject',
      disabled: !disk && 'The drive is empty',
    }),
  ]);
}

/**
 * @param {Drive[]} drives Those of one client.
 * @param {User[]} users Its handles.
 */
function clientCard(drives, users) {
  const { client, connected } = drives[0];
  const units = drives.filter(({ unit }) => unit !== null);
  /** @param {Drive} drive */
  const userOf = ({ disk }) => {
    const open = users.filter((user) => user.disk === disk);
    return open.find(({ mode }) => mode === 'write') ?? open[0];
  };
  const others = users.filter((user) => !units.some(({ disk }) => disk === user.disk));
  const rows = [
    ...units.map((drive) => driveRow(drive, userOf(drive))),
    ...others.map((user) =>
      row(
        `disk ${user.disk}`,
        'Open',
        [diskLink(user.disk, user.disk_name), usage(user, drives[0])],
        evictButton(user),
      ),
    ),
  ];
  const presence = h(
    'span.presence',
    { class: connected && 'connected' },
    connected ? 'Connected' : 'Not connected',
  );
  return h(
    'section.card',
    { key: client, 'aria-label': client },
    h('div.card-head', h('h2', actorLabel(drives[0])), presence),
    h('ul.rows', rows.length > 0 ? rows : h('li.muted', 'It has no disk open.')),
  );
}

function nothing() {
  const port = session.me?.tcp_port;
  const wire = new URL('wire', location.href).href.replace('http', 'ws');
  return emptyState(
    'drive',
    'Nothing has connected yet',
    h(
      'p',
      'Emulators and bridges show here once they connect to ',
      port && [h('code', `${location.hostname}:${port}`), ' or '],
      h('code', wire),
      '.',
    ),
    h(
      'p',
      'Any emulator can use a disk through ',
      h('code', 'hubring run DISK -- COMMAND {}'),
      '.',
    ),
  );
}

/** @param {Drives} state */
function cards({ drives, users }) {
  const clients = [...new Set(drives.map(({ client }) => client))];
  if (clients.length === 0) return h('div.card', nothing());
  return clients.map((name) =>
    clientCard(
      drives.filter(({ client }) => client === name),
      users.filter(({ client }) => client === name),
    ),
  );
}

export const drivesPage = () => [
  h(
    'div.page-head',
    heading('Drives'),
    button('Add a drive', () => insertDisk(), { icon: 'plus', role: 'admin' }),
  ),
  loaded(use('/drives'), cards),
];
