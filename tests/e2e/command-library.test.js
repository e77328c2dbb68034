// The verbs for whole disks: in, out, names and the bin.
import assert from 'node:assert/strict';
import { existsSync, lstatSync, readdirSync, symlinkSync } from 'node:fs';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { library } from '../support/command.js';
import { laserImage, laserSectors, SAMPLE_FILES, vzImage } from '../support/disks.js';

const imageOf = (text) => laserImage({ ONLY: text });
const outcomes = ({ results }) => results.map(({ path, result }) => `${result} ${path}`);

test('import takes a file, a pipe and a compressed file, and refuses what is no disk', async (t) => {
  const { cli } = await library(t);
  cli.write('My Game.DSK', imageOf('a'));
  await cli.says(
    /^Imported My Game.DSK as My Game \(laser, vz, 1 file\)\.\n$/,
    'import',
    'My Game.DSK',
  );
  await cli.says(/as My Game \(2\)/, 'import', 'My Game.DSK');
  await cli.run('import', '-', '--name', 'piped', { input: imageOf('b') });
  await cli.run('import', '--', cli.write('-packed.dsk.gz', gzipSync(imageOf('c'))));
  assert.deepEqual(await cli.disks(), ['-packed', 'My Game', 'My Game (2)', 'piped', 'work']);
  assert.deepEqual(await cli.image('PIPED'), imageOf('b'));

  await cli.fails(/My Game.DSK: .*work/, 'import', 'My Game.DSK', '--name', 'work');
  await cli.fails(/letter.txt: .*disk/, 'import', cli.write('letter.txt', 'Dear sir'));
  await cli.fails(/empty: .*empty/, 'import', cli.write('empty', ''));
  await cli.fails(/absent: No such file/, 'import', 'absent');
  await cli.fails(/amiga/, 'import', 'My Game.DSK', '--system', 'amiga');
  assert.equal((await cli.disks()).length, 5);
});

