// A club works through TLS alone, and its server moves to another machine by backup and restore.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { BUILD, execute, until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { arrives, diskNamed, Emulator } from '../support/emulator.js';
import { refused } from '../support/http.js';
import { filled, FREE_SECTOR } from '../support/js-client.js';
import { SecureDaemon } from '../support/tls.js';

const SAVES = [{ A: '1' }, { A: '1', B: '2' }, { A: '1', B: '2', C: '3' }].map((files) =>
  laserImage(files),
);

async function saveUnderRun(server, name, images) {
  const emulator = await Emulator.run(server, [name]);
  for (const image of images) {
    await emulator.call('writeFile', emulator.file, image);
    await arrives(server, image, name);
  }
  assert.equal(await emulator.quit(), 0, emulator.log);
}

async function saveOverWss(t, server, name, bytes) {
  const client = await server.connect(t, 'browser');
  const disk = await client.open(name, { mode: 'write' });
  for (const byte of bytes) await disk.write(FREE_SECTOR, filled(byte));
  await disk.close();
  client.destroy();
}

/** Every disk, in the bin too, with its history and the image of each revision. */
async function disksOf(server) {
  const all = [];
  for (const binned of [false, true]) {
    for (const disk of (await server.api('GET', `/disks?binned=${binned}`)).disks) {
      const get = (path) => server.api('GET', `/disks/${disk.id}/${path}`);
      const images = [];
      for (let at = 1; at <= disk.revision; at++) images.push(await get(`image?at=${at}`));
      const [{ episodes }, { snapshots }] = [await get('log'), await get('snapshots')];
      all.push({ ...disk, episodes, snapshots, images });
    }
  }
  return all;
}

/** But for the admin's, which this very request uses. */
async function memberTokens(server) {
  const { tokens } = await server.api('GET', '/tokens');
  return tokens.filter(({ role }) => role !== 'admin');
}

test('every revision, owner and token is as it was after a move', async (t) => {
  const old = await SecureDaemon.start(t);
  const secrets = {};
  for (const [name, ...options] of [
    ['ann', '--role', 'write'],
    ['bob', '--role', 'write', '--expires', '30d'],
    ['cat', '--role', 'read'],
    ['dan', '--role', 'write'],
  ])
    secrets[name] = (await old.run('token', 'add', name, ...options)).stdout.trim();
  await old.run('token', 'revoke', 'dan');

  const [ann, bob] = [old.as(secrets.ann), old.as(secrets.bob)];
  for (const name of ['work', 'diary', 'gift', 'junk'])
    await ann.run('new', name, '--system', 'laser');
  await saveUnderRun(ann, 'work', SAVES.slice(0, 2));
  await saveOverWss(t, bob, 'work', [1, 2, 3]);
  await ann.run('snapshot', 'work', 'shared');
  await ann.run('rollback', 'work', 3);
  await ann.run('access', 'work', 'read-only');
  await ann.run('access', 'diary', 'hidden');
  await ann.run('give', 'gift', 'bob');
  await ann.run('delete', 'junk');
  await until(async () => !(await memberTokens(old)).some((token) => token.in_use));

  const [disks, tokens] = [await disksOf(old), await memberTokens(old)];
  assert.deepEqual(
    disks.map(({ name, owner, access, revision }) => [name, owner, access, revision]),
    [
      ['diary', 'ann', 'hidden', 1],
      ['gift', 'bob', 'open', 1],
      ['work', 'ann', 'read-only', 7],
      ['junk', 'ann', 'open', 1],
    ],
  );
  assert.deepEqual(
    tokens.map(({ name, last_used, expires }) => [name, !!last_used, !!expires]),
    [
      ['ann', true, false],
      ['bob', true, true],
      ['cat', false, false],
    ],
  );
  const { path, sha256 } = await old.report('backup', old.path('move.db'));
  await old.stop();

  const moved = await SecureDaemon.prepare(t, { token: old.token });
  const restore = ['--db', moved.database, '--restore', path, '--sha256', sha256];
  const { status, stderr } = await execute(join(BUILD, 'hubringd'), restore);
  assert.equal(status, 0, stderr);
  await moved.start();

  assert.deepEqual(await memberTokens(moved), tokens);
  assert.deepEqual(await disksOf(moved), disks);
  const { episodes } = disks.find(({ name }) => name === 'work');
  assert.equal(episodes.find(({ client }) => client === 'browser').member, 'bob');
  assert.equal(episodes.find(({ first }) => first === 2).member, 'ann');

  await t.test('and the members go on, with the rights that they had', async (t) => {
    const [ann, bob, cat, dan] = Object.values(secrets).map((secret) => moved.as(secret));
    await saveUnderRun(ann, 'work', SAVES.slice(2));
    await saveOverWss(t, bob, 'gift', [4]);
    assert.equal((await diskNamed(cat)).revision, 8);
    assert.equal((await diskNamed(cat, 'gift')).revision, 2);
    await assert.rejects(saveOverWss(t, bob, 'work', [5]), /read-only/);
    await refused(bob.fetch('GET', '/lookup?name=diary'), 404, 'NO_DISK');
    await refused(cat.fetch('POST', '/disks?name=new&system=laser'), 403, 'DENIED');
    await refused(dan.fetch('GET', '/disks'), 401, 'NO_TOKEN');
    await moved.as(moved.adminToken).run('verify');
  });
});
