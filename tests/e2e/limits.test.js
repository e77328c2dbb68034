// The limits of the wire protocol, the clocks of both ports, and running out of descriptors.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Daemon, until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { address, bytes, frame, le, MODE, OP, str, Wire } from '../support/wire.js';

const refused = (promise, message) => assert.rejects(promise, { status: 'TOO_LARGE', message });
const hugeTrack = Array.from({ length: 100 }, (_, r) => ({
  r,
  size: 7,
  data: Buffer.alloc(16384, r),
}));

async function withDisk(t, options) {
  const daemon = await Daemon.start(t, options);
  await daemon.import('work', laserImage());
  const open = async (mode, transport) => {
    const wire = await Wire.connect(daemon, { transport });
    t.after(() => wire.close());
    await wire.open('work', mode);
    return wire;
  };
  return { daemon, open };
}

/** Sends `start` to the port, and gives all that comes back before the server closes. */
async function dawdle(port, start) {
  const socket = connect(port, '127.0.0.1');
  let reply = '';
  socket.on('data', (chunk) => (reply += chunk)).write(start);
  await once(socket, 'end');
  socket.destroy();
  return reply;
}

test('limits', { concurrency: true }, async (t) => {
  await Promise.all([
    t.test('HELLO and an HTTP request must come in time, but then a client may idle', async (t) => {
      const { daemon, open } = await withDisk(t);
      const idle = await open(MODE.WRITE, 'websocket');
      const silent = await Wire.connect(daemon, { hello: false, transport: 'websocket' });
      const post = 'POST /api/v1/imports HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99\r\n\r\n';
      const [tcp, head, body] = await Promise.all([
        dawdle(daemon.port, 'x'),
        dawdle(daemon.httpPort, 'GET / HTTP/1.1\r\n'),
        dawdle(daemon.httpPort, post),
        assert.rejects(silent.reply(), /10 seconds to say HELLO/),
      ]);
      assert.match(tcp, /10 seconds to say HELLO/);
      for (const reply of [head, body]) assert.match(reply, /^HTTP\/1.1 408/);
      await idle.write(39, 0, Buffer.alloc(128, 1));
    }),

    t.test('handles, names, the size of a disk and scratch memory', async (t) => {
      const { daemon, open } = await withDisk(t);
      const wire = await open(MODE.SCRATCH);
      await assert.rejects(wire.call(OP.KEEP, str('x'.repeat(201))), /200 bytes/);
      await wire.format(1, hugeTrack);
      await refused(wire.format(2, hugeTrack), /3 MB/);
      for (let i = 1; i < 64; i++) await wire.open('work');
      await refused(wire.open('work'), /64 disks/);

      const fill = async () => {
        for (let i = 0; i < 30; i++) await (await open(MODE.SCRATCH)).format(1, hugeTrack);
      };
      await refused(fill(), /48 MB/);
      await (await open(MODE.WRITE)).write(39, 0, Buffer.alloc(128, 1));
      await wire.close();
      await until(() => daemon.log.includes(' left: '));
      await (await open(MODE.SCRATCH)).format(1, hugeTrack);
    }),

    t.test('connections', async (t) => {
      const { daemon } = await withDisk(t);
      const crowd = [];
      while (crowd.length < 1200)
        crowd.push(...(await Promise.all(Array.from({ length: 100 }, () => Wire.connect(daemon)))));
      await refused(Wire.connect(daemon), /1200 connections/);
      await Promise.all(crowd.map((wire) => wire.close()));
      await until(() => Wire.connect(daemon).catch(() => false));
    }),

    t.test('a client that never reads is throttled, and others are served', async (t) => {
      const { open } = await withDisk(t);
      for (const transport of ['tcp', 'websocket']) {
        const [deaf, other] = [await open(MODE.WRITE, transport), await open(MODE.READ)];
        deaf.socket.pause();
        const track = frame(OP.READ_TRACK, bytes(0, 0), deaf.handle);
        const write = frame(OP.WRITE, bytes(address(39, 0), 0, Buffer.alloc(128, 1)), deaf.handle);
        deaf.send(bytes(Buffer.alloc(track.length * 50_000, track), write));
        for (let i = 0; i < 20; i++) assert.deepEqual(await other.getImage(), laserImage());
        await deaf.close();
        await until(() => other.events.some(({ kind }) => kind === 'FREE'));
      }
    }),

    t.test('those that hold up large frames are cut off once others wait', async (t) => {
      const { daemon, open } = await withDisk(t);
      const [hoarder, honest] = [await open(MODE.SCRATCH), await open(MODE.WRITE)];
      hoarder.send(bytes(le(8 << 20, 4), OP.PUT_IMAGE, 0, le(hoarder.handle, 2), le(0, 4)));
      assert.equal(await honest.putImage(laserImage({})), 2);
      await assert.rejects(honest.putImage(Buffer.alloc(8 << 20)), { status: 'BAD_IMAGE' });
      await hoarder.closed;
      await until(() => daemon.log.includes('held up a large transfer'));
    }),

    t.test('out of descriptors, it neither spins nor dies', async (t) => {
      const { daemon, open } = await withDisk(t, { wrapper: ['prlimit', '--nofile=80:80'] });
      const wire = await open(MODE.WRITE);
      const crowd = Array.from({ length: 160 }, (_, i) =>
        connect(i % 2 ? daemon.port : daemon.httpPort, '127.0.0.1')
          .on('error', () => {})
          .resume(),
      );
      await Promise.any(crowd.map((socket) => once(socket, 'close')));

      // A loop that spins never sleeps, however busy the machine is.
      const state = () => readFileSync(`/proc/${daemon.process.pid}/stat`, 'utf8').split(' ')[2];
      for (let i = 0; i < 10; i++) await until(async () => (await sleep(10), state() === 'S'));
      assert.equal(await wire.write(39, 0, Buffer.alloc(128, 1)), 2);
      await wire.open('work', MODE.READ, { revision: 1 });
      for (const socket of crowd) socket.destroy();
      await until(() => daemon.api('GET', '/disks').catch(() => false));
      await open(MODE.READ);
    }),
  ]);
});

// By itself, and with all connected first, since the server cuts the deaf off within seconds.
test('those that leave large replies unread do not hold up an ordinary track', async (t) => {
  const { daemon, open } = await withDisk(t);
  const drive = await open(MODE.WRITE);
  await drive.format(1, hugeTrack);
  for (const deaf of await Promise.all(Array.from({ length: 10 }, () => open(MODE.READ)))) {
    deaf.socket.pause();
    const track = frame(OP.READ_TRACK, bytes(1, 0), deaf.handle);
    deaf.send(bytes(track, track));
  }
  await drive.call(OP.PING);
  assert.equal((await drive.call(OP.READ_TRACK, bytes(0, 0)))[0], 16);
  assert.doesNotMatch(daemon.log, /held up a large transfer/);
  assert.equal((await drive.call(OP.READ_TRACK, bytes(1, 0)))[0], hugeTrack.length);
});
