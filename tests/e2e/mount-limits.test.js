// `run` and `mount` when memory, room or the server's storage gives out.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { open } from 'node:fs/promises';
import { createServer, request } from 'node:http';
import { test } from 'node:test';
import { execute, until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import {
  Emulator,
  Mount,
  arrives,
  diskNamed,
  diskNames,
  exported,
  isSpooled,
  needsFuse,
  startLibrary,
  stateFiles,
} from '../support/emulator.js';
import { MODE, Wire } from '../support/wire.js';

const ORIGINAL = laserImage();
const [ONE, TWO] = [laserImage({ ONE: '1' }), laserImage({ TWO: '2' })];

/**
 * Puts a proxy before the daemon's HTTP port. `seen` has its requests. While `stalled`, those that
 * need storage get no answer; `resume` passes them on.
 */
async function addProxy(t, daemon) {
  const proxy = { seen: [], stalled: false, waiting: [] };
  const server = createServer((from, to) => {
    const { method, url: path, headers } = from;
    const pass = () => {
      const onward = request({ host: '127.0.0.1', port: daemon.httpPort, method, path, headers });
      onward.on('response', (reply) => reply.pipe(to.writeHead(reply.statusCode, reply.headers)));
      from.pipe(onward.on('error', () => to.destroy()));
      to.on('close', () => onward.destroy());
    };
    proxy.seen.push(`${method} ${path}`);
    if (proxy.stalled && !path.includes('/session?')) proxy.waiting.push(pass);
    else pass();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.after(() => server.close().closeAllConnections());
  const env = { ...daemon.env, HUBRING_URL: `http://127.0.0.1:${server.address().port}` };
  proxy.daemon = Object.create(daemon, { env: { value: env } });
  proxy.resume = () => ((proxy.stalled = false), proxy.waiting.splice(0).forEach((pass) => pass()));
  return proxy;
}

/** Opens scratch copies until the server has no room for one more. */
async function fillMemory(t, daemon) {
  for (let opened = 0, wire; ; opened++) {
    if (opened % 60 === 0) t.after((wire = await Wire.connect(daemon)).close);
    const refusal = await wire.open('work', MODE.SCRATCH).catch((error) => error);
    if (refusal instanceof Error) return assert.match(refusal.message, /of memory/);
  }
}

test('at the memory limit, a mount reads and syncs as ever', needsFuse, async (t) => {
  const daemon = await startLibrary(t);
  await daemon.import('unread', TWO);
  const mount = await Mount.start(daemon);
  const writer = fs.openSync(mount.path('work.dsk'), 'r+');
  await fillMemory(t, daemon);
  fs.writeSync(writer, ONE);
  fs.fsyncSync(writer);
  assert.ok(ONE.equals(await exported(daemon)));
  fs.closeSync(writer);
  assert.equal(fs.statSync(mount.path('unread.dsk')).size, TWO.length);
  assert.ok(TWO.equals(fs.readFileSync(mount.path('unread.dsk'))));
});

test('seventy files are written at once', needsFuse, async (t) => {
  const daemon = await startLibrary(t);
  const names = Array.from({ length: 70 }, (_, i) => `disk${i}`);
  for (const name of names) await daemon.api('POST', '/disks', { name, system: 'laser' });
  const mount = await Mount.start(daemon);
  const files = names.map((name) => fs.openSync(mount.path(`${name}.dsk`), 'r+'));
  assert.equal(fs.statSync(mount.path('work.dsk')).size, ORIGINAL.length);
  fs.writeSync(files.at(-1), ONE);
  fs.fsyncSync(files.at(-1));
  assert.ok(ONE.equals(await exported(daemon, 'disk69')));
  for (const file of files) fs.closeSync(file);
});

test('a file that lacks a write is kept, and never stored', needsFuse, async (t) => {
  const daemon = await startLibrary(t);
  const mount = await Mount.start(daemon);
  const limit = (size) => execute('prlimit', ['--pid', mount.process.pid, `--fsize=${size}:`]);
  const half = 20 * 2480;
  for (const name of ['work.dsk', 'new.dsk']) {
    const file = fs.openSync(mount.path(name), 'w');
    await limit(half);
    fs.writeSync(file, ONE.subarray(0, half));
    assert.throws(() => fs.writeSync(file, ONE.subarray(half)), { code: 'EFBIG' });
    assert.throws(() => fs.fsyncSync(file), { code: 'ENOSPC' });
    fs.closeSync(file);
    await limit('unlimited');
  }
  await mount.says(/work.dsk is kept on this computer/);
  await mount.says(/new.dsk is not imported/);
  assert.deepEqual(await diskNames(daemon), ['work']);
  assert.equal((await diskNamed(daemon)).revision, 1);

  // A write that is repeated with success leaves nothing lacking.
  const file = fs.openSync(mount.path('work.dsk'), 'w');
  await limit(half);
  assert.throws(() => fs.writeSync(file, TWO, 0, TWO.length, 0));
  await limit('unlimited');
  fs.writeSync(file, TWO, 0, TWO.length, 0);
  fs.closeSync(file);
  assert.ok(TWO.equals(await exported(daemon)));
});

for (const way of ['run', 'mount']) {
  const options = { ...(way === 'mount' && needsFuse), timeout: 60_000 };
  test(`${way} obeys a signal while storage stalls, and loses nothing`, options, async (t) => {
    const daemon = await startLibrary(t);
    const proxy = await addProxy(t, daemon);
    const mount = way === 'mount' && (await Mount.start(proxy.daemon));
    const emulator = await (mount
      ? Emulator.on(daemon, mount.path('work.dsk'))
      : Emulator.run(proxy.daemon));
    const [keeper, descriptor] = [mount || emulator, await emulator.open()];
    proxy.stalled = true;
    await emulator.write(descriptor, ONE);
    await until(() => proxy.waiting.length);
    keeper.process.kill('SIGTERM');
    try {
      await isSpooled(daemon, ONE);
      await until(() => (keeper.process.kill('SIGTERM'), keeper.process.exitCode !== null));
    } finally {
      proxy.resume();
    }
    await daemon.run('sync');
    assert.ok(ONE.equals(await exported(daemon)));
    assert.deepEqual(await diskNames(daemon), ['work']);
  });
}

test('stat downloads nothing, and a listing asks nothing of each disk', needsFuse, async (t) => {
  const daemon = await startLibrary(t);
  const proxy = await addProxy(t, daemon);
  const mount = await Mount.start(proxy.daemon);
  assert.equal((await fs.promises.stat(mount.path('work.dsk'))).size, ORIGINAL.length);
  assert.deepEqual(await fs.promises.readdir(mount.path('as/mfi')), ['work.mfi']);
  assert.deepEqual((await diskNamed(daemon)).users, []);
  assert.ok(!proxy.seen.some((line) => /\/(image|containers)/.test(line)), `${proxy.seen}`);
  const { size } = await fs.promises.stat(mount.path('as/mfi/work.mfi'));
  assert.equal(size, (await exported(daemon, 'work', { format: 'mfi' })).length);
  assert.ok(!proxy.seen.some((line) => /^GET .*\/image/.test(line)), `${proxy.seen}`);
});

test('a stat after a listing costs no lookup, and is never stale', needsFuse, async (t) => {
  const daemon = await startLibrary(t);
  const proxy = await addProxy(t, daemon);
  const mount = await Mount.start(proxy.daemon);
  const size = async () => (await fs.promises.stat(mount.path('work.dsk'))).size;
  await fs.promises.readdir(mount.path());
  assert.equal(await size(), ORIGINAL.length);
  assert.ok(!proxy.seen.some((line) => line.includes('/lookup')), `${proxy.seen}`);
  await daemon.api('PUT', '/disks/1/image', ONE.subarray(0, 30 * 2480));
  assert.equal(await size(), 30 * 2480);
});

test('any thread of a writer may close or truncate its file', needsFuse, async (t) => {
  const daemon = await startLibrary(t);
  const mount = await Mount.start(daemon);
  // What is opened on one of Node's worker threads is closed on its main one.
  const made = await new Promise((done) =>
    fs.open(mount.path('made.dsk'), 'w', (_, fd) => done(fd)),
  );
  const second = fs.openSync(`/proc/self/fd/${made}`, 'r');
  fs.writeSync(made, ONE);
  fs.closeSync(made);
  assert.ok(ONE.equals(await exported(daemon, 'made')));
  fs.closeSync(second);

  const writer = await open(mount.path('work.dsk'), 'r+');
  assert.equal((await execute('truncate', ['-s0', mount.path('work.dsk')])).status, 1);
  fs.writeFileSync(mount.path('next'), TWO);
  fs.renameSync(mount.path('next'), mount.path('work.dsk'));
  await writer.close();
  await arrives(daemon, TWO);
});

test('saves that were left for a purged disk become a new one', async (t) => {
  const daemon = await startLibrary(t);
  const emulator = await Emulator.run(daemon);
  await daemon.kill();
  await emulator.call('writeFile', emulator.file, ONE);
  await emulator.kill();
  await emulator.quit();
  await daemon.start();
  await daemon.run('rename', 'work', 'old');
  const { id } = await diskNamed(daemon, 'old');
  await daemon.run('delete', 'old');
  await daemon.api('POST', `/disks/${id}/purge`);
  assert.deepEqual(await daemon.report('sync'), { sent: 1, kept: 0, waiting: 0 });
  assert.ok(ONE.equals(await exported(daemon)));
});

test('a restored library that has reached the same revision is not written over', async (t) => {
  const daemon = await startLibrary(t);
  await daemon.stop();
  fs.copyFileSync(daemon.database, daemon.path('backup.db'));
  await daemon.start();
  const path = `/disks/${(await diskNamed(daemon)).id}/image`;
  await daemon.api('PUT', path, laserImage({ LOST: '0' }));
  const emulator = await Emulator.run(daemon);
  await daemon.stop();
  await emulator.call('writeFile', emulator.file, ONE);
  await emulator.kill();
  fs.copyFileSync(daemon.path('backup.db'), daemon.database);
  await daemon.start();
  await daemon.api('PUT', path, TWO);
  await daemon.run('sync');
  assert.ok(TWO.equals(await exported(daemon)));
  assert.ok(ONE.equals(await exported(daemon, 'work (2)')));
});

test('a file that was read in one library is not written to another', needsFuse, async (t) => {
  const daemon = await startLibrary(t);
  const mount = await Mount.start(daemon);
  fs.readFileSync(mount.path('work.dsk'));
  await daemon.kill();
  daemon.database = daemon.path('another.db');
  await daemon.start();
  await daemon.import('play', TWO);
  fs.readdirSync(mount.path());
  await daemon.kill();
  fs.writeFileSync(mount.path('work.dsk'), ONE);
  await isSpooled(daemon, ONE);
  await daemon.start();
  await mount.quit();
  assert.deepEqual(await diskNames(daemon), ['play']);
  assert.ok(TWO.equals(await exported(daemon, 'play')));
});

test("a spool in the first release's form is sent", async (t) => {
  const daemon = await startLibrary(t);
  const { id, created } = await diskNamed(daemon);
  const folder = daemon.path('state/hubring/spool/old');
  for (const part of ['files', 'queue']) fs.mkdirSync(`${folder}/${part}`, { recursive: true });
  fs.writeFileSync(`${folder}/files/work.dsk`, ONE);
  const record = {
    kind: 'copy',
    server: daemon.url,
    client: 'old',
    name: 'work',
    file: 'work.dsk',
  };
  Object.assign(record, { disk: id, revision: 1, digest: '1', instance: 'fedcba9876543210' });
  const sync = async (origin) => {
    fs.writeFileSync(`${folder}/record.json`, JSON.stringify({ ...record, origin }));
    return (await daemon.attempt('sync')).status;
  };
  assert.equal(await sync({ id, created: '2001-01-01T00:00:00.000Z' }), 1);
  assert.equal(await sync({ id, created }), 0);
  assert.ok(ONE.equals(await exported(daemon)));
  assert.deepEqual(stateFiles(daemon, ''), []);
});
