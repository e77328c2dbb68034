// The rule for putting an image over a revision, and the sessions that hold disks meanwhile.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { diskNamed, diskNames, exported, startLibrary } from '../support/emulator.js';

const ORIGINAL = laserImage();
const [ONE, TWO] = [laserImage({ ONE: '1' }), laserImage({ TWO: '2' })];
const SHORT = ONE.subarray(0, 30 * 2480);

async function start(t) {
  const daemon = await startLibrary(t);
  const path = `/disks/${(await diskNamed(daemon)).id}`;
  /** The reply's JSON, or the status of a refusal. */
  const ask = async (method, url, body) => {
    const reply = await (await daemon.fetch(method, url, body)).json();
    return reply.error?.status ?? reply;
  };
  const put = (image, query) => ask('PUT', `${path}/image?${new URLSearchParams(query)}`, image);
  return { daemon, path, ask, put };
}

test('keep_sectors refuses a short image, also as a fork', async (t) => {
  const { daemon, put } = await start(t);
  for (const fork of ['never', 'always'])
    assert.equal(await put(SHORT, { keep_sectors: true, fork }), 'LOSSY');
  assert.equal(await put(ONE, { fork: 'sometimes' }), 'BAD_REQUEST');
  assert.equal(await put(ONE, { session: '1g' }), 'BAD_REQUEST');
  assert.deepEqual(await diskNames(daemon), ['work']);
  assert.equal((await put(SHORT, {})).revision, 2);
});

test('each conflict makes a fork, and says why', async (t) => {
  const { daemon, path, put } = await start(t);
  const query = { if_revision: 1, fork: 'on-conflict', name: 'work', system: 'laser' };
  assert.equal((await put(ONE, query)).fork, undefined);
  const forks = async (reason) => {
    const { fork } = await put(TWO, query);
    assert.match(fork.reason, reason);
    assert.ok(TWO.equals(await exported(daemon, fork.disk.name)));
  };
  assert.equal(await put(TWO, { if_revision: 1 }), 'STALE');
  await forks(/changed/);
  await daemon.api('PATCH', path, { protected: true });
  await forks(/write-protected/);
  assert.ok(ONE.equals(await exported(daemon)));
  await daemon.api('PATCH', path, { protected: false });
  await daemon.api('DELETE', path);
  await forks(/deleted/);
  await daemon.api('POST', `${path}/purge`);
  assert.equal(await put(TWO, { fork: 'on-conflict' }), 'NO_DISK');
  await forks(/deleted/);
});

test('a session that lost its replies may repeat itself', async (t) => {
  const { daemon, put } = await start(t);
  const query = { session: 'a1', if_revision: 1, fork: 'on-conflict' };
  for (const image of [ONE, ONE, TWO]) assert.equal((await put(image, query)).fork, undefined);
  assert.equal((await daemon.report('log', 'work')).episodes.length, 2);
  await put(ORIGINAL, {});
  assert.equal((await put(ONE, query)).fork.disk.name, 'work (2)');
  assert.equal((await put(ONE, query)).fork.disk.name, 'work (2)');
});

test('a session that repeats itself after a purge gets one new disk', async (t) => {
  const { daemon, path, put } = await start(t);
  await daemon.api('DELETE', path);
  await daemon.api('POST', `${path}/purge`);
  const query = { session: 'a1', if_revision: 1, fork: 'on-conflict', name: 'work' };
  for (const image of [ONE, ONE]) assert.equal((await put(image, query)).fork.disk.name, 'work');
  assert.equal((await put(TWO, query)).fork.disk.name, 'work (2)');
});

test('a hold lasts until it is given up or taken, or its stream ends', async (t) => {
  const { daemon, path, ask, put } = await start(t);
  const hold = (session, method = 'PUT') => ask(method, `${path}/hold?session=${session}`);
  const state = () => ask('GET', '/session?session=a');
  assert.equal(await hold('a'), 'BAD_HANDLE');
  const [a, b] = await Promise.all(
    ['a', 'b'].map((id) => daemon.fetch('POST', `/session?session=${id}`)),
  );
  assert.deepEqual(await hold('a'), { revision: 1 });
  assert.equal(await hold('b'), 'BUSY');
  assert.equal(await put(ONE, { session: 'b' }), 'BUSY');

  const before = await state();
  await put(ONE, { session: 'a' });
  const after = await state();
  assert.ok(after.changes > before.changes && after.held.length === 1);
  await daemon.run('evict', 'work');
  assert.deepEqual((await state()).held, []);

  assert.deepEqual(await hold('b'), { revision: 2 });
  await hold('b', 'DELETE');
  assert.deepEqual(await hold('a'), { revision: 2 });
  await a.body.cancel();
  await until(async () => (await hold('b')) !== 'BUSY');
  assert.equal(await state(), 'BAD_HANDLE');
  await b.body.cancel();
});

test('replace takes --keep-sectors and --fork', async (t) => {
  const { daemon } = await start(t);
  writeFileSync(daemon.path('short.dsk'), SHORT);
  writeFileSync(daemon.path('one.dsk'), ONE);
  const refused = await daemon.attempt('replace', 'work', 'short.dsk', '--keep-sectors');
  assert.deepEqual([refused.status, /lost sectors/.test(refused.stderr)], [1, true]);
  await daemon.run('protect', 'work', 'on');
  const { stdout } = await daemon.run('replace', 'work', 'one.dsk', '--fork');
  assert.match(stdout, /write-protected[^]*"work \(2\)"/);
  assert.ok(ONE.equals(await exported(daemon, 'work (2)')));
  assert.ok(ORIGINAL.equals(await exported(daemon)));
});
