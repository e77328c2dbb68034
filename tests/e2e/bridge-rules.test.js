// What the server keeps from a client that says in its HELLO that it is a bridge.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Daemon, until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { MODE, OP, Wire, bytes, le, str } from '../support/wire.js';

const LASER_ONLY = le(1 << 1, 2);
const EVICTED = { status: 'WRITE_PROTECTED', message: /evicted.*inserted again/ };

async function connect(t, daemon, systems = LASER_ONLY) {
  const wire = await Wire.connect(daemon, { hello: false });
  t.after(wire.close);
  await wire.call(OP.HELLO, bytes('HUBR', 1, 0, wire.instance, str('b'), str(''), systems));
  return wire;
}

async function start(t) {
  const daemon = await Daemon.start(t);
  const { id } = await daemon.import('work', laserImage());
  const insert = (unit, disk = id) => daemon.api('PUT', '/drives', { client: 'b', unit, disk });
  await insert(1);
  return { daemon, id, insert, drives: () => daemon.api('GET', '/drives') };
}

test('an eviction holds, through a restart, until the disk is inserted again', async (t) => {
  const { daemon, id, insert, drives } = await start(t);
  const evicted = async () => (await drives()).drives.map((drive) => drive.evicted);
  await insert(2);
  let bridge = await connect(t, daemon);
  await bridge.open('', MODE.WRITE, { unit: 1 });
  await daemon.api('POST', `/disks/${id}/evict`);
  assert.deepEqual(await evicted(), [true, true]);
  assert.match((await daemon.run('drives')).stdout, /work +connected, evicted/);
  for (const how of [{ unit: 1 }, { unit: 2 }, { unit: 1, disk: id }])
    await assert.rejects(bridge.open('', MODE.WRITE, how), EVICTED);
  await bridge.open('', MODE.READ, { unit: 1 });

  await daemon.stop();
  await daemon.start();
  bridge = await connect(t, daemon);
  await assert.rejects(bridge.open('', MODE.WRITE, { unit: 1 }), EVICTED);
  await insert(1);
  await until(() => bridge.events.some(({ kind, unit }) => kind === 'DRIVE' && unit === 1));
  await bridge.open('', MODE.WRITE, { unit: 1 });
  assert.deepEqual(await evicted(), [false, true]);
});

test('any other client may open the disk again after an eviction', async (t) => {
  const { daemon, id } = await start(t);
  const client = await connect(t, daemon, []);
  await client.open('', MODE.WRITE, { unit: 1 });
  await daemon.api('POST', `/disks/${id}/evict`);
  await client.open('', MODE.WRITE, { unit: 1 });
});

test('a unit is not said to write a protected disk, or one of another system', async (t) => {
  const { daemon, id, insert, drives } = await start(t);
  const modes = async () => (await drives()).users.map(({ mode }) => mode);
  const bridge = await connect(t, daemon);
  await bridge.open('', MODE.WRITE, { unit: 1 });
  for (const on of [true, false]) {
    await daemon.api('PATCH', `/disks/${id}`, { protected: on });
    assert.deepEqual(await modes(), [on ? 'read' : 'write']);
  }
  await bridge.call(OP.CLOSE);

  await insert(1, (await daemon.api('POST', '/disks', { name: 'ti', system: 'ti99' })).id);
  const refusal = { status: 'WRITE_PROTECTED', message: /"ti" is of the system ti99/ };
  await assert.rejects(bridge.open('', MODE.WRITE, { unit: 1 }), refusal);
  await bridge.open('', MODE.READ, { unit: 1 });
  assert.deepEqual(await modes(), ['read']);
});
