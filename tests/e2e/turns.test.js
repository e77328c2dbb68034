// Large transfers take turns in the order that they asked, and small ones go on meanwhile.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Daemon } from '../support/daemon.js';
import { dice, laserImage } from '../support/disks.js';
import { bytes, frame, MODE, OP, Wire } from '../support/wire.js';

const JUNK = Buffer.alloc(8 << 20);

async function open(t, daemon, transport, mode) {
  const wire = await Wire.connect(daemon, { transport });
  t.after(() => wire.close());
  await wire.open('work', mode);
  return wire;
}

/** Sends the header of the largest frame, and waits until the server has seen it. */
async function announce(wire) {
  const put = frame(OP.PUT_IMAGE, JUNK, wire.handle);
  wire.send(bytes(frame(OP.PING, bytes()), put.subarray(0, 12)));
  await wire.reply();
  return put;
}

for (const transport of ['tcp', 'websocket']) {
  test(`over ${transport}, neither a newer connection nor a pipeline goes first`, async (t) => {
    const daemon = await Daemon.start(t);
    await daemon.import('work', laserImage());
    const slow = await open(t, daemon, transport, MODE.READ);
    await announce(slow);
    const trickle = setInterval(() => slow.send(JUNK.subarray(0, 16384)), 100);
    t.after(() => clearInterval(trickle));

    const [order, replies] = [[], []];
    const expect = (wire, name) => replies.push(wire.reply().catch(() => order.push(name)));
    for (const name of ['old', 'middle', 'new']) {
      const wire = await open(t, daemon, transport, MODE.READ);
      const put = await announce(wire);
      wire.send(put.subarray(12));
      expect(wire, name);
      if (name === 'old') (wire.send(put), expect(wire, 'old again'));
    }
    const small = await open(t, daemon, transport, MODE.WRITE);
    assert.equal(await small.putImage(laserImage({})), 2);
    assert.deepEqual(await small.getImage(), laserImage({}));
    assert.deepEqual(order, []);

    clearInterval(trickle);
    await slow.close();
    await Promise.all(replies);
    assert.deepEqual(order, ['old', 'middle', 'new', 'old again']);
  });

  test(`over ${transport}, a reply that has waited for memory is whole and in order`, async (t) => {
    const daemon = await Daemon.start(t);
    const image = dice(1).bytes(80 * 2 * 18 * 512);
    await daemon.api('POST', '/imports?name=work&geometry=80x2x18x512', image);
    const [slow, waiter, witness] = await Promise.all(
      [1, 2, 3].map(() => open(t, daemon, transport, MODE.READ)),
    );
    await announce(slow);
    const seen = waiter.call(OP.PING);
    const replies = Promise.all([waiter.getImage(), waiter.read(0, 1), waiter.getImage()]);
    await seen;
    await daemon.api('GET', '/disks/1/image');
    assert.deepEqual(await witness.read(0, 1), image.subarray(0, 512));
    await slow.close();
    const expected = [image, image.subarray(0, 512), image];
    assert.ok((await replies).every((reply, i) => reply.equals(expected[i])));
  });
}
