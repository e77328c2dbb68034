// The JavaScript client against the daemon, when things go wrong.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { execute, until } from '../support/daemon.js';
import { dice, laserImage, laserSectors, SAMPLE_FILES } from '../support/disks.js';
import { filled, FREE_SECTOR, heard, setUp } from '../support/js-client.js';
import { MODE, Wire } from '../support/wire.js';

/** The first byte of each sector of track 39, as the server has them. */
async function stored(daemon, name, count) {
  const wire = await Wire.connect(daemon);
  await wire.open(name);
  const sectors = await Promise.all(Array.from({ length: count }, (_, n) => wire.read(39, n)));
  await wire.close();
  return sectors.map((data) => data[0]);
}

async function unplug({ cable, client, daemon, id }) {
  cable.pull();
  await until(() => !client.online);
  await until(async () => (await daemon.api('GET', `/disks/${id}`)).users.length === 0);
}

async function writeAsAnother(daemon, n, byte) {
  const other = await Wire.connect(daemon, { name: 'other' });
  await other.open('work', MODE.WRITE);
  await other.write(39, n, filled(byte));
  return other;
}

test('writes outlast a server that is killed, and closing waits for them', async (t) => {
  const { daemon, client } = await setUp(t, { transport: 'websocket' });
  const [downs, ups] = [heard(client, 'offline'), heard(client, 'online')];
  const disk = await client.open('work', { mode: 'write' });
  await disk.load();
  disk.write({ cylinder: 39, n: 0 }, filled(1));
  await daemon.kill();
  disk.write({ cylinder: 39, n: 1 }, filled(2));
  disk.write({ cylinder: 39, n: 1 }, filled(3));
  assert.equal(disk.peek({ cylinder: 39, n: 1 }).data[0], 3);
  const closed = client.close();
  await daemon.start();
  await closed;
  assert.deepEqual(await stored(daemon, 'work', 2), [1, 3]);
  assert.deepEqual([downs[0].status, ups.length], ['OFFLINE', 1]);
});

test('a write whose acknowledgement is lost is no conflict', async (t) => {
  const { daemon, client, cable } = await setUp(t);
  const disk = await client.open('work', { mode: 'write' });
  cable.deaf = true;
  const written = disk.write(FREE_SECTOR, filled(1));
  await until(async () => (await stored(daemon, 'work', 1))[0] === 1);
  cable.pull();
  cable.plug();
  assert.equal(await written, 2);
  assert.equal(disk.held, 0);
});

test('a read that is sent again does not see a write that was made after it', async (t) => {
  const { daemon, client, cable } = await setUp(t);
  const disk = await client.open('work', { mode: 'write' });
  cable.deaf = true;
  disk.write({ cylinder: 39, n: 1 }, filled(1));
  const read = disk.read(FREE_SECTOR);
  disk.write(FREE_SECTOR, filled(2));
  await until(async () => (await stored(daemon, 'work', 2))[1] === 1);
  cable.pull();
  cable.plug();
  assert.deepEqual((await read).data, filled(0));
  await disk.flush();
  assert.deepEqual(await stored(daemon, 'work', 2), [2, 1]);
});

const CONFLICTS = {
  STALE: async ({ daemon }) => (await writeAsAnother(daemon, 2, 9)).close(),
  BUSY: async ({ daemon }) => (await Wire.connect(daemon)).open('work', MODE.WRITE),
  NO_DISK: ({ daemon, id }) => daemon.api('DELETE', `/disks/${id}`),
  WRITE_PROTECTED: ({ daemon, id }) => daemon.api('PATCH', `/disks/${id}`, { protected: true }),
};

for (const [status, interfere] of Object.entries(CONFLICTS)) {
  for (const rescue of [true, false]) {
    test(`a held write that meets ${status} ${rescue ? 'is rescued' : 'fails'}`, async (t) => {
      const world = await setUp(t);
      const disk = await world.client.open('work', { mode: 'write', rescue });
      const rescues = heard(disk, 'rescued');
      await disk.write({ cylinder: 39, n: 0 }, filled(1));
      await unplug(world);
      const held = disk.write({ cylinder: 39, n: 1 }, filled(2));
      await interfere(world);
      world.cable.plug();
      if (!rescue) return assert.rejects(held, { status });

      await held;
      await disk.write({ cylinder: 39, n: 3 }, filled(4));
      assert.notEqual(disk.info.number, world.id);
      assert.deepEqual(await stored(world.daemon, rescues[0].name, 4), [1, 2, 0, 4]);
      const original = await world.client.open(world.id);
      assert.deepEqual((await original.read({ cylinder: 39, n: 1 })).data, filled(0));
    });
  }
}

