// SIGKILL at random moments, and a disk that fills up. HUBRING_CRASH_ROUNDS sets how many kills.
import assert from 'node:assert/strict';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Daemon, execute } from '../support/daemon.js';
import { dice, laserImage, laserSectors } from '../support/disks.js';
import { MODE, Wire } from '../support/wire.js';

const ROUNDS = Number(process.env.HUBRING_CRASH_ROUNDS ?? 50);
const REMEMBERED = 40;

/** Changes one disk for as long as it can. Each change makes a revision, whose content it notes. */
class Writer {
  states = new Map([[1, laserSectors()]]);
  sent = 1;
  acknowledged = 1;

  constructor(daemon, id, roll) {
    Object.assign(this, { daemon, id, roll });
  }

  async #change(edit, send) {
    const state = Buffer.from(this.states.get(this.sent));
    edit(state);
    const revision = ++this.sent;
    this.states.set(revision, state).delete(revision - REMEMBERED);
    assert.equal(await send(state), revision);
    this.acknowledged = Math.max(this.acknowledged, revision);
    this.daemon.progress();
  }

  #write(wire) {
    const [n, data] = [this.roll(640), this.roll.bytes(128)];
    return this.#change(
      (state) => data.copy(state, n * 128),
      () => wire.write(n >> 4, n & 15, data),
    );
  }

  #format(wire) {
    const [track, data] = [this.roll(40), this.roll.bytes(16 * 128)];
    const sectors = Array.from({ length: 16 }, (_, i) => (i * 11) % 16).map((r) => ({
      r,
      data: data.subarray(r * 128, (r + 1) * 128),
    }));
    return this.#change(
      (state) => data.copy(state, track * 16 * 128),
      () => wire.format(track, sectors),
    );
  }

  #put(wire) {
    const data = this.roll.bytes(5000);
    return this.#change(
      (state) => data.copy(state, this.roll(70_000)),
      (state) => wire.putImage(state),
    );
  }

  #rollBack() {
    const to = this.sent - 1 - this.roll(8);
    return this.#change(
      (state) => this.states.get(to).copy(state),
      async () => (await this.daemon.api('POST', `/disks/${this.id}/rollback`, { to })).revision,
    );
  }

  async run() {
    const wire = await Wire.connect(this.daemon);
    for (;;) {
      await wire.open('', MODE.WRITE, { disk: this.id, revision: this.sent });
      const pick = () => [this.#format, this.#put][this.roll(8)] ?? this.#write;
      await Promise.all(Array.from({ length: 10 + this.roll(20) }, () => pick().call(this, wire)));
      await this.#rollBack();
    }
  }

  async check() {
    const { revision } = await this.daemon.api('GET', `/disks/${this.id}`);
    assert.ok(revision >= this.acknowledged, `${revision} is before ${this.acknowledged}`);
    for (const at of [this.acknowledged, revision]) {
      const image = await this.daemon.api('GET', `/disks/${this.id}/image?at=${at}`);
      assert.ok(image.equals(this.states.get(at)), `revision ${at} of disk ${this.id} differs`);
    }
    this.sent = this.acknowledged = revision;
  }
}

/** Imports one disk after another. Only the last may be missing afterwards, and none may be part. */
class Importer {
  count = 0;
  checked = 0;

  constructor(daemon) {
    this.daemon = daemon;
  }

  async run() {
    for (;;) await this.daemon.import(`import ${++this.count}`, laserImage({ N: `${this.count}` }));
  }

  async check() {
    while (this.checked < this.count) {
      const found = await this.daemon.fetch('GET', `/lookup?name=import+${++this.checked}`);
      const disk = await found.json();
      if (found.status === 404 && this.checked === this.count) return;
      const image = await this.daemon.api('GET', `/disks/${disk.id}/image`);
      assert.ok(image.equals(laserImage({ N: `${this.checked}` })), `${disk.name} differs`);
    }
  }
}

test(`${ROUNDS} kills lose no acknowledged change, and leave none half made`, async (t) => {
  const daemon = await Daemon.start(t);
  const roll = dice(7);
  const clients = [new Importer(daemon)];
  for (const seed of [1, 2, 3]) {
    const { id } = await daemon.import(`work ${seed}`, laserSectors());
    clients.push(new Writer(daemon, id, dice(seed)));
  }

  for (let round = 0; round < ROUNDS; round++) {
    let [left, killed] = [1 + roll(150), false];
    const due = new Promise((done) => (daemon.progress = () => --left || done()));
    const ended = clients.map((client) =>
      client.run().catch((error) => {
        if (!killed || error.status || error instanceof assert.AssertionError) throw error;
      }),
    );
    await Promise.race([due, ...ended]);
    await sleep(roll(4));
    killed = true;
    await Promise.all([daemon.kill(), ...ended]);
    await daemon.start();
    await Promise.all(clients.map((client) => client.check()));
  }
  const verdict = await daemon.api('POST', '/verify');
  assert.deepEqual(verdict.flaws, []);
  t.diagnostic(`${verdict.revisions} revisions of ${verdict.disks} disks`);
});

