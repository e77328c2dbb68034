// A backup names its SHA-256 and counts, and `hubring verify FILE` checks one with no server.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import {
  contentsOf,
  hubringd,
  releasedLibrary,
  sha256,
  withFlippedBit,
} from '../support/backups.js';
import { Command, HUBRING, impostor, library } from '../support/command.js';
import { execute } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { MODE, Wire } from '../support/wire.js';

const HEADER = { pageSize: 16, format: 60, application: 68 }; // where SQLite keeps them
const alone = async (t) =>
  new Command(t, await impostor(t, (request) => assert.fail(`${request.url} was asked for`)));

/** A library with one of each thing that is counted, and a sector that is stored as plain text. */
async function backedUp(t) {
  const { cli, daemon } = await library(t);
  const wire = await Wire.connect(daemon);
  await wire.open('work', MODE.WRITE);
  await wire.write(39, 0, Buffer.alloc(128, 'a sector of history '));
  await cli.run('snapshot', 'work', 'kept');
  const { secret } = await cli.report('token', 'add', 'alice', '--role', 'read');
  const saved = await cli.report('backup', 'copy.db');
  return { cli, daemon, wire, secret, saved, bytes: cli.read('copy.db') };
}

test('backup and verify give the SHA-256 and the counts of the copy', async (t) => {
  const { cli, daemon, saved, bytes } = await backedUp(t);
  const counts = { disks: 1, revisions: 2, snapshots: 1, tokens: 1 };
  const summary = { size: bytes.length, sha256: sha256(bytes), format: 3, counts };
  assert.deepEqual(saved, { path: 'copy.db', ...summary });

  await daemon.import('later', laserImage([]));
  const verdict = await (await alone(t)).report('verify', cli.path('copy.db'));
  const checked = { path: cli.path('copy.db'), disks: 1, revisions: 2, flaws: [] };
  assert.deepEqual(verdict, { ...summary, ...checked });

  const words = (disks, revisions, copy) =>
    RegExp(`${disks}, ${revisions}, 1 snapshot and 1 token.\nSHA-256: ${sha256(copy)}\n`);
  await cli.says(words('1 disk', '2 revisions', bytes), 'verify', 'copy.db');
  const { stdout } = await cli.run('backup', 'second.db');
  assert.match(stdout, words('2 disks', '3 revisions', cli.read('second.db')));
  const piped = await cli.run('backup', '-');
  assert.match(piped.stderr, words('2 disks', '3 revisions', piped.bytes));
});

test('the counts are those of the copy while a client writes', async (t) => {
  const { cli, wire } = await backedUp(t);
  let copying = true;
  const copy = cli.report('backup', 'busy.db').finally(() => (copying = false));
  for (let i = 0; copying; i++) await wire.write(39, 1, Buffer.alloc(128, i));
  const { counts, sha256: hash } = await copy;
  const verdict = await cli.report('verify', 'busy.db', '--sha256', hash);
  assert.equal(counts.revisions, verdict.revisions);
});

test('a backup that changed on its way replaces nothing', async (t) => {
  const server = await impostor(t, (request, response) => {
    response.setHeader('hubring-backup', JSON.stringify({ sha256: sha256('sent') }));
    response.end('seen');
  });
  const cli = new Command(t, server);
  await cli.fails(/changed on its way/, 'backup', cli.write('copy', 'old'), '--overwrite');
  assert.deepEqual(contentsOf(cli.folder), { copy: sha256('old') });
});

test('verify fails on each kind of bad file, and says why', async (t) => {
  const { cli, daemon, bytes } = await backedUp(t);
  const page = bytes.readUInt16BE(HEADER.pageSize);
  const withNumber = (at, number) => {
    const copy = Buffer.from(bytes);
    copy.writeUInt32BE(number, at);
    return copy;
  };
  const lengths = [1, 99, 100, page, page + 1, 2 * page, bytes.length - page, bytes.length - 1];
  for (const [content, cause] of [
    [Buffer.alloc(0), /bad.db is empty/],
    ...lengths.map((size) => [bytes.subarray(0, size), RegExp(`cut off after ${size} byte`)]),
    [laserImage(), /not a Hubring database/],
    [withNumber(HEADER.application, 7), /not a Hubring database/],
    [withNumber(HEADER.format, 99), /newer version of Hubring/],
    [withFlippedBit(bytes, 'a sector of history'), /work +2 +it fails its checksum/],
    [withFlippedBit(bytes, 'seen_by '), /the column activity.seen_by is missing/],
    [Buffer.from(bytes).fill(0, bytes.length - page), /\d flaws?\./],
    [Buffer.from(bytes).fill(0x55, 100, page), /malformed/],
  ]) {
    const { status, stdout, stderr } = await cli.attempt('verify', cli.write('bad.db', content));
    assert.equal(status, 1, String(cause));
    assert.match(stdout + stderr, cause);
  }
  await cli.fails(/cannot open absent.db: No such file/, 'verify', 'absent.db');
  await cli.fails(/not a regular file/, 'verify', '.');
  await cli.fails(/is being served/, 'verify', daemon.database);
  assert.deepEqual(fs.readdirSync(cli.folder), ['bad.db', 'copy.db']);
});

