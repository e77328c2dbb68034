// Protection, swaps, rollbacks and other writers.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { until } from '../support/daemon.js';
import { MODE, Wire } from '../support/wire.js';
import { Bench, filled, sectorOf } from './bench/bench.js';
import { MS, SECOND } from './bench/chip.js';

test('the write-protect line follows the server', async (t) => {
  const bench = await Bench.start(t, { drives: ['A', 'B'] });
  const { dos, di40 } = bench;
  await bench.run(dos.select(1));
  for (const on of [true, false, true]) {
    await bench.api('PATCH', 'A', '', { protected: on });
    await bench.until(() => di40.protected === on);
  }
  assert.equal(await bench.run(dos.select(2)), false);
  assert.equal(await bench.run(dos.select(1)), true);

  await bench.command(1, dos.write(0, 11, filled('no')), dos.format(0, filled('no'), 2));
  assert.deepEqual(await bench.command(1, dos.read(0, 11)), sectorOf('A', 0, 11));
  await bench.saved();
  assert.equal((await bench.api('GET', 'A')).revision, 1);
  assert.deepEqual(await bench.names(), ['A', 'B']);
});

test('swaps', async (t) => {
  const bench = await Bench.start(t);
  const { dos } = bench;
  await bench.addDisk('B');

  await t.test('an idle drive takes another disk at once', async () => {
    await bench.insert(1, 'B');
    await bench.logs('drive 1: "B" is writable');
    assert.deepEqual(await bench.command(1, dos.read(2, 0)), sectorOf('B', 2, 0));
  });

  await t.test('a command ends on the disk that it began with', async () => {
    await bench.run(dos.select(1), dos.read(2, 11));
    await bench.insert(1, 'A');
    await bench.pass(500 * MS);
    await bench.run(dos.write(2, 0, filled('for B')), dos.select(0));
    await bench.logs('drive 1: all tracks are loaded');
    assert.deepEqual(await bench.stored('B', [2, 0]), [filled('for B')]);
    assert.equal((await bench.api('GET', 'A')).revision, 1);
  });

  await t.test('a drive that stays selected is swapped between two sectors', async () => {
    function* readUntilSwapped() {
      for (let count = 0; ; count++) {
        const [, sector] = yield* dos.readId();
        const data = yield* dos.readData();
        if (sector === 0) continue;
        if (data?.equals(sectorOf('B', 2, sector))) return count;
        assert.deepEqual(data, sectorOf('A', 2, sector));
      }
    }
    await bench.run(dos.select(1), dos.readId());
    await bench.insert(1, 'B');
    assert.ok((await bench.run(readUntilSwapped())) > 100);
    await bench.run(dos.select(0));
  });

  await t.test('an empty drive is protected, and has no sectors', async () => {
    await bench.insert(1, null);
    await bench.logs('drive 1: empty');
    assert.equal(await bench.run(dos.select(1)), true);
    const search = dos.start(dos.readId());
    await bench.pass(200 * MS);
    assert.equal(search.done, false);
    await bench.insert(1, 'A');
    await bench.until(() => search.done);
    assert.equal(bench.di40.protected, false);
  });
});

test('a disk with another writer is protected, and follows it, until it is free', async (t) => {
  const bench = await Bench.build(t);
  const other = await Wire.connect(bench.daemon);
  await other.open('A', MODE.WRITE);
  bench.powerOn();
  const { dos, di40 } = bench;
  await bench.logs('"A" is protected while it has another writer');
  assert.equal(await bench.run(dos.select(1)), true);
  assert.deepEqual(await bench.run(dos.read(0, 0)), sectorOf('A', 0, 0));

  await other.write(0, 5, filled('theirs'));
  await until(async () => filled('theirs').equals(await bench.command(1, dos.read(0, 5))));
  await other.close();
  await bench.logs('"A" is writable');
  await bench.run(dos.select(1));
  assert.equal(di40.protected, false);
});

test('one disk in both drives has one writer', async (t) => {
  const bench = await Bench.start(t);
  await bench.insert(2, 'A');
  await bench.logs('drive 2: "A" is protected while it has another writer');
  await bench.command(1, bench.dos.write(0, 11, filled('both')));
  await bench.saved();
  assert.deepEqual(await bench.command(2, bench.dos.read(0, 11)), filled('both'));
});

const interruptions = {
  'a rollback': (bench) => bench.api('POST', 'A', '/rollback', { to: 1 }),
  'the tab': (bench) => bench.api('PATCH', 'A', '', { protected: true }),
  'the bin': (bench) => bench.api('DELETE', 'A'),
};
for (const [cause, interrupt] of Object.entries(interruptions)) {
  test(`a command that ${cause} interrupts is kept whole as a new disk`, async (t) => {
    const bench = await Bench.start(t);
    const { dos } = bench;
    await bench.run(dos.select(1), dos.write(0, 0, filled('before')));
    await bench.saved();
    await interrupt(bench);
    const { revision } = await bench.api('GET', 'A');
    await bench.pass(0.5 * SECOND);
    await bench.run(dos.write(0, 11, filled('after')), dos.write(0, 6, filled('last')));
    await bench.run(dos.select(0));
    await bench.saved();

    const [, copy] = /the refused writes are kept as the disk "(.*)"/.exec(bench.chip.log);
    assert.deepEqual(await bench.names(), cause === 'the bin' ? [copy] : ['A', copy]);
    const stored = await bench.stored(copy, [0, 0], [0, 11], [0, 6], [0, 1]);
    assert.deepEqual(stored, [
      filled('before'),
      filled('after'),
      filled('last'),
      sectorOf('A', 0, 1),
    ]);
    assert.equal((await bench.api('GET', 'A')).revision, revision);
    if (cause === 'the bin') await bench.logs('drive 1: empty', 0);
    else assert.deepEqual(await bench.command(1, dos.read(0, 11)), sectorOf('A', 0, 11));
  });
}
