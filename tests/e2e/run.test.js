// What `hubring run` does beyond looking after its files.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { basename } from 'node:path';
import { test } from 'node:test';
import { until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import {
  Emulator,
  arrives,
  diskNamed,
  diskNames,
  exported,
  isSpooled,
  startLibrary,
  stateFiles,
} from '../support/emulator.js';

const ORIGINAL = laserImage();
const CHANGED = laserImage({ OTHER: 'text' });

test('the status is that of the command, and bad usage is named', async (t) => {
  const daemon = await startLibrary(t);
  for (const [status, message, ...args] of [
    [7, /^$/, 'work', '--', 'sh', '-c', 'exit 7', '{}'],
    [127, /cannot run no-such-emulator/, 'work', '--', 'no-such-emulator', '{}'],
    [2, /no \{\} for the disk 'work'/, 'work', '--', 'true'],
    [2, /before --/, 'work', 'cat', '{}'],
    [2, /more \{\} than disks/, 'work', 'b', '--', 'cat', '{}', '{}', '{}'],
    [2, /--scratch/, 'work', '--scratch', '--read-only', '--', 'cat', '{}'],
    [1, /nowhere/, 'work', 'nowhere', '--', 'cat', '{}', '{}'],
    [1, /no format 'tape'[^]*mfi/, 'work', '--format', 'tape', '--', 'cat', '{}'],
    [1, /cannot be given as jv1/, 'work', '--format', 'jv1', '--', 'cat', '{}'],
  ]) {
    const result = await daemon.attempt('run', ...args);
    assert.match(result.stderr, message);
    assert.equal(result.status, status, args.join(' '));
  }
  assert.equal((await diskNamed(daemon)).revision, 1);
  assert.deepEqual(stateFiles(daemon, ''), []);
});

test('the command inherits no connection to the server', async (t) => {
  const daemon = await startLibrary(t);
  const script = 'cat /proc/net/tcp; ls -l /proc/$$/fd';
  const { stdout } = await daemon.attempt('run', 'work', '--', 'sh', '-c', script, '{}');
  const rows = stdout.split('\n').map((line) => line.trim().split(/ +/));
  const port = `:${daemon.httpPort.toString(16).toUpperCase().padStart(4, '0')}`;
  const connections = rows.filter((row) => row[2]?.endsWith(port) && row[9] !== '0');
  assert.ok(connections.length > 0);
  for (const row of connections) assert.ok(!stdout.includes(`socket:[${row[9]}]`));
});

test('further disks, with names that a shell would act on', async (t) => {
  const daemon = await startLibrary(t);
  const odd = `-a'b "$(exit 1)"; ü`;
  await daemon.import(odd, CHANGED);
  await daemon.run('run', 'work', '--', 'sh', '-c', 'cmp {} {} && test "${1}" = x', 'sh', 'x');
  await daemon.run('rename', '--', odd, odd.slice(1));
  await daemon.run('run', 'work', odd.slice(1), '--', 'sh', '-c', 'cat {2} > {1}');
  assert.ok(CHANGED.equals(await exported(daemon)));
  const [episode] = (await daemon.report('log', 'work')).episodes;
  assert.match(episode.client, /\(sh\)$/);
});

test('--format converts both ways, and the disk keeps its container', async (t) => {
  const daemon = await startLibrary(t);
  await daemon.import('other', CHANGED);
  const emulator = await Emulator.run(daemon, ['work', '--format', 'mfi']);
  assert.equal(basename(emulator.file), 'work.mfi');
  await emulator.call(
    'writeFile',
    emulator.file,
    await exported(daemon, 'other', { format: 'mfi' }),
  );
  assert.equal(await emulator.quit(), 0);
  assert.ok(CHANGED.equals(await exported(daemon)));
});

test('--scratch, --read-only and the tab leave the disk alone', async (t) => {
  const daemon = await startLibrary(t);
  fs.writeFileSync(daemon.path('changed.dsk'), CHANGED);
  const overwrite = ['--', 'sh', '-c', 'stat -c %a {}; cp -f changed.dsk {}'];
  assert.equal((await daemon.run('run', 'work', '--scratch', ...overwrite)).stdout, '600\n');
  const reading = await daemon.run('run', 'work', '--read-only', ...overwrite);
  assert.equal(reading.stdout, '400\n');
  assert.match(reading.stderr, /not stored/);
  assert.deepEqual(await diskNames(daemon), ['work']);

  await daemon.run('protect', 'work', 'on');
  const guarded = await daemon.run('run', 'work', ...overwrite);
  assert.equal(guarded.stdout, '400\n');
  assert.ok(ORIGINAL.equals(await exported(daemon)));
  assert.ok(CHANGED.equals(await exported(daemon, 'work (2)')));
});

test('a signal goes to the command, whose last change is sent', async (t) => {
  const daemon = await startLibrary(t);
  const emulator = await Emulator.run(daemon);
  await emulator.write(await emulator.open(), CHANGED);
  await emulator.call('writeFile', `${emulator.file}.state`, 'registers');
  assert.equal(await emulator.kill('SIGTERM'), 143);
  assert.ok(CHANGED.equals(await exported(daemon)));
  const kept = stateFiles(daemon, '').map((path) => fs.readFileSync(path, 'utf8'));
  assert.deepEqual(kept, ['registers']);
});

test('an emulator that outlives hubring goes on writing', async (t) => {
  const daemon = await startLibrary(t);
  const emulator = await Emulator.run(daemon);
  const descriptor = await emulator.open();
  await emulator.kill();
  await daemon.run('sync');
  await emulator.write(descriptor, CHANGED);
  await daemon.run('sync');
  assert.ok(CHANGED.equals(await exported(daemon)));

  await emulator.call('ftruncate', descriptor, 50_000);
  await emulator.quit();
  await until(async () => /kept on this computer/.test((await daemon.attempt('sync')).stderr));
  assert.equal(fs.statSync(stateFiles(daemon, 'kept')[0]).size, 50_000);
  assert.ok(CHANGED.equals(await exported(daemon)));
});

test('a writer that was not handed the lock keeps its file', async (t) => {
  const daemon = await startLibrary(t);
  const emulator = await Emulator.run(daemon);
  const descriptor = fs.openSync(emulator.file, 'r+');
  await emulator.quit();
  await daemon.run('sync');
  fs.writeSync(descriptor, CHANGED);
  fs.closeSync(descriptor);
  await daemon.run('sync');
  assert.ok(CHANGED.equals(await exported(daemon)));
  assert.deepEqual(stateFiles(daemon, ''), []);
});

test('a write that comes while the last one is being sent is not lost', async (t) => {
  const daemon = await startLibrary(t);
  await daemon.import('other', ORIGINAL);
  const emulator = await Emulator.run(daemon, ['other', 'work'], ['{}', '{}']);
  const [other, work] = emulator.files;
  await daemon.kill();
  await emulator.write(await emulator.call('open', other, 'r+'), CHANGED);
  const ended = emulator.quit();
  // At the end "work" is judged first, and then hubring waits for the server to take "other".
  await until(() => !fs.existsSync(`/proc/${emulator.pid}`));
  await until(() => stateFiles(daemon, 'spool').some((path) => path.endsWith('.closed')));
  fs.writeFileSync(work, CHANGED);
  await daemon.start();
  await ended;
  await daemon.run('sync');
  assert.ok(CHANGED.equals(await exported(daemon)));
});

test('changes outlast the revision that they build on', async (t) => {
  const daemon = await startLibrary(t);
  await daemon.stop();
  fs.copyFileSync(daemon.database, daemon.path('backup.db'));
  await daemon.start();
  const emulator = await Emulator.run(daemon);
  await emulator.call('writeFile', emulator.file, laserImage({ FIRST: 'text' }));
  await until(async () => (await diskNamed(daemon)).revision === 2);
  const isRecord = (path) => path.endsWith('record.json');
  await until(() => /"revision": 2/.test(fs.readFileSync(stateFiles(daemon, '').find(isRecord))));
  await daemon.stop();
  fs.copyFileSync(daemon.path('backup.db'), daemon.database);
  await daemon.start();
  await emulator.call('writeFile', emulator.file, CHANGED);
  await arrives(daemon, CHANGED, 'work (2)');
  assert.ok(ORIGINAL.equals(await exported(daemon)));
});

test('changes wait while the server has another library', async (t) => {
  const daemon = await startLibrary(t);
  const emulator = await Emulator.run(daemon);
  const own = daemon.database;
  const serve = async (database) => {
    await daemon.stop();
    daemon.database = database;
    await daemon.start();
  };
  // It must not reconnect before that library has a disk of the same number.
  emulator.process.kill('SIGSTOP');
  await serve(daemon.path('another.db'));
  await daemon.import('play', ORIGINAL);
  emulator.process.kill('SIGCONT');
  await emulator.call('writeFile', emulator.file, CHANGED);
  await emulator.says(/spooled for now: the server now has another library/);
  assert.ok(ORIGINAL.equals(await exported(daemon, 'play')));
  await serve(own);
  await arrives(daemon, CHANGED);
});

test('a spool is never sent to another library at the same address', async (t) => {
  const daemon = await startLibrary(t);
  const emulator = await Emulator.run(daemon);
  await daemon.kill();
  await emulator.call('writeFile', emulator.file, CHANGED);
  await isSpooled(daemon, CHANGED);
  emulator.quit();
  await until(() => (emulator.kill('SIGTERM'), emulator.process.exitCode !== null));
  await emulator.says(/'hubring sync' sends them/);

  for (const end of ['', '-wal']) fs.rmSync(daemon.database + end, { force: true });
  await daemon.start();
  await daemon.import('work', ORIGINAL);
  const { status, stdout } = await daemon.attempt('sync', '--json');
  assert.deepEqual([status, JSON.parse(stdout)], [1, { sent: 0, kept: 0, waiting: 1 }]);
  assert.ok(ORIGINAL.equals(await exported(daemon)));
});

test("an image's own write-protect flag follows the tab", async (t) => {
  const daemon = await startLibrary(t);
  await daemon.run('new', 'blank', '--system', 'genie');
  for (const [format, at] of Object.entries({ dmk: 0, jv3: 8703, hfe: 20 })) {
    const writable = await exported(daemon, 'blank', { format });
    const guarded = Buffer.from(writable);
    guarded[at] ^= 0xff;
    const { id } = await daemon.import(format, guarded);
    const given = async () => (await daemon.run('run', format, '--', 'cat', '{}')).bytes;
    assert.ok(guarded.equals(await given()), format);
    await daemon.api('PATCH', `/disks/${id}`, { protected: false });
    assert.ok(writable.equals(await given()), format);
    assert.ok(guarded.equals(await exported(daemon, format)), format);
  }
});
