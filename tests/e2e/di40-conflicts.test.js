// The DI40 ports lose no write when the disk changes under them, or the server goes away.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { execute } from '../support/daemon.js';
import { Machine, bench, dataField, filled } from '../support/di40.js';
import { sectorIn, sectorOf, sectorsOf } from '../support/di40.js';
import { SAMPLE_FILES, laserImage, laserSectors } from '../support/disks.js';
import { otherLibrary, serveCopy } from '../support/libraries.js';
import { MODE, Wire } from '../support/wire.js';

const WORK = laserSectors(SAMPLE_FILES);
const MOST_HELD = 1024;

/** The sample disk, with sectors of track 10 filled as in { sector: byte }. */
function workWith(changes) {
  const sectors = Buffer.from(WORK);
  for (const [r, byte] of Object.entries(changes)) sectorIn(sectors, 10, Number(r)).fill(byte);
  return sectors;
}

const names = async (daemon) => (await daemon.report('list')).disks.map(({ name }) => name);

test('a rollback', async (t) => {
  const { daemon, machine } = await bench(t);

  await t.test('between commands is a swapped floppy', async () => {
    await machine.select(1);
    await machine.write(10, 0, filled(1));
    await machine.select(0);
    await daemon.run('undo', 'work');
    await machine.hears('REPLACED', /^drive 1: "work" was rolled back/);
    assert.equal(await machine.select(1), false);
    await machine.hears('DISK', /"work" is writable/);
    assert.deepEqual(await machine.read(10, 0), filled(0));
    await machine.write(10, 1, filled(2));
    assert.deepEqual(await sectorsOf(daemon, 'work'), workWith({ 1: 2 }));
    assert.deepEqual(await names(daemon), ['spare', 'work']);
  });

  await t.test('within a command sends the rest of it to a new disk', async () => {
    await daemon.run('rollback', 'work', 1);
    await machine.hears('REPLACED');
    assert.deepEqual(await machine.read(10, 1), filled(2));
    await machine.write(10, 2, filled(3));
    await machine.hears('RESCUED', /new disk "work \(2\)"/);
    await machine.write(10, 3, filled(4));
    await machine.select(0);
    await machine.hears('DISK', /"work" is writable/);
    assert.deepEqual(await sectorsOf(daemon, 'work (2)'), workWith({ 1: 2, 2: 3, 3: 4 }));
    assert.deepEqual(await sectorsOf(daemon, 'work'), WORK);
  });

  await t.test('and so does a tab that goes on', async () => {
    assert.equal(await machine.select(1), false);
    await daemon.run('protect', 'work', 'on');
    await machine.hears('DISK', /write-protected/);
    await machine.write(10, 4, filled(5));
    await machine.hears('RESCUED', /"work \(3\)"/);
    assert.deepEqual(await sectorsOf(daemon, 'work (3)'), workWith({ 4: 5 }));
    assert.deepEqual(await sectorsOf(daemon, 'work'), WORK);
  });
});

test('an evicted drive leaves the disk to another writer', async (t) => {
  const { daemon, machine } = await bench(t);
  await daemon.run('evict', 'work');
  await machine.hears('REPLACED');
  const wire = await Wire.connect(daemon);
  t.after(() => wire.close());
  await wire.open('work', MODE.WRITE);
  assert.equal(await machine.select(1), true);
  await machine.hears('DISK', /another writer/);
});

