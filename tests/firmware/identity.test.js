// The bridge writes only to its own disks.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { vzImage } from '../support/disks.js';
import { otherLibrary, serveCopy } from '../support/libraries.js';
import { MODE, Wire } from '../support/wire.js';
import { Bench, filled, sectorOf, sectorsOf } from './bench/bench.js';

test('in another library the same number is another disk, and the writes are rescued', async (t) => {
  const bench = await Bench.start(t);
  bench.lan.broken = true;
  await bench.command(1, bench.dos.write(0, 11, filled('ours')));
  await serveCopy(bench.daemon, await otherLibrary(t, { B: vzImage(sectorsOf('B')) }));
  await bench.insert(1, 'A'); // by its number
  await bench.logs('does not answer');
  bench.lan.broken = false;
  await bench.saved();

  assert.deepEqual(await bench.stored('B', [0, 11]), [sectorOf('B', 0, 11)]);
  assert.deepEqual(await bench.stored('A', [0, 11], [9, 9]), [filled('ours'), sectorOf('A', 9, 9)]);
  assert.deepEqual(await bench.command(1, bench.dos.read(0, 11)), sectorOf('B', 0, 11));
});

test('a disk of no known system is protected, and left free for its own computer', async (t) => {
  const bench = await Bench.build(t, { drives: [] });
  const path = '/imports?name=X&system=other';
  bench.disks.X = (
    await bench.daemon.api('POST', path, vzImage(sectorsOf('X')))
  ).results[0].disk.id;
  await bench.insert(1, 'X');
  bench.powerOn();
  await bench.logs('"X" is protected, as it is not a Laser disk', 0);
  await bench.command(1, bench.dos.write(0, 11, filled('laser')));
  const wire = await Wire.connect(bench.daemon);
  assert.equal((await wire.open('X', MODE.WRITE)).revision, 1);
});