test('after a rollback, later writes never reach the restored disk', async (t) => {
  const world = await setUp(t);
  const { daemon, client, cable, id } = world;
  const disk = await client.open('work', { mode: 'write', rescue: true });
  const replacements = heard(disk, 'replaced');
  await disk.write({ cylinder: 39, n: 0 }, filled(1));
  await daemon.api('POST', `/disks/${id}/rollback`, { to: 1 });
  await until(() => replacements.length);
  await unplug(world);
  cable.plug();
  await assert.rejects(disk.read(FREE_SECTOR), { status: 'STALE' });
  await disk.write({ cylinder: 39, n: 1 }, filled(2));
  assert.deepEqual(await stored(daemon, 'work', 2), [0, 0]);
  assert.deepEqual(await stored(daemon, disk.info.name, 2), [1, 2]);
});

test('a scratch disk is rebuilt on the revision that it started from', async (t) => {
  const world = await setUp(t);
  const disk = await world.client.open('work', { mode: 'scratch' });
  for (const byte of [1, 2]) await disk.write(FREE_SECTOR, filled(byte));
  await unplug(world);
  await writeAsAnother(world.daemon, 1, 9);
  world.cable.plug();
  assert.deepEqual(await stored(world.daemon, (await disk.keep()).name, 2), [2, 0]);
});

test('what happened during an outage comes as events', async (t) => {
  const world = await setUp(t);
  const { daemon, client, cable, id } = world;
  const insert = (disk) => daemon.api('PUT', '/drives', { client: 'emulator', unit: 1, disk });
  await insert(id);
  const disk = await client.openDrive(1);
  await disk.load();
  const events = [heard(disk, 'changed'), heard(disk, 'protect'), heard(client, 'drive')];
  await unplug(world);
  await (await writeAsAnother(daemon, 0, 9)).close();
  await daemon.api('PATCH', `/disks/${id}`, { protected: true });
  await insert((await daemon.import('second', laserImage({}))).id);
  cable.plug();
  await until(() => events.every((details) => details.length === 1));
  assert.deepEqual((await until(() => disk.peek(FREE_SECTOR))).data, filled(9));
});

test('reads give up after the time-out, and writes only when the client is destroyed', async (t) => {
  const world = await setUp(t, { timeout: 1000 });
  const disk = await world.client.open('work', { mode: 'write' });
  await unplug(world);
  const held = disk.write(FREE_SECTOR, filled(1));
  await assert.rejects(disk.read(FREE_SECTOR), { status: 'OFFLINE' });
  assert.equal(disk.held, 1);
  world.client.destroy();
  await assert.rejects(held, { status: 'CLOSED' });
});

test('writes wait, in order, until the server can store them', async (t) => {
  const { daemon, client } = await setUp(t);
  const limitFiles = async (size) => {
    const result = await execute('prlimit', ['--pid', daemon.process.pid, `--fsize=${size}:`]);
    assert.equal(result.status, 0, result.stderr);
  };
  const disk = await client.open('work', { mode: 'write' });
  const stalls = heard(disk, 'stalled');
  await limitFiles(1);
  for (const byte of [1, 2, 3]) disk.write({ cylinder: 39, n: byte >> 1 }, filled(byte));
  assert.match((await until(() => stalls[0])).status, /IO_ERROR|STORAGE_FULL/);
  assert.equal(disk.held, 3);
  await limitFiles('unlimited');
  await disk.flush();
  assert.deepEqual(await stored(daemon, 'work', 2), [1, 3]);
});

for (const mode of ['write', 'scratch']) {
  test(`random changes to a ${mode} disk, over a cable that keeps failing, all arrive`, async (t) => {
    const { daemon, client, cable } = await setUp(t);
    const roll = dice(mode.length);
    const model = laserSectors(SAMPLE_FILES);
    const sectorOf = (cylinder, n) => model.subarray((cylinder * 16 + n) * 128).subarray(0, 128);
    const disk = await client.open('work', { mode });
    const checks = [];
    for (let step = 0; step < 600; step++) {
      const [cylinder, n, action] = [36 + roll(4), roll(4), roll(60)];
      if (action === 0) {
        cable.pull();
        cable.plug();
      } else if (action === 1) {
        const id = { c: cylinder, h: 0, size: 0, flags: 0, mark: 0xfb };
        const blank = (_, r) => ({ ...id, r, data: sectorOf(cylinder, r).fill(step) });
        disk.format(cylinder, 0, Array.from({ length: 16 }, blank));
      } else if (action < 5) {
        await disk.flush();
      } else if (action < 40) {
        const address = action < 8 ? { by: 'logical', n: cylinder * 16 + n } : { cylinder, n };
        disk.write(address, sectorOf(cylinder, n).fill(step));
      } else {
        const expected = new Uint8Array(sectorOf(cylinder, n));
        assert.deepEqual(disk.peek({ cylinder, n })?.data ?? expected, expected);
        checks.push(
          disk.read({ cylinder, n }).then(({ data }) => assert.deepEqual(data, expected)),
        );
      }
    }
    await Promise.all(checks);
    const { number } = mode === 'scratch' ? await disk.keep() : disk.info;
    await disk.close();
    assert.deepEqual(await daemon.api('GET', `/disks/${number}/image?format=raw`), model);
  });
}