test('an outage', async (t) => {
  const { daemon, machine } = await bench(t);

  await t.test('holds writes, and sends them in order', async () => {
    await machine.select(1);
    await machine.write(10, 0, filled(1));
    await machine.find(10, 0);
    await daemon.kill();
    await machine.writeField(dataField(filled(2)));
    await machine.hears('HELD', /^drive 1: writes are only in memory/);
    assert.equal((await machine.hears('OFFLINE')).unit, 0);
    await machine.write(10, 1, filled(3));
    const track = Array.from({ length: 16 }, (_, r) => [r, filled(r === 0 ? 4 : 0)]);
    await machine.format(10, track);
    await machine.write(10, 2, filled(5));
    assert.deepEqual(await machine.read(10, 0), filled(4));
    await machine.select(0);
    assert.equal(await machine.ask('flush'), 'OFFLINE');
    assert.deepEqual((await machine.drive(1)).flags, ['unsaved']);

    await daemon.start();
    await machine.hears('ONLINE');
    await machine.hears('SAVED');
    assert.deepEqual([(await machine.drive(1)).flags, machine.notices], [[], []]);
    assert.deepEqual(await sectorsOf(daemon, 'work'), workWith({ 0: 4, 2: 5 }));
  });

  await t.test('in which the disk is changed and swapped ends in a new disk', async () => {
    await daemon.kill();
    await machine.hears('OFFLINE');
    await machine.select(1);
    await machine.write(10, 6, filled(6));
    await machine.write(10, 7, filled(7));
    await machine.select(0);
    await daemon.start();
    await daemon.run('rollback', 'work', 1);
    await daemon.run('insert', 'laser', 1, 'spare');
    await machine.hears('RESCUED', /"work \(2\)"/);
    await machine.hears('DISK', /"spare" is writable/);
    assert.deepEqual(await sectorsOf(daemon, 'work (2)'), workWith({ 0: 4, 2: 5, 6: 6, 7: 7 }));
    assert.deepEqual(await sectorsOf(daemon, 'work'), WORK);
    assert.deepEqual(await sectorOf(daemon, 'spare', 10, 6), filled(0));
  });

  await t.test('that lasts silences the drive, which then goes on', async () => {
    await daemon.kill();
    await machine.select(1);
    await machine.format(20, [[0, filled(0)]]);
    for (let held = 1; held < MOST_HELD; held++) await machine.write(20, 0, filled(0));
    assert.equal(await machine.findId(20, 0), 'silent');
    machine.notices = [];
    await daemon.start();
    await machine.hears('SAVED');
    assert.deepEqual(await machine.read(20, 0), filled(0));
  });

  await t.test('as a machine starts leaves its drives empty until it ends', async (t) => {
    await daemon.kill();
    const late = new Machine(t, daemon);
    await late.hears('OFFLINE');
    assert.equal(await late.select(1), true);
    assert.equal(await late.findId(0, 0), 'missing');
    await daemon.start();
    await late.hears('DISK', /"spare" is writable/);
    assert.equal(await late.findId(0, 0), 'found');
  });
});

test('writes wait while the storage is full', async (t) => {
  const { daemon, machine } = await bench(t);
  async function limitFiles(size) {
    const { status } = await execute('prlimit', ['--pid', daemon.process.pid, `--fsize=${size}:`]);
    assert.equal(status, 0);
  }
  await limitFiles(0);
  await machine.select(1);
  await machine.write(10, 0, filled(1));
  await machine.hears('HELD', /storage/);
  await machine.write(10, 1, filled(2));
  assert.equal(await machine.ask('flush'), 'STORAGE_FULL');
  await limitFiles('unlimited');
  await machine.hears('SAVED');
  assert.deepEqual(await sectorsOf(daemon, 'work'), workWith({ 0: 1, 1: 2 }));
});

test('writes to a purged disk bring the whole disk back', async (t) => {
  const { daemon, machine } = await bench(t);
  await machine.select(1);
  await daemon.run('delete', 'work');
  await daemon.run('purge', 'work', '--yes');
  await machine.write(10, 0, filled(1));
  await machine.hears('RESCUED', /new disk "work"/);
  await machine.write(10, 1, filled(2));
  assert.equal(await machine.ask('flush'), 'OK');
  assert.deepEqual(await sectorsOf(daemon, 'work'), workWith({ 0: 1, 1: 2 }));
});

test('writes never reach the same number in another library', async (t) => {
  const { daemon, machine } = await bench(t);
  await machine.select(1);
  await serveCopy(daemon, await otherLibrary(t, { theirs: laserImage({}) }));
  await machine.write(10, 0, filled(1));
  await machine.hears('RESCUED', /new disk "work"/);
  assert.equal(await machine.ask('flush'), 'OK');
  assert.deepEqual(await sectorsOf(daemon, 'theirs'), laserSectors({}));
  assert.deepEqual(await sectorsOf(daemon, 'work'), workWith({ 0: 1 }));
});

test('writes that may not be rescued stay in the drive until the emulator has them', async (t) => {
  const { daemon } = await bench(t);
  const { secret } = await daemon.api('POST', '/tokens', { name: 'reader', role: 'read' });
  const machine = new Machine(t, daemon, secret); // which takes the drive over
  await machine.hears('DISK', /"work" is writable/);
  await machine.select(1);
  await daemon.stop();
  daemon.args = ['--require-token'];
  await daemon.start();
  daemon.token = daemon.adminToken;
  await machine.write(10, 0, filled(1));
  await machine.hears('STRANDED', /only in memory/);
  await machine.write(10, 1, filled(2));
  await machine.select(0);
  await daemon.run('insert', 'laser', 1, 'spare');
  assert.equal(await machine.select(1), true);
  await machine.select(0);
  assert.equal(await machine.ask('flush'), 'DENIED');
  assert.deepEqual((await machine.drive(1)).flags, ['protected', 'unsaved', 'stranded']);

  await daemon.import('kept', Buffer.from(await machine.ask('image', 1), 'hex'));
  assert.deepEqual(await sectorsOf(daemon, 'kept'), workWith({ 0: 1, 1: 2 }));
  await machine.ask('discard', 1);
  await machine.hears('DISK', /"spare" is read-only/);
  assert.equal(await machine.ask('flush'), 'OK');
});
