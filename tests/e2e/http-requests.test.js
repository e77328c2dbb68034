// HTTP itself: odd requests, the web UI's files, download names, limits, and the WebSocket.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import WebSocket from 'ws';
import { Daemon, ROOT, until } from '../support/daemon.js';
import { dice, laserImage } from '../support/disks.js';
import { ask, dial, head, parseResponse, refused } from '../support/http.js';
import { address, bytes, frame, MODE, OP, Wire } from '../support/wire.js';

const MIB = 1024 * 1024;
const times = (count, make) => Promise.all(Array.from({ length: count }, make));
const hangUp = (lines) => lines.forEach(({ socket }) => socket.destroy());

test('a bad request gets an error that names the cause', async (t) => {
  const daemon = await Daemon.start(t);
  const disk = `/disks/${(await daemon.import('Work', laserImage())).id}`;
  const raw = (text, encoding) => Buffer.from(text, encoding);
  const cases = [
    ['GET', '/nothing', undefined, 404, 'NOT_FOUND', /no route \/api\/v1\/nothing/],
    ['GET', '/disks/Work', undefined, 404, 'NO_DISK', /lookup/],
    ['GET', '/disks/0', undefined, 404, 'NO_DISK', /no disk's number/],
    ['GET', '/disks/18446744073709551617', undefined, 404, 'NO_DISK', /no disk's number/],
    ['PUT', '/tokens', undefined, 405, 'UNKNOWN_OP', /takes GET, POST, PATCH, DELETE, not PUT/],
    ['GET', '/disks?limt=1', undefined, 400, /"limt": this takes system, /],
    ['GET', '/disks?limit=1001', undefined, 400, /from 1 to 1000/],
    ['GET', '/disks?limit=-1', undefined, 400, /from 1 to 1000/],
    ['GET', '/disks?binned=maybe', undefined, 400, /true or false/],
    ['GET', '/disks?binned&after=Work', undefined, 400, /earlier page/],
    ['GET', '/lookup?name=%FF', undefined, 400, /not UTF-8/],
    ['GET', '/lookup?name=a%0Ab', undefined, 400, /line break/],
    ['PATCH', `${disk}?name=a`, { name: 'b' }, 400, /twice/],
    ['PATCH', disk, { name: ['a'] }, 400, /must be a string/],
    ['PATCH', disk, { protected: 1.5 }, 400, /true or false/],
    ['PATCH', disk, { name: 'a\0b' }, 400, /not JSON/],
    ['PATCH', disk, ['name'], 400, /JSON object/],
    ['PATCH', disk, raw('name=x'), 400, /not JSON/],
    ['PATCH', disk, raw('{}', 'utf16le'), 400, /UTF-8/],
    ['PATCH', disk, { name: 'x'.repeat(20_000) }, 413, 'TOO_LARGE', /16 KiB/],
    ['POST', '/tokens', { name: 'a', role: 'root' }, 400, /read, write or admin/],
  ];
  for (const [method, path, body, code, ...rest] of cases)
    await refused(daemon.fetch(method, path, body), code, ...['BAD_REQUEST', ...rest].slice(-2));

  assert.equal((await daemon.api('PATCH', disk, raw('\uFEFF{"name":"Né"}\r\n'))).name, 'Né');
  const odd = await ask(daemon, 'POST', '/api/v1/verify', { 'Content-Length': '-5' });
  assert.match(odd.error.message, /Content-Length/);
  assert.match((await ask(daemon, 'GET', '/', { Host: null })).error.message, /Host/);
  assert.equal((await ask(daemon, 'POST', '/api/v1/verify')).code, 200, 'no length, no body');
});

test('junk and pipelining do no harm', async (t) => {
  const daemon = await Daemon.start(t);
  const { id } = await daemon.import('Work', laserImage());
  const put = head('PUT', `/api/v1/disks/${id}/file?name=A&start=1`, { 'Content-Length': 2 });
  const health = head('GET', '/api/v1/health');
  const junk = [
    dice(1).bytes(5000),
    head('CONNECT', 'localhost:1'),
    head('GET', '/', { Cookie: 'x'.repeat(9000) }),
    head('GET', '/', { Connection: 'Upgrade', Upgrade: 'other' }),
    head('GET', '/api/v1/lookup?name=%00'),
  ];
  for (const request of junk) {
    const line = await dial(daemon);
    line.send(request);
    assert.doesNotMatch(await line.closed, /^HTTP\/1.. 2/);
  }
  const line = await dial(daemon);
  line.send(`${health}${put}ab`);
  // libwebsockets 4.1 lets the first be answered. 4.3 hangs up when it sees the second.
  assert.match(parseResponse(await line.closed).body, /^({"status":"OK"}\n)?$/);
  assert.equal((await ask(daemon, 'GET', '/api/v1/health')).headers.connection, 'close');
  assert.equal((await daemon.api('GET', `/disks/${id}`)).revision, 1);
});

test('the web UI is served from the daemon, under a strict policy', async (t) => {
  const daemon = await Daemon.start(t);
  const files = ['web', 'clients/js/src'].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true })
      .filter((name) => /\.(js|css|html|svg)$/.test(name))
      .map((name) => `/${folder}/${name}`),
  );
  assert.ok(files.includes('/web/index.html'));
  for (const file of files) {
    const { code, headers, body } = await ask(daemon, 'GET', file.replace(/^\/web/, ''));
    assert.deepEqual([code, body], [200, readFileSync(join(ROOT, file), 'utf8')], file);
    if (file.endsWith('.js')) assert.match(headers['content-type'], /^text\/javascript/);
  }

  const { headers } = await ask(daemon, 'GET', '/');
  assert.match(headers['content-security-policy'], /default-src 'none'; script-src 'self';/);
  assert.match(headers['content-security-policy'], /frame-ancestors 'none'/);
  assert.doesNotMatch(headers['content-security-policy'], /unsafe|\*/);
  assert.equal(headers['x-content-type-options'], 'nosniff');
  assert.equal((await ask(daemon, 'GET', '/', { 'If-None-Match': headers.etag })).code, 304);
  const bare = await ask(daemon, 'HEAD', '/');
  assert.deepEqual([bare.headers, bare.body], [headers, '']);
  assert.equal((await ask(daemon, 'GET', '/../CMakeLists.txt')).code, 404);
});

