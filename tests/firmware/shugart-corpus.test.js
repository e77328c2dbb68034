// Every real Genie and TI disk, read as pulses from the Shugart bridge's drives on the host.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { CORPUS, needsCorpus } from '../support/daemon.js';
import { Computer, FLAG, withTracks } from '../support/shugart.js';

async function readBack(computer, track, { name, cylinders, heads }) {
  const checks = [];
  for (let n = 0; n < cylinders * heads; n++) {
    const [c, h] = [Math.floor(n / heads), n % heads];
    const sectors = await track(c, h);
    computer.seek(c, h);
    for (const mfm of new Set(sectors.map(({ flags }) => flags & FLAG.MFM))) {
      const expected = sectors.filter(({ flags }) => (flags & FLAG.MFM) === mfm);
      checks.push([computer.turn(mfm), expected, `${name}, cylinder ${c}, side ${h}`]);
    }
  }
  for (const [read, expected, where] of checks) assert.deepEqual(await read, expected, where);
  return checks.reduce((count, [, expected]) => count + expected.length, 0);
}

for (const system of ['genie', 'ti99']) {
  test(`the ${system} corpus reads back sector for sector`, needsCorpus, async (t) => {
    const computer = await Computer.start(t);
    const { daemon } = computer;
    const files = (await readdir(join(CORPUS, system))).filter((file) => /\.(?!json)/.test(file));
    let sectors = 0;
    computer.do('jitter', 200);
    for (const [i, file] of files.entries()) {
      const { id, name } = await daemon.import(file, readFileSync(join(CORPUS, system, file)));
      await computer.insert(1, id);
      computer.do('speed', i % 2 ? 30 : -30);
      computer.select(1);
      sectors += await withTracks(daemon, name, (...disk) => readBack(computer, ...disk));
      await computer.select(0);
    }
    assert.ok(sectors > 0);
    t.diagnostic(`${files.length} disks, ${sectors} sectors`);
  });
}
