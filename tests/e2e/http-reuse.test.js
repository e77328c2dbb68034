// Keep-alive, and ETag with If-None-Match.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Daemon, until } from '../support/daemon.js';
import { dice, laserImage } from '../support/disks.js';
import { ask, dial, head, parseResponse } from '../support/http.js';

const HEALTH = head('GET', '/api/v1/health');

/** Sends a request on an open connection, and waits for the whole of its reply. */
async function exchange(line, request, { bodiless = false } = {}) {
  line.text = '';
  line.send(request);
  const isWhole = () => {
    const end = line.text.indexOf('\r\n\r\n');
    const length = bodiless ? 0 : Number(/Content-Length: (\d+)/.exec(line.text)?.[1] ?? 0);
    return end >= 0 && line.text.length >= end + 4 + length;
  };
  await until(isWhole);
  return parseResponse(line.text);
}

const upload = (method, path, body) =>
  Buffer.concat([Buffer.from(head(method, path, { 'Content-Length': body.length })), body]);

test('one connection carries requests of every kind', async (t) => {
  const daemon = await Daemon.start(t);
  const line = await dial(daemon);
  const image = dice(1).bytes(80 * 2 * 9 * 512);
  const none = Buffer.alloc(0);
  const steps = [
    [HEALTH, 200],
    [upload('POST', '/api/v1/imports?name=Big&geometry=80x2x9x512', image), 200],
    [head('GET', '/api/v1/disks/1/image'), 200],
    [head('HEAD', '/api/v1/disks/1/image'), 200, { bodiless: true }],
    [upload('PATCH', '/api/v1/disks/1', Buffer.from('{"name":"Large"}')), 200],
    [head('GET', '/api/v1/disks/9'), 404],
    [upload('POST', '/api/v1/disks?name=Blank&system=laser', none), 201],
    [upload('PUT', '/api/v1/drives?client=a&unit=1&disk=2', none), 200],
    [head('GET', '/api/v1/backup'), 200],
    [head('DELETE', '/api/v1/disks/2'), 200],
    [head('OPTIONS', '/api/v1/disks'), 204],
    [head('GET', '/'), 200],
  ];
  for (const [request, code, options] of steps) {
    const reply = await exchange(line, request, options);
    const what = String(request).split('\r')[0];
    assert.deepEqual([reply.code, reply.headers.connection], [code, 'keep-alive'], what);
  }
  const stored = await (await daemon.fetch('GET', '/disks/1/image')).arrayBuffer();
  assert.ok(image.equals(Buffer.from(stored)));
  line.socket.destroy();
});

test('a connection is closed where the next request could be misread', async (t) => {
  const daemon = await Daemon.start(t);
  const requests = [
    head('GET', '/api/v1/health', { Connection: 'close' }),
    'GET /api/v1/health HTTP/1.0\r\n\r\n',
    head('POST', '/api/v1/verify'),
    head('PUT', '/api/v1/nothing', { 'Content-Length': HEALTH.length }) + HEALTH,
  ];
  for (const request of requests) {
    const line = await dial(daemon);
    line.send(request);
    const text = await line.closed;
    assert.equal(parseResponse(text).headers.connection, 'close', request);
    assert.equal(text.match(/^HTTP\/1.1 /gm).length, 1);
  }
});

test('a token counts for one request, not for its connection', async (t) => {
  const daemon = await Daemon.start(t, { args: ['--require-token'] });
  const line = await dial(daemon);
  const signed = { Authorization: `Bearer ${daemon.adminToken}` };
  assert.equal((await exchange(line, head('GET', '/api/v1/disks', signed))).code, 200);
  assert.equal((await exchange(line, head('GET', '/api/v1/disks'))).code, 401);
  line.socket.destroy();
});

test('a pipelined upload is stored whole or not at all, wherever the packets part', async (t) => {
  const daemon = await Daemon.start(t);
  const { id } = await daemon.import('Work', laserImage());
  const firsts = [HEALTH, upload('PATCH', `/api/v1/disks/${id}`, Buffer.from('{}')).toString()];
  let count = 0;
  for (const first of firsts)
    for (const cut of [0, 1, 30, -6, -4, -1, Infinity]) {
      const name = `F${count++}`;
      const path = `/disks/${id}/file?name=${name}&form=raw`;
      const put = upload('PUT', `/api/v1${path}&start=1`, Buffer.from('data')).toString();
      const line = await dial(daemon);
      line.send(first + put.slice(0, cut));
      await until(() => line.text || line.socket.closed);
      line.send(put.slice(cut));
      await until(() => line.socket.closed || line.text.match(/^HTTP\/1.1 /gm).length === 2);
      line.socket.destroy();
      const stored = await daemon.fetch('GET', path);
      const text = await stored.text();
      assert.ok(text === 'data' || (cut && stored.status === 404), `cut at ${cut}: ${text}`);
    }
});

test('a crowd keeps no connection, and costs none that was kept', async (t) => {
  const daemon = await Daemon.start(t);
  const kept = await dial(daemon);
  assert.equal((await exchange(kept, HEALTH)).headers.connection, 'keep-alive');
  const silent = await Promise.all(Array.from({ length: 255 }, () => dial(daemon)));
  assert.match(await Promise.race(silent.map(({ closed }) => closed)), /others are waiting/);
  assert.equal((await exchange(kept, HEALTH)).code, 200);

  const lines = await Promise.all(Array.from({ length: 100 }, () => dial(daemon)));
  assert.equal((await exchange(lines.at(-1), HEALTH)).headers.connection, 'close');
  for (const { socket } of [kept, ...silent, ...lines]) socket.destroy();
});

test('a reply that the client has already is not sent again', async (t) => {
  const daemon = await Daemon.start(t);
  const { id } = await daemon.import('Work', laserImage({ A: 'one' }));
  const disk = `/api/v1/disks/${id}`;
  const paths = [`${disk}/image`, `${disk}/catalogue`, `${disk}/log`, disk, '/api/v1/disks'];
  const tags = {};
  for (const path of paths) {
    const etag = (tags[path] = (await ask(daemon, 'GET', path)).headers.etag);
    for (const sent of [etag, `"other", W/${etag}`, '*']) {
      const again = await ask(daemon, 'GET', path, { 'If-None-Match': sent });
      assert.deepEqual([again.code, again.body, again.headers.etag], [304, '', etag], path);
    }
  }
  await daemon.api('DELETE', `/disks/${id}/file?name=A`);
  for (const path of paths) {
    const changed = await ask(daemon, 'GET', path, { 'If-None-Match': tags[path] });
    assert.equal(changed.code, 200, path);
    assert.notEqual(changed.headers.etag, tags[path]);
  }
  assert.equal((await ask(daemon, 'GET', `${disk}9`, { 'If-None-Match': '*' })).code, 404);
});
