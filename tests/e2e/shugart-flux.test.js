// What a controller reads from the Shugart bridge's drives, and what becomes of its writes.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { dice, laserImage } from '../support/disks.js';
import { Computer, FLAG, LAYOUTS, addDisk, sectorsIn, stored } from '../support/shugart.js';
import { MODE, Wire } from '../support/wire.js';

const [FM, MFM] = [LAYOUTS['G-DOS FM'], LAYOUTS['G-DOS MFM']];

async function start(t, tracks) {
  const computer = await Computer.start(t);
  const id = await addDisk(computer.daemon, 'work', tracks);
  await computer.insert(1, id);
  computer.select(1);
  return { computer, daemon: computer.daemon, id };
}

function oddTrack(layout) {
  const sectors = sectorsIn(layout, 7).slice(0, 9);
  for (const [i, mark] of [0xf8, 0xf9, 0xfa].entries()) sectors[i].mark = mark;
  sectors[3].flags |= FLAG.BAD_ID;
  sectors[4].flags |= FLAG.BAD_DATA;
  Object.assign(sectors[5], { flags: sectors[5].flags | FLAG.NO_DATA, data: Buffer.alloc(0) });
  Object.assign(sectors[6], { c: 255, h: 9, r: 200, size: 0, data: Buffer.alloc(128, 0xfe) });
  Object.assign(sectors[7], { r: sectors[0].r, size: 2, data: Buffer.alloc(512, 0xa1) });
  return sectors;
}

test('IDs, marks and bad checksums are read as stored, in either density or both', async (t) => {
  const [fm, mfm] = [oddTrack(FM), oddTrack(MFM)];
  const mixed = [mfm[0], fm[1], fm[2], mfm[8]];
  const { computer } = await start(t, [[fm, mfm], [mixed], [[]]]);
  computer.do('jitter', 200);
  for (const speed of [-30, 30]) {
    computer.do('speed', speed);
    computer.seek(0, 0);
    assert.deepEqual(await computer.turn(false), fm);
    computer.seek(0, 1);
    assert.deepEqual(await computer.turn(true), mfm);
  }
  computer.seek(1);
  assert.deepEqual(await computer.turn(true), [mixed[0], mixed[3]]);
  assert.deepEqual(await computer.turn(false), [mixed[1], mixed[2]]);
  computer.seek(2);
  assert.equal(await computer.read(0), 'not found');
});

for (const [name, layout] of Object.entries(LAYOUTS)) {
  test(`${name} is formatted and written at ±3%, with jitter and precompensation`, async (t) => {
    const { computer, daemon } = await start(t, []);
    computer.do('jitter', 100, 200);
    for (const [side, speed] of [30, -30].entries()) {
      // With a slower clock the last of these would pass the index, on a real drive too.
      computer.do('speed', name === 'TI MFM' ? Math.min(speed, 15) : speed);
      computer.seek(79, side);
      const sectors = sectorsIn(layout, 79, side, 0xe5);
      assert.equal(await computer.format(layout, sectors), 'done');
      assert.deepEqual(await computer.turn(layout.mfm), sectors);
      computer.do('speed', speed);
      for (const [i, sector] of sectors.entries()) {
        Object.assign(sector, { mark: 0xf8 + (i % 4), data: dice(i + 1).bytes(256) });
        assert.equal(await computer.write(sector.r, sector.data, sector.mark), 'done');
      }
      assert.deepEqual(await computer.turn(layout.mfm), sectors);
      await computer.saved();
      assert.deepEqual(await stored(daemon, 'work', 79, side), sectors);
    }
  });
}

test('a write mends a sector with bad data or none, and takes the first of a number', async (t) => {
  const sectors = oddTrack(MFM);
  const { computer, daemon } = await start(t, [[sectors]]);
  await computer.turn(true);
  for (const sector of [sectors[0], sectors[4], sectors[5]]) {
    Object.assign(sector, { flags: FLAG.MFM, mark: 0xfb, data: Buffer.alloc(256, sector.r + 1) });
    await computer.write(sector.r, sector.data);
  }
  assert.deepEqual(await computer.turn(true), sectors);
  await computer.saved();
  assert.deepEqual(await stored(daemon, 'work', 0), sectors);
});

