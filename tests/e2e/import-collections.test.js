// Importing a collection: what is no disk, what is cut short, folders, programs and the summary.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { tar, zip } from '../support/archives.js';
import { library } from '../support/command.js';
import { dice, laserImage } from '../support/disks.js';
import { refused } from '../support/http.js';
import { tiImage } from '../support/ti.js';
import { bytes, le } from '../support/wire.js';

const image = (mark) => laserImage({ MARK: String(mark) });
const brief = ({ path, reason }) => `${path}: ${reason}`;
const vzProgram = (name, size, seed = 1) =>
  bytes('VZF0', Buffer.from(name.padEnd(17, '\0')), 0xf1, le(0x8000, 2), dice(seed).bytes(size));

test("files that only have a disk's size are skipped, with status 0", async (t) => {
  const { cli } = await library(t);
  const startingWith = (magic) => (size) =>
    Buffer.alloc(size).fill(magic, 0, magic.length, 'latin1');
  const kinds = {
    txt: (size) => Buffer.alloc(size, 'Dear sir,\r\n'),
    asm: (size) => Buffer.alloc(size, '      COPY  "DSK1.SOURCE"\n'),
    utf8: (size) => Buffer.alloc(size, 'Здравствуйте\n'),
    utf16: (size) => Buffer.alloc(size, '\ufeffhello', 'utf16le'),
    jpg: startingWith('\xff\xd8\xff\xe0'),
    pdf: startingWith('%PDF-1.4'),
    exe: startingWith('MZ'),
    dat: (size) => dice(size).bytes(size),
  };
  const files = [89_600, 92_160, 102_400, 204_800].flatMap((size) =>
    Object.entries(kinds).map(([kind, make]) => [`${size}.${kind}`, make(size)]),
  );
  for (const [name, content] of files) cli.write(`box/${name}`, content);
  cli.write('box/all.zip', zip([...files, ['real.dsk', image(1)]]));
  cli.write('box/blank.jv1', Buffer.alloc(89_600, 0xe5));
  const { imported, reasons } = await cli.report('import', 'box');
  assert.deepEqual([imported, reasons.not_image.count], [2, 2 * files.length]);
  await cli.fails(/not a disk image: it is a PDF/, 'import', 'box/89600.pdf');
  await cli.says(/genie, jv1/, 'import', 'box/89600.dat', '--system', 'genie');
});

test('an image that is cut short is imported with a warning of what it lacks', async (t) => {
  const { cli } = await library(t);
  await cli.run('new', 'genie', '--system', 'genie');
  const dmk = await cli.image('genie');
  const big = laserImage({ BIG: 'x'.repeat(50_000), SMALL: 'y' });
  const cuts = [
    [big, 50_000, /50000 of 99200 bytes, and ends in cylinder 20.*damages 2 of its 2 files/],
    [tiImage(), 50_000, /50000 of 92160 bytes, and ends in cylinder 21/],
    [tiImage({ sides: 2 }), 92_160, /92160 of 184320 bytes/],
    [dmk, 150_000, new RegExp(`150000 of ${dmk.length} bytes`)],
    [await cli.image('genie', '--format', 'jv3'), 80_000, /80000 of/],
    [await cli.image('genie', '--format', 'jv1'), 51_200, /51200 of/],
  ];
  for (const [i, [whole, size, words]] of cuts.entries()) {
    await cli.says(words, 'import', cli.write(`cut${i}`, whole.subarray(0, size)));
    assert.equal((await cli.report('import', cli.write(`${i}`, whole))).results[0].warning, null);
  }
});

test('a DMK may end before a side that was never formatted, but not before one in use', async (t) => {
  const { cli } = await library(t);
  await cli.run('new', 'genie', '--system', 'genie');
  const dmk = await cli.image('genie');
  const [cylinders, length] = [dmk[1], dmk.readUInt16LE(2)];
  const header = Buffer.from(dmk.subarray(0, 16));
  header[4] &= ~0x10; // two sides
  const warning = async (name, otherSide) => {
    const tracks = Array.from({ length: cylinders }, (_, i) =>
      dmk.subarray(16 + i * length, 16 + (i + 1) * length),
    );
    const file = Buffer.concat([header, ...tracks.flatMap((track) => [track, otherSide(track)])]);
    return (await cli.report('import', cli.write(name, file.subarray(0, -length)))).results[0]
      .warning;
  };
  assert.equal(await warning('unused.dmk', () => Buffer.alloc(length)), null);
  assert.match(await warning('used.dmk', (track) => track), /cut short/);
});

test('a known image says what has become of its disk, and offers the original', async (t) => {
  const { cli } = await library(t);
  cli.write('box/in/all.zip', zip([['a.dsk', laserImage()]]));
  const reason = async () => (await cli.report('import', 'box')).results[0].reason;
  assert.equal(await reason(), 'known');
  await cli.run('rm', 'work', 'ALPHA');
  assert.equal(await reason(), 'changed');
  await cli.run('undo', 'work');
  assert.equal(await reason(), 'known');
  await cli.run('replace', 'work', cli.write('empty', laserImage({})));
  const { stdout } = await cli.says(/"work", but that disk has been wiped since/, 'import', 'box');

  assert.equal((await cli.shell(/For the original: (.*)/.exec(stdout)[1])).status, 0);
  assert.ok(laserImage().equals(await cli.image('a')));
  assert.equal((await cli.report('info', 'a')).folder, 'box/in/all.zip');
  assert.equal(await reason(), 'known');
});

