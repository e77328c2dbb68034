// What only the built Shugart firmware can show: its pins, PIO, DMA and interrupts.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { LAYOUTS, sectorsIn, stored, trackBytes } from '../support/shugart.js';
import { MS } from './bench/chip.js';
import { IN, OUT, ShugartBench } from './bench/shugart.js';

const [FM, MFM] = [LAYOUTS['TI FM'], LAYOUTS['G-DOS MFM']];
const byNumber = (sectors) =>
  sectors.map(({ c, h, r, data }) => ({ c, h, r, data })).sort((a, b) => a.r - b.r);

test('the Shugart firmware steps, reads, writes and formats', async (t) => {
  const tracks = [[sectorsIn(FM, 0)], [], [], [[], sectorsIn(MFM, 3, 1)]];
  const bench = await ShugartBench.start(t, tracks);
  const { chip, controller, daemon } = bench;
  assert.match(chip.log, /Hubring Shugart bridge/);
  assert.equal(controller.driven, false);

  await bench.select(false);
  const outputs = () => [OUT.TRACK_0, OUT.PROTECTED, OUT.READY].map((pin) => controller.sees(pin));
  assert.deepEqual(outputs(), [true, false, true]);
  assert.deepEqual(byNumber(await bench.read(9)), byNumber(tracks[0][0]));
  await bench.until(() => controller.indexes.length >= 2);
  const turn = controller.indexes[1] - controller.indexes[0];
  assert.ok(Math.abs(turn - 200 * MS) < 2000, `a turn took ${turn} ns`);

  controller.speed = 0.97;
  tracks[0][0][1].data = Buffer.alloc(256, 'FM');
  await bench.writeSector(7, tracks[0][0][1].data);

  await bench.step(4, 2 * MS);
  await bench.step(-1);
  chip.setPin(IN.SIDE, true);
  await bench.select(true);
  assert.deepEqual(outputs(), [false, false, true]);
  assert.deepEqual(byNumber(await bench.read(18)), byNumber(tracks[3][1]));

  controller.speed = 1.03;
  const fresh = sectorsIn(MFM, 3, 1, 0x6d);
  await bench.writeTrack(trackBytes(MFM, fresh));
  fresh[1].data = Buffer.alloc(256, 'MFM');
  await bench.writeSector(fresh[1].r, fresh[1].data);
  assert.deepEqual(byNumber(await bench.read(2)), byNumber(fresh.slice(2, 4)));

  chip.setPin(IN.SELECT_1, false);
  await bench.pass(MS);
  assert.equal(controller.driven, false);
  chip.setPin(IN.SELECT_2, true);
  await bench.saved();
  assert.deepEqual(outputs(), [true, true, false]);
  assert.deepEqual(await stored(daemon, 'work', 0), tracks[0][0]);
  assert.deepEqual(await stored(daemon, 'work', 3, 1), fresh);
  assert.match(chip.log, /self-test: step \(GP6\) is idle[^]*every input has changed/);
});

test('the LED shows a disk that does not fit', async (t) => {
  const crowded = [...sectorsIn(MFM, 0), ...sectorsIn(MFM, 1)];
  const bench = await ShugartBench.start(t, [[crowded]]);
  await bench.logs('drive 1: "work" does not fit a Shugart drive: cylinder 0, side 0', 0);
  assert.equal(await bench.blinks(), 8);
});
