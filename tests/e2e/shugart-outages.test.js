// The Shugart bridge's drives while the network is slow or lost, or the disk is taken away.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { dice } from '../support/disks.js';
import { Computer, FAULT, LAYOUTS, addDisk, sectorsIn, stored } from '../support/shugart.js';

const MFM = LAYOUTS['G-DOS MFM'];
const filled = (byte) => Buffer.alloc(256, byte);
const dataOf = (sectors, number) => sectors.find(({ r }) => r === number).data;

async function start(t, cylinders = 4) {
  const computer = await Computer.start(t);
  const sides = (_, c) => [sectorsIn(MFM, c, 0), sectorsIn(MFM, c, 1)];
  const tracks = Array.from({ length: cylinders }, sides);
  const id = await addDisk(computer.daemon, 'work', tracks);
  await computer.insert(1, id);
  computer.select(1, true);
  await computer.read(0);
  return { computer, daemon: computer.daemon, tracks, id };
}

test('a track that is not in RAM gives neither data nor index, until it comes', async (t) => {
  const { computer, tracks } = await start(t);
  computer.do('fault', FAULT.STALLED);
  computer.seek(1, 1);
  assert.deepEqual(await computer.read(3), dataOf(tracks[1][1], 3), 'it was read ahead');
  await computer.seek(3);
  const { indexes } = await computer.wait(10);
  assert.equal(await computer.read(3), 'not ready');
  assert.equal(await computer.format(MFM, sectorsIn(MFM, 3, 0, 1)), 'not ready');
  assert.equal((await computer.wait(0)).indexes, indexes);

  computer.do('delay', 1200);
  computer.do('fault', FAULT.NONE);
  assert.deepEqual(await computer.read(3), dataOf(tracks[3][0], 3));
});

test('a full queue holds the computer back, then shows protection, and loses nothing', async (t) => {
  const { computer, daemon, tracks } = await start(t);
  computer.do('fault', FAULT.NO_REPLIES);
  const track = tracks[0][0];
  let [count, longest, before] = [0, 0, await computer.wait(0)];
  for (; count < 200; count++) {
    const sector = track[(2 * count) % 18];
    const result = await computer.do('write', sector.r, 0xfb, filled(count));
    if (result.outcome === 'protected') break;
    assert.equal(result.outcome, 'done');
    sector.data = filled(count);
    [longest, before] = [Math.max(longest, result.now - before.now), result];
  }
  assert.ok(count > 60 && count < 200, `${count} writes`);
  assert.ok(longest > 1900 && longest < 2300, `it waited ${longest} ms`);
  assert.deepEqual(await computer.turn(true), track, 'reading goes on');
  assert.equal((await computer.drive(1)).state, 'full');

  computer.do('fault', FAULT.DOWN);
  computer.do('fault', FAULT.NONE);
  await computer.saved();
  assert.deepEqual(await stored(daemon, 'work', 0), track);
  assert.equal(await computer.write(0, filled(1)), 'done');
  assert.equal((await computer.drive(1)).state, 'ready');
});

test('a write is sent again behind a format that took its sector', async (t) => {
  const { computer, daemon } = await start(t);
  const small = sectorsIn(MFM, 0).map((id) => ({ ...id, size: 0, data: Buffer.alloc(128, 2) }));
  computer.do('fault', FAULT.NO_REPLIES);
  await computer.write(5, filled(1));
  await computer.format(MFM, small);
  await computer.wait(10);
  computer.do('fault', FAULT.DOWN);
  computer.do('fault', FAULT.NONE);
  await computer.saved();
  assert.deepEqual(await stored(daemon, 'work', 0), small);
  assert.equal((await daemon.api('GET', '/disks')).disks.length, 1);
});

for (const [what, ...commands] of [
  ['protected', ['protect', 'work', 'on']],
  ['purged', ['delete', 'work'], ['purge', 'work', '--yes']],
]) {
  test(`writes for a disk that is ${what} meanwhile are kept as a new disk`, async (t) => {
    const { computer, daemon, tracks, id } = await start(t);
    computer.do('fault', FAULT.DOWN);
    assert.equal(await computer.write(0, filled(7)), 'done');
    for (const command of commands) await daemon.run(...command);
    computer.do('fault', FAULT.NONE);
    await computer.saved();
    const kept = (await daemon.api('GET', '/disks')).disks.find((disk) => disk.id !== id);
    tracks[0][0][0].data = filled(7);
    assert.deepEqual(await stored(daemon, kept.name, 0), tracks[0][0]);
    assert.deepEqual(await stored(daemon, kept.name, 1, 1), tracks[1][1]);
  });
}

test('a swap waits for the motor to stop, or for 5 s with no step or write', async (t) => {
  const { computer, daemon, tracks, id } = await start(t);
  const other = sectorsIn(MFM, 0, 0, 9);
  await computer.insert(1, await addDisk(daemon, 'other', [[other]]));
  await computer.write(0, filled(1));
  computer.select(0);
  await computer.saved();
  computer.select(1, true);
  assert.deepEqual(await computer.turn(true), other);

  await computer.insert(1, id);
  assert.deepEqual(await computer.read(0), filled(9));
  await computer.wait(5000);
  assert.deepEqual(await computer.read(0), filled(1));
  assert.deepEqual(await computer.read(1), dataOf(tracks[0][0], 1));
});

test('under random faults, reads give the last write, and the server gets them all', async (t) => {
  const { computer, daemon, tracks } = await start(t, 14);
  const roll = dice(16);
  const outcomes = new Set();
  computer.do('jitter', 100, 150);
  for (let i = 0; i < 300; i++) {
    if (roll(8) === 0) computer.do('fault', Math.max(0, roll(6) - 2));
    if (roll(20) === 0) computer.do('delay', roll(300));
    const [c, side, kind] = [(Math.floor(i / 6) * 5) % 14, roll(2), roll(10)];
    const sector = tracks[c][side][roll(18)];
    computer.do('speed', roll(61) - 30);
    computer.seek(c, side);
    let outcome;
    if (kind === 0) {
      const fresh = sectorsIn(MFM, c, side, 1 + roll(200));
      if ((outcome = await computer.format(MFM, fresh)) === 'done') tracks[c][side] = fresh;
    } else if (kind < 6) {
      const data = roll.bytes(256);
      if ((outcome = await computer.write(sector.r, data)) === 'done') sector.data = data;
    } else if ((outcome = await computer.read(sector.r)) !== 'not ready') {
      assert.deepEqual(outcome, sector.data);
      outcome = 'done';
    }
    outcomes.add(outcome);
  }
  outcomes.delete('protected');
  assert.deepEqual([...outcomes].sort(), ['done', 'not ready']);
  computer.do('fault', FAULT.NONE);
  await computer.saved();
  for (const [c, sides] of tracks.entries())
    for (const side of [0, 1]) assert.deepEqual(await stored(daemon, 'work', c, side), sides[side]);
});