test('a write that is broken off spoils what it would on a real disk, and no more', async (t) => {
  const sectors = sectorsIn(FM, 0);
  const { computer, daemon } = await start(t, [[sectors]]);
  computer.do('break-off', 100);
  await computer.write(9, Buffer.alloc(256, 1));
  assert.equal(await computer.read(9), 'bad CRC');

  const fresh = sectorsIn(FM, 0, 0, 0xe5);
  computer.do('break-off', FM.lead + 3 * 298 - 5);
  await computer.format(FM, fresh);
  await computer.saved();
  const track = await stored(daemon, 'work', 0);
  assert.deepEqual(track.slice(0, 9), [...fresh.slice(0, 3), ...sectors.slice(3, 9)]);
  assert.equal(track[9].flags, FLAG.BAD_DATA);
});

test("a TI's format, save and verify; the format is one wipe, which is undone", async (t) => {
  const layout = LAYOUTS['TI FM'];
  const { computer, daemon } = await start(t, []);
  const before = await stored(daemon, 'work', 39);
  for (let c = 0; c < 40; c++) {
    for (const side of [1, 0]) {
      computer.seek(c, side);
      assert.equal(await computer.format(layout, sectorsIn(layout, c, side, 0xe5)), 'done');
    }
  }
  for (const [c, side, r] of [
    [0, 0, 0],
    [0, 0, 1],
    [39, 1, 0],
  ]) {
    assert.equal((await computer.seek(c, side)).track0, c === 0);
    const [id] = (await computer.do('address')).sectors;
    assert.deepEqual([id.c, id.h], [c, side]);
    const data = dice(r + 5).bytes(256);
    assert.equal(await computer.write(r, data), 'done');
    assert.deepEqual(await computer.read(r), data);
  }
  computer.select(0);
  await computer.saved();
  assert.deepEqual(await stored(daemon, 'work', 20, 1), sectorsIn(layout, 20, 1, 0xe5));

  await daemon.run('undo', 'work', '--wipe');
  await computer.wait(500);
  computer.select(1);
  computer.seek(39, 0);
  assert.deepEqual(await computer.turn(false), before);
  assert.deepEqual(await stored(daemon, 'work', 39, 1), []);
});

test('each unit has its own head and protection; an empty one has no index', async (t) => {
  const { computer, daemon } = await start(t, []);
  await computer.seek(5);
  const empty = await computer.select(2);
  assert.deepEqual([empty.ready, empty.protected, empty.track0], [false, true, true]);
  assert.equal((await computer.wait(500)).indexes, (await computer.wait(500)).indexes);

  const sectors = sectorsIn(FM, 0);
  await computer.insert(2, await addDisk(daemon, 'other', [[sectors]]));
  await daemon.run('protect', 'other', 'on');
  await computer.wait(50);
  assert.deepEqual(await computer.turn(false), sectors);
  assert.equal(await computer.write(0, Buffer.alloc(256)), 'protected');
  const first = await computer.select(1);
  assert.deepEqual([first.ready, first.protected, first.track0], [true, false, false]);
  assert.equal((await computer.do('address')).sectors[0].c, 5);
  assert.equal((await computer.do('lines', 3, 3)).ready, false, 'both selected');
});

test('a disk that fits no real track is refused by name', async (t) => {
  const { computer, daemon, id } = await start(t, []);
  const crowded = [...sectorsIn(MFM, 3), ...sectorsIn(MFM, 4)];
  const long = await addDisk(daemon, 'eight inch', [[], [[], crowded]]);
  await daemon.import('laser', laserImage());
  for (const [name, why] of [
    ['eight inch', /"eight inch" does not fit a Shugart drive: cylinder 1, side 1 holds/],
    ['laser', /"laser" does not fit a Shugart drive: .*Laser/],
  ]) {
    const { status, stderr } = await daemon.attempt('insert', 'genie', '1', name);
    assert.equal(status, 1);
    assert.match(stderr, why);
  }
  assert.equal((await computer.drive(1)).disk, id);

  // A disk that comes to be so while it is in the drive is refused as the bridge opens it.
  await computer.insert(1, null);
  const wire = await Wire.connect(daemon);
  await wire.open('eight inch', MODE.WRITE);
  await wire.format(1, [], 1);
  await daemon.api('PUT', '/drives', { client: 'genie', unit: 2, disk: long });
  await wire.format(1, crowded, 1);
  await wire.close();
  await computer.wait(50);
  assert.match(computer.log, /drive 2: "eight inch" does not fit/);
  assert.equal((await computer.select(2)).ready, false);
  assert.equal((await computer.drive(2)).state, 'unfit');
  await computer.insert(2, id);
  assert.equal((await computer.drive(2)).state, 'ready');
});
