// Random changes and restarts, with every revision then held to a model that is a list of buffers.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Daemon } from '../support/daemon.js';
import { dice, laserImage, laserSectors, SAMPLE_FILES, vzImage } from '../support/disks.js';
import { MODE, Wire } from '../support/wire.js';

const STEPS = 120;

class Model {
  revisions = [null, { sectors: laserSectors(SAMPLE_FILES), padding: Buffer.alloc(16) }];

  get newest() {
    return this.revisions.length - 1;
  }

  /** Gives the newest revision afterwards. */
  change(edit) {
    const old = this.revisions.at(-1);
    const next = { sectors: Buffer.from(old.sectors), padding: old.padding };
    edit(next);
    if (!next.sectors.equals(old.sectors) || !next.padding.equals(old.padding))
      this.revisions.push(next);
    return this.newest;
  }
}

for (const seed of [1, 2]) {
  test(`every revision is as the model has it, with seed ${seed}`, async (t) => {
    const roll = dice(seed);
    const daemon = await Daemon.start(t);
    const { id } = await daemon.import('work', laserImage());
    const model = new Model();
    let wire;
    const reopen = async () => {
      wire = await Wire.connect(daemon, { instance: wire?.instance });
      assert.equal((await wire.open('work', MODE.WRITE)).revision, model.newest);
    };
    const content = () => (roll(4) ? roll.bytes(128) : Buffer.alloc(128));

    async function write() {
      const [n, data] = [roll(640), content()];
      const expected = model.change(({ sectors }) => data.copy(sectors, n * 128));
      assert.equal(await wire.write(n >> 4, n & 15, data), expected);
    }
    async function format() {
      const track = roll(40);
      const records = Array.from({ length: 16 }, (_, i) => ({ r: (i * 11) % 16, data: content() }));
      const expected = model.change(({ sectors }) => {
        for (const { r, data } of records) data.copy(sectors, (track * 16 + r) * 128);
      });
      assert.equal(await wire.format(track, records), expected);
    }
    async function put() {
      const own = roll(2) === 0;
      const expected = model.change((next) => {
        roll.bytes(roll(300) * 128).copy(next.sectors, roll(340) * 128);
        if (own) next.padding = Buffer.alloc(16, roll(3));
      });
      const { sectors, padding } = model.revisions.at(-1);
      assert.equal(await wire.putImage(own ? vzImage(sectors, padding) : sectors), expected);
    }
    async function rollBack() {
      const to = 1 + roll(model.newest);
      const expected = model.change((next) => Object.assign(next, model.revisions[to]));
      assert.equal((await daemon.api('POST', `/disks/${id}/rollback`, { to })).revision, expected);
      await reopen();
    }
    async function restart() {
      await (roll(2) ? daemon.kill() : daemon.stop());
      await daemon.start();
      await reopen();
    }
    const burst = () =>
      Promise.all(Array.from({ length: 1 + roll(6) }, () => (roll(4) ? write() : format())));

    await reopen();
    const steps = [...Array(12).fill(burst), put, put, put, rollBack, rollBack, rollBack, restart];
    for (let i = 0; i < STEPS; i++) await steps[roll(steps.length)]();
    await restart();

    for (let revision = 1; revision <= model.newest; revision++) {
      const { sectors, padding } = model.revisions[revision];
      const image = await daemon.api('GET', `/disks/${id}/image?at=${revision}`);
      assert.ok(image.equals(vzImage(sectors, padding)), `revision ${revision} differs`);
    }
    const verdict = await daemon.api('POST', '/verify');
    assert.deepEqual([verdict.revisions, verdict.flaws], [model.newest, []]);
  });
}
