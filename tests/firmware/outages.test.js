// No write is lost when the server or the network fails.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { until } from '../support/daemon.js';
import { MODE, Wire } from '../support/wire.js';
import { Bench, filled, sectorOf } from './bench/bench.js';
import { MS, SECOND, US } from './bench/chip.js';

/** Sectors in the order that they pass the head. */
const places = (count) => Array.from({ length: count }, (_, i) => [i >> 4, (i * 11) % 16]);
const contentOf = (place) => filled(`${place};`);

/** Starts to write them. The job counts those that the drive has taken. */
function startWriting({ dos }, list) {
  const progress = { count: 0 };
  function* write() {
    yield* dos.select(1);
    for (const place of list) {
      yield* dos.write(...place, contentOf(place));
      progress.count++;
    }
    yield* dos.select(0);
  }
  return Object.assign(dos.start(write()), { progress });
}

async function assertAllStored(bench, job, list) {
  await bench.until(() => job.done);
  await bench.saved();
  assert.deepEqual(await bench.stored('A', ...list), list.map(contentOf));
  assert.deepEqual(await bench.names(), ['A']);
}

async function assertHeldBack(bench, job) {
  await bench.pass(100 * MS);
  const before = [bench.di40.pulses, job.progress.count, false];
  await bench.pass(1 * SECOND);
  assert.deepEqual([bench.di40.pulses, job.progress.count, job.done], before);
}

test('the server is killed with writes on their way, and restarted', async (t) => {
  const bench = await Bench.start(t);
  bench.lan.delay = 100 * MS;
  const list = places(24);
  const job = startWriting(bench, list);
  await bench.until(() => job.progress.count === 8);
  await bench.daemon.kill();
  await bench.logs('the connection ended');
  await assertHeldBack(bench, job);
  await bench.daemon.start();
  assert.ok((await bench.api('GET', 'A')).revision < 1 + job.progress.count, 'some are owed');
  await assertAllStored(bench, job, list);
});

test('the link has 200 ms of delay each way', async (t) => {
  const bench = await Bench.build(t);
  bench.powerOn();
  bench.lan.delay = 200 * MS;
  await bench.logs('"A" is writable');
  const list = places(24);
  await assertAllStored(bench, startWriting(bench, list), list);
  const { episodes } = await bench.api('GET', 'A', '/log');
  assert.equal(episodes[0].last, 1 + list.length);
});

test('a link that dies in silence fills the queue, and the keepalive finds it', async (t) => {
  const bench = await Bench.start(t);
  await bench.pass(20 * SECOND);
  assert.equal(bench.lan.attempts.length, 1, 'an idle connection lasts');

  bench.lan.broken = true;
  const list = places(20);
  const job = startWriting(bench, list);
  await bench.until(() => job.progress.count === 16);
  await assertHeldBack(bench, job);
  assert.equal(job.progress.count, 16);
  await bench.logs('does not answer');
  bench.lan.broken = false;
  await assertAllStored(bench, job, list);
});

test('all 40 tracks are formatted with the cable out', async (t) => {
  const bench = await Bench.start(t);
  const { dos, lan } = bench;
  lan.plugged = false;
  await bench.logs('Ethernet is down');
  const tracks = [...Array(40).keys()];
  const format = (track, text) => dos.format(track, filled(text + track), track === 39 ? 16 : 1);
  await bench.command(1, format(0, 'early'), ...tracks.map((track) => format(track, 'track')));
  lan.plugged = true;
  await bench.saved();
  const stored = await bench.stored('A', ...tracks.map((track) => [track, 0]), [39, 5]);
  assert.deepEqual(
    stored,
    [...tracks, 39].map((track) => filled(`track${track}`)),
  );
});

test('a track that is formatted again before the answer ends as the second', async (t) => {
  const bench = await Bench.start(t);
  const { dos, lan } = bench;
  lan.delay = 200 * MS;
  await bench.command(1, dos.format(0, filled('first'), 2), dos.format(0, filled('second'), 2));
  await bench.saved();
  assert.deepEqual(await bench.stored('A', [0, 11]), [filled('second')]);
});

test('a write is sent again after a format has taken its sector away', async (t) => {
  const bench = await Bench.start(t);
  const { dos, lan } = bench;
  lan.delay = 500 * MS;
  await bench.command(1, dos.write(0, 11, filled('gone')), dos.format(0, filled('stays'), 1));
  await bench.pass(lan.delay + 10 * MS);
  await until(async () => (await bench.api('GET', 'A')).revision === 3);
  Object.assign(lan, { plugged: false, delay: MS });
  await bench.logs('Ethernet is down');
  lan.plugged = true;
  await bench.saved();
  assert.deepEqual(await bench.stored('A', [0, 0]), [filled('stays')]);
});

