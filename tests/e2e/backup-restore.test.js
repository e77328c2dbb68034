// hubringd --restore: the old library or the new one, whole, and tokens that the host knows of.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  contentsOf,
  diskNames,
  hubringd,
  releasedLibrary,
  sha256,
  withFlippedBit,
} from '../support/backups.js';
import { BUILD, Daemon, execute } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { backUp } from '../support/libraries.js';

const NOBODY = 65534;
const setAside = (daemon) =>
  fs
    .readdirSync(daemon.folder)
    .filter((name) => name.includes('.before-restore-'))
    .map((name) => daemon.path(name));
const addToken = async (daemon, name, role) =>
  (await daemon.api('POST', '/tokens', { name, role })).secret;
const works = async (daemon, secret) =>
  (await daemon.fetch('GET', '/disks', undefined, { authorization: `Bearer ${secret}` })).ok;

async function club(t) {
  const daemon = await Daemon.start(t, { args: ['--require-token'] });
  daemon.token = daemon.adminToken;
  await daemon.import('first', laserImage());
  return daemon;
}

async function startAsAdmin(daemon) {
  await daemon.start();
  daemon.token = daemon.adminToken;
}

function unstarted(t) {
  const daemon = new Daemon(['--require-token']);
  t.after(() => daemon.dispose());
  return daemon;
}

test('it names the tokens that change, and sets the old library aside with its log', async (t) => {
  const daemon = await club(t);
  const [alice, bob] = [
    await addToken(daemon, 'alice', 'write'),
    await addToken(daemon, 'bob', 'read'),
  ];
  const backup = await backUp(daemon);
  const bytes = fs.readFileSync(backup);
  const epoch = (await daemon.fetch('GET', '/disks')).headers.get('hubring-epoch');
  await daemon.api('DELETE', '/tokens?name=alice');
  const carol = await addToken(daemon, 'carol', 'admin');
  await daemon.import('second', laserImage([]));
  await daemon.kill();
  const before = contentsOf(daemon.folder);

  const { stdout } = await hubringd(daemon, 0, '--restore', backup, '--sha256', sha256(bytes));
  assert.match(
    stdout,
    /back to life.*:\n {2}alice \(write\)\n.*stop working:\n {2}carol \(admin\)\nR/,
  );
  assert.match(stdout, /Restored 1 disk, 1 revision, 0 snapshots and 3 tokens/);
  assert.match(stdout, /admin-token still works/);
  const [aside] = setAside(daemon);
  assert.ok(stdout.includes(aside));
  const kept = ['library.db', 'library.db-wal', 'library.db.admin-token'];
  assert.deepEqual(contentsOf(aside), Object.fromEntries(kept.map((name) => [name, before[name]])));
  assert.deepEqual(fs.readFileSync(backup), bytes);

  await startAsAdmin(daemon);
  assert.deepEqual(await diskNames(daemon), ['first']);
  for (const secret of [alice, bob, carol])
    assert.equal(await works(daemon, secret), secret !== carol);
  assert.equal((await daemon.fetch('GET', `/disks?if_epoch=${epoch}`)).status, 409);
  const { activity } = await daemon.api('GET', '/activity');
  assert.ok(activity.find(({ kind }) => kind === 'restore-backup').summary.includes(sha256(bytes)));

  await daemon.stop();
  await hubringd(daemon, 0, '--restore', join(aside, 'library.db'));
  await startAsAdmin(daemon);
  assert.deepEqual(await diskNames(daemon), ['first', 'second']);
  assert.equal(setAside(daemon).length, 2);
});

test('on another machine the token file works, and so does every token of the backup', async (t) => {
  const old = await club(t);
  const daemon = await club(t);
  const replaced = daemon.token;
  await daemon.stop();
  const { stdout } = await hubringd(daemon, 0, '--restore', await backUp(old));
  assert.match(stdout, /new admin token, named restored-admin, is in/);
  await startAsAdmin(daemon);
  assert.deepEqual([await works(daemon, old.token), await works(daemon, replaced)], [true, false]);
  assert.equal(fs.statSync(`${daemon.database}.admin-token`).mode & 0o777, 0o600);

  const third = unstarted(t);
  const moved = await hubringd(third, 0, '--restore', await backUp(daemon));
  assert.match(moved.stdout, /All of these tokens will work:\n {2}admin .*\n {2}restored-admin /);
  assert.match(moved.stdout, /named restored-admin-2,/);
  assert.deepEqual(setAside(third), []);

  const lost = third.adminToken;
  await hubringd(third, 0, '--reset-admin-token');
  await startAsAdmin(third);
  assert.deepEqual([await works(third, lost), await works(third, third.token)], [false, true]);
});

