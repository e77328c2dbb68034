// Every kind of work at once. It is here above all for ThreadSanitizer.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Daemon } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { purge } from '../support/libraries.js';
import { MODE, OP, Wire, str } from '../support/wire.js';

const ROUNDS = 12;
const REFUSALS = ['STALE', 'BUSY', 'WRITE_PROTECTED'];

test('writers, readers, edits and upkeep run side by side', async (t) => {
  const daemon = await Daemon.start(t, { args: ['--episode-gap', '0.05'] });
  const { id } = await daemon.import('work', laserImage());
  const work = `/disks/${id}`;
  const events = await daemon.fetch('GET', '/events');

  async function request(method, path, body) {
    const response = await daemon.fetch(method, path, body);
    const text = await response.text();
    assert.ok(response.ok || response.status === 409, `${method} ${path}: ${text}`);
  }
  const onWire = (mode, transport, use) => async (round) => {
    const wire = await Wire.connect(daemon, { transport });
    try {
      await wire.open('work', mode);
      await use(wire, Buffer.alloc(128, round + 1));
    } catch (error) {
      assert.ok(REFUSALS.includes(error.status), error);
    }
    await wire.close();
  };
  const writeTrack = (wire, data) =>
    Promise.all(Array.from({ length: 16 }, (_, n) => wire.write(39, n, data)));

  const workers = [
    onWire(MODE.WRITE, 'tcp', writeTrack),
    onWire(MODE.WRITE, 'websocket', (wire) => wire.putImage(laserImage({}))),
    onWire(MODE.READ, 'tcp', (wire) => Promise.all([wire.getImage(), wire.read(39, 0)])),
    onWire(MODE.SCRATCH, 'tcp', (wire, data) =>
      Promise.all([writeTrack(wire, data), wire.call(OP.KEEP, str(''))]),
    ),
    () => request('POST', `${work}/rollback`, { to: 1 }),
    (round) => request('PATCH', work, { protected: round % 4 === 1 }),
    (round) =>
      request('PUT', '/drives', { client: 'tester', unit: 1, disk: round % 2 ? null : id }),
    () => Promise.all(['/disks', '/drives', `${work}/log`].map((path) => request('GET', path))),
    () => request('GET', '/backup').then(() => request('POST', '/prune')),
    async (round) =>
      purge(daemon, (await daemon.import(`${round}x`, laserImage({ A: `${round}` }))).id),
    async () => {
      await request('POST', '/tokens', { name: 'guest', role: 'read' });
      await request('DELETE', '/tokens?name=guest');
    },
  ];
  await Promise.all(
    workers.map(async (worker) => {
      for (let round = 0; round < ROUNDS; round++) await worker(round);
    }),
  );
  await events.body.cancel();
  assert.deepEqual((await daemon.api('POST', '/verify')).flaws, []);
});
