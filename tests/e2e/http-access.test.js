// Who may do what, on every route and every operation of the wire protocol.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { test } from 'node:test';
import { Daemon, until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { ask, bearer, dial, head, listen, parseResponse, refused } from '../support/http.js';
import { address, bytes, MODE, OP, str, Wire } from '../support/wire.js';

const ROLES = ['none', 'read', 'write', 'admin'];
const enough = (role, needed) => ROLES.indexOf(role) >= ROLES.indexOf(needed);
const FRIEND = 'https://emulator.example';

// Written out apart from the server's own table. A route that is not here needs `admin`.
const ROUTE_ROLES = {
  none: ['GET /health'],
  read: [
    ...'whoami openapi.yaml routes systems events disks lookup search drives disks/{disk}'
      .split(' ')
      .map((path) => `GET /${path}`),
    ...'activity folders tags duplicates export/paths export/zip'
      .split(' ')
      .map((path) => `GET /${path}`),
    ...'origins copies hashes'.split(' ').map((path) => `GET /disks/{disk}/${path}`),
    'POST /export/zip',
    ...'image containers catalogue file file/diff map sector log episode diff snapshots'
      .split(' ')
      .map((path) => `GET /disks/{disk}/${path}`),
    'GET /session',
    'POST /session',
  ],
  write: [
    'PUT /disks/{disk}/hold',
    'DELETE /disks/{disk}/hold',
    'POST /disks',
    'POST /imports',
    'POST /merges',
    'PUT /disks/{disk}/files',
    'DELETE /disks/{disk}/files',
    'POST /disks/{disk}/file/copy',
    'PATCH /disks/{disk}/catalogue',
    ...'PUT image,PUT sector,PUT file,PATCH file,DELETE file,POST file/rename,POST file/undelete,POST fork,POST snapshots'
      .split(',')
      .map((route) => route.replace(' ', ' /disks/{disk}/')),
  ],
};
const roleOf = (key) => ROLES.find((role) => ROUTE_ROLES[role]?.includes(key)) ?? 'admin';

const SECTOR = Buffer.alloc(128, 7);
const opened = (mode, use) => async (wire) => {
  await wire.open('Work', mode);
  await use(wire);
};
const changes = {
  WRITE: (wire) => wire.write(9, 0, SECTOR),
  FORMAT: (wire) => wire.format(30, [{ r: 0, data: SECTOR }]),
  PUT_IMAGE: (wire) => wire.putImage(laserImage()),
};
// The operation, the least role, and a use of it that succeeds with that role.
const WIRE_CASES = [
  ['DRIVE_STATE', 'read', (wire) => wire.call(OP.DRIVE_STATE, Buffer.from([1, 0, 0]), 0)],
  ['HELLO', 'read', () => {}],
  ['PING', 'read', (wire) => wire.call(OP.PING)],
  ['LIST', 'read', (wire) => wire.call(OP.LIST, bytes(9, 0, str('')))],
  ['OPEN', 'read', (wire) => wire.open('', MODE.READ, { unit: 1 })],
  ['OPEN', 'write', opened(MODE.WRITE, () => {})],
  ['CLOSE', 'read', opened(MODE.READ, (wire) => wire.call(OP.CLOSE))],
  ['KEEP', 'write', opened(MODE.SCRATCH, (wire) => wire.call(OP.KEEP, str('')))],
  ['IDAM', 'read', opened(MODE.READ, (wire) => wire.call(OP.IDAM, address(0, 0)))],
  ['READ', 'read', opened(MODE.READ, (wire) => wire.read(0, 0))],
  ['READ_TRACK', 'read', opened(MODE.READ, (wire) => wire.call(OP.READ_TRACK, bytes(0, 0)))],
  ['GET_IMAGE', 'read', opened(MODE.READ, (wire) => wire.getImage())],
  ...Object.entries(changes).flatMap(([op, change]) => [
    [op, 'read', opened(MODE.SCRATCH, change)],
    [op, 'write', opened(MODE.WRITE, change)],
  ]),
];

async function guarded(t) {
  const daemon = await Daemon.start(t, { args: ['--require-token', '--allow-origin', FRIEND] });
  daemon.token = daemon.adminToken;
  const disk = await daemon.import('Work', laserImage());
  const make = async (name, role) => (await daemon.api('POST', '/tokens', { name, role })).secret;
  const revoked = await make('gone', 'admin');
  await daemon.api('DELETE', '/tokens?name=gone');
  const wrong = daemon.token.slice(0, -1) + (daemon.token.endsWith('a') ? 'b' : 'a');
  const callers = [
    { name: 'no token', role: 'none', secret: '' },
    { name: 'a wrong token', role: 'none', secret: wrong },
    { name: 'a revoked token', role: 'none', secret: revoked },
    { name: 'read', role: 'read', secret: await make('reader', 'read') },
    { name: 'write', role: 'write', secret: await make('writer', 'write') },
    { name: 'admin', role: 'admin', secret: daemon.token },
    { name: 'admin from elsewhere', role: 'write', secret: daemon.token, origin: FRIEND },
  ];
  return { daemon, disk, callers, make };
}

test('every route lets in the roles that it should, and no others', async (t) => {
  const { daemon, disk, callers } = await guarded(t);
  const { routes } = await daemon.api('GET', '/routes');
  const keys = routes.map(({ method, path }) => `${method} ${path}`);
  for (const key of Object.values(ROUTE_ROLES).flat()) assert.ok(keys.includes(key), key);

  daemon.token = '';
  for (const { name, role, secret, origin } of callers) {
    if (role === 'admin') {
      const after = await daemon.fetch('GET', `/disks/${disk.id}`, undefined, bearer(secret));
      assert.deepEqual(await after.json(), disk, 'what was refused changed nothing');
    }
    for (const { method, path } of routes) {
      const headers = { ...bearer(secret), ...(origin && { Origin: origin }) };
      const response = await daemon.fetch(
        method,
        path.replace('{disk}', disk.id),
        undefined,
        headers,
      );
      const key = `${method} ${path}`;
      const outcome = [401, 403].includes(response.status) ? response.status : 'let in';
      const expected = enough(role, roleOf(key)) ? 'let in' : role === 'none' ? 401 : 403;
      assert.equal(outcome, expected, `${key} with ${name}`);
      assert.ok(response.status < 500, key);
      await response.body.cancel();
    }
  }
  await refused(daemon.fetch('GET', '/no-such-route'), 401, 'NO_TOKEN');
  assert.equal((await ask(daemon, 'HEAD', '/')).code, 200);
});

test('every wire operation lets in the roles that it should, and no others', async (t) => {
  const { daemon, disk, callers } = await guarded(t);
  await daemon.api('PUT', '/drives', { client: 'tester', unit: 1, disk: disk.id });
  assert.deepEqual(new Set(WIRE_CASES.map(([op]) => op)), new Set(Object.keys(OP)));
  const instance = Buffer.alloc(8, 1); // so that each writer takes over from the one before

  for (const transport of ['tcp', 'websocket']) {
    for (const { name, role, secret: token, origin } of callers) {
      for (const [op, needed, use] of WIRE_CASES) {
        let wire;
        const outcome = await Wire.connect(daemon, { transport, token, origin, instance })
          .then((connected) => use((wire = connected)))
          .then(
            () => 'OK',
            (error) => error.status ?? error,
          );
        await wire?.close();
        const expected = enough(role, needed) ? 'OK' : 'DENIED';
        assert.equal(outcome, expected, `${op} over ${transport} with ${name}`);
      }
    }
    for (const op of Object.keys(OP).slice(1)) {
      const wire = await Wire.connect(daemon, { transport, hello: false });
      await assert.rejects(wire.call(OP[op]), /HELLO/, `${op} with no HELLO`);
      await wire.closed;
    }
  }

  // CHALLENGE needs no role, because it is good only before HELLO.
  const CHALLENGE = 0x07;
  const wire = await Wire.connect(daemon);
  await assert.rejects(wire.call(CHALLENGE), /has said HELLO already/);

  // An operation that the server gains must come into the table above.
  for (let op = 0; op < 256; op++)
    if (![...Object.values(OP), CHALLENGE, 0x80].includes(op))
      await assert.rejects(wire.call(op), { status: 'UNKNOWN_OP' }, `op ${op}`);
});

test('revoking a token ends its connections, and no others', async (t) => {
  const { daemon, make } = await guarded(t);
  const token = await make('lodger', 'write');
  const wires = [
    await Wire.connect(daemon, { token }),
    await Wire.connect(daemon, { token, transport: 'websocket' }),
  ];
  await wires[1].open('Work', MODE.WRITE);
  const [stream, others] = [await listen(daemon, bearer(token)), await listen(daemon)];
  const [image, upload] = [laserImage({}), await dial(daemon)];
  const headers = { ...bearer(token), 'Content-Length': image.length, Expect: '100-continue' };
  upload.send(head('POST', '/api/v1/imports', headers));
  await until(() => upload.text.includes('100 Continue'));

  await daemon.api('DELETE', '/tokens?name=lodger');
  await Promise.all([...wires.map((wire) => wire.closed), stream.ended]);
  upload.text = '';
  upload.send(image);
  assert.equal(parseResponse(await upload.closed).error.status, 'NO_TOKEN');

  await (await Wire.connect(daemon)).open('Work', MODE.WRITE);
  await until(() => others.events.some(({ disks }) => disks.length));
  await others.close();
});

test('secrets reach neither the log nor the database, and files are private', async (t) => {
  const { daemon, callers } = await guarded(t);
  const secrets = callers.map(({ secret }) => secret).filter(Boolean);
  for (const secret of secrets) {
    for (const path of [
      `/${secret}`,
      `/disks/${secret}`,
      `/disks?token=${secret}`,
      `/disks?${secret}`,
    ])
      await ask(daemon, 'GET', `/api/v1${path}`, bearer(secret));
    await ask(daemon, 'GET', '/api/v1/disks', { Authorization: secret });
    await ask(daemon, 'DELETE', `/api/v1/tokens?name=${secret}`, bearer(secret));
    await Wire.connect(daemon, { token: secret }).catch(() => {});
  }
  const files = readdirSync(daemon.folder).map((name) => daemon.path(name));
  for (const file of files) assert.equal(statSync(file).mode & 0o077, 0, file);
  const stored = files.filter((file) => !file.endsWith('-token')).map((file) => readFileSync(file));
  await daemon.stop();

  assert.match(daemon.log, /http 127.0.0.1:\d+: refused GET \/api\/v1\/disks with NO_TOKEN/);
  assert.match(daemon.log, /refused DELETE \/api\/v1\/tokens with DENIED: .* admin role/);
  for (const secret of secrets)
    for (const text of [daemon.log, ...stored]) assert.ok(!text.includes(secret));
});

test("the history names the caller by its header, or else its token's name", async (t) => {
  const { daemon, disk } = await guarded(t);
  const remove = (name, client) =>
    daemon.fetch('DELETE', `/disks/${disk.id}/file?name=${name}`, undefined, {
      'Hubring-Client': client,
    });
  assert.ok((await remove('BETA', 'J%C3%BCrgen+%20100%')).ok);
  await refused(remove('ALPHA', 'a%1B[2J'), 400, 'BAD_REQUEST', /Hubring-Client/);
  const { episodes } = await daemon.api('GET', `/disks/${disk.id}/log`);
  assert.deepEqual(
    episodes.map(({ client }) => client),
    ['Jürgen+ 100%', 'admin'],
  );
});

test("other sites' pages are kept out by Origin and Host", async (t) => {
  const open = await Daemon.start(t, { args: ['--allow-origin', 'HTTPS://Emulator.example:443/'] });
  const { daemon: closed } = await guarded(t);
  const own = { Host: 'localhost:8310', Origin: 'http://localhost:8310' };
  const cases = [
    // The headers, and whether they pass without tokens and with them.
    [own, true, true],
    [{ Host: '127.0.0.1:1' }, true, true],
    [{ Host: '[::1]:8310' }, true, true],
    [{ Origin: FRIEND }, true, true],
    [{ Host: 'attic.example', Origin: 'http://attic.example' }, false, true],
    [{ Host: 'localhost.example' }, false, true],
    [{ Host: '127.0.0.1.example' }, false, true],
    [{ ...own, Origin: 'http://localhost:8311' }, false, false],
    [{ Origin: 'http://localhost.example' }, false, false],
    [{ Origin: `${FRIEND}.example` }, false, false],
    [{ Origin: 'null' }, false, false],
  ];
  const upgrade = {
    Connection: 'Upgrade',
    Upgrade: 'websocket',
    'Sec-WebSocket-Key': Buffer.alloc(16).toString('base64'),
    'Sec-WebSocket-Version': 13,
  };
  for (const [headers, ...passes] of cases) {
    for (const [i, daemon] of [open, closed].entries()) {
      const what = `${JSON.stringify(headers)} ${i ? 'with' : 'without'} tokens`;
      for (const path of ['/api/v1/disks', '/api/v1/health', '/']) {
        const { code } = await ask(daemon, 'GET', path, { ...headers, ...bearer(daemon.token) });
        assert.equal(code, passes[i] ? 200 : 403, `${path} ${what}`);
      }
      const line = await dial(daemon);
      line.send(head('GET', '/wire', { ...headers, ...upgrade }));
      await until(() => line.text);
      assert.equal(line.text.split(' ')[1], passes[i] ? '101' : '403', `/wire ${what}`);
      line.socket.destroy();
    }
  }
  assert.match(open.log, /refused a request with DENIED: pages from the origin null/);
});

test("other sites' images and frames, which send no Origin, reach no route", async (t) => {
  const daemon = await Daemon.start(t);
  const cases = [
    ['cross-site', 'image', 403],
    ['same-site', 'iframe', 403],
    ['cross-site', 'document', 200],
    ['same-origin', 'empty', 200],
  ];
  for (const [site, destination, code] of cases) {
    const headers = { 'Sec-Fetch-Site': site, 'Sec-Fetch-Dest': destination };
    assert.equal((await ask(daemon, 'GET', '/api/v1/whoami', headers)).code, code, destination);
  }
});

test('an allowed origin gets CORS, and write at most', async (t) => {
  const daemon = await Daemon.start(t, { args: ['--allow-origin', FRIEND] });
  const preflight = await ask(daemon, 'OPTIONS', '/api/v1/disks', { Origin: FRIEND });
  assert.equal(preflight.code, 204);
  assert.match(preflight.headers['access-control-allow-headers'], /Authorization/);
  const me = await ask(daemon, 'GET', '/api/v1/whoami', { Origin: FRIEND });
  assert.equal(JSON.parse(me.body).role, 'write');
  const denied = await ask(daemon, 'GET', '/api/v1/backup', { Origin: FRIEND });
  assert.match(denied.error.message, /another origin/);
  for (const { headers } of [preflight, me, denied])
    assert.equal(headers['access-control-allow-origin'], FRIEND);

  const stranger = await ask(daemon, 'OPTIONS', '/api/v1/disks', { Origin: 'https://b.example' });
  assert.deepEqual(
    [stranger.code, stranger.headers['access-control-allow-origin']],
    [403, undefined],
  );
});
