// A peer that is slow is served in full.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Daemon, until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { MODE, OP, Wire, bytes, frame } from '../support/wire.js';

async function opener(t) {
  const daemon = await Daemon.start(t);
  await daemon.import('work', laserImage());
  return async (mode) => {
    const wire = await Wire.connect(daemon);
    t.after(() => wire.close());
    await wire.open('work', mode);
    return wire;
  };
}

test('a client that half-closes and reads slowly gets every reply', async (t) => {
  const open = await opener(t);
  // For one of these counts, the socket is full just before the last reply.
  const counts = Array.from({ length: 60 }, (_, i) => 20 + 3 * i);
  const wires = await Promise.all(counts.map(() => open(MODE.READ)));
  const replies = wires.map((wire, i) => {
    wire.socket.pause();
    wire.socket._handle.readStop();
    const tracks = Array.from({ length: counts[i] }, () => wire.call(OP.READ_TRACK, bytes(0, 0)));
    wire.socket.end();
    return Promise.allSettled(tracks);
  });
  await sleep(1500); // only a slow reader: if the server is slower still, nothing fails
  for (const { socket } of wires) (socket._handle.readStart(), socket.resume());
  const lost = (await Promise.all(replies)).flat().filter(({ status }) => status === 'rejected');
  assert.equal(lost.length, 0);
});

test('a slow upload is told that it is arriving', async (t) => {
  const wire = await (await opener(t))(MODE.WRITE);
  const request = frame(OP.PUT_IMAGE, laserImage({}), wire.handle);
  let sent = 0;
  await until(() => (wire.send(request.subarray(sent, (sent += 16))), wire.events.length));
  assert.equal(wire.events[0].kind, 'RECEIVING');
  wire.send(request.subarray(sent));
  assert.equal((await wire.reply()).readUInt32LE(0), 2);
});