test('a disk keeps its path through folders and archives, and a retry adds nothing', async (t) => {
  const { cli, daemon } = await library(t);
  const long = `${'Grüße '.repeat(20)}x`;
  cli.write(`deep/box/${long}/a.dsk`, image(1));
  cli.write('deep/box/b.dsk.gz', gzipSync(image(2)));
  cli.write('deep/box/c.zip', zip([['in/d.tgz', gzipSync(tar([['same.dsk', image(1)]]))]]));
  const origins = async (name) => {
    const { id } = await cli.report('info', name);
    return (await daemon.api('GET', `/disks/${id}/origins`)).origins.map(({ path }) => path).sort();
  };
  for (const imported of [2, 0]) {
    const report = await cli.report('import', 'deep/box/', './deep/box', '--folder', 'top');
    assert.deepEqual([report.imported, report.results.length], [imported, 3]);
    assert.deepEqual(await origins('a'), [
      `top/box/${long}/a.dsk`,
      'top/box/c.zip/in/d.tgz/same.dsk',
    ]);
    assert.deepEqual(await origins('b'), ['top/box/b.dsk']);
  }
  assert.equal((await cli.report('import', 'deep/box/b.dsk.gz', '--skip')).known, 1);
});

test('an ambiguous file in an archive comes with commands that choose', async (t) => {
  const { cli, daemon } = await library(t);
  const archive = zip([
    ['first.dsk', image(1)],
    ["it's blank.dsk", Buffer.alloc(92_160, 0xe5)],
  ]);
  const { stderr } = await cli.fails(/cannot tell/, 'import', cli.write('a b.zip', archive));
  const commands = stderr.match(/hubring import .*/g);
  assert.deepEqual(
    commands.map((line) => /--system (\w+)/.exec(line)[1]),
    ['genie', 'ti99', 'dai'],
  );
  assert.match((await cli.shell(commands[1])).stdout, /as it's blank \(ti99, v9t9/);
  assert.equal((await cli.report('import', 'a b.zip')).known, 2);
  await cli.fails(/no file "a b.zip\/absent"/, 'import', 'a b.zip/absent');
  await refused(daemon.fetch('POST', '/imports?bundle=true', archive), 400, 'BAD_REQUEST', /tar/);
});

test('the summary is short, and --verbose tells of every file', async (t) => {
  const { cli } = await library(t);
  for (let i = 0; i < 70; i++) cli.write(`box/${i}.dsk`, image(i % 60));
  for (let i = 0; i < 1100; i++) cli.write(`box/notes/${i}.txt`, 'hello');
  const { stdout } = await cli.run('import', 'box');
  assert.match(
    stdout,
    /^ +60 +imported\n +10 +already here\n +1100 +not a disk image\n60 imported/,
  );
  assert.ok(stdout.split('\n').length < 8, stdout);
  assert.ok(image(59).equals(await cli.image('59')));
  const verbose = await cli.run('import', 'box', '--verbose');
  assert.equal(verbose.stdout.match(/^Skipped box\//gm).length, 1170);
});

test("an archive's limit ends that archive, and not the folder that it is in", async (t) => {
  const { cli } = await library(t);
  const nested = (depth) => (depth ? zip([[`level${depth}`, nested(depth - 1)]]) : image(3));
  cli.write('box/a.zip', zip([['huge', 'x', { size: 2049 * 1024 * 1024 }]]));
  cli.write('box/b.zip', nested(4));
  const { results } = JSON.parse((await cli.fails(/2048 MiB/, 'import', 'box', '--json')).stdout);
  assert.deepEqual(results.map(brief), [
    'box/a.zip: too_large',
    'box/b.zip/level4/level3/level2/level1: imported',
  ]);
});

test("loose programs are counted, and --programs puts each folder's on new disks", async (t) => {
  const { cli } = await library(t);
  const tifiles = Buffer.alloc(128 + 256);
  bytes('\x07TIFILES', 0, 1, 1, Buffer.alloc(5), 'CHESS     ').copy(tifiles);
  const code = bytes(1, 5, le(0x5200, 2), 1, 2, 3, 2, 2, le(0x5200, 2));
  for (let i = 0; i < 4; i++) cli.write(`box/games/g${i}.vz`, vzProgram('GAME', 30_000, i));
  cli.write('box/games/more/z.zip', zip([['space_invaders.vz', vzProgram('SI', 99)]]));
  cli.write('box/games/ti.tfi', tifiles);
  cli.write('box/scarfman.cmd', code);
  await cli.fails(/Laser program.*--programs/, 'import', 'box/games/g0.vz');
  const { stdout } = await cli.fails(/no disk images/, 'import', 'box');
  assert.match(stdout, /Found 7 loose programs/);

  await cli.says(/7 loose programs are on 5 disks/, 'import', 'box', '--programs');
  const disks = await cli.disks();
  assert.deepEqual(await cli.files('games programs'), ['GAME', 'G1']);
  const got = await cli.run('get', 'games programs', 'G1', '--raw', '-o', '-');
  assert.ok(got.bytes.equals(dice(1).bytes(30_000)));
  assert.ok((await cli.files('box programs')).includes('SCARFMAN/CMD'));
  await cli.says(/z.zip programs/, 'find', 'invaders');
  await cli.says(/CHESS/, 'find', 'chess');
  await cli.says(/7 loose programs are on 5 disks/, 'import', 'box', '--programs');
  assert.deepEqual(await cli.disks(), disks);
});