test('an expected SHA-256 finds damage that no checksum covers', async (t) => {
  const { cli, secret, bytes } = await backedUp(t);
  const hash = sha256(bytes);
  cli.write('bad.db', withFlippedBit(bytes, Buffer.from(sha256(secret), 'hex')));
  const flaws = async (...args) =>
    JSON.parse((await cli.attempt('verify', '--json', ...args)).stdout).flaws.length;
  assert.equal(await flaws('bad.db'), 0);
  assert.equal(await flaws('bad.db', '--sha256', hash), 1);
  await cli.run('verify', 'copy.db', '--sha256', hash.toUpperCase());

  cli.write('bad.db.sha256', `${hash}  bad.db\n`);
  await cli.fails(null, 'verify', 'bad.db');
  cli.write('copy.db.sha256', 'lost');
  await cli.fails(/cannot read a SHA-256 from copy.db.sha256/, 'verify', 'copy.db');
  await cli.misused(/64 hex digits/, 'verify', 'copy.db', '--sha256', hash.slice(1));
  await cli.misused(/needs the PATH/, 'verify', '--sha256', hash);
});

test("verify reads a library's log, and fails on a copy that lacks it", async (t) => {
  const { cli, daemon, wire } = await backedUp(t);
  await wire.write(39, 1, Buffer.alloc(128, 1));
  await daemon.kill();
  const before = contentsOf(daemon.folder);
  assert.equal((await cli.report('verify', daemon.database)).revisions, 3);
  assert.deepEqual(contentsOf(daemon.folder), before);
  fs.copyFileSync(daemon.database, cli.path('alone.db'));
  await cli.fails(/lacks its -wal file/, 'verify', 'alone.db');

  await daemon.start();
  await daemon.stop();
  const stopped = contentsOf(daemon.folder);
  assert.equal((await cli.report('verify', daemon.database)).revisions, 3);
  assert.deepEqual(contentsOf(daemon.folder), stopped);
});

test("a backup is never mixed with another database's log", async (t) => {
  const { cli, daemon, wire, bytes } = await backedUp(t);
  await wire.write(39, 1, Buffer.alloc(128, 1));
  await daemon.kill();
  const hash = sha256(fs.readFileSync(daemon.database));
  const { status, stdout } = await cli.attempt('verify', daemon.database, '--sha256', hash);
  assert.equal(status, 1);
  assert.match(stdout, /-wal file has changes that no SHA-256 covers/);

  fs.writeFileSync(daemon.database, bytes);
  const before = contentsOf(daemon.folder);
  await cli.fails(/-wal file beside it is another database's/, 'verify', daemon.database);
  const served = await hubringd(daemon, 1, '--port', '0', '--http-port', '0');
  assert.match(served.stderr, /-wal file beside it is another database's/);
  assert.deepEqual(contentsOf(daemon.folder), before);

  await hubringd(daemon, 0, '--restore', cli.path('copy.db'));
  assert.equal((await cli.report('verify', daemon.database)).revisions, 2);
});

test('verify takes the released formats as they are, under any name', async (t) => {
  const cli = await alone(t);
  for (const format of [1, 2]) {
    const name = cli.write(`-ü ?mode=rwc#%41${format}`, releasedLibrary(format));
    const before = contentsOf(cli.folder);
    const verdict = JSON.parse((await cli.run('verify', '--json', '--', name)).stdout);
    assert.deepEqual([verdict.format, verdict.disks, verdict.sha256], [format, 17, before[name]]);
    assert.deepEqual(contentsOf(cli.folder), before);
  }
});

test('verify works on a read-only volume, with a log too', async (t) => {
  const { cli, daemon } = await backedUp(t);
  await daemon.kill();
  fs.copyFileSync(cli.path('copy.db'), daemon.path('copy.db'));
  const readOnly = (...words) =>
    execute('unshare', [
      ...['--map-root-user', '--mount', 'sh', '-c', 'mount --bind -o ro "$0" "$0" && exec "$@"'],
      ...[daemon.folder, ...words],
    ]);
  if ((await readOnly('true')).status !== 0) return t.skip('no mount namespaces');
  assert.match((await readOnly('touch', daemon.path('new'))).stderr, /Read-only/);
  for (const name of ['copy.db', 'library.db']) {
    const { stdout, stderr } = await readOnly(HUBRING, 'verify', daemon.path(name));
    assert.match(stdout, /1 disk and 2 revisions: no flaws/, stderr);
  }
});
