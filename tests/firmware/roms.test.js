// The real BASIC and the unpatched DOS, from the folder HUBRING_ROMS, through the firmware.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { laserImage } from '../support/disks.js';
import { Bench } from './bench/bench.js';
import { MS } from './bench/chip.js';
import { Laser } from './bench/laser.js';

const roms = process.env.HUBRING_ROMS;
const skip = !(roms && existsSync(join(roms, 'vzdos.rom'))) && 'no vzdos.rom in HUBRING_ROMS';

test('DOS 1.2', { skip }, async (t) => {
  const bench = await Bench.build(t, { drives: [] });
  await bench.insert(1, await bench.addDisk('work', laserImage()));
  await bench.insert(2, await bench.addDisk('spare', laserImage({ DELTA: 'd' })));
  bench.powerOn();
  let laser = new Laser(bench, roms);
  await laser.ready();
  const files = async (disk) =>
    (await bench.api('GET', disk, '/catalogue')).files.map(({ name }) => name);
  async function dir() {
    const lines = await laser.command('DIR');
    t.diagnostic(lines.join(' / '));
    return lines.map((line) => line.slice(2, 10).trim());
  }

  await t.test('DIR', async () => assert.deepEqual(await dir(), ['ALPHA', 'BETA', 'GAMMA']));

  await t.test('SAVE, through an outage of the server', async () => {
    await laser.type('10 PRINT 6*7\nSAVE"SUM"\n');
    await bench.until(() => !(bench.di40.latch & 0x40));
    await bench.daemon.kill();
    await bench.pass(2000 * MS);
    await bench.daemon.start();
    await laser.ready();
    await bench.saved();
    assert.deepEqual(await files('work'), ['ALPHA', 'BETA', 'GAMMA', 'SUM']);
    assert.equal((await bench.daemon.attempt('check', 'work')).status, 0);
  });

  await t.test('INIT is one wipe, which is undone', async () => {
    const saved = await bench.api('GET', 'work', '/image');
    const startedAt = bench.chip.now;
    await laser.type('INIT\n');
    await bench.pass(45_000 * MS); // half of it: the bench waits for nothing that long
    await laser.ready();
    t.diagnostic(`INIT took ${Math.round((bench.chip.now - startedAt) / MS / 1000)} s`);
    assert.deepEqual(laser.screen.slice(-2), ['INIT', 'READY']);
    await bench.saved();
    assert.deepEqual(await files('work'), []);
    assert.equal((await bench.daemon.attempt('check', 'work')).status, 0);
    assert.equal((await bench.api('GET', 'work')).wipe.lost, 4);
    await bench.daemon.run('undo', 'work', '--wipe');
    assert.ok(saved.equals(await bench.api('GET', 'work', '/image')));
    await bench.logs('drive 1: all tracks are loaded');
    assert.deepEqual(await dir(), ['ALPHA', 'BETA', 'GAMMA', 'SUM']);
  });

  await t.test('LOAD, from a bridge that has been off', async () => {
    bench.powerOn();
    laser = new Laser(bench, roms);
    await laser.ready();
    assert.deepEqual(await laser.command('LOAD"SUM"'), []);
    assert.deepEqual(await laser.command('RUN'), [' 42']);
  });

  await t.test('drive 2, which is protected', async () => {
    await bench.api('PATCH', 'spare', '', { protected: true });
    await laser.command('DRIVE 2');
    assert.match((await laser.command('DIR')).join(), /^B:DELTA/);
    assert.match((await laser.command('SAVE"NO"')).join(), /WRITE PROTECTED/);
  });

  await t.test('BREAK ends the wait for an empty drive', async () => {
    await bench.insert(2, null);
    await bench.logs('drive 2: empty');
    await laser.type('DIR\n');
    await bench.pass(500 * MS);
    assert.equal(laser.screen.at(-1), 'DIR');
    await laser.type('-'); // the key that BREAK is on
    await laser.ready();
  });
});