test('names are only text in download headers', async (t) => {
  const daemon = await Daemon.start(t);
  const { id } = await daemon.import('../"ü"; <b>\\%0d', laserImage({ '../"\r\nX:': 'x' }));
  const { headers } = await daemon.fetch('GET', `/disks/${id}/image`);
  const encoded = '_._%22%C3%BC%22%3B%20%3Cb%3E_%250d.dsk';
  assert.equal(headers.get('hubring-filename'), encoded);
  assert.equal(
    headers.get('content-disposition'),
    `attachment; filename="_._____ _b___0d.dsk"; filename*=UTF-8''${encoded}`,
  );
  const [{ name }] = (await daemon.api('GET', `/disks/${id}/catalogue`)).files;
  const file = await daemon.fetch('GET', `/disks/${id}/file?${new URLSearchParams({ name })}`);
  assert.deepEqual([file.status, file.headers.get('x')], [200, null]);
  assert.match(decodeURIComponent(file.headers.get('hubring-filename')), /^[^./][^/\r\n]*$/);
});

test('too large an upload is refused before it is sent, or while it is', async (t) => {
  const daemon = await Daemon.start(t);
  const asking = { 'Content-Length': 512 * MIB + 1, Expect: '100-continue' };
  const early = await ask(daemon, 'POST', '/api/v1/imports', asking);
  assert.deepEqual([early.code, early.error.status], [413, 'TOO_LARGE']);
  assert.match(early.error.message, /512 MiB/);
  const pushing = daemon.fetch('PUT', '/disks/1/image', Buffer.alloc(8 * MIB + 1));
  await refused(pushing, 413, 'TOO_LARGE', /8 MiB/);
});

