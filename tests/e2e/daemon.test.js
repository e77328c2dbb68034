// hubringd as a program: its flags, its start and its end.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import WebSocket from 'ws';
import { tar } from '../support/archives.js';
import { BUILD, Daemon, execute, ROOT, until } from '../support/daemon.js';
import { dice, laserImage } from '../support/disks.js';
import { dial, head, listen, refused } from '../support/http.js';
import { bytes, frame, MODE, OP, str, Wire } from '../support/wire.js';

const hubringd = (...args) => execute(join(BUILD, 'hubringd'), args);

/** One that is not started yet. */
function prepare(t, args, env) {
  const daemon = new Daemon(args, env);
  t.after(() => daemon.dispose());
  return daemon;
}

/** Runs another on a database of its own, which must fail with one line. */
async function failure(daemon, ...args) {
  const where = ['--db', daemon.path('other.db'), '--port', 0, '--http-port', 0];
  const { status, stdout, stderr } = await hubringd(...where, ...args);
  assert.deepEqual([status, stdout], [1, ''], stderr);
  return stderr;
}

/** The IPv4 addresses, in the kernel's hex, on which something listens at a port. */
function listeners(port) {
  const hex = port.toString(16).toUpperCase().padStart(4, '0');
  const pattern = RegExp(`(\\w+):${hex} 0+:0000 0A`, 'g');
  const tables = ['/proc/net/tcp', '/proc/net/tcp6'].filter(existsSync);
  return tables.flatMap((table) =>
    [...readFileSync(table, 'utf8').matchAll(pattern)].map((match) => match[1]),
  );
}