async function limitFiles(daemon, size) {
  const { status } = await execute('prlimit', [`--pid=${daemon.process.pid}`, `--fsize=${size}:`]);
  assert.equal(status, 0);
}
const fillStorage = (daemon) => limitFiles(daemon, statSync(`${daemon.database}-wal`).size);

test('when storage is full, clients are told, reads go on, and writes resume', async (t) => {
  const daemon = await Daemon.start(t);
  const { id } = await daemon.import('work', laserImage());
  const [wire, data] = [await Wire.connect(daemon), Buffer.alloc(128, 1)];
  await wire.open('work', MODE.WRITE);

  await fillStorage(daemon);
  const full = { status: 'STORAGE_FULL', message: /storage is full/ };
  await Promise.all([0, 0, 1].map((n) => assert.rejects(wire.write(39, n, data), full)));
  await assert.rejects(daemon.import('more', laserImage()), /507/);
  await assert.rejects(daemon.api('DELETE', `/disks/${id}/snapshots?name=none`), /404/);
  assert.equal((await daemon.fetch('GET', '/health')).status, 507);
  assert.deepEqual(await wire.read(39, 0), Buffer.alloc(128));
  assert.deepEqual(await daemon.api('GET', `/disks/${id}/image`), laserImage());

  await limitFiles(daemon, 'unlimited');
  await assert.rejects(wire.write(0, 0, data), full);
  await wire.open('', MODE.WRITE, { disk: id, revision: 1 });
  assert.equal(await wire.write(39, 0, data), 2);
  await daemon.api('GET', '/health');
});

test('a file command that cannot be stored leaves no trace under a writer', async (t) => {
  const daemon = await Daemon.start(t);
  const { id } = await daemon.import('work', laserSectors({ ALPHA: 'a' }));
  const wire = await Wire.connect(daemon);
  await wire.open('work', MODE.WRITE);
  await fillStorage(daemon);
  await assert.rejects(daemon.api('DELETE', `/disks/${id}/file?name=ALPHA`), /507/);
  await limitFiles(daemon, 'unlimited');

  const expected = laserSectors({ ALPHA: 'a' }).fill(1, 639 * 128);
  const revision = await wire.write(39, 15, expected.subarray(-128));
  await daemon.kill();
  await daemon.start();
  assert.deepEqual(await daemon.api('GET', `/disks/${id}/image`), expected);
  assert.equal(revision, 2);
});

test('a backup made while a client writes holds all that was acknowledged before it', async (t) => {
  const daemon = await Daemon.start(t);
  const { id } = await daemon.import('work', laserSectors());
  const wire = await Wire.connect(daemon);
  await wire.open('work', MODE.WRITE);
  const stamp = (revision) => Buffer.from(String(revision).padEnd(128));
  const before = await wire.write(39, 15, stamp(2));
  let [revision, copying] = [before, true];
  const copy = daemon.run('backup', 'copy.db').finally(() => (copying = false));
  while (copying) revision = await wire.write(39, 15, stamp(revision + 1));
  await copy;

  const restored = new Daemon();
  t.after(() => restored.dispose());
  restored.database = daemon.path('copy.db');
  await restored.start();
  const disk = await restored.api('GET', `/disks/${id}`);
  assert.ok(disk.revision >= before && disk.revision <= revision);
  assert.deepEqual(
    (await restored.api('GET', `/disks/${id}/image`)).subarray(-128),
    stamp(disk.revision),
  );
  await restored.run('verify');
  await restored.stop();
});

test('a bit that flips under a stopped server is refused, and can be rolled back', async (t) => {
  const daemon = await Daemon.start(t);
  const { id } = await daemon.import('work', laserImage());
  const wire = await Wire.connect(daemon);
  await wire.open('work', MODE.WRITE);
  const data = dice(1).bytes(128);
  await wire.write(39, 0, data);
  await daemon.stop();
  const file = readFileSync(daemon.database);
  file[file.indexOf(data)] ^= 1;
  writeFileSync(daemon.database, file);
  await daemon.start();

  const reader = await Wire.connect(daemon);
  await assert.rejects(reader.open('work'), {
    status: 'IO_ERROR',
    message: /revision 2 .* damaged/,
  });
  await assert.rejects(daemon.api('GET', `/disks/${id}/image`), /IO_ERROR/);
  await daemon.run('rollback', 'work', 1);
  await daemon.stop();
  await daemon.start();
  assert.deepEqual(await daemon.api('GET', `/disks/${id}/image`), laserImage());
  assert.equal(
    (await daemon.api('GET', `/disks/${id}/log`)).episodes[0].summary,
    'went back to revision 1',
  );
  assert.deepEqual(
    (await daemon.api('POST', '/verify')).flaws.map((flaw) => flaw.revision),
    [2],
  );
});