test('a disk that was purged does not block the drive', async (t) => {
  const bench = await Bench.start(t);
  bench.lan.broken = true;
  await bench.command(1, bench.dos.write(0, 11, filled('too late')));
  await bench.api('DELETE', 'A');
  await bench.api('POST', 'A', '/purge');
  await bench.insert(1, await bench.addDisk('B'));
  await bench.logs('does not answer');
  bench.lan.broken = false;
  await bench.logs('the refused writes are kept as the disk "A"');
  const rescued = await bench.stored('A', [0, 11], [39, 15]);
  assert.deepEqual(rescued, [filled('too late'), sectorOf('A', 39, 15)]);
  assert.deepEqual(await bench.command(1, bench.dos.read(0, 11)), sectorOf('B', 0, 11));
});

test('writes to a disk that another client has changed meanwhile become a new disk', async (t) => {
  const bench = await Bench.start(t);
  bench.lan.broken = true;
  await bench.command(1, bench.dos.write(0, 11, filled('ours')));
  await bench.api('POST', 'A', '/evict');
  const other = await Wire.connect(bench.daemon);
  await other.open('A', MODE.WRITE);
  await other.write(0, 6, filled('theirs'));
  await other.close();
  await bench.logs('does not answer');
  bench.lan.broken = false;
  await bench.saved();

  const both = (name) => bench.stored(name, [0, 11], [0, 6]);
  assert.deepEqual(await both('A'), [sectorOf('A', 0, 11), filled('theirs')]);
  assert.deepEqual(await both('A (2)'), [filled('ours'), sectorOf('A', 0, 6)]);
  assert.deepEqual(await bench.command(1, bench.dos.read(0, 6)), filled('theirs'));
});

test('a swap made while the bridge was away is found, after the writes that it owes', async (t) => {
  const bench = await Bench.start(t);
  bench.lan.broken = true;
  await bench.command(1, bench.dos.write(0, 11, filled('for A')));
  await bench.insert(1, await bench.addDisk('B'));
  await bench.logs('does not answer');
  bench.lan.broken = false;
  assert.deepEqual(await bench.command(1, bench.dos.read(0, 11)), sectorOf('B', 0, 11));
  assert.deepEqual(await bench.stored('A', [0, 11]), [filled('for A')]);
});

test('a server that cannot store holds the computer back until it can', async (t) => {
  const bench = await Bench.start(t);
  await bench.limitFiles(0);
  const list = places(20);
  const job = startWriting(bench, list);
  await bench.until(() => /drive 1: (IO_ERROR|STORAGE_FULL)/.test(bench.chip.log));
  await assertHeldBack(bench, job);
  await bench.limitFiles('unlimited');
  await assertAllStored(bench, job, list);
});

test('a bridge that restarts takes its drive over from its old connection', async (t) => {
  const bench = await Bench.start(t);
  bench.powerOn();
  await bench.logs('"A" is writable');
  const list = places(2);
  await assertAllStored(bench, startWriting(bench, list), list);
});

test('a W5500 that resets itself is set up again', async (t) => {
  const bench = await Bench.start(t);
  const list = places(4);
  const job = startWriting(bench, list);
  await bench.until(() => job.progress.count === 2);
  bench.w5500.reset();
  await bench.logs('the W5500 does not answer');
  await assertAllStored(bench, job, list);
});

const mishaps = {
  resets: (w5500) => w5500.reset(),
  'falls silent': (w5500) => (w5500.dead = true),
};
for (const [mishap, strike] of Object.entries(mishaps)) {
  test(`a W5500 that ${mishap} in the middle of a track does not spoil it`, async (t) => {
    const bench = await Bench.build(t);
    bench.powerOn();
    const { dos, w5500 } = bench;
    function* strikeInFirstTrack() {
      while (w5500.progress < 1000) yield 100 * US;
      strike(w5500);
    }
    await bench.run(strikeInFirstTrack());
    await bench.logs('the W5500 does not answer', 0);
    w5500.dead = false;
    await bench.logs('drive 1: all tracks are loaded');
    assert.deepEqual(await bench.command(1, dos.read(0, 5)), sectorOf('A', 0, 5));
  });
}
