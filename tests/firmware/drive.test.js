// Reading, writing and formatting through the pins, on a network that works.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Wire, MODE } from '../support/wire.js';
import { Bench, NAME, filled, sectorOf } from './bench/bench.js';
import { MS, US } from './bench/chip.js';
import { LATCH } from './bench/di40.js';
import { dataField } from './bench/dos.js';

test('both drives read, each with its own head', async (t) => {
  const bench = await Bench.start(t, { drives: ['A', 'B'] });
  for (const [unit, track, sector] of [
    [1, 0, 0],
    [2, 3, 11],
    [1, 17, 6],
    [2, 39, 1],
    [1, 16, 12],
    [2, 20, 15],
  ]) {
    const data = await bench.command(unit, bench.dos.read(track, sector));
    assert.deepEqual(data, sectorOf(' AB'[unit], track, sector));
  }
  const before = bench.di40.pulses;
  await bench.pass(100 * MS);
  assert.ok(!bench.di40.driven && bench.di40.pulses === before, 'the cable is left alone');
});

test('pulses keep their times while the network is busy', async (t) => {
  const bench = await Bench.start(t, { drives: ['A', 'B'] });
  await bench.addDisk('C');
  await bench.run(bench.dos.select(1), bench.dos.readId());
  const [pulses, traffic] = [(bench.di40.recording = []), bench.w5500.traffic];
  for (const name of ['C', 'B']) {
    await bench.insert(2, name);
    await bench.logs('drive 2: all tracks are loaded');
  }
  await bench.until(() => pulses.length > 10_000);
  assert.ok(bench.w5500.traffic - traffic > 2 * 640 * 128);

  // A pulse with a long pause both before and after it is a clock pulse, and so is the next.
  const gap = (i) => pulses[i + 1].start - pulses[i].start;
  const first = pulses.findIndex((_, i) => gap(i) > 25 * US);
  const errors = { cell: [], data: [], width: [] };
  let clock = pulses[first].start;
  for (const { start, width } of pulses.slice(first + 1, -1)) {
    errors.width.push(width - 1 * US);
    if (start - clock < 20 * US) errors.data.push(start - clock - 12 * US);
    else (errors.cell.push(start - clock - 32.2 * US), (clock = start));
  }
  for (const [kind, list] of Object.entries(errors)) {
    const worst = list.reduce((most, error) => Math.max(most, Math.abs(error)), 0);
    t.diagnostic(`${kind}: ${list.length} measured, the worst ${worst.toFixed(1)} ns out`);
    assert.ok(list.length > 2000 && worst <= 0.5 * US, `${kind}: ${worst} ns out`);
  }
});

test('writes', async (t) => {
  const bench = await Bench.start(t, { drives: ['A', 'B'] });
  const { dos } = bench;
  const revision = async (name) => (await bench.api('GET', name)).revision;

  await t.test('a sector shows in the history, and reads back', async () => {
    assert.equal(await bench.run(dos.select(2)), false);
    await bench.command(2, dos.write(5, 11, filled('one')), dos.write(5, 6, filled(0xff)));
    await bench.saved();
    const stored = await bench.stored('B', [5, 0], [5, 11], [5, 6], [5, 1]);
    assert.deepEqual(stored, [
      sectorOf('B', 5, 0),
      filled('one'),
      filled(0xff),
      sectorOf('B', 5, 1),
    ]);
    const [{ kind, client, first, last }] = (await bench.api('GET', 'B', '/log')).episodes;
    assert.deepEqual([kind, client, first, last], ['write', NAME, 2, 3]);
    assert.deepEqual(await bench.command(2, dos.read(5, 11)), filled('one'));
  });

  await t.test('a bad checksum is not sent, and reads as bad', async () => {
    await bench.command(1, dos.write(0, 11, filled('bad'), 1234));
    await bench.logs('a write on track 0 is not sent: it is cut short or has a bad checksum', 0);
    assert.equal(await bench.command(1, dos.read(0, 11)), null);
    assert.equal(await revision('A'), 1);
  });

  await t.test('nor is one that is cut short, or follows no ID', async () => {
    const zeros = dataField(Buffer.alloc(128));
    await bench.command(1, dos.readId(), dos.writeFields(zeros.subarray(0, 100)));
    await bench.command(1, dos.writeFields(zeros));
    await bench.logs('a write on track 0 is not sent: it belongs to no sector', 0);
    await bench.saved();
    assert.equal(await revision('A'), 1);
  });

  await t.test('a computer that is switched off selects no drive', async () => {
    bench.di40.output(LATCH.DRIVE_1 | LATCH.DRIVE_2);
    await bench.pass(10 * MS);
    assert.equal(bench.di40.driven, false);
    bench.di40.output(LATCH.READ);
  });

  await t.test('formatting shows as one wipe, which can be undone', async () => {
    await bench.command(1, ...[0, 1, 2].map((track) => dos.format(track)));
    await bench.saved();
    const { episodes } = await bench.api('GET', 'A', '/log');
    assert.deepEqual(
      episodes.map(({ kind, last }) => `${kind} ${last}`),
      ['wipe 4', 'import 1'],
    );
    const stored = await bench.stored('A', [0, 0], [2, 15], [3, 0]);
    assert.deepEqual(stored, [filled(0), filled(0), sectorOf('A', 3, 0)]);
    assert.deepEqual(await bench.command(1, dos.read(2, 11)), filled(0));

    await bench.api('POST', 'A', '/undo', { wipe: true });
    await bench.logs('drive 1: all tracks are loaded');
    assert.deepEqual(await bench.command(1, dos.read(2, 11)), sectorOf('A', 2, 11));
  });
});

test('odd tracks are served as they are', async (t) => {
  const bench = await Bench.build(t);
  const { daemon } = bench;
  const wire = await Wire.connect(daemon);
  await wire.open('A', MODE.WRITE);
  const huge = Array.from({ length: 8 }, (_, r) => ({ r, size: 3, data: Buffer.alloc(1024) }));
  await wire.format(0, [{ r: 7, data: filled('small') }, ...huge]);
  await wire.format(1, [
    { r: 1, data: filled('first') },
    { r: 1, data: filled('twin') },
    { r: 2, data: filled('bad'), flags: 4 },
    { r: 3, flags: 8 },
  ]);
  await wire.close();
  bench.powerOn();
  await bench.logs('drive 1: all tracks are loaded');
  const { dos } = bench;

  assert.deepEqual(await bench.command(1, dos.read(0, 7)), filled('small'));
  assert.equal(await bench.command(1, dos.read(1, 2)), null);
  await bench.command(1, dos.find(1, 3), dos.find(1, 1), dos.write(1, 1, filled('second')));
  await bench.command(1, dos.write(1, 3, filled('mended')));
  await bench.saved();
  const stored = await bench.stored('A', [1, 0, { by: 1 }], [1, 1, { by: 1 }], [1, 3]);
  assert.deepEqual(stored, [filled('first'), filled('second'), filled('mended')]);
});
