// A client knows its library, and what it cannot write there is rescued, once.
import assert from 'node:assert/strict';
import { copyFileSync } from 'node:fs';
import { test } from 'node:test';
import { Daemon, until } from '../support/daemon.js';
import { SAMPLE_FILES, laserImage, laserSectors } from '../support/disks.js';
import { FREE_SECTOR, filled, heard, setUp } from '../support/js-client.js';
import { backUp, otherLibrary, purge, serveCopy } from '../support/libraries.js';
import { BY, MODE, OP, Wire, bytes, le, parseInfo, str } from '../support/wire.js';

const RESCUE = 0x82;
const names = async (daemon) => (await daemon.api('GET', '/disks')).disks.map(({ name }) => name);
const whoami = (daemon) => daemon.api('GET', '/whoami');
const raw = (daemon, id) => daemon.api('GET', `/disks/${id}/image?format=raw`);

async function statusIn(daemon, epoch) {
  const response = await daemon.fetch('GET', `/disks?if_epoch=${encodeURIComponent(epoch)}`);
  return response.ok ? 'OK' : `${response.status} ${(await response.json()).error.status}`;
}

async function writeAsAnother(daemon, byte) {
  const wire = await Wire.connect(daemon);
  await wire.open('work', MODE.WRITE);
  await wire.write(38, 0, filled(byte));
  await wire.close();
}

test('an epoch holds across restarts and crashes, and in no older copy', async (t) => {
  const daemon = await Daemon.start(t);
  const first = await whoami(daemon);
  assert.equal((await daemon.fetch('GET', '/disks')).headers.get('hubring-epoch'), first.epoch);
  const wire = await Wire.connect(daemon, { hello: false });
  const welcome = await wire.call(OP.HELLO, bytes('HUBR', 1, 0, le(1, 8), str(''), str('')));
  assert.equal(welcome.subarray(-16).reverse().toString('hex'), first.epoch + first.library);
  for (const bad of ['', '12', `${first.epoch}0`, `-${first.epoch.slice(1)}`])
    assert.equal(await statusIn(daemon, bad), '400 BAD_REQUEST');

  await daemon.stop();
  copyFileSync(daemon.database, daemon.path('stopped.db'));
  await daemon.start();
  const second = await whoami(daemon);
  const backup = await backUp(daemon);
  await daemon.kill();
  await daemon.start();
  assert.equal(await statusIn(daemon, second.epoch), 'OK');

  for (const copy of [daemon.path('stopped.db'), backup]) {
    await serveCopy(daemon, copy);
    assert.equal((await whoami(daemon)).library, first.library);
    assert.equal(await statusIn(daemon, first.epoch), 'OK');
    assert.equal(await statusIn(daemon, second.epoch), '409 OTHER_LIBRARY');
  }
  await serveCopy(daemon, await otherLibrary(t, {}));
  assert.notEqual((await whoami(daemon)).library, first.library);
  assert.equal(await statusIn(daemon, first.epoch), '409 OTHER_LIBRARY');
});

test('a KEEP that is sent again makes one disk, even after a crash', async (t) => {
  const daemon = await Daemon.start(t);
  await daemon.import('work', laserImage());
  async function keep(instance, name, byte) {
    const wire = await Wire.connect(daemon, { instance: Buffer.alloc(8, instance) });
    await wire.open('work', MODE.SCRATCH);
    await wire.write(39, 0, filled(byte));
    const kept = parseInfo(await wire.call(OP.KEEP, str(name)));
    await wire.close();
    return kept.name;
  }
  assert.deepEqual([await keep(1, '', 1), await keep(1, 'mine', 1)], ['work (2)', 'mine']);
  await daemon.kill();
  await daemon.start();
  assert.deepEqual([await keep(1, '', 1), await keep(1, 'mine', 1)], ['work (2)', 'mine']);
  assert.deepEqual([await keep(2, '', 1), await keep(1, '', 2)], ['work (3)', 'work (4)']);
});

