// What makes a sector write quick, by counts: it logs one page, in a file that need not grow.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { test } from 'node:test';
import { Daemon } from '../support/daemon.js';
import { laserSectors } from '../support/disks.js';
import { MODE, Wire } from '../support/wire.js';

const [HEADER, FRAME_HEADER, MIB] = [32, 24, 1024 * 1024];

/** The frames that have the salt of the log's header, and so are no leftovers or zeros. */
function countFrames(path) {
  const log = readFileSync(path);
  const [frameSize, salt] = [FRAME_HEADER + log.readUInt32BE(8), log.subarray(16, 24)];
  let count = 0;
  for (let at = HEADER; salt.equals(log.subarray(at + 8, at + 16)); at += frameSize) count++;
  return count;
}

async function startWriter(t) {
  const daemon = await Daemon.start(t, { args: ['--episode-gap', 600] });
  const expected = laserSectors();
  const { id } = await daemon.import('work', expected);
  const wire = await Wire.connect(daemon);
  await wire.open('work', MODE.WRITE);
  let writes = 0;
  const write = async () => {
    const sector = 16 + (writes % 624);
    const data = expected.subarray(sector * 128, (sector + 1) * 128).fill(`${++writes},`);
    await wire.write(sector >> 4, sector & 15, data);
  };
  return { daemon, id, wire, write, expected, log: `${daemon.database}-wal` };
}

test('a write logs about one page, and seldom makes the file grow', async (t) => {
  const { daemon, write, log } = await startWriter(t);
  for (let i = 0; i < 20; i++) await write();
  const [before, sizes] = [countFrames(log), new Set()];
  for (let i = 0; i < 300; i++) {
    await write();
    sizes.add(statSync(log).size);
  }
  const frames = countFrames(log) - before;
  assert.ok(frames >= 300 && frames < 360, `300 writes logged ${frames} pages`);
  assert.ok(sizes.size < 15, `the log had ${sizes.size} sizes`);
  assert.ok(!existsSync(`${daemon.database}-shm`), 'no other process shares the database');
});

test('the log is written over, and a kill amid zeros or old frames loses nothing', async (t) => {
  for (const writes of [40, 2200]) {
    const { daemon, id, write, expected, log } = await startWriter(t);
    for (let i = 0; i < writes; i++) await write();
    await daemon.kill();
    assert.ok(statSync(log).size < 6 * MIB);
    await daemon.start();
    assert.deepEqual(await daemon.api('GET', `/disks/${id}/image`), expected);
    assert.equal((await daemon.api('POST', '/verify')).revisions, 1 + writes);
  }
});

test('an episode that was summarised while it went on is summarised again', async (t) => {
  const { daemon, id, write } = await startWriter(t);
  for (const summary of ['changed 2 sectors', 'changed 4 sectors', 'changed 6 sectors']) {
    await write();
    await write();
    assert.equal((await daemon.api('GET', `/disks/${id}/log`)).episodes[0].summary, summary);
  }
});
