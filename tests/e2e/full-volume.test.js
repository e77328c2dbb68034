// A library on a small volume of its own, which fills up.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { appendFileSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { Daemon } from '../support/daemon.js';
import { laserImage, vzImage } from '../support/disks.js';
import { must, testInNamespace } from '../support/namespace.js';
import { MODE, Wire } from '../support/wire.js';

const noise = () => vzImage(randomBytes(640 * 128));

async function onSmallVolume(t) {
  const daemon = new Daemon();
  const volume = daemon.path('volume');
  mkdirSync(volume);
  await must('mount', '-t', 'tmpfs', '-o', 'size=24m', 'tmpfs', volume);
  t.after(async () => (await must('umount', '--lazy', volume), daemon.dispose()));
  daemon.database = `${volume}/library.db`;
  await daemon.start();
  return { daemon, volume };
}

/** Gives the last image that the disk took. */
async function writeUntilFull(daemon, name) {
  const wire = await Wire.connect(daemon);
  await wire.open(name, MODE.WRITE);
  for (let stored, image = noise(); ; [stored, image] = [image, noise()]) {
    const refusal = await wire.putImage(image).then(
      () => null,
      (error) => error,
    );
    if (!refusal) continue;
    assert.equal(refusal.status, 'STORAGE_FULL');
    await wire.close();
    return stored;
  }
}

function takeTheRest(path) {
  assert.throws(() => {
    for (;;) appendFileSync(path, Buffer.alloc(4096));
  }, /ENOSPC/);
}

async function fillUp(t) {
  const { daemon, volume } = await onSmallVolume(t);
  await daemon.import('work', laserImage());

  for (const name of ['first', 'second', 'third']) {
    await t.test(`${name} time, there is a way out`, async () => {
      await daemon.import(name, laserImage({ [name.toUpperCase()]: 'x' }));
      const last = await writeUntilFull(daemon, name);
      assert.ok(statSync(daemon.database).size > 10 << 20);
      takeTheRest(`${volume}/other`);
      await daemon.stop();
      takeTheRest(`${volume}/other`);
      await daemon.start();

      await daemon.run('backup', 'copy.db', '--overwrite');
      const copy = new Daemon();
      copy.database = daemon.path('copy.db');
      await copy.start();
      try {
        assert.deepEqual((await copy.run('export', name, '-o', '-')).bytes, last);
        await copy.run('verify');
      } finally {
        await copy.dispose();
      }

      await daemon.run('prune');
      await daemon.run('delete', name);
      await daemon.run('purge', name, '--yes');
      rmSync(`${volume}/other`);
      await daemon.run('verify');
    });
  }
}

await testInNamespace('--mount', import.meta.url, 'a full volume loses nothing', fillUp);
