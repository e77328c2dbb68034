// Frames and operations of the wire protocol, over both transports.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Daemon } from '../support/daemon.js';
import { laserImage, laserSectors, SAMPLE_FILES } from '../support/disks.js';
import { address, BY, bytes, frame, le, MODE, OP, parseInfo, str, Wire } from '../support/wire.js';

const filled = (value, size = 128) => Buffer.alloc(size, value);
const refused = (promise, status, message = /./) => assert.rejects(promise, { status, message });
const header = (length, op) => bytes(le(length, 4), op, Buffer.alloc(7));

for (const transport of ['tcp', 'websocket']) {
  test(`the wire protocol over ${transport}`, async (t) => {
    const daemon = await Daemon.start(t);
    const connect = (options) => Wire.connect(daemon, { transport, ...options });
    let disks = 0;
    const opened = async (mode) => {
      const { name } = await daemon.import(`disk ${++disks}`, laserImage());
      const wire = await connect();
      return Object.assign(wire, { info: await wire.open(name, mode) });
    };

    await t.test('HELLO answers with the lower version, and ignores what follows it', async () => {
      const wire = await connect({ hello: false });
      const hello = bytes('HUBR', le(9, 2), le(1, 8), str('later'), str(''), 'more');
      const reply = await wire.call(OP.HELLO, hello);
      assert.deepEqual([reply.readUInt16LE(0), reply.readUInt32LE(2)], [1, 16 << 20]);
      assert.match(reply.toString('utf8', 7), /^hubringd \d/);
      await refused(wire.call(OP.HELLO, hello), 'BAD_REQUEST', /already/);
      await wire.call(OP.PING);
    });

    await t.test('a bad start is answered with its cause, and then closed', async () => {
      for (const [start, status, cause] of [
        [frame(OP.PING, bytes()), 'BAD_REQUEST', /must be HELLO/],
        [frame(OP.HELLO, bytes('NOPE', 1, 0)), 'BAD_REQUEST', /"HUBR"/],
        [bytes('GET / HTTP/1.1\r\n\r\n'), 'TOO_LARGE', /HELLO of at most 1024/],
      ]) {
        const wire = await connect({ hello: false });
        wire.send(start);
        await refused(wire.reply(), status, cause);
        await wire.closed;
      }
    });

    await t.test(
      'a frame too large for an image is passed over, and a larger one ends it',
      async () => {
        const wire = await opened(MODE.WRITE);
        await refused(wire.putImage(Buffer.alloc(9 << 20)), 'TOO_LARGE', /8 MB/);
        await wire.call(OP.PING);
        wire.send(header((16 << 20) + 1, OP.PUT_IMAGE));
        await refused(wire.reply(), 'TOO_LARGE', /16777217/);
        await wire.closed;
      },
    );

    await t.test('the connection survives every other bad request', async () => {
      const wire = await opened(MODE.WRITE);
      await refused(wire.call(0x7f), 'UNKNOWN_OP', /7F/);
      await refused(wire.call(OP.READ, address(0, 0), 999), 'BAD_HANDLE', /999/);
      await refused(wire.call(OP.READ, bytes(0)), 'BAD_REQUEST', /too short/);
      await refused(wire.call(OP.PING, bytes(0)), 'BAD_REQUEST', /too long/);
      await refused(wire.read(0, 0, { by: 3 }), 'BAD_REQUEST', /not 3/);
      await refused(wire.read(40, 0), 'SECTOR_NOT_FOUND', /not formatted/);
      await refused(wire.read(0, 640, { by: BY.LOGICAL }), 'SECTOR_NOT_FOUND', /640/);
      await refused(wire.write(1, 0, filled(1, 129)), 'BAD_REQUEST', /128 bytes.*129/);
      await refused(wire.write(1, 0, filled(1), { mark: 0x12 }), 'BAD_REQUEST', /no data mark/);
      await refused(wire.write(1, 0, filled(1), { mark: 0xf8 }), 'BAD_REQUEST', /Laser/);
      await refused(wire.format(1, [], 2), 'BAD_REQUEST', /2 heads/);
      await refused(wire.format(1, [{ r: 0, flags: 24 }]), 'BAD_REQUEST', /flags 10/);
      await refused(wire.putImage(bytes('no disk')), 'BAD_IMAGE');
      await refused(wire.getImage('tape'), 'BAD_REQUEST', /tape/);
      await refused(wire.call(OP.KEEP, str('x')), 'BAD_REQUEST', /scratch/);
      await refused(wire.open(wire.info.name, 3), 'BAD_REQUEST', /not 3/);
      await refused(wire.open(wire.info.name, MODE.READ, { revision: 2 }), 'NO_DISK', /revision 2/);
      await refused(wire.open('', MODE.READ, { disk: 2n ** 63n }), 'NO_DISK');
      assert.deepEqual(await wire.getImage(), laserImage());
      await wire.call(OP.CLOSE);
      await refused(wire.read(0, 0), 'BAD_HANDLE');
    });

    await t.test('pipelined requests take effect and are answered in order', async () => {
      const wire = await opened(MODE.WRITE);
      const calls = [];
      const expected = [];
      for (let i = 1; i <= 300; i++) {
        calls.push(wire.write(30, i % 16, filled(i % 251)));
        expected.push(1 + i);
        if (i % 7 === 0)
          (calls.push(wire.write(30, i % 16, filled(i % 251))), expected.push(1 + i));
        if (i % 150 === 0) (calls.push(wire.read(30, i % 16)), expected.push(filled(i % 251)));
        if (i === 200) {
          calls.push(wire.write(30, 16, filled(0)).catch((error) => error.status));
          expected.push('SECTOR_NOT_FOUND');
        }
      }
      assert.deepEqual(await Promise.all(calls), expected);
    });

    await t.test(
      'odd sectors are served as they are, and a write mends only the data',
      async () => {
        const wire = await opened(MODE.WRITE);
        await wire.format(41, [
          { r: 1, flags: 2, data: filled(1) },
          { r: 1, flags: 4, data: filled(2) },
          { r: 1, data: filled(3) },
          { r: 2, flags: 8 },
          { r: 3, c: 9, size: 1, flags: 1, data: filled(4, 256) },
        ]);
        await assert.rejects(wire.read(41, 1), {
          status: 'CHECKSUM',
          payload: bytes(41, 0, 1, 0, 4, 0xfb, filled(2)),
        });
        assert.deepEqual(await wire.read(41, 7, { by: BY.POSITION }), filled(3));
        await refused(wire.read(41, 2), 'SECTOR_NOT_FOUND', /no data field/);
        assert.deepEqual(
          await wire.call(OP.IDAM, address(41, 3)),
          bytes(4, 5, 9, 0, 3, 1, 1, 0xfb),
        );
        assert.deepEqual(await wire.call(OP.READ_TRACK, bytes(40, 0)), bytes(0));
        for (const r of [1, 2]) {
          await wire.write(41, r, filled(5));
          assert.deepEqual(await wire.read(41, r), filled(5));
        }
      },
    );

    await t.test('an image that is put changes only what differs', async () => {
      const wire = await opened(MODE.WRITE);
      assert.equal(await wire.putImage(laserImage()), 1);
      assert.equal(await wire.putImage(laserSectors(SAMPLE_FILES)), 1);
      await wire.write(39, 0, filled(7));
      assert.equal(await wire.putImage(await wire.getImage()), 2);

      const files = { ...SAMPLE_FILES, DELTA: 'd4' };
      assert.equal(await wire.putImage(laserSectors(files)), 3);
      assert.deepEqual(await wire.getImage(), laserImage(files));
      const padded = Buffer.concat([laserImage(files).subarray(0, -1), bytes(0x55)]);
      assert.equal(await wire.putImage(padded), 4);
      assert.deepEqual(await wire.getImage(), padded);
    });

    await t.test('LIST pages through the disks in name order', async () => {
      const wire = await connect();
      const names = [];
      for (;;) {
        let page = await wire.call(OP.LIST, bytes(le(2, 2), str(names.at(-1) ?? '')));
        if (page.readUInt16LE(0) === 0) break;
        for (page = page.subarray(2); page.length; page = page.subarray(parseInfo(page).size))
          names.push(parseInfo(page).name);
      }
      assert.deepEqual(
        names,
        Array.from({ length: disks }, (_, i) => `disk ${i + 1}`),
      );
    });
  });
}

test('a peer that stops sending still gets every answer', async (t) => {
  const daemon = await Daemon.start(t);
  await daemon.import('work', laserImage());
  const wire = await Wire.connect(daemon);
  await wire.open('work', MODE.WRITE);
  const calls = [wire.write(39, 0, filled(1)), wire.getImage('raw'), wire.read(39, 0)];
  wire.socket.end();
  const [revision, image, sector] = await Promise.all(calls);
  assert.deepEqual([revision, image.length, sector], [2, 640 * 128, filled(1)]);
  await wire.closed;
});
