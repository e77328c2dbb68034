// Containers through the daemon, and as other people's tools read them.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { Daemon, execute } from '../support/daemon.js';
import { dice } from '../support/disks.js';

/** Random sectors, of which every third is one repeated byte, which IMD stores shortened. */
function sectors(count, size) {
  const data = dice(count).bytes(count * size);
  for (let n = 0; n < count; n += 3) data.fill(n & 255, n * size, (n + 1) * size);
  return data;
}

for (const [cylinders, heads, count, size, recording] of [
  [35, 1, 18, 128, 'FM'],
  [40, 2, 9, 512, 'MFM'],
]) {
  test(`libdsk reads an ${recording} disk that was exported as IMD`, async (t) => {
    const daemon = await Daemon.start(t);
    const data = sectors(cylinders * heads * count, size);
    writeFileSync(daemon.path('in.img'), data);
    await daemon.run('import', 'in.img', '--geometry', [cylinders, heads, count, size].join('x'));
    await daemon.run('export', 'in', '--format', 'imd', '-o', 'out.imd');

    const format = { cylinders, heads, sectors: count, secbase: 1, secsize: size };
    const lines = Object.entries({ ...format, datarate: 'SD', recmode: recording });
    writeFileSync(
      daemon.path('.libdskrc'),
      `[sample]\n${lines.map(([key, value]) => `${key} = ${value}\n`).join('')}`,
    );
    const options = ['-itype', 'imd', '-otype', 'raw', '-format', 'sample'];
    const { status, stderr } = await execute('dsktrans', [...options, 'out.imd', 'back.img'], {
      cwd: daemon.folder,
      env: { ...process.env, HOME: daemon.folder },
    });
    assert.equal(status, 0, stderr);
    assert.ok(readFileSync(daemon.path('back.img')).equals(data));
  });
}

test('an ambiguous file names the flag that decides, and that flag imports it', async (t) => {
  const daemon = await Daemon.start(t);
  writeFileSync(daemon.path('which.dsk'), sectors(360, 256));
  const refusal = await daemon.attempt('import', 'which.dsk');
  assert.equal(refusal.status, 1);
  assert.match(refusal.stderr, /v9t9 \(--system ti99\) or raw \(--system dai\)/);

  await daemon.run('import', 'which.dsk', '--system', 'dai');
  const [disk] = (await daemon.report('list')).disks;
  assert.deepEqual([disk.system, disk.container], ['dai', 'raw']);
});

test('marks are lost only by force, and come back with the changed file', async (t) => {
  const daemon = await Daemon.start(t);
  const original = sectors(350, 256);
  writeFileSync(daemon.path('trs.dsk'), original);
  await daemon.run('import', 'trs.dsk');
  const refusal = await daemon.attempt('export', 'trs', '--format', 'imd', '-o', 'trs.imd');
  assert.equal(refusal.status, 1);
  assert.match(refusal.stderr, /the data mark of 10 sectors \(first at cylinder 17/);

  await daemon.run('export', 'trs', '--format', 'imd', '-o', 'trs.imd', '--force');
  const changed = readFileSync(daemon.path('trs.imd'));
  const at = (17 * 10 + 2) * 256;
  changed[changed.indexOf(original.subarray(at, at + 256))] ^= 0xff;
  original[at] ^= 0xff;
  writeFileSync(daemon.path('trs.imd'), changed);
  await daemon.run('replace', 'trs', 'trs.imd');
  await daemon.run('export', 'trs', '-o', 'back.dsk');
  assert.ok(readFileSync(daemon.path('back.dsk')).equals(original));
});

test('a TI disk of two sides comes back from a raw file in the same order', async (t) => {
  const daemon = await Daemon.start(t);
  await daemon.run('new', 'ti', '--system', 'ti99', '--geometry', 'DSDD');
  writeFileSync(daemon.path('data'), sectors(60, 256));
  await daemon.run('put', 'ti', 'data');
  for (const format of ['raw', 'v9t9']) {
    await daemon.run('export', 'ti', '--format', format, '-o', 'out');
    assert.equal((await daemon.report('replace', 'ti', 'out')).changed, false, format);
  }
});