test('a bad backup, or a library that is served, changes nothing', async (t) => {
  const daemon = await club(t);
  const bytes = fs.readFileSync(await backUp(daemon));
  assert.match((await hubringd(daemon, 1, '--restore', 'backup.db')).stderr, /in use.*stop that/);
  assert.deepEqual(await diskNames(daemon), ['first']);
  await daemon.stop();

  fs.writeFileSync(daemon.path('empty.db'), '');
  fs.writeFileSync(daemon.path('half.db'), bytes.subarray(0, bytes.length / 2));
  fs.writeFileSync(daemon.path('damaged.db'), withFlippedBit(bytes, 'first'));
  const before = contentsOf(daemon.folder);
  for (const [status, cause, ...args] of [
    [1, /No such file/, 'absent.db'],
    [1, /is empty/, 'empty.db'],
    [1, /cut off/, 'half.db'],
    [1, /SHA-256 is not the expected one/, 'damaged.db', '--sha256', sha256(bytes)],
    [1, /the library itself/, 'library.db'],
    [2, /give only one of/, 'backup.db', '--reset-admin-token'],
    [2, /--keep goes with --backup-to/, 'backup.db', '--keep', 1],
  ])
    assert.match((await hubringd(daemon, status, '--restore', ...args)).stderr, cause);
  assert.deepEqual(contentsOf(daemon.folder), before);
});

test('a released backup replaces a ruined library, through a symbolic link', async (t) => {
  for (const format of [1, 2]) {
    const daemon = unstarted(t);
    fs.writeFileSync(daemon.path('backup.db'), releasedLibrary(format));
    fs.writeFileSync(daemon.path('real.db'), 'ruined');
    fs.symlinkSync('real.db', daemon.database);
    const { stdout } = await hubringd(daemon, 0, '--restore', 'backup.db');
    assert.match(stdout, /All of these tokens will work:\n {2}keeper \(admin\)\n/);
    assert.deepEqual(contentsOf(setAside(daemon)[0]), { 'library.db': sha256('ruined') });
    assert.equal(fs.readlinkSync(daemon.database), 'real.db');
    await startAsAdmin(daemon);
    assert.deepEqual(await daemon.api('POST', '/verify'), { disks: 17, revisions: 38, flaws: [] });
  }
});

test(
  "root restores as the folder's owner",
  { skip: process.getuid() !== 0 && 'not root' },
  async (t) => {
    const source = await club(t);
    const daemon = unstarted(t);
    fs.writeFileSync(daemon.database, 'left by root');
    fs.chownSync(daemon.folder, NOBODY, NOBODY);
    await hubringd(daemon, 0, '--restore', await backUp(source));
    for (const name of ['library.db', 'library.db.admin-token']) {
      const { uid, gid, mode } = fs.statSync(daemon.path(name));
      assert.deepEqual([uid, gid, mode & 0o777], [NOBODY, NOBODY, 0o600]);
    }
    assert.equal(fs.readFileSync(join(setAside(daemon)[0], 'library.db'), 'utf8'), 'left by root');
  },
);

test('killed before any of its moves, it leaves the old library or the new one', async (t) => {
  const traced = await execute('strace', ['true']).catch(() => ({}));
  if (traced.status !== 0) return t.skip('no strace');
  const backup = await backUp(await club(t));
  const old = await club(t);
  await old.import('second', laserImage([]));
  await old.kill();
  const log = fs.readFileSync(`${old.database}-wal`);

  const outcomes = [];
  for (let move = 1, status = null; status === null; move++) {
    const daemon = unstarted(t);
    for (const end of ['', '-wal', '.admin-token'])
      fs.copyFileSync(old.database + end, daemon.database + end);
    const kill = ['-e', 'trace=/^rename', '-e', `inject=/^rename:signal=KILL:when=${move}`];
    const restore = [join(BUILD, 'hubringd'), '--db', daemon.database, '--restore', backup];
    const env = { ASAN_OPTIONS: 'detect_leaks=0' }; // which does not work under strace
    ({ status } = await execute('strace', [...kill, ...restore], {
      env: { ...process.env, ...env },
    }));

    await startAsAdmin(daemon);
    const names = String(await diskNames(daemon));
    if (names === 'first')
      assert.ok(log.equals(fs.readFileSync(join(setAside(daemon)[0], 'library.db-wal'))));
    outcomes.push(names);
    await daemon.stop();
  }
  assert.match(outcomes.join(' '), /^(first,second ){3,}(first ){4,}first$/);
});
