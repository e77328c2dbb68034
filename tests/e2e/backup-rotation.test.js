// hubringd --backup-to, which the timer runs.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { contentsOf, hubringd, sha256, withFlippedBit } from '../support/backups.js';
import { library } from '../support/command.js';
import { BUILD, Daemon, execute } from '../support/daemon.js';
import { SecureDaemon } from '../support/tls.js';
import { MODE, Wire } from '../support/wire.js';

/** Gives the new backup's name. */
async function rotate(daemon, keep, folder = daemon.path('backups')) {
  const { stdout } = await hubringd(daemon, 0, '--backup-to', folder, '--keep', keep);
  return /^Saved and verified .*\/(hubring-\w{8}-\d{8}T\d{6}Z\.db): /.exec(stdout)[1];
}

const withChecksums = (names) => names.flatMap((name) => [name, `${name}.sha256`]).sort();

test('it needs no port, certificate or token, and no running server', async (t) => {
  const daemon = await SecureDaemon.start(t);
  await daemon.run('new', 'work', '--system', 'laser');
  fs.rmSync(`${daemon.database}.admin-token`);
  const names = [await rotate(daemon, 9)];
  await daemon.kill();
  names.push(await rotate(daemon, 9), await rotate(daemon, 9));

  const cwd = daemon.path('backups');
  assert.deepEqual(fs.readdirSync(cwd), withChecksums(names));
  assert.equal(fs.statSync(cwd).mode & 0o777, 0o700);
  for (const name of names) {
    assert.equal(fs.statSync(join(cwd, name)).mode & 0o777, 0o600);
    assert.equal((await execute('sha256sum', ['-c', `${name}.sha256`], { cwd })).status, 0);
    assert.equal((await daemon.report('verify', join(cwd, name))).counts.disks, 1);
  }
});

test('each backup is in the activity, with its SHA-256', async (t) => {
  const { cli, daemon } = await library(t);
  const asked = await cli.report('backup', 'copy.db');
  const timed = fs.readFileSync(daemon.path(`backups/${await rotate(daemon, 1)}`));
  await daemon.api('HEAD', '/backup');
  const { activity } = await daemon.api('GET', '/activity');
  assert.deepEqual(
    activity
      .filter(({ kind }) => kind === 'backup')
      .map((it) => [it.client, it.summary.slice(-64)]),
    [
      ['hubringd', sha256(timed)],
      ['tester', asked.sha256],
    ],
  );
});

test('only the oldest of its own files go', async (t) => {
  const { daemon } = await library(t);
  const folder = daemon.path('backups');
  const first = await rotate(daemon, 2);
  const at = (year) => first.replace(/-\d{4}(?=\d{4}T)/, `-${year}`);
  const others = ['notes.txt', `${at(2001)}.kept`, at(2002), `${at(2002)}-wal`];
  for (const name of others) fs.writeFileSync(join(folder, name), 'not its own');
  fs.symlinkSync('notes.txt', join(folder, at(2003)));
  others.push(at(2003), ...withChecksums([await rotate(await Daemon.start(t), 1, folder)]));
  fs.writeFileSync(join(folder, '.hubring-partial'), 'of a run that was killed');

  const [second, third] = [await rotate(daemon, 2), await rotate(daemon, 2)];
  const expected = (...names) => [...others, ...withChecksums(names)].sort();
  assert.deepEqual(fs.readdirSync(folder), expected(second, third));

  for (const end of ['', '.sha256'])
    fs.renameSync(join(folder, third + end), join(folder, at(2999) + end));
  const afterTheClockWentBack = await rotate(daemon, 1);
  assert.deepEqual(fs.readdirSync(folder), expected(afterTheClockWentBack));
});

test('a failure keeps every older backup, and adds no file', async (t) => {
  const { daemon } = await library(t);
  const wire = await Wire.connect(daemon);
  await wire.open('work', MODE.WRITE);
  await wire.write(39, 0, Buffer.alloc(128, 'a sector of history '));
  await rotate(daemon, 2);
  await rotate(daemon, 2);
  await daemon.stop();
  const before = contentsOf(daemon.path('backups'));
  const fails = async (cause, folder = 'backups') => {
    const { stderr } = await hubringd(daemon, 1, '--backup-to', folder, '--keep', 1);
    assert.match(stderr, cause);
    assert.deepEqual(contentsOf(daemon.path('backups')), before);
  };

  await fails(/cannot make the folder unmounted\/backups/, 'unmounted/backups');
  const limited = ['-c', 'ulimit -f 100; exec "$@"', 'sh', join(BUILD, 'hubringd')];
  await daemon.start();
  const args = ['--db', daemon.database, '--backup-to', daemon.path('backups'), '--keep', 1];
  assert.match((await execute('sh', [...limited, ...args])).stderr, /cannot write .*too large/);
  const [newest] = (await daemon.api('GET', '/activity')).activity;
  assert.match(newest.summary, /began a backup, and has not finished/);
  await daemon.stop();

  const whole = fs.readFileSync(daemon.database);
  fs.writeFileSync(daemon.database, withFlippedBit(whole, 'a sector of history'));
  await fails(/all older ones are kept: .* damaged: work: it fails its checksum/);
  fs.truncateSync(daemon.database);
  await fails(/library.db is empty/);
  fs.rmSync(daemon.database);
  await fails(/No such file/);
  for (const keep of [0, '', '2x'])
    await hubringd(daemon, 2, '--backup-to', 'backups', '--keep', keep);
});

test('the server sends no backup for a wrong key', async (t) => {
  const { daemon } = await library(t);
  const path = `${daemon.database}.backup-key`;
  const key = fs.readFileSync(path);
  key[key.length - 1] ^= 1;
  fs.writeFileSync(path, key);
  assert.match((await hubringd(daemon, 1, '--backup-to', 'backups')).stderr, /broke off/);
  assert.deepEqual(fs.readdirSync(daemon.path('backups')), []);
  await daemon.stop();
  assert.ok(!fs.existsSync(path));
});
