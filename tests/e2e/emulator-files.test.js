// Files that MAME writes, and files for it and for other emulators. floptool is MAME's own code.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { library } from '../support/command.js';
import { execute } from '../support/daemon.js';
import { laserImage, laserSectors, SAMPLE_FILES, vzImage } from '../support/disks.js';
import { tiImage } from '../support/ti.js';

async function floptool(cli, from, to, image) {
  const args = ['flopconvert', from, to, cli.write('in', image), 'out'];
  const { status, stderr } = await execute('floptool', args, { cwd: cli.folder });
  assert.deepEqual([status, stderr], [0, '']);
  return cli.read('out');
}

for (const [sides, sectors] of [
  [1, 9],
  [2, 9],
  [2, 16],
  [2, 18],
])
  test(`MAME's doubled tracks are read as one: ${sides} x ${sectors}`, async (t) => {
    const { cli, daemon } = await library(t);
    const plain = tiImage({ sides, sectors });
    const changed = Buffer.from(plain).fill(7, 300 * 256, 301 * 256);
    await daemon.import('plain', plain);
    for (const format of ['ti99', 'tdf']) {
      const doubled = await floptool(cli, 'ti99', format, plain);
      const disk = await daemon.import(format, doubled);
      assert.deepEqual([disk.cylinders, disk.heads], [40, sides]);
      assert.ok(doubled.equals(await cli.image(format)));
      const back = await cli.report('replace', 'plain', cli.write('doubled', doubled));
      assert.equal(back.changed, false, format);

      const place = [Math.floor(300 / sectors), 300 % sectors].map(String);
      await cli.run('write', format, ...place, cli.write('sector', Buffer.alloc(256, 7)));
      assert.ok((await floptool(cli, 'ti99', format, changed)).equals(await cli.image(format)));
      const gotek = cli.write('back.hfe', await cli.image(format, '--format', 'hfe'));
      await cli.run('import', gotek, '--name', `via ${format}`);
      assert.ok(changed.equals(await cli.image(`via ${format}`, '--format', 'v9t9')));
    }
  });

test('MAME loads each container that --for mame gives for a TI disk', async (t) => {
  const { cli, daemon } = await library(t);
  const plain = tiImage();
  await daemon.import('ti', plain);
  assert.ok(plain.equals(await cli.image('ti', '--for', 'MAME')));
  const hfe = await cli.image('ti', '--for', 'mame', '--format', 'hfe');
  const pc99 = await cli.image('ti', '--for', 'mame', '--format', 'pc99');
  assert.deepEqual([hfe[9], pc99.length], [43, 2 * 40 * 3253]);
  for (const [format, file] of [
    ['hfe', hfe],
    ['tdf', pc99],
  ]) {
    const read = await floptool(cli, format, 'ti99', file);
    assert.ok(read.includes(plain.subarray(-9 * 256)), format);
    assert.equal((await cli.report('replace', 'ti', cli.write('back', file))).changed, false);
  }
});

test('--for picks a container, or says why there is none', async (t) => {
  const { cli, daemon } = await library(t);
  await daemon.import('packed', vzImage(laserSectors(SAMPLE_FILES), Buffer.alloc(0)));
  assert.ok(laserImage().equals(await cli.image('packed', '--for', 'vzem')));
  await cli.says(/Saved work.mfi/, 'export', 'work', '--for', 'mame');
  await cli.fails(/Gotek takes no Laser disks; .*mame, vzem/, 'export', 'work', '--for', 'gotek');
  await cli.fails(/from vz, but from mfi/, 'export', 'work', '--for', 'mame', '--format', 'vz');
  await cli.fails(/no emulator "vice".*js99er/, 'export', 'work', '--for', 'vice');

  const ti = await daemon.import('ti', tiImage().subarray(0, 50_000));
  await cli.fails(/for Classic99, v9t9 would lose/, 'export', 'ti', '--for', 'classic99');
  await cli.says(/warning: .*would lose/, 'export', 'ti', '--for', 'classic99', '--force');
  const { emulators } = await daemon.api('GET', `/disks/${ti.id}/containers`);
  assert.deepEqual(
    emulators.map(({ name, container, fit }) => `${name} ${container} ${fit}`),
    [
      'mame hfe whole',
      'vzem null none',
      'sdltrs null none',
      'classic99 v9t9 lossy',
      'js99er v9t9 lossy',
      'gotek hfe whole',
    ],
  );
});

test('long tracks get tighter gaps or a refusal, and never another bit rate', async (t) => {
  const { cli, daemon } = await library(t);
  const rate = (hfe) => hfe.readUInt16LE(12);
  const importRaw = async (name, geometry) => {
    const bytes = tiImage({ tracks: 80, sides: 2, sectors: 36 }).subarray(512);
    const size = geometry.split('x').reduce((product, factor) => product * factor);
    await daemon.api('POST', `/imports?name=${name}&geometry=${geometry}`, bytes.subarray(0, size));
    return bytes.subarray(0, size);
  };
  const tight = await importRaw('tight', '3x1x33x128');
  const hfe = await cli.image('tight', '--format', 'hfe');
  assert.equal(rate(hfe), 250);
  await daemon.import('again', hfe);
  assert.ok(tight.equals(await cli.image('again', '--format', 'raw')));

  await daemon.import('cf7', tiImage({ sides: 2, sectors: 20 }));
  await cli.fails(
    /room on the track \(first at cylinder 0, head 0/,
    'export',
    'cf7',
    '--for',
    'gotek',
  );
  const imd = await cli.image('cf7', '--format', 'imd');
  assert.equal(imd[imd.indexOf(0x1a) + 1], 5);

  await importRaw('high', '3x2x18x512');
  assert.equal(rate(await cli.image('high', '--format', 'hfe')), 500);
});