test('--help and the manual list the same flags, and --version says one', async () => {
  const flags = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
  const manual = readFileSync(join(ROOT, 'docs/reference/server.md'), 'utf8');
  const help = await hubringd('--help');
  assert.equal(help.status, 0);
  assert.deepEqual(flags(help.stdout, /^ {2}(--[a-z-]+)/gm), flags(manual, /^\| `(--[a-z-]+)/gm));
  assert.match((await hubringd('--version')).stdout, /^hubringd \d+\.\d+\.\d+\n$/);
});

test('bad usage ends with status 2, and says what is wrong', async () => {
  const cases = [
    [['--prot', '1'], /no option --prot/],
    [['--port'], /--port needs a value/],
    [['--demo=yes'], /--demo takes no value/],
    [['--port', '65536'], /--port must be a number from 0 to 65535, or off/],
    [['--http-port', '80a'], /--http-port must be/],
    [['--listen', 'attic'], /--listen must be an IP address/],
    [['--episode-gap', '0'], /--episode-gap must be/],
    [['--episode-gap', '1,5'], /--episode-gap must be/],
    [['--allow-origin', '*'], /--allow-origin must be one origin/],
    [['--allow-origin', 'https://a.example/page'], /with no path/],
    [['--tls-cert', 'cert.pem'], /go together/],
    [['game.dsk'], /hubring import/],
  ];
  for (const [args, message] of cases) {
    const { status, stderr } = await hubringd(...args);
    assert.equal(status, 2, stderr);
    assert.match(stderr, message);
  }
});

test('it listens on loopback alone, and names a port or a database that is in use', async (t) => {
  const daemon = await Daemon.start(t);
  assert.deepEqual([daemon.port, daemon.httpPort].map(listeners), [['0100007F'], ['0100007F']]);
  for (const [flag, port] of [
    ['--port', daemon.port],
    ['--http-port', daemon.httpPort],
  ])
    assert.match(await failure(daemon, flag, port), RegExp(`port ${port} .*in use`));
  assert.match(await failure(daemon, '--db', daemon.database), /in use|another/);
  assert.match(await failure(daemon, '--db', `${daemon.database}/a/b`), /Not a directory/);
});

test('it serves with 64 descriptors, and names a lower limit as the cause', async (t) => {
  const daemon = await Daemon.start(t, { wrapper: ['prlimit', '--nofile=64'] });
  assert.equal((await daemon.import('work', laserImage())).name, 'work');
  const where = ['--db', daemon.path('other.db'), '--port', 0, '--http-port', 0];
  for (const count of [25, 36, 63]) {
    const command = [`--nofile=${count}`, join(BUILD, 'hubringd'), ...where];
    const { status, stderr } = await execute('prlimit', command);
    assert.equal(status, 1);
    assert.match(stderr, RegExp(`open files .* is ${count}, .* at least 64`));
  }
});

test('the default database is under XDG_DATA_HOME, in private folders', async (t) => {
  const scratch = prepare(t);
  const env = { ...process.env, XDG_DATA_HOME: scratch.path('new/data') };
  const { status } = await execute(join(BUILD, 'hubringd'), ['--reset-admin-token'], { env });
  assert.equal(status, 0);
  assert.equal(statSync(scratch.path('new/data/hubring')).mode & 0o777, 0o700);
  assert.equal(statSync(scratch.path('new/data/hubring/library.db')).mode & 0o777, 0o600);
});

test('--port off leaves only the HTTP port', async (t) => {
  const daemon = await Daemon.start(t, { args: ['--port', 'off'] });
  assert.deepEqual([daemon.port, (await daemon.api('GET', '/whoami')).tcp_port], [0, null]);
  await (await Wire.connect(daemon, { transport: 'websocket' })).call(OP.PING);
});

test('an address that is not loopback needs tokens', async (t) => {
  // In a network of its own, so that nothing is ever open to others.
  if ((await execute('unshare', ['-rn', 'true'])).status !== 0) return t.skip('no namespaces');
  const daemon = await Daemon.start(t, {
    args: ['--listen', '0.0.0.0'],
    wrapper: ['unshare', '-rn'],
  });
  await until(() => daemon.log.includes('with tokens'));
  assert.ok(daemon.adminToken.length >= 32);
});

test('the admin token is made once, and can be reset', async (t) => {
  const daemon = await Daemon.start(t, { args: ['--require-token'] });
  const [first, file] = [daemon.adminToken, `${daemon.database}.admin-token`];
  await daemon.stop();
  await daemon.start();
  daemon.token = first;
  assert.equal((await daemon.api('GET', '/whoami')).token, 'admin');
  await daemon.stop();

  chmodSync(file, 0o644);
  const reset = await hubringd('--db', daemon.database, '--reset-admin-token');
  assert.equal(reset.status, 0);
  assert.ok(reset.stderr.includes(file) && !reset.stderr.includes(daemon.adminToken));
  assert.equal(statSync(file).mode & 0o777, 0o600);
  await daemon.start();
  await refused(daemon.fetch('GET', '/whoami'), 401, 'NO_TOKEN');
  daemon.token = daemon.adminToken;
  assert.equal((await daemon.api('GET', '/tokens')).tokens.length, 1);
});

test('--demo gives a new library, and only a new one, a sound disk of each system', async (t) => {
  const daemon = await Daemon.start(t, { args: ['--demo'] });
  const { disks } = await daemon.api('GET', '/disks');
  assert.deepEqual(
    disks.map(({ system, files }) => `${system} ${files > 2}`),
    ['dai false', 'genie true', 'laser true', 'ti99 true'],
  );
  for (const [disk, name] of [
    [disks[1], 'HELLO/BAS'],
    [disks[2], 'HELLO'],
  ]) {
    const listing = await daemon.api('GET', `/disks/${disk.id}/file?form=text&name=${name}`);
    assert.equal(String(listing), '10 PRINT"HELLO FROM HUBRING"\n');
  }
  for (const { id } of disks) {
    assert.deepEqual((await daemon.api('GET', `/disks/${id}/catalogue`)).faults, []);
    await daemon.api('DELETE', `/disks/${id}`);
  }
  await daemon.stop();
  await daemon.start();
  assert.deepEqual((await daemon.api('GET', '/disks')).disks, []);
  assert.doesNotMatch(daemon.log, /cannot/);
});

test('--episode-gap sets the pause that ends an episode', async (t) => {
  const settled = [];
  for (const gap of ['3600', '0.05']) {
    const daemon = await Daemon.start(t, { args: ['--episode-gap', gap] });
    const { id } = await daemon.import('Work', laserImage());
    const wire = await Wire.connect(daemon);
    await wire.open('Work', MODE.WRITE);
    await wire.write(9, 0, Buffer.alloc(128, 1));
    settled.push(async () => (await daemon.api('GET', `/disks/${id}/log`)).episodes[0].settled);
  }
  await until(settled[1]);
  assert.equal(await settled[0](), false);
});

for (const signal of ['SIGTERM', 'SIGINT']) {
  test(`${signal} ends it cleanly amid every kind of connection`, async (t) => {
    const daemon = await Daemon.start(t);
    await daemon.import('Work', laserImage());
    const wires = [
      await Wire.connect(daemon),
      await Wire.connect(daemon, { transport: 'websocket' }),
    ];
    await wires[1].open('Work', MODE.WRITE);
    const stream = (await listen(daemon)).ended.catch(() => {});
    const [silent, upload, unpacking] = await Promise.all([1, 2, 3].map(() => dial(daemon)));
    upload.send(head('POST', '/api/v1/imports', { 'Content-Length': 9e6 }) + 'x'.repeat(1e6));
    const archive = tar(Array.from({ length: 5000 }, (_, i) => [`f${i}`, '']));
    unpacking.send(head('POST', '/api/v1/imports', { 'Content-Length': archive.length }));
    unpacking.send(archive);
    await until(() => unpacking.text.includes('"path"'));

    await daemon.stop(signal);
    await Promise.all([stream, ...[...wires, silent, upload, unpacking].map((c) => c.closed)]);
    assert.ok(!existsSync(`${daemon.database}-wal`), 'the database was closed');
  });
}

test('--tls-cert and --tls-key serve HTTPS and WSS', async (t) => {
  const daemon = prepare(t);
  const [cert, key, stray] = ['cert', 'key', 'stray'].map((name) => daemon.path(`${name}.pem`));
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test';
  const make = [...request.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1', '-out', cert];
  for (const keyout of [stray, key]) await execute('openssl', [...make, '-keyout', keyout]);
  const tls = (certificate, secret) => ['--tls-cert', certificate, '--tls-key', secret];
  assert.match(await failure(daemon, ...tls(cert, stray)), /not that of the certificate/);
  assert.match(await failure(daemon, ...tls(key, key)), /no certificate/);
  assert.match(await failure(daemon, ...tls(cert, cert)), /no private key/);
  assert.match(await failure(daemon, ...tls(cert, `${key}x`)), /No such file/);

  daemon.args = tls(cert, key);
  await daemon.start();
  const origin = `https://127.0.0.1:${daemon.httpPort}`;
  const curl = (...args) => execute('curl', ['-sSf', '--noproxy', '*', '--cacert', cert, ...args]);
  const image = dice(1).bytes(80 * 2 * 18 * 512);
  writeFileSync(daemon.path('image'), image);
  const upload = ['--data-binary', `@${daemon.path('image')}`, '-H', `Origin: ${origin}`];
  const { stdout } = await curl(...upload, `${origin}/api/v1/imports?geometry=80x2x18x512`);
  const { id } = JSON.parse(stdout).results[0].disk;
  assert.ok((await curl(`${origin}/api/v1/disks/${id}/image`)).bytes.equals(image));
  assert.notEqual((await curl(`${daemon.url}/api/v1/health`)).status, 0, 'no plain HTTP');

  const ca = readFileSync(cert);
  const socket = new WebSocket(`${origin.replace('https', 'wss')}/wire`, 'hubring.v1', { ca });
  await once(socket, 'open');
  socket.send(frame(OP.HELLO, bytes('HUBR', 1, 0, Buffer.alloc(8, 1), str('tester'), str(''))));
  const [reply] = await once(socket, 'message');
  assert.deepEqual([...reply.subarray(4, 6)], [OP.HELLO, 0]);
  socket.close();
});
