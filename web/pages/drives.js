// Each emulator and bridge, and what it has in its drives.
import { evict } from '../actions/drives.js';
import { send } from '../lib/api.js';
import { use, useList } from '../lib/cache.js';
import { h } from '../lib/dom.js';
import { MODE_NAMES } from '../lib/format.js';
import { withQuery } from '../lib/router.js';
import { session } from '../lib/session.js';
import {
  button,
  diskLink,
  emptyState,
  field,
  heading,
  loaded,
  systemBadge,
  textInput,
  userText,
} from '../parts/controls.js';
import { ask } from '../parts/dialog.js';
import { attempt } from '../parts/notices.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Disk, Match } from '../types/disks.js' */
/** @import { Drive, Drives, User } from '../types/drives.js' */

const OFFERED_DISKS = 50;
const ADMIN = /** @type {const} */ ({ role: 'admin', look: 'small' });

/** @param {string} [text] */
function diskPicker(text = '') {
  const query = { limit: OFFERED_DISKS };
  const known = text.trim()
    ? useList('/search', { ...query, text: text.trim() }, { field: 'matches', slot: 'picker' })
    : useList('/disks', query, { field: 'disks', slot: 'picker' });
  /** @param {Disk | Match} item */
  const choice = (item) => {
    const { id, name, system } = 'disk' in item ? item.disk : item;
    const radio = h('input', { type: 'radio', name: 'disk', value: id, required: true });
    return h(
      'label.choice.boxed',
      { key: id },
      radio,
      h('span', userText(name)),
      systemBadge(system),
    );
  };
  /** @param {{ items: (Disk | Match)[], more: boolean }} list */
  const choices = ({ items, more }) => [
    items.map(choice),
    (more || items.length === 0) &&
      h('p.muted', more ? 'Search to find the others.' : 'No disk matches.'),
  ];
  return [
    field('Search', textInput('text', { type: 'search' })),
    h('fieldset.picker', h('legend', 'Disk'), loaded(known, choices)),
  ];
}

/** @param {Drive} [drive] Without one, the user names it. */
function insert(drive) {
  const naming = () =>
    h(
      'div.field-row',
      field('Client', textInput('client', { required: true }), 'The name that it connects with.'),
      field(
        'Unit',
        textInput('unit', { type: 'number', min: 1, max: 255, value: 1, required: true }),
      ),
    );
  ask({
    title: drive ? `Insert into unit ${drive.unit} of ${drive.client}` : 'Add a drive',
    body: ({ text }) => [!drive && naming(), diskPicker(text)],
    action: 'Insert',
    run: async ({ client = drive?.client, unit = drive?.unit, disk }) => {
      if (!disk) throw new Error('Choose a disk');
      await send('PUT', '/drives', { client, unit: Number(unit), disk: Number(disk) });
    },
  });
}

/** @param {User | undefined} user */
const usage = (user) => user && h('span.user', { class: user.mode }, MODE_NAMES[user.mode]);

/** @param {User | undefined} user */
const evictButton = (user) =>
  user?.mode === 'write' && button('Evict', () => evict(user.disk, user.client), ADMIN);

/** @type {(key: string, label: string, content: Child, actions: Child) => Child} */
const row = (key, label, content, actions) =>
  h('li', { key }, h('span.unit', label), h('p.subject.title', content), h('div.actions', actions));

/**
 * @param {Drive} drive
 * @param {User | undefined} user
 */
function driveRow(drive, user) {
  const { client, unit, disk } = drive;
  const address = withQuery('/drives', { client, unit });
  const eject = () => attempt(address, () => send('PUT', '/drives', { client, unit, disk: null }));
  const forget = () => attempt(address, () => send('DELETE', address));
  const content = disk ? [diskLink(disk, drive.disk_name), usage(user)] : h('span.muted', 'Empty');
  return row(`unit ${unit}`, `Unit ${unit}`, content, [
    evictButton(user),
    button(disk ? 'Swap…' : 'Insert…', () => insert(drive), { ...ADMIN, icon: 'drive' }),
    disk
      ? button('Eject', eject, { ...ADMIN, icon: 'eject' })
      : button('Forget', forget, { ...ADMIN, icon: 'close' }),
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
        [diskLink(user.disk, user.disk_name), usage(user)],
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
    h('div.card-head', h('h2', userText(client)), presence),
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
    button('Add a drive', () => insert(), { icon: 'plus', role: 'admin' }),
  ),
  loaded(use('/drives'), cards),
];
