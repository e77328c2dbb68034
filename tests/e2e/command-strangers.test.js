// The command against a server that is absent, is no Hubring, breaks off, or sends nasty names.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { Command, HUBRING, impostor } from '../support/command.js';
import { Daemon, until } from '../support/daemon.js';

const NASTY = 'a\x1b[2J\x9b\u202e\r\nb';

test('with no server running, it says how to start one', async (t) => {
  const daemon = await Daemon.start(t);
  await daemon.stop();
  const cli = new Command(t, daemon);
  cli.write('folder/a.dsk', 'a');
  cli.write('folder/b.dsk', 'b');
  for (const args of [['list'], ['read', 'a', 0, 0], ['import', 'folder'], ['backup', 'copy']]) {
    const { stderr } = await cli.fails(/no server answers at http:.*refused\n.*hubringd/, ...args);
    assert.equal(stderr.match(/no server answers/g).length, 1);
  }
  assert.deepEqual(readdirSync(cli.folder), ['folder']);
  await cli.fails(/no server's address/, 'list', '--server', 'gopher://127.0.0.1');
});

test('another kind of server is told apart, and its redirection is not followed', async (t) => {
  const server = await impostor(t, (request, response) => {
    if (request.url.includes('drives')) response.writeHead(302, { location: '/elsewhere' });
    response.end('<html>');
  });
  const cli = new Command(t, server);
  await cli.fails(/no Hubring server/, 'list');
  await cli.fails(/HTTP status 302, and no Hubring reply/, 'drives');
});

test('no text of a server acts on the terminal or becomes a path', async (t) => {
  const named = { id: 1, name: NASTY, summary: NASTY, client: NASTY, message: NASTY };
  const lists = { disks: [named], files: [named], episodes: [named], drives: [named] };
  const server = await impostor(t, (request, response) => {
    if (request.url.includes('undo')) response.writeHead(409);
    else response.setHeader('Hubring-Filename', encodeURIComponent('../up\x1b/x.vz'));
    if (request.url.includes('/file?')) response.end(`10 ${NASTY}\t\0c\n`);
    else response.end(JSON.stringify({ ...named, ...lists, error: named }));
  });
  const cli = new Command(t, server);
  for (const args of [['list'], ['drives'], ...['info', 'dir', 'log', 'undo'].map((v) => [v, 1])]) {
    const { stdout, stderr } = await cli.attempt(...args);
    assert.match(stdout + stderr, /a\?\[2J\?{4}b/);
    assert.match(stdout + stderr, /^[ -~\n]*$/);
  }
  const { stdout } = await cli.run('list', '--json');
  assert.match(stdout, /^[ -~\n]*$/);
  assert.equal(JSON.parse(stdout).disks[0].name, NASTY);

  const listing = await cli.shell('hubring get a b --text', { terminal: true });
  assert.equal(listing.stdout, '10 a?[2J???\r\nb\t?c\r\n');
  const bytes = await cli.shell('hubring get a b -o -', { terminal: true });
  assert.match(bytes.stdout, /^hubring: these bytes would upset a terminal/);

  await cli.run('get', 'a', 'b');
  assert.deepEqual(readdirSync(cli.folder), ['_._up__x.vz']);
});

test('a download that breaks off leaves the old file, and no other', async (t) => {
  const server = await impostor(t, (request, response) => {
    response.writeHead(200, { 'content-length': 1000 });
    response.write('half', () => response.destroy());
  });
  const cli = new Command(t, server);
  await cli.fails(/exchange with .* failed/, 'backup', cli.write('copy', 'old'), '--overwrite');
  assert.deepEqual(readdirSync(cli.folder), ['copy']);
  assert.equal(String(cli.read('copy')), 'old');
});

test('an interrupted download leaves no file, and a late rival is not overwritten', async (t) => {
  const waiting = [];
  const cli = new Command(t, await impostor(t, (request, response) => waiting.push(response)));
  const child = spawn(HUBRING, ['backup', 'copy'], { cwd: cli.folder, env: cli.env });
  await until(() => waiting.pop());
  assert.equal(readdirSync(cli.folder).length, 1);
  child.kill('SIGINT');
  assert.deepEqual(await once(child, 'close'), [null, 'SIGINT']);
  assert.deepEqual(readdirSync(cli.folder), []);

  const refusal = cli.fails(/copy exists/, 'backup', 'copy');
  const response = await until(() => waiting.pop());
  cli.write('copy', 'rival');
  response.end('backup');
  await refusal;
  assert.deepEqual([readdirSync(cli.folder), String(cli.read('copy'))], [['copy'], 'rival']);
});

test('a saved token goes to its own server only, and never by a proxy', async (t) => {
  const seen = [];
  const listener = (name) =>
    impostor(t, (request, response) => {
      seen.push([name, request.headers.authorization]);
      response.end('{}');
    });
  const [own, other] = [await listener('own'), await listener('other')];
  const cli = new Command(t, { url: '' });
  cli.write('.config/hubring/config', `server = ${own.url}/\ntoken = abc\n`, { mode: 0o600 });
  await cli.run('drives', { env: { http_proxy: other.url } });
  await cli.run('drives', '--server', other.url);
  await cli.run('drives', { env: { HUBRING_URL: own.url.toUpperCase() } });
  await cli.fails(/that is no token/, 'drives', { env: { HUBRING_TOKEN: 'a\r\nHost: b' } });
  assert.deepEqual(seen, [
    ['own', 'Bearer abc'],
    ['other', undefined],
    ['own', 'Bearer abc'],
  ]);
});

test('a change whose reply is lost is not sent again', async (t) => {
  let undos = 0;
  const server = await impostor(t, (request, response) => {
    if (request.method === 'GET') return response.end('{"id": 1}');
    undos++;
    response.destroy();
  });
  await new Command(t, server).fails(/may have been made/, 'undo', 'work');
  assert.equal(undos, 1);
});

test('the pages of a list are joined', async (t) => {
  const server = await impostor(t, (request, response) => {
    const page = Number(new URL(request.url, server.url).searchParams.get('after'));
    response.end(
      JSON.stringify({ disks: [{ name: `d${page}` }], next: page < 2 ? `${page + 1}` : null }),
    );
  });
  const cli = new Command(t, server);
  assert.deepEqual(await cli.disks(), ['d0', 'd1', 'd2']);
  assert.deepEqual(await cli.disks('--limit', 2), ['d0', 'd1']);
});
