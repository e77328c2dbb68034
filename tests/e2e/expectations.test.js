// Every way back names what it expects, and fails if the disk or drive has moved on.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { library } from '../support/command.js';
import { until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { refused } from '../support/http.js';
import { MODE, Wire } from '../support/wire.js';

async function writer(daemon, name) {
  await until(async () => (await daemon.api('GET', '/disks/1')).users.length === 0);
  const wire = await Wire.connect(daemon, { name });
  await wire.open('work', MODE.WRITE);
  return wire;
}

test('undo, rollback and replace go ahead only at the revision that they name', async (t) => {
  const { cli, daemon } = await library(t);
  const other = laserImage({ OTHER: 'other' });
  await cli.run('rm', 'work', 'ALPHA');
  const ways = [
    [['undo', 'work'], 'POST', '/undo?'],
    [['replace', 'work', cli.write('other.dsk', other)], 'PUT', '/image?', laserImage({})],
    [['undo', 'work', '--wipe'], 'POST', '/undo?wipe&'],
    [['rollback', 'work', '2'], 'POST', '/rollback?to=2&'],
  ];
  for (const [index, [words, method, path, body]] of ways.entries()) {
    const now = index + 2;
    const message = RegExp(`is at revision ${now}, not ${now - 1}`);
    await cli.fails(message, ...words, '--if-revision', now - 1);
    await cli.misused(/--if-revision/, ...words, '--if-revision', 'newest');
    const attempt = (revision) =>
      daemon.fetch(method, `/disks/1${path}if_revision=${revision}`, body);
    await refused(attempt(now + 1), 409, 'STALE');
    await refused(attempt(0), 400, 'BAD_REQUEST', /if_revision/);
    assert.equal((await cli.report(...words, '--if-revision', now)).revision, now + 1);
  }
});

test('of several undos at once, one goes ahead', async (t) => {
  const { cli, daemon } = await library(t);
  await cli.run('rm', 'work', 'ALPHA');
  const undo = () => daemon.fetch('POST', '/disks/1/undo', { if_revision: 2 });
  const replies = await Promise.all(Array.from({ length: 4 }, undo));
  assert.deepEqual(replies.map(({ status }) => status).sort(), [200, 409, 409, 409]);
  assert.deepEqual(await cli.image('work'), laserImage());
});

test('evict spares another client, and a later connection, even after a restart', async (t) => {
  const { cli, daemon } = await library(t);
  const connection = async () => (await cli.report('info', 'work')).writer_connection;
  await writer(daemon, 'laser');
  const first = await connection();
  await daemon.kill();
  await daemon.start();
  const wire = await writer(daemon, 'laser');
  await cli.fails(/another connection/, 'evict', 'work', '--if-connection', first);
  await cli.fails(/writer is laser, not genie/, 'evict', 'work', '--if-client', 'genie');
  await refused(daemon.fetch('POST', '/disks/1/evict', { if_connection: first }), 409, 'STALE');
  await wire.write(39, 0, Buffer.alloc(128, 'still mine'));
  await cli.run('evict', 'work', '--if-client', 'laser', '--if-connection', await connection());
  assert.equal(await connection(), null);
});

test('a drive is changed only if it holds the disk that is named', async (t) => {
  const { cli, daemon } = await library(t);
  const held = async () => (await cli.report('drives')).drives.map((drive) => drive.disk_name);
  await cli.run('fork', 'work', 'games');
  await cli.run('insert', 'laser', 1, 'games');
  await cli.fails(/has games in it/, 'eject', 'laser', 1, '--if-disk', 'work');
  for (const [method, query] of [
    ['DELETE', 'if_disk=0'],
    ['PUT', 'disk=1&if_disk=0'],
  ])
    await refused(daemon.fetch(method, `/drives?client=laser&unit=1&${query}`), 409, 'STALE');
  assert.deepEqual(await held(), ['games']);
  await cli.run('eject', 'laser', 1, '--if-disk', 'games');
  await cli.fails(/has nothing in it/, 'eject', 'laser', 1, '--if-disk', 'games', '--forget');
  assert.deepEqual(await held(), [null]);
});

test('dismissing one wipe does not hide a later one', async (t) => {
  const { daemon } = await library(t);
  for (const files of [{ A: 'a', B: 'bb' }, {}])
    await daemon.api('PUT', '/disks/1/image', laserImage(files));
  await refused(daemon.fetch('DELETE', '/disks/1/wipe?if_wipe=2'), 409, 'STALE');
  assert.equal((await daemon.api('DELETE', '/disks/1/wipe?if_wipe=3')).wipe, null);
});

test('replace with an older export says what was lost, and how to undo it', async (t) => {
  const { cli } = await library(t);
  const older = cli.write('older.dsk', await cli.image('work'));
  await cli.run('put', 'work', cli.write('new', 'NEW\n'), '--text');
  await cli.run('put', 'work', 'new', '--text', '--name', 'GAMMA', '--replace');
  const newer = await cli.image('work');
  const { stdout } = await cli.says(
    /^Lost: NEW\.\nOverwritten: GAMMA\.$/m,
    'replace',
    'work',
    older,
  );
  await cli.run(.../To take that back: hubring (.*)/.exec(stdout)[1].split(' '));
  assert.deepEqual(await cli.image('work'), newer);

  await cli.run('rm', 'work', 'NEW');
  const gain = await cli.run('replace', 'work', cli.write('newer.dsk', newer));
  assert.equal(gain.stdout, 'work is now at revision 7.\n');
});