test('a crowd is refused in words, and served again when it has gone', async (t) => {
  const daemon = await Daemon.start(t);
  const hold = (count, request, answer) =>
    times(count, async () => {
      const line = await dial(daemon);
      line.send(request);
      await until(() => line.text.includes(answer));
      return line;
    });
  const promising = (path, length) =>
    head('POST', `/api/v1${path}`, { 'Content-Length': length, Expect: '100-continue' });
  const crowds = [
    [64, head('GET', '/api/v1/events'), 'data:', ['GET', '/events'], /64 event streams/],
    [128, promising('/verify', 2), ' 100 ', ['GET', '/disks'], /128 requests/],
    [2, promising('/imports', 512 * MIB), ' 100 ', ['POST', '/imports', laserImage()], /uploads/],
  ];
  for (const [count, request, answer, probe, message] of crowds) {
    const lines = await hold(count, request, answer);
    await refused(daemon.fetch(...probe), 503, 'BUSY', message);
    assert.deepEqual(await daemon.api('GET', '/health'), { status: 'OK' });
    hangUp(lines);
    await until(async () => {
      const response = await daemon.fetch(...probe);
      await response.body.cancel();
      return response.ok;
    });
  }

  const silent = await times(256, () => dial(daemon));
  assert.deepEqual(await daemon.api('GET', '/health'), { status: 'OK' });
  const { code, error } = parseResponse(await Promise.race(silent.map(({ closed }) => closed)));
  assert.equal(code, 408);
  assert.match(error.message, /others are waiting/);
  hangUp(silent);
});

test('a caller with no token cannot keep a place by promising a body', async (t) => {
  const daemon = await Daemon.start(t, { args: ['--require-token'] });
  daemon.token = daemon.adminToken;
  const lines = await times(128, async () => {
    const line = await dial(daemon);
    line.send(head('GET', '/api/v1/health', { 'Content-Length': 2, Expect: '100-continue' }));
    await until(() => line.text);
    return line;
  });
  assert.deepEqual((await daemon.api('GET', '/disks')).disks, []);
  hangUp(lines);
});

test('a WebSocket carries large and split frames, in messages of whole frames', async (t) => {
  const daemon = await Daemon.start(t);
  const images = [1, 2].map((seed) => dice(seed).bytes(80 * 2 * 9 * 512));
  await daemon.api('POST', '/imports?name=Big&geometry=80x2x9x512', images[0]);
  const wire = await Wire.connect(daemon, { transport: 'websocket' });
  assert.equal(wire.socket.protocol, 'hubring.v1');
  const leftovers = new Set();
  wire.socket.on('message', (message) => {
    let at = 0;
    while (at < message.length) at += 12 + message.readUInt32LE(at);
    leftovers.add(at - message.length);
  });
  await wire.open('Big', MODE.WRITE);
  for (const byte of frame(OP.PING, bytes())) wire.send(bytes(byte));
  await wire.reply();
  await wire.putImage(images[1]);

  // More than the sockets hold, asked for by a client that is not reading.
  wire.socket.pause();
  const pending = times(20, () => wire.getImage());
  const reads = times(5000, () => wire.call(OP.READ, address(0, 1)));
  assert.deepEqual(await daemon.api('GET', '/health'), { status: 'OK' });
  wire.socket.resume();
  for (const image of await pending) assert.ok(image.equals(images[1]));
  for (const read of await reads) assert.ok(read.subarray(6).equals(images[1].subarray(0, 512)));
  assert.deepEqual([...leftovers], [0]);
});

test('a WebSocket to the wrong place is refused', async (t) => {
  const daemon = await Daemon.start(t);
  for (const [path, subprotocol, code] of [
    ['/other', 'hubring.v1', 404],
    ['/wire', 'chat', 400],
  ]) {
    const socket = new WebSocket(`ws://127.0.0.1:${daemon.httpPort}${path}`, subprotocol);
    assert.match((await once(socket, 'error'))[0].message, RegExp(code));
  }
  assert.match((await ask(daemon, 'GET', '/wire')).error.message, /is a WebSocket/);
});
