// One writer a disk: taking over, protection, scratch copies, drives and events.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Daemon, until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { MODE, OP, parseInfo, str, Wire } from '../support/wire.js';

const filled = (value) => Buffer.alloc(128, value);
const refused = (promise, status, message = /./) => assert.rejects(promise, { status, message });

/** The kinds of event that have come by the time that a PING is answered. */
async function heard(wire) {
  await wire.call(OP.PING);
  return wire.events.splice(0).map(({ kind }) => kind);
}

test('writers', async (t) => {
  const daemon = await Daemon.start(t);
  let disks = 0;
  async function scenario(title, run) {
    await t.test(title, async () => {
      const { id, name } = await daemon.import(`disk ${++disks}`, laserImage());
      const open = async (mode, { revision, unit, ...who } = {}) => {
        const wire = await Wire.connect(daemon, who);
        const info = await wire.open('', mode, { disk: id, revision, unit });
        return Object.assign(wire, { info });
      };
      const api = (method, path = '', body = undefined) =>
        daemon.api(method, `/disks/${id}${path}`, body);
      await run({ open, api, id, name });
    });
  }

  await scenario(
    'a second writer is told who has the disk, and when it is free',
    async ({ open }) => {
      const first = await open(MODE.WRITE, { name: 'workbench' });
      await refused(open(MODE.WRITE), 'BUSY', /workbench/);
      await refused(first.open('', MODE.WRITE, { disk: first.info.disk }), 'BUSY');
      const reader = await open(MODE.READ);
      const pinned = await open(MODE.READ, { revision: 1 });
      assert.equal(reader.info.flags, 2);

      await first.write(39, 0, filled(1));
      assert.deepEqual([await heard(reader), await heard(pinned)], [['CHANGED'], []]);
      assert.deepEqual(
        [await reader.read(39, 0), await pinned.read(39, 0)],
        [filled(1), filled(0)],
      );
      await first.close();
      await until(() => reader.events.some(({ kind, flags }) => kind === 'FREE' && flags === 0));
      await open(MODE.WRITE);
    },
  );

  await scenario('an event comes before the reply to the write that caused it', async (it) => {
    const wire = await it.open(MODE.READ);
    await wire.open(it.name, MODE.WRITE);
    const ops = [];
    wire.socket.on('data', (data) => {
      for (let at = 0; at < data.length; at += 12 + data.readUInt32LE(at)) ops.push(data[at + 4]);
    });
    await wire.write(39, 0, filled(1));
    assert.deepEqual(await heard(wire), ['CHANGED']);
    assert.deepEqual(ops.slice(1), [OP.WRITE, OP.PING]);
  });

  await scenario('a reader of a purged disk is told that it is gone', async ({ open, api }) => {
    const wire = await open(MODE.READ);
    await api('DELETE');
    await api('POST', '/purge');
    await refused(wire.getImage(), 'NO_DISK', /no disk number/);
    await assert.rejects(api('GET', '/image?format=raw'), /404/);
  });

  await scenario('a writer that returns is stale only if another has written', async ({ open }) => {
    const old = await open(MODE.WRITE);
    const { instance } = old;
    await old.write(39, 0, filled(1));
    await old.write(39, 0, filled(2));
    const reader = await open(MODE.READ);
    await (await open(MODE.WRITE, { instance, revision: 1 })).call(OP.PING);
    assert.deepEqual([await heard(old), await heard(reader)], [['REPLACED'], []]);
    await refused(old.read(0, 0), 'STALE', /taken over/);
    await refused(old.open('', MODE.WRITE, { disk: old.info.disk }), 'BUSY');

    await daemon.kill();
    await daemon.start();
    await (await open(MODE.WRITE, { instance, revision: 2 })).call(OP.CLOSE);
    await refused(open(MODE.WRITE, { revision: 2 }), 'STALE');
    await refused(open(MODE.WRITE, { instance, revision: 4 }), 'STALE');
    const other = await open(MODE.WRITE, { revision: 3 });
    await other.write(39, 1, filled(3));
    await other.call(OP.CLOSE);
    const back = await open(MODE.WRITE, { instance, revision: 4 });
    await back.write(39, 2, filled(4));
    await refused(open(MODE.WRITE, { instance, revision: 3 }), 'STALE');
    await back.write(39, 2, filled(5));
  });

  await scenario('a bridge that restarts takes its own drive back', async ({ open }) => {
    const before = await open(MODE.WRITE, { name: 'bridge', unit: 1 });
    await refused(open(MODE.WRITE, { name: 'bridge', unit: 2 }), 'BUSY');
    await refused(open(MODE.WRITE, { name: 'other', unit: 1 }), 'BUSY');
    await open(MODE.WRITE, { name: 'bridge', unit: 1 });
    await refused(before.write(39, 0, filled(1)), 'STALE');
  });

  await scenario(
    'protection lasts, guards everything, and leaves one writer',
    async ({ open, api }) => {
      await api('PATCH', '', { protected: true });
      await daemon.kill();
      await daemon.start();
      const [oldest, younger] = [await open(MODE.WRITE), await open(MODE.WRITE)];
      await refused(oldest.write(39, 0, filled(1)), 'WRITE_PROTECTED');
      await refused(oldest.putImage(laserImage({})), 'WRITE_PROTECTED');
      for (const request of [
        ['POST', '/rollback', { to: 1 }],
        ['PUT', '/image', laserImage({})],
        ['DELETE', '/file?name=ALPHA'],
        ['DELETE'],
      ])
        await assert.rejects(api(...request), /WRITE_PROTECTED/);

      await api('PATCH', '', { protected: false });
      assert.deepEqual(await heard(oldest), ['PROTECT']);
      assert.deepEqual(await heard(younger), ['PROTECT', 'REPLACED']);
      assert.equal(await oldest.write(39, 0, filled(1)), 2);
      await refused(younger.write(39, 0, filled(2)), 'STALE');
    },
  );

  await scenario(
    'a file command waits for a pause, and a rollback does not',
    async ({ open, api }) => {
      const idle = await open(MODE.WRITE, { name: 'emulator' });
      await assert.rejects(api('DELETE', '/file?name=ABSENT'), /NOT_FOUND/);
      await idle.read(0, 0);
      await api('DELETE', '/file?name=ALPHA');
      await refused(idle.read(0, 0), 'STALE', /changed by someone else/);

      const busy = await open(MODE.WRITE, { name: 'emulator' });
      await busy.write(39, 0, filled(1));
      await assert.rejects(api('DELETE', '/file?name=BETA'), /BUSY.*emulator/);
      const { revision } = await api('POST', '/rollback', { to: 1 });
      await refused(busy.write(39, 0, filled(2)), 'STALE', /rolled back/);
      assert.deepEqual(
        busy.events.map((event) => [event.kind, event.revision]),
        [['REPLACED', revision]],
      );
      assert.deepEqual(await api('GET', '/image'), laserImage());
    },
  );

  await scenario('evicting and deleting both end a writer', async ({ open, api, id }) => {
    const evicted = await open(MODE.WRITE);
    await api('POST', '/evict');
    await refused(evicted.write(39, 0, filled(1)), 'STALE');
    const writer = await open(MODE.WRITE, { name: 'desk' });
    await daemon.api('PUT', '/drives', { client: 'desk', unit: 2, disk: id });
    assert.deepEqual(await heard(writer), ['DRIVE']);

    await api('DELETE');
    assert.deepEqual(await heard(writer), ['DRIVE', 'REPLACED']);
    await refused(writer.open('', MODE.READ, { unit: 2 }), 'NO_DISK', /drive 2 of desk/);
    await refused(open(MODE.WRITE), 'NO_DISK', /in the bin/);
    assert.deepEqual(await (await open(MODE.READ)).getImage(), laserImage());
    await api('POST', '/restore');
    await open(MODE.WRITE);
  });

  await scenario('scratch writes are private, until they are kept', async ({ open, api, name }) => {
    const scratch = await open(MODE.SCRATCH);
    const image = laserImage({ MINE: 'private' });
    image[image.length - 1] = 0x55;
    await scratch.putImage(image);
    await scratch.write(39, 0, filled(1));
    const wanted = await scratch.getImage();
    assert.equal(wanted.at(-1), 0x55);
    assert.deepEqual(await api('GET', '/image'), laserImage());

    await refused(scratch.call(OP.KEEP, str(name.toUpperCase())), 'EXISTS');
    await refused(scratch.call(OP.KEEP, str('bell\x07')), 'BAD_REQUEST');
    for (const number of [2, 3, 4]) {
      const kept = parseInfo(await scratch.call(OP.KEEP, str('')));
      assert.equal(kept.name, `${name} (${number})`);
      assert.deepEqual(await daemon.api('GET', `/disks/${kept.disk}/image`), wanted);
    }
  });

  await scenario(
    'a reader that says nothing is sent few events, and misses none',
    async ({ open }) => {
      const [writer, reader] = [await open(MODE.WRITE), await open(MODE.READ)];
      let revision;
      for (let i = 1; i <= 400; i++) revision = await writer.write(39, 0, filled(i % 256));
      await reader.call(OP.PING);
      assert.ok(reader.events.length < 80, `${reader.events.length} events`);
      assert.equal(reader.events.at(-1).revision, revision);
    },
  );
});