test('import walks folders and archives, skips what it has, and sums up', async (t) => {
  const { cli } = await library(t);
  cli.write('box/a.dsk', imageOf('a'));
  cli.write('box/deep/a.dsk', imageOf('b'));
  cli.write('box/old.dsk', laserImage());
  cli.write('box/readme.txt', 'These are my disks.');
  cli.write('box/.trash/x.dsk', imageOf('x'));
  cli.write('in/c.dsk', imageOf('c'));
  await cli.shell('tar czf box/more.tgz in/c.dsk; mkfifo box/pipe; ln -s . box/self');
  const first = await cli.report('import', 'box');
  assert.deepEqual(outcomes(first), [
    'skipped box/.trash',
    'imported box/a.dsk',
    'imported box/deep/a.dsk',
    'imported box/more.tgz/in/c.dsk',
    'known box/old.dsk',
    'skipped box/pipe',
    'skipped box/readme.txt',
    'skipped box/self',
  ]);
  assert.deepEqual([first.imported, first.known, first.skipped, first.failed], [3, 1, 4, 0]);
  assert.deepEqual(await cli.disks(), ['a', 'a (2)', 'c', 'work']);

  const piped = await cli.says(
    /\n0 imported, 4 already there, 4 skipped, 0 failed/,
    'import',
    'box/',
  );
  assert.equal(piped.stderr, '');
  const { stdout } = await cli.shell('hubring import box', { terminal: true });
  assert.match(stdout, /\[#+-+\] +\d\d% box\/deep\/a.dsk.*\r +\r0 imported/s);

  cli.write('in/d.dsk', imageOf('d'));
  cli.write('e.dsk', imageOf('e'));
  await cli.shell('tar cf pack.tar e.dsk');
  symlinkSync('nowhere', cli.path('in/broken'));
  await cli.says(/--name was not used/, 'import', 'pack.tar', '--name', 'x');
  const partly = await cli.fails(/in\/broken: No such file/, 'import', 'in');
  assert.match(partly.stdout, /1 imported, 1 already there, 0 skipped, 1 failed/);
  cli.write('texts/a.txt', 'a');
  await cli.fails(/no disk images were found/, 'import', 'texts');
});

test('export writes whole files, and replaces only those that it is told to', async (t) => {
  const { cli } = await library(t);
  await cli.says(/Saved work.dsk/, 'export', 'work');
  assert.deepEqual(cli.read('work.dsk'), laserImage());
  await cli.says(/Saved work.dsk/, 'export', 'work');
  cli.write('work.dsk', 'old');
  await cli.fails(/work.dsk exists; --overwrite/, 'export', 'work', '-o', '.');
  await cli.fails(/no disk/, 'export', 'absent', '-o', cli.write('mine', 'old'));
  const cramped = await cli.shell('ulimit -f 8; hubring export work -o mine');
  assert.match(cramped.stderr, /cannot write .*mine: File too large/);
  assert.equal(String(cli.read('mine')), 'old');
  assert.deepEqual(readdirSync(cli.folder), ['mine', 'work.dsk']);

  symlinkSync('mine', cli.path('link'));
  await cli.run('export', 'work', '-o', 'link', '--format', 'raw');
  assert.deepEqual(cli.read('mine'), laserSectors(SAMPLE_FILES));
  assert.ok(lstatSync(cli.path('link')).isSymbolicLink());
  await cli.says(/is a vz image, whatever its name; --format hfe/, 'export', 'work', '-o', 'w.hfe');
  await cli.fails(/cannot write no\/such: No such/, 'export', 'work', '-o', 'no/such');
  await cli.says(/Saved new\/work.dsk/, 'export', 'work', '-o', 'new/');
  await cli.fails(/zip/, 'export', 'work', '--format', 'zip');
  for (const line of ['export work -o -', 'list'])
    assert.match((await cli.shell(`hubring ${line} >/dev/full || echo $?`)).stdout, /^1$/m);
});

test('export refuses a conversion that loses something, unless forced', async (t) => {
  const { cli, daemon } = await library(t);
  const image = laserImage();
  image[image.indexOf('a1a1')] ^= 1;
  await daemon.import('bad', image);
  await cli.fails(/checksum.*--force/s, 'export', 'bad', '--format', 'raw', '-o', 'out');
  assert.ok(!existsSync(cli.path('out')));
  assert.equal((await cli.image('bad', '--format', 'raw', '--force')).length, 640 * 128);
});

test('export --all gives each disk a file of its own inside the folder', async (t) => {
  const { cli, daemon } = await library(t);
  for (const name of ['a:b', 'A?B', '../up']) await daemon.import(name, imageOf(name));
  const { saved, failed } = await cli.report('export', '--all', '-o', 'out/disks');
  assert.deepEqual([saved.length, failed], [4, []]);
  assert.equal(new Set(saved.map(({ path }) => path.toLowerCase())).size, 4);
  for (const { name, path } of saved) {
    assert.match(path, /^out\/disks\/\w[^/:?]*\.dsk$/);
    assert.deepEqual(cli.read(path), name === 'work' ? laserImage() : imageOf(name));
  }

  cli.write('out/disks/work.dsk', 'mine');
  const { stdout } = await cli.fails(/work.dsk exists/, 'export', '--all', '-o', 'out/disks');
  assert.match(stdout, /Saved 3 of 4 disks/);
  assert.equal(String(cli.read('out/disks/work.dsk')), 'mine');
  await cli.says(/Saved 4 of 4/, 'export', '--all', '-o', 'out/disks', '--overwrite');
  await cli.says(/Saved 0 of 0/, 'export', '--all', '-o', 'none', '--system', 'dai');
});

test('replace makes one revision of a changed image', async (t) => {
  const { cli } = await library(t);
  const changed = vzImage(laserSectors({ ...SAMPLE_FILES, DELTA: 'd' }));
  await cli.says(/now at revision 2/, 'replace', 'work', cli.write('changed', changed));
  await cli.says(/stays at revision 2/, 'replace', 'work', 'changed');
  await cli.fails(/disk/, 'replace', 'work', cli.write('junk', 'junk'));
  await cli.fails(/cannot read \.: Is a directory/, 'replace', 'work', '.');
  assert.deepEqual(await cli.image('work'), changed);
  assert.deepEqual(await cli.image('work', '--at', 1), laserImage());
});

test('new, list, find, info and systems', async (t) => {
  const { cli } = await library(t);
  const { systems } = await cli.report('systems');
  const { name: geometry } = systems.find(({ name }) => name === 'ti99').geometries.at(-1);
  await cli.says(RegExp(`^ti99: .*^  ${geometry} .*^  dmk `, 'ms'), 'systems');
  await cli.says(/Made 日本 \(ti99, /, 'new', '日本', '--system', 'ti99', '--geometry', geometry);
  await cli.fails(/work/, 'new', 'work', '--system', 'laser');
  await cli.fails(/huge/, 'new', 'x', '--system', 'ti99', '--geometry', 'huge');

  await cli.says(/^NAME {2}SYSTEM.*\nwork {2}laser +vz +3 +1 {2}\d{4}-.*\n日本 {2}ti99 /, 'list');
  assert.deepEqual(await cli.disks('--system', 'ti99'), ['日本']);
  const { disks, more } = await cli.report('list', '--limit', 1);
  const { name, system, container, revision, protected: tab } = disks[0];
  assert.deepEqual([name, system, container, revision, tab], ['work', 'laser', 'vz', 1, false]);
  assert.deepEqual([disks.length, more], [1, true]);

  await cli.says(/^work +laser +GAMMA$/m, 'find', 'amm');
  assert.deepEqual((await cli.report('find', 'amm', '--system', 'ti99')).matches, []);
  await cli.says(/No disk, volume or file has '%'/, 'find', '%');
  await cli.says(/Geometry +40 cylinders, 1 head\nFiles +3\n/, 'info', 'WORK');
  await cli.fails(/absent.*\n'hubring list'/, 'info', 'absent');
  await cli.fails(/too long/, 'info', 'x'.repeat(9000));
});

test('a name keeps every character that means something in a URL', async (t) => {
  const { cli } = await library(t);
  const name = "a+b &c=d;%41#?'é";
  await cli.run('rename', 'work', name);
  assert.equal((await cli.report('info', name)).name, name);
  await cli.misused(/NEW is empty/, 'rename', name, '');
  await cli.fails(/control|UTF-8/, 'rename', name, 'a\x1b[2J');
});

test('protect stops every change', async (t) => {
  const { cli } = await library(t);
  await cli.says(/work is write-protected/, 'protect', 'work', 'ON');
  await cli.says(/protected$/m, 'list');
  await cli.fails(/protected/, 'rm', 'work', 'ALPHA');
  await cli.fails(/protected/, 'write', 'work', 1, 0, '--fill', 1);
  assert.equal((await cli.report('protect', 'work', 'off')).protected, false);
  assert.equal((await cli.report('rm', 'work', 'ALPHA')).revision, 2);
});

test('a deleted disk can be seen and restored, and purge asks first', async (t) => {
  const { cli } = await library(t);
  await cli.fails(/'hubring delete' moves a disk there/, 'purge', 'work', '--yes');
  await cli.says(/hubring restore work/, 'delete', 'work');
  assert.deepEqual([await cli.disks(), await cli.disks('--bin')], [[], ['work']]);
  assert.deepEqual(await cli.image('work', '--bin'), laserImage());
  await cli.run('new', 'work', '--system', 'laser');
  await cli.fails(/--name restores it/, 'restore', 'work');
  await cli.says(/Restored old \(laser, vz, 3 files\)/, 'restore', 'work', '--name', 'old');

  await cli.run('delete', 'old');
  for (const input of ['', '\n', 'no\n', 'yesterday\n'])
    await cli.fails(/discards old.*Purge it\?.*nothing was purged/s, 'purge', 'old', { input });
  assert.deepEqual(await cli.disks('--bin'), ['old']);
  await cli.says(/Purged old/, 'purge', 'old', { input: 'Yes\r\n' });
  await cli.run('delete', 'work');
  assert.equal((await cli.run('purge', 'work', '-y')).stderr, '');
  await cli.says(/No disks in the bin/, 'list', '--bin');
});
