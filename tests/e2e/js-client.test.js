// The JavaScript client against the daemon, while all goes well.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { test } from 'node:test';
import { connect, IdFlag } from '../../clients/js/src/index.js';
import { until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { filled, FREE_SECTOR, heard, setUp } from '../support/js-client.js';
import { MODE, Wire } from '../support/wire.js';

for (const transport of ['tcp', 'websocket']) {
  test(`every call works over ${transport}`, async (t) => {
    const { daemon, client, id } = await setUp(t, { transport });
    await client.ping();
    await daemon.import('grün', laserImage({}));
    const names = [];
    for await (const info of client.list()) names.push(info.name);
    assert.deepEqual(names, ['grün', 'work']);

    const disk = await client.open('work', { mode: 'write' });
    assert.deepEqual(disk.info, {
      ...{ number: id, revision: 1, system: 'laser', protected: false, hasWriter: true },
      ...{ cylinders: 40, heads: 1, name: 'work', container: 'vz' },
    });
    const { position, count, id: second } = await disk.idam({ by: 'position', n: 17 });
    assert.deepEqual([position, count, second.r], [1, 16, 11]);
    assert.match(Buffer.from((await disk.read({ n: 0 })).data).toString(), /^B:ALPHA/);
    assert.equal(await disk.write(FREE_SECTOR, filled(7)), 2);
    assert.deepEqual((await disk.read({ by: 'logical', n: 39 * 16 })).data, filled(7));

    const [first] = await disk.readTrack(38);
    assert.equal(await disk.format(38, 0, [{ ...first, flags: IdFlag.BAD_DATA }]), 3);
    const sector = { ...first, flags: IdFlag.BAD_DATA };
    await assert.rejects(disk.read({ cylinder: 38, n: 0 }), { status: 'CHECKSUM', sector });
    await assert.rejects(disk.read({ cylinder: 38, n: 1 }), { status: 'SECTOR_NOT_FOUND' });

    assert.equal(await disk.putImage(laserImage()), 4);
    assert.deepEqual(await disk.getImage(), { revision: 4, data: new Uint8Array(laserImage()) });
    await disk.close();
    await assert.rejects(disk.read({ n: 0 }), { status: 'CLOSED' });

    const scratch = await client.open(id, { mode: 'scratch', revision: 2 });
    await scratch.write({ cylinder: 39, n: 1 }, filled(8));
    const kept = await client.open((await scratch.keep('kept')).number);
    assert.deepEqual((await kept.read(FREE_SECTOR)).data, filled(7));
    assert.deepEqual((await kept.read({ cylinder: 39, n: 1 })).data, filled(8));
  });
}

test('the cache answers at once, and shows a write unless it is refused', async (t) => {
  const { daemon, client, id } = await setUp(t);
  const disk = await client.open('work', { mode: 'write' });
  assert.equal(disk.peek(FREE_SECTOR), undefined);
  const data = filled(1);
  const written = disk.write(FREE_SECTOR, data); // overtakes the track that is on its way
  data.fill(9);
  assert.deepEqual((await until(() => disk.peek(FREE_SECTOR))).data, filled(1));
  await written;

  await disk.load();
  for (let cylinder = 0; cylinder < 40; cylinder++)
    assert.equal(disk.peekTrack(cylinder).length, 16);
  assert.equal(disk.peek({ by: 'position', n: 18 }).r, 6);
  assert.equal(disk.peek({ n: 16 }), null);

  await disk.write({ by: 'logical', n: 39 * 16 }, filled(2));
  assert.deepEqual((await until(() => disk.peek(FREE_SECTOR))).data, filled(2));

  const protects = heard(disk, 'protect');
  await daemon.api('PATCH', `/disks/${id}`, { protected: true });
  await until(() => protects.length);
  assert.equal(disk.writable, false);
  const refused = disk.write(FREE_SECTOR, filled(3));
  assert.deepEqual(disk.peek(FREE_SECTOR).data, filled(3));
  await assert.rejects(refused, { status: 'WRITE_PROTECTED' });
  assert.deepEqual(disk.peek(FREE_SECTOR).data, filled(2));
});

test('a reader follows the writer, and hears when it leaves', async (t) => {
  const { daemon, client } = await setUp(t);
  const other = await Wire.connect(daemon, { name: 'other' });
  await other.open('work', MODE.WRITE);
  await assert.rejects(client.open('work', { mode: 'write' }), {
    status: 'BUSY',
    message: /other/,
  });
  const disk = await client.open('work');
  const pinned = await client.open('work', { revision: 1 });
  const [changes, frees] = [heard(disk, 'changed'), heard(disk, 'free')];
  await disk.load();
  await other.write(39, 0, filled(5));
  await until(() => changes.length);
  assert.equal(disk.info.revision, 2);
  assert.deepEqual((await until(() => disk.peek(FREE_SECTOR))).data, filled(5));
  assert.deepEqual((await pinned.read(FREE_SECTOR)).data, filled(0));
  await other.close();
  await until(() => frees.length);
});

test('a drive tells of a swap', async (t) => {
  const { daemon, client, id } = await setUp(t);
  const swaps = heard(client, 'drive');
  await assert.rejects(client.openDrive(2), { status: 'NO_DISK' });
  await daemon.api('PUT', '/drives', { client: 'emulator', unit: 2, disk: id });
  assert.equal(await until(() => swaps[0]), 2);
  assert.equal((await client.openDrive(2)).info.name, 'work');
});

test('bad arguments are refused by name, and harm nothing', async (t) => {
  const { client } = await setUp(t);
  const disk = await client.open('work', { mode: 'write' });
  const cases = [
    [() => connect('localhost:8310', { name: 'x' }), /no URL/],
    [() => connect('tcp://127.0.0.1', {}), /needs a name/],
    [() => client.open('x'.repeat(256)), /255 bytes/],
    [() => client.open('work', { mode: 'rw' }), /none of read, write, scratch/],
    [() => disk.read({ cylinder: 256, n: 0 }), /from 0 to 255/],
    [() => disk.write(FREE_SECTOR, [1, 2]), /Uint8Array/],
    [() => disk.write(FREE_SECTOR, new Uint8Array(5)), /128/],
  ];
  for (const [call, message] of cases)
    await assert.rejects(call, { status: 'BAD_REQUEST', message });
  await assert.rejects(disk.putImage(new Uint8Array(2 ** 24 + 1)), { status: 'TOO_LARGE' });
  assert.equal(await disk.write(FREE_SECTOR, filled(1)), 2);
});

test('a wrong token is DENIED', async (t) => {
  const { daemon } = await setUp(t, { args: ['--require-token'] });
  const options = { name: 'x', token: 'wrong' };
  await assert.rejects(connect(`tcp://127.0.0.1:${daemon.port}`, options), { status: 'DENIED' });
});

test('a silent server, and another kind of server, are named as such', async (t) => {
  const cases = [
    [(socket) => socket.resume(), { status: 'OFFLINE', message: /does not answer/ }, 40],
    [(socket) => socket.resume().write('SSH-2.0-OpenSSH_9.2\r\n'), { status: 'BAD_REPLY' }],
  ];
  for (const [serve, failure, timeout] of cases) {
    const server = createServer(serve).listen(0, '127.0.0.1');
    t.after(() => server.close());
    await once(server, 'listening');
    const url = `tcp://127.0.0.1:${server.address().port}`;
    await assert.rejects(connect(url, { name: 'x', timeout }), failure);
  }
});
