// Signing in by challenge, with a client that is written from the protocol's page.
import assert from 'node:assert/strict';
import { createHash, createHmac, randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { Daemon, ROOT } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { MODE, OP, Wire, bytes, str } from '../support/wire.js';

const CHALLENGE = 7;
const NONCE = Buffer.alloc(16, 'client');
const WRONG = { status: 'DENIED', message: /token is wrong/ };
const sha256 = (data) => createHash('sha256').update(data).digest();
const hmac = (key, data) => createHmac('sha256', key).update(data).digest();
const hello = (name, token) => bytes('HUBR', 1, 0, Buffer.alloc(8, 9), str(name), str(token));

function prove(token, serverNonce, name, hash = sha256(token)) {
  const key = hmac(hash, bytes(NONCE, serverNonce, hello(name, '')));
  const [signature, ...mask] = [0, 1, 2].map((n) => hmac(key, bytes(n)));
  return { signature, proof: Buffer.from(token).map((byte, i) => byte ^ mask[i >> 5][i & 31]) };
}

async function challenge(t, daemon, transport) {
  const wire = await Wire.connect(daemon, { hello: false, transport });
  t.after(wire.close);
  return { wire, nonce: await wire.call(CHALLENGE, NONCE) };
}

/** Checks the server's signature too. */
async function signIn(t, daemon, token, transport) {
  const { wire, nonce } = await challenge(t, daemon, transport);
  const { proof, signature } = prove(token, nonce, 'bridge');
  const welcome = await wire.call(OP.HELLO, hello('bridge', proof));
  assert.deepEqual(welcome.subarray(7 + welcome[6] + 16), str(signature));
  return { wire, proof };
}

test('a server that needs tokens', async (t) => {
  const daemon = await Daemon.start(t, { args: ['--require-token'] });
  daemon.token = daemon.adminToken;
  await daemon.import('work', laserImage());
  const add = async (role) => (await daemon.api('POST', '/tokens', { name: role, role })).secret;
  const [reader, writer] = [await add('read'), await add('write')];

  await t.test("gives the token's role, over either transport", async (t) => {
    const { wire } = await signIn(t, daemon, reader, 'websocket');
    await assert.rejects(wire.open('work', MODE.WRITE), { status: 'DENIED' });
    await (await signIn(t, daemon, writer)).wire.open('work', MODE.WRITE);
    await assert.rejects(wire.call(CHALLENGE, NONCE), { message: /HELLO already/ });
  });

  await t.test('takes nothing but the proof for this challenge and this HELLO', async (t) => {
    const { proof: earlier } = await signIn(t, daemon, writer);
    const hash = sha256(writer);
    const attempts = [
      () => earlier,
      () => writer,
      () => hash,
      (nonce) => prove(hash, nonce, 'bridge', hash).proof,
      (nonce) => prove(writer, nonce, 'another name').proof,
      (nonce) => prove(writer, nonce, 'bridge').proof.subarray(0, -1),
      () => randomBytes(255),
    ];
    for (const attempt of attempts) {
      const { wire, nonce } = await challenge(t, daemon);
      await assert.rejects(wire.call(OP.HELLO, hello('bridge', attempt(nonce))), WRONG);
      await wire.closed;
    }
    for (const token of [earlier, hash])
      await assert.rejects(Wire.connect(daemon, { token }), WRONG);
  });

  await t.test('serves nothing else before HELLO', async (t) => {
    for (const op of [CHALLENGE, OP.LIST]) {
      const { wire } = await challenge(t, daemon);
      await assert.rejects(wire.call(op, NONCE), { message: /HELLO must follow CHALLENGE/ });
      await wire.closed;
    }
    const wire = await Wire.connect(daemon, { hello: false });
    await assert.rejects(wire.call(CHALLENGE, NONCE.subarray(1)), { message: /nonce of 16 bytes/ });
    await wire.closed;
  });

  await t.test('ends the connection when the token is revoked', async (t) => {
    const { wire } = await signIn(t, daemon, writer);
    await daemon.run('token', 'revoke', 'write');
    await wire.closed;
    await assert.rejects(signIn(t, daemon, writer), WRONG);
  });
});

test('a server that needs none admits anyone, and signs only for a token of its own', async (t) => {
  const daemon = await Daemon.start(t);
  await signIn(
    t,
    daemon,
    (await daemon.api('POST', '/tokens', { name: 'b', role: 'read' })).secret,
  );
  const { wire, nonce } = await challenge(t, daemon);
  const welcome = await wire.call(OP.HELLO, hello('b', prove('unknown', nonce, 'b').proof));
  assert.deepEqual(welcome.subarray(7 + welcome[6] + 16), str(''));
});

test('a token in a released database signs in by challenge as it is', async (t) => {
  const kept = (extension) => readFileSync(join(ROOT, `tests/formats/1.${extension}`));
  const daemon = new Daemon(['--require-token']);
  t.after(() => daemon.dispose());
  writeFileSync(daemon.database, gunzipSync(kept('db.gz')));
  await daemon.start();
  await signIn(t, daemon, JSON.parse(kept('json')).secret);
});
