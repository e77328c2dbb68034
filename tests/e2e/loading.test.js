// The server loads libarchive only when it needs it.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { zip } from '../support/archives.js';
import { Daemon } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';

const archive = () => zip([['packed.dsk', laserImage({ OTHER: 'b' })]]);

test('libarchive is not loaded until an archive comes', async (t) => {
  const daemon = await Daemon.start(t);
  const isLoaded = () => /libarchive/.test(readFileSync(`/proc/${daemon.process.pid}/maps`));
  await daemon.import('plain', laserImage());
  assert.equal(isLoaded(), false);
  assert.equal((await daemon.api('POST', '/imports', archive())).results[0].disk.name, 'packed');
  assert.equal(isLoaded(), true);
});

test('without a working libarchive, archives are refused with that cause', async (t) => {
  const daemon = new Daemon();
  t.after(() => daemon.dispose());
  const folder = (daemon.extraEnv.LD_LIBRARY_PATH = daemon.path('libraries'));
  mkdirSync(folder);
  writeFileSync(join(folder, 'libarchive.so.13'), 'damaged');
  await daemon.start();
  await daemon.import('plain', laserImage());
  for (const request of [
    ['POST', '/imports', archive()],
    ['GET', '/export/zip'],
  ])
    assert.match(
      await (await daemon.fetch(...request)).text(),
      /cannot load libarchive: .*too short/,
    );

  rmSync(join(folder, 'libarchive.so.13'));
  assert.equal((await daemon.api('POST', '/imports', archive())).results[0].disk.name, 'packed');
});
