// What every way of getting Hubring must be able to do.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { Daemon } from './daemon.js';
import { laserImage } from './disks.js';
import { MODE, Wire } from './wire.js';

/** Imports a disk, wipes it and undoes that, with the programs in `programs`. */
export async function doTheMainJob(t, programs) {
  const daemon = await Daemon.start(t, { programs });
  writeFileSync(daemon.path('work.dsk'), laserImage());
  await daemon.run('import', 'work.dsk');
  const wire = await Wire.connect(daemon);
  await wire.open('work', MODE.WRITE);
  await wire.init();
  assert.match((await daemon.run('log', 'work')).stdout, /wiped: 3 files lost/);
  await daemon.run('undo', 'work');
  assert.deepEqual((await daemon.run('export', 'work', '-o', '-')).bytes, laserImage());
  assert.match(await (await fetch(daemon.url)).text(), /<title>Hubring/);
  return daemon;
}
