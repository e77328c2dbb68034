// A database that is damaged, cut off or moved is never taken for a sound one.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { test } from 'node:test';
import { Daemon, until } from '../support/daemon.js';
import { dice, laserImage, vzImage } from '../support/disks.js';
import { MODE, Wire } from '../support/wire.js';

const PAGE = 4096;
const filled = (byte) => Buffer.alloc(128, byte);

async function withWriter(t) {
  const daemon = await Daemon.start(t);
  await daemon.import('work', laserImage());
  const wire = await Wire.connect(daemon);
  await wire.open('work', MODE.WRITE);
  await wire.write(39, 0, filled(1));
  return { daemon, wire };
}

async function stored(daemon) {
  const wire = await Wire.connect(daemon);
  await wire.open('work');
  return (await wire.read(39, 0))[0];
}

test('a damaged library never replaces a good backup', async (t) => {
  const daemon = await Daemon.start(t);
  await daemon.import('noise', vzImage(dice(1).bytes(640 * 128)));
  await daemon.run('backup', 'copy.db');
  const good = fs.readFileSync(daemon.path('copy.db'));
  const file = fs.openSync(daemon.database, 'r+');
  t.after(() => fs.closeSync(file));

  for (let at = PAGE; at < good.length; at += PAGE) {
    fs.writeSync(file, Buffer.alloc(PAGE, 0x55), 0, PAGE, at);
    const response = await daemon.fetch('GET', '/backup');
    assert.equal(response.status, 500, `page ${at / PAGE + 1}`);
    assert.match((await response.json()).error.message, /damaged/);
    if (at + PAGE === good.length) {
      assert.equal((await daemon.attempt('backup', 'copy.db', '--overwrite')).status, 1);
      assert.deepEqual(fs.readFileSync(daemon.path('copy.db')), good);
      await daemon.run('backup', 'damaged.db', '--force');
    }
    fs.writeSync(file, good, at, PAGE, at);
  }
  await daemon.run('backup', 'copy.db', '--overwrite');
});

test('a database that is cut off is refused, and its log is left alone', async (t) => {
  const { daemon } = await withWriter(t);
  await daemon.kill();
  const [whole, log] = ['', '-wal'].map((end) => fs.readFileSync(daemon.database + end));
  for (const size of [0, 1, 99, 2000]) {
    fs.writeFileSync(daemon.database, whole.subarray(0, size));
    await assert.rejects(daemon.start(), new RegExp(`cut off after ${size} byte`));
  }
  fs.rmSync(daemon.database);
  await assert.rejects(daemon.start(), /missing, though its -wal file is there/);
  assert.deepEqual(fs.readFileSync(`${daemon.database}-wal`), log);

  fs.writeFileSync(daemon.database, whole);
  await daemon.start();
  assert.equal(await stored(daemon), 1);
  await daemon.stop();
  fs.truncateSync(daemon.database, 3 * PAGE);
  await assert.rejects(daemon.start(), /cut off after 12288 bytes/);

  fs.truncateSync(daemon.database, 0);
  daemon.log = '';
  await daemon.start();
  await until(() => daemon.log.includes('starting a new library'));
});

for (const [when, writes, end] of [
  ['is stopped', false, 'stop'],
  ['is written to, and killed', true, 'kill'],
]) {
  test(`a moved database has every acknowledged write after its server ${when}`, async (t) => {
    const { daemon, wire } = await withWriter(t);
    fs.renameSync(daemon.database, (daemon.database = daemon.path('moved.db')));
    if (writes) {
      await assert.rejects(wire.write(39, 0, filled(2)), /IO_ERROR: the database was moved/);
      assert.equal((await daemon.fetch('GET', '/health')).status, 500);
    }
    await daemon[end]();
    await daemon.start();
    assert.equal(await stored(daemon), 1);
  });
}

for (const [what, move] of [
  ['its log is deleted', ({ database }) => fs.rmSync(`${database}-wal`)],
  ['another file takes its name', ({ database }) => fs.renameSync(`${database}-reserve`, database)],
  ['its folder is moved', (daemon) => fs.renameSync(daemon.folder, (daemon.folder += '-moved'))],
]) {
  test(`a database takes no write once ${what}`, async (t) => {
    const { daemon, wire } = await withWriter(t);
    move(daemon);
    await assert.rejects(wire.write(39, 0, filled(2)), /IO_ERROR: .* was moved or deleted/);
  });
}

test('a long history is purged in steps, to the last row', async (t) => {
  const { daemon, wire } = await withWriter(t);
  await Promise.all(Array.from({ length: 5000 }, (_, i) => wire.write(39, 0, filled(i))));
  await daemon.run('delete', 'work');
  await daemon.run('purge', 'work', '--yes');
  assert.equal((await daemon.fetch('GET', '/disks/1/log')).status, 404);
  assert.deepEqual(await daemon.api('POST', '/verify'), { disks: 0, revisions: 0, flaws: [] });
});
