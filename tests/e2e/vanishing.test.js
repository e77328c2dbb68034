// Peers that vanish and peers that pause. This file runs itself again in a network namespace.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Daemon, until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { must, testInNamespace } from '../support/namespace.js';
import { MODE, Wire } from '../support/wire.js';

/** From now on nothing gets to or from the peer, and nobody is told. */
async function vanish(wire) {
  const { localPort, remotePort } = wire.socket._socket ?? wire.socket;
  const drop = (from, to) => `add rule ip cut input tcp sport ${from} tcp dport ${to} drop`;
  await must('nft', `${drop(localPort, remotePort)}; ${drop(remotePort, localPort)}`);
}

async function inNamespace(t) {
  await must('ip', 'link', 'set', 'lo', 'up');
  await must(
    'nft',
    'add table ip cut; add chain ip cut input { type filter hook input priority 0; }',
  );
  writeFileSync('/proc/sys/net/ipv4/tcp_rmem', '4096 8192 8192'); // soon filled by events
  const daemon = await Daemon.start(t);
  const writer = async (name, transport) => {
    const { id } = await daemon.import(name, laserImage());
    const wire = await Wire.connect(daemon, { name, transport });
    t.after(() => wire.close());
    await wire.open(name, MODE.WRITE);
    return Object.assign(wire, { id, own: wire.handle });
  };

  const [busy, paused] = [await writer('busy'), await writer('paused')];
  await paused.open('busy');
  paused.socket.pause();
  paused.socket._handle.readStop();
  for (let i = 0; i < 1500; i++) await busy.write(39, 0, Buffer.alloc(128, i));

  // This one's socket stays full for longer than a silent peer is given.
  const full = await writer('full');
  full.socket.pause();
  full.socket._handle.readStop();
  const owed = Promise.all(Array.from({ length: 8 }, () => full.getImage()));
  const longEnough = sleep(32_000);

  const gone = [await writer('idle'), await writer('owed'), await writer('browser', 'websocket')];
  for (const wire of gone) await vanish(wire);
  await daemon.api('PUT', '/drives', { client: 'owed', unit: 1, disk: busy.id });
  const writers = async () =>
    (await daemon.api('GET', '/drives')).users
      .filter(({ mode }) => mode === 'write')
      .map(({ client }) => client)
      .sort();
  assert.equal((await writers()).length, 6);
  await until(
    async () => (await sleep(500), (await writers()).length <= 3),
    'the disks to be free',
    60_000,
  );
  await longEnough;
  assert.deepEqual(await writers(), ['busy', 'full', 'paused']);
  full.socket._handle.readStart();
  full.socket.resume();
  assert.deepEqual(await owed, Array(8).fill(laserImage()));

  paused.socket._handle.readStart();
  paused.socket.resume();
  paused.handle = paused.own;
  assert.equal(await paused.write(39, 0, Buffer.alloc(128, 1)), 2);
}

const title = 'a peer that vanishes frees its disk within 60 s, and a paused one keeps it';
await testInNamespace('--net', import.meta.url, title, inNamespace);