test('a rescue with no base finds room for every write, whatever the system', async (t) => {
  const daemon = await Daemon.start(t);
  const wire = await Wire.connect(daemon);
  for (const system of [0, 1, 2, 3, 4, 200]) {
    const open = bytes(RESCUE, 0, le(5, 8), le(99, 8), str('gone'), le(0, 8), system, 40, 1);
    assert.equal(parseInfo(await wire.call(OP.OPEN, open)).revision, 0);
    const size = system === 1 ? 128 : 256;
    await wire.write(3, 2, Buffer.alloc(size, 1));
    await wire.write(60, 77, Buffer.alloc(size, 2), { head: 1 });
    await wire.write(61, 4, Buffer.alloc(size, 3), { by: BY.POSITION });
    await wire.write(0, 9000, Buffer.alloc(size, 4), { by: BY.LOGICAL });
    const { name } = parseInfo(await wire.call(OP.KEEP, str('')));
    assert.match(name, /^gone/);
    await wire.open(name);
    const places = [
      [3, 2],
      [60, 77, { head: 1 }],
      [61, 4, { by: BY.POSITION }],
      [35, 168],
    ];
    for (const [i, place] of places.entries())
      assert.deepEqual(await wire.read(...place), Buffer.alloc(size, i + 1));
  }
  assert.deepEqual((await daemon.api('POST', '/verify')).flaws, []);
});

test('a rescue whose KEEP was not answered makes one disk, with the later writes too', async (t) => {
  const { daemon, client, cable, id } = await setUp(t);
  const disk = await client.open('work', { mode: 'write', rescue: true });
  await daemon.api('PATCH', `/disks/${id}`, { protected: true });
  cable.deafFromOp = OP.KEEP;
  disk.write(FREE_SECTOR, filled(1));
  await until(async () => (await names(daemon)).length === 2);
  disk.write({ cylinder: 39, n: 1 }, filled(2));
  cable.deafFromOp = null;
  cable.pull();
  cable.plug();
  await disk.flush();
  assert.deepEqual(await names(daemon), ['work', 'work (2)']);
  const track = (await raw(daemon, disk.info.number)).subarray(39 * 16 * 128);
  assert.deepEqual([track[0], track[128]], [1, 2]);
});

test('a rescue whose revision is missing starts from the newest', async (t) => {
  const daemon = await Daemon.start(t);
  const { id } = await daemon.import('work', laserImage());
  const wire = await Wire.connect(daemon);
  const open = bytes(RESCUE, 0, le(5, 8), le(id, 8), str('work'), le(0, 8), 1, 40, 1);
  assert.equal(parseInfo(await wire.call(OP.OPEN, open)).revision, 1);
  assert.deepEqual(await wire.getImage(), laserImage());
});

const LOSSES = {
  'another library': async (t, { daemon }) => {
    await serveCopy(daemon, await otherLibrary(t, { work: laserImage({}) }));
    await writeAsAnother(daemon, 9);
  },
  'a restored backup that has reached the same revision': async (t, { daemon, backup }) => {
    await serveCopy(daemon, backup);
    await writeAsAnother(daemon, 9);
  },
  'a purge': async (t, { daemon, id }) => {
    await purge(daemon, id);
    await daemon.import('work', laserImage({}));
  },
};

for (const [loss, bringAbout] of Object.entries(LOSSES)) {
  test(`hubring.js rescues its whole disk after ${loss}`, async (t) => {
    const world = await setUp(t);
    const { daemon, client, cable } = world;
    const backup = await backUp(daemon);
    const disk = await client.open('work', { mode: 'write', rescue: true });
    await disk.load();
    await disk.write(FREE_SECTOR, filled(1));
    cable.pull();
    const held = disk.write({ cylinder: 39, n: 1 }, filled(2));
    await bringAbout(t, { ...world, backup });
    const [{ id }] = (await daemon.api('GET', '/disks')).disks;
    const before = await raw(daemon, id);
    cable.plug();
    await held;

    assert.deepEqual(await raw(daemon, id), before);
    assert.deepEqual(await names(daemon), ['work', 'work (2)']);
    const expected = laserSectors(SAMPLE_FILES);
    expected.set([...filled(1), ...filled(2)], 39 * 16 * 128);
    assert.deepEqual(await raw(daemon, disk.info.number), expected);
  });
}

test('in another library, readers and drives of the same number are not the same', async (t) => {
  const { daemon, client, cable, id } = await setUp(t);
  const insert = () => daemon.api('PUT', '/drives', { client: 'emulator', unit: 1, disk: id });
  await insert();
  const [reader, writer] = [await client.openDrive(1), await client.open(id, { mode: 'write' })];
  const [swaps, replacements] = [heard(client, 'drive'), heard(reader, 'replaced')];
  const { library } = client;
  cable.pull();
  const refused = assert.rejects(writer.write(FREE_SECTOR, filled(1)), { status: 'STALE' });
  await serveCopy(daemon, await otherLibrary(t, { other: laserImage({}) }));
  await insert();
  cable.plug();
  await refused;
  await until(() => swaps.length && replacements.length);
  await assert.rejects(client.open(id, { epoch: reader.epoch }), { status: 'STALE' });
  assert.notEqual(client.library, library);
  assert.equal((await client.openDrive(1)).info.revision, 1);
});
