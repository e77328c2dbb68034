// What fits the memory budget, and what becomes of the rest. The benchmark measures the memory.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { test } from 'node:test';
import { Daemon, until } from '../support/daemon.js';
import { dice, laserImage } from '../support/disks.js';
import { SecureDaemon } from '../support/tls.js';
import { bytes, frame, MODE, OP, Wire } from '../support/wire.js';

const times = (count, make) => Promise.all(Array.from({ length: count }, (_, i) => make(i)));

async function add(daemon, geometry, image) {
  return (await daemon.api('POST', `/imports?geometry=${geometry}`, image)).results[0].disk;
}

/** A request whose body the caller sends, and whose reply it reads when it likes. */
function begin(daemon, method, path, headers = {}) {
  const sent = request(`${daemon.url}/api/v1${path}`, { method, headers, agent: false });
  return { sent, reply: once(sent, 'response').then(([reply]) => reply) };
}

function download(daemon, path, method = 'GET') {
  const { sent, reply } = begin(daemon, method, path);
  sent.end();
  return reply;
}

test('60 clients each write a 720 KB disk of their own', async (t) => {
  const daemon = await Daemon.start(t);
  const blank = Buffer.alloc(720 * 1024);
  const disks = [];
  while (disks.length < 60) disks.push(await add(daemon, '80x2x18x256', blank));
  await times(60, async (i) => {
    const wire = await Wire.connect(daemon);
    t.after(() => wire.close());
    await wire.open(disks[i].name, MODE.WRITE);
    assert.equal(await wire.write(79, 1, Buffer.alloc(256, 1)), 2);
  });
});

test('downloads that nobody reads yet hold up no other, and come whole', async (t) => {
  const daemon = await Daemon.start(t);
  const image = dice(2).bytes(80 * 2 * 36 * 512);
  await add(daemon, '80x2x36x512', image);
  const replies = await times(8, () => download(daemon, '/disks/1/image'));
  replies.pop().destroy();
  assert.ok(image.equals(await daemon.api('GET', '/disks/1/image')));
  const head = await download(daemon, '/disks/1/image', 'HEAD');
  assert.equal(Number(head.headers['content-length']), image.length);
  for (const reply of replies) {
    assert.equal(reply.statusCode, 200);
    assert.ok(image.equals(await buffer(reply)));
  }
});

test('more ZIP files than have room are made in turn', async (t) => {
  const daemon = await Daemon.start(t);
  const image = dice(3).bytes(80 * 2 * 36 * 512);
  await add(daemon, '80x2x36x512', image);
  const large = await daemon.api('GET', '/export/zip');
  const { name } = await daemon.import('small', laserImage());
  const zips = await times(24, () => daemon.api('GET', '/export/zip?disks=2'));
  assert.ok(zips.every((zip) => zip.includes(`${name}.dsk`) && zip.includes('SHA256SUMS')));

  const path = daemon.path('large.zip');
  writeFileSync(path, large);
  assert.equal((await daemon.report('import', path)).results[0].status, 'KNOWN');
});

test('uploads that find no room in memory are stored whole', async (t) => {
  const daemon = await Daemon.start(t);
  const uploads = await times(24, async (i) => {
    const image = dice(i + 1).bytes(40 * 18 * 256);
    const headers = { 'content-length': image.length, expect: '100-continue' };
    const upload = begin(daemon, 'POST', '/imports?geometry=40x1x18x256', headers);
    await once(upload.sent, 'continue');
    return { ...upload, image };
  });
  for (const { sent, image } of uploads) sent.end(image);
  for (const { reply, image } of uploads) {
    const { id } = JSON.parse(await buffer(await reply)).results[0].disk;
    assert.ok(image.equals(await daemon.api('GET', `/disks/${id}/image`)));
  }
});

test('TLS connections', async (t) => {
  const daemon = await SecureDaemon.start(t);
  const { name } = await add(daemon, '80x2x36x512', Buffer.alloc(80 * 2 * 36 * 512));
  const options = { transport: 'websocket', ca: readFileSync(daemon.ca) };
  const connect = async (t) => {
    const wire = await Wire.connect(daemon, options);
    t.after(() => wire.close());
    return wire;
  };

  await t.test('beyond 320 share the memory of open disks', async (t) => {
    const holder = await connect(t);
    const fill = async () => {
      for (;;) await holder.open(name, MODE.SCRATCH);
    };
    await assert.rejects(fill(), /48 MB/);
    let count = 1;
    const crowd = async () => {
      for (; ; count++) await connect(t);
    };
    await assert.rejects(crowd(), { status: 'TOO_LARGE', message: /another TLS connection/ });
    assert.ok(count >= 320 && count < 440, `${count} connections`);
    await holder.call(OP.CLOSE);
    await connect(t);
    await assert.rejects(fill(), /beside so many TLS connections/);
  });

  await t.test('that ask on and take no replies are cut off, beyond 64', async (t) => {
    const { id } = await daemon.import('work', laserImage());
    const [honest, ...deaf] = await times(67, async () => {
      const wire = await connect(t);
      await wire.open('', MODE.READ, { disk: id });
      return wire;
    });
    const track = frame(OP.READ_TRACK, bytes(0, 0), honest.handle);
    for (const wire of deaf) {
      wire.socket.pause();
      wire.send(Buffer.alloc(track.length * 10_000, track));
    }
    await until(() => daemon.log.includes('it took no replies'));
    assert.deepEqual(await honest.getImage(), laserImage());
  });
});
