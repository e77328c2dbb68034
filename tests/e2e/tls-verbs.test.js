// Every verb, against a server that has TLS and no TCP port.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { execute, until } from '../support/daemon.js';
import { HUBRING } from '../support/command.js';
import { laserImage } from '../support/disks.js';
import { arrives, Mount, needsFuse } from '../support/emulator.js';
import { needsSamba, Share } from '../support/share.js';
import { SecureDaemon } from '../support/tls.js';

const ONE = laserImage({ ONE: '1' });
const TWO = laserImage({ TWO: '2' });

async function run({ daemon }) {
  await daemon.run('run', 'spare', '--', 'cp', 'one.dsk', '{}');
  await arrives(daemon, ONE, 'spare');
}

async function mount({ daemon }) {
  const folder = await Mount.start(daemon);
  writeFileSync(folder.path('spare.dsk'), TWO);
  await arrives(daemon, TWO, 'spare');
}

async function share({ daemon }) {
  const folder = await Share.start(daemon);
  await folder.run('put one.dsk work.dsk');
  await arrives(daemon, ONE);
  await daemon.run('undo', 'work');
  await until(async () => laserImage().equals(await folder.get('work.dsk')), 'the undo to show');
}

async function evict({ t, daemon }) {
  const client = await daemon.connect(t, 'bench');
  await client.open('work', { mode: 'write' });
  assert.match((await daemon.run('evict', 'work')).stdout, /bench/);
}

async function login({ daemon }) {
  const env = { ...daemon.env, HUBRING_URL: '', HUBRING_TOKEN: '', HUBRING_CA: '' };
  const words = ['login', daemon.url, '--ca', 'ca.pem'];
  await execute(HUBRING, words, { env, cwd: daemon.folder, input: daemon.token });
  assert.match((await execute(HUBRING, ['list'], { env })).stdout, /work/);
}

/** It asks Avahi, which no test may reach, and never a server. */
async function servers({ daemon }) {
  assert.match((await daemon.attempt('servers')).stderr, /cannot ask Avahi/);
}

// A verb, and then its words and what it must print, or a function and perhaps its needs.
// The rows run in order, on one library.
const ROWS = [
  ['import', 'work.dsk', /work/],
  ['new', 'genie --system genie', /Made genie/],
  ['list', '', /genie.*work/s],
  ['find', 'ALPHA', /work/],
  ['info', 'work', /laser/],
  ['export', 'work -o out.dsk', /out\.dsk/],
  ['fork', 'work spare', /spare/],
  ['duplicates', '', /spare/],
  ['copies', 'work ALPHA', /spare/],
  ['merge', 'work spare --name merged', /merged/],
  ['rename', 'merged old', /Renamed merged to old/],
  ['protect', 'old off', /writable/],
  ['delete', 'old', /bin/],
  ['restore', 'old', /Restored old/],
  ['systems', '', /ti99/],
  ['move', 'old attic', /attic/],
  ['folders', '', /attic/],
  ['tag', 'old dusty', /dusty/],
  ['tags', '', /dusty/],
  ['untag', 'old dusty', /Took the tag off/],
  ['note', 'old unread', /old/],
  ['dir', 'work', /ALPHA/],
  ['get', 'work ALPHA -o alpha.vz', /alpha\.vz/],
  ['put', 'work alpha.vz --name PUT', /Put PUT/],
  ['cp', 'work PUT old', /Copied PUT/],
  ['mv', 'work PUT MOVED', /MOVED/],
  ['attrib', 'work MOVED --start 9000h', /Changed MOVED/],
  ['rm', 'work MOVED', /Removed MOVED/],
  ['undelete', 'work MOVED', /Brought back MOVED/],
  ['auto', 'genie DIR', /Set the AUTO/],
  ['check', 'work', /no faults/i],
  ['write', 'work 39 0 --fill 0x41', /now at revision/],
  ['read', 'work 39 0', /AAAAAAAAAAAAAAAA/],
  ['idam', 'work 39', /single +FB +good/],
  ['log', 'work', /MOVED/],
  ['diff', 'work 1', /MOVED/],
  ['snapshot', 'work kept', /kept/],
  ['replace', 'work one.dsk', /now at revision/],
  ['undo', 'work', /as it was/],
  ['rollback', 'work 1', /as it was at revision 1/],
  ['dismiss', 'work', /not marked/],
  ['insert', 'bench 1 work', /work/],
  ['drives', '', /bench/],
  ['eject', 'bench 1', /bench/],
  ['evict', evict],
  ['run', run],
  ['sync', '', /0 still waiting/],
  ['mount', mount, needsFuse],
  ['share', share, needsSamba],
  ['bridge-config', '--help', /no\s+TLS/], // which asks no server
  ['servers', servers],
  ['login', login],
  ['logout', '', /no token now/],
  ['token add', 'ann --role write', /token 'ann'/],
  ['token list', '', /ann/],
  ['give', 'old ann', /Gave old to ann/],
  ['access', 'old hidden', /Made old hidden/],
  ['token renew', 'ann', /token 'ann'/],
  ['token expire', 'ann 30d', /expires at/],
  ['token revoke', 'ann', /Revoked/],
  ['backup', 'backup.db', /backup\.db/],
  ['verify', '', /no flaws/i],
  ['prune', '--days 30', /revision/],
  ['purge', '--all --yes', /Purged/],
];

test('every verb works with TLS and no TCP port', async (t) => {
  const daemon = await SecureDaemon.start(t);
  writeFileSync(daemon.path('work.dsk'), laserImage());
  writeFileSync(daemon.path('one.dsk'), ONE);

  await t.test('the table has them all', async () => {
    const { stdout } = await daemon.run('--help');
    const verbs = [...stdout.matchAll(/^ {2}([a-z][a-z-]*(?: [a-z]+)?) {2,}[A-Z]/gm)];
    assert.deepEqual(ROWS.map(([verb]) => verb).sort(), verbs.map((line) => line[1]).sort());
  });
  for (const [verb, use, expected] of ROWS) {
    if (typeof use === 'function') {
      await t.test(verb, { ...expected }, (t) => use({ t, daemon }));
      continue;
    }
    await t.test(verb, async () => {
      const { stdout, stderr } = await daemon.run(...`${verb} ${use}`.trim().split(' '));
      assert.match(stdout + stderr, expected);
    });
  }
});
