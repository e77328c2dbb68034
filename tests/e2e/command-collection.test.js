// Keeping a collection with the command, and taking it out again.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { test } from 'node:test';
import { collection, dump } from '../support/collection.js';
import { Command, impostor } from '../support/command.js';
import { laserSectors, SAMPLE_FILES } from '../support/disks.js';

const image = (text) => laserSectors({ FILE: text });

async function start(t) {
  const library = await collection(t);
  return { ...library, cli: new Command(t, library.daemon) };
}

function filesIn(cli, folder) {
  const paths = readdirSync(cli.path(folder), { recursive: true });
  return paths.filter((path) => statSync(cli.path(`${folder}/${path}`)).isFile()).sort();
}

async function checkManifest(cli, folder) {
  const { stdout } = await cli.shell(`cd ${folder} && sha256sum --strict -c SHA256SUMS`);
  return stdout.match(/: OK$/gm).length;
}

test('a tree comes back byte for byte, with a manifest', async (t) => {
  const { cli } = await start(t);
  const tree = {
    'in/Games/disk1.dsk': image('a'),
    'in/games/disk1.dsk': image('b'),
    'in/games/DISK1.DSK': image('c'),
    'in/tools/again.img': image('a'),
    'in/ö & "x"/back\\slash *.dsk': dump(laserSectors(SAMPLE_FILES)),
    'in/-no extension': image('d'),
  };
  for (const [path, bytes] of Object.entries(tree)) {
    mkdirSync(dirname(cli.path(path)), { recursive: true });
    cli.write(path, bytes);
  }
  await cli.run('import', 'in');
  for (let run = 0; run < 2; run++)
    await cli.says(/Saved 6 of 6 images/, 'export', '--all', '--folders', '-o', 'out');
  assert.deepEqual(filesIn(cli, 'out'), ['SHA256SUMS', ...Object.keys(tree)].sort());
  for (const [path, bytes] of Object.entries(tree))
    assert.ok(cli.read(`out/${path}`).equals(bytes), path);
  assert.equal(await checkManifest(cli, 'out'), 6);
});

test('paths that clash are numbered, and a moved disk takes its file name along', async (t) => {
  const { cli, api, add } = await start(t);
  await add('a/x.dsk', image('1'));
  await add('a/x.dsk', image('2'));
  await add('a/x (2).dsk', image('3'));
  await add('a/X.dsk', image('4'));
  await add('a', image('5'));
  await add('../../up:.dsk', image('6'));
  const moved = await add('old/first.img', image('7'));
  await cli.run('move', moved.name, 'new');
  await api('POST', '/disks', { name: '../made', system: 'laser', folder: 'new' });

  await cli.run('export', '--all', '--folders', '-o', 'out');
  const both = ['SHA256SUMS', 'a (2)', 'a/x (2).dsk', 'a/x (3).dsk', 'a/x.dsk'];
  both.push('new/_._made.dsk', 'new/first.img');
  assert.deepEqual(filesIn(cli, 'out'), [...both, 'a/X.dsk', 'up:.dsk'].sort());
  assert.ok(cli.read('out/a/x (2).dsk').equals(image('3')));

  cli.write('all.zip', await api('GET', '/export/zip?folders'));
  await cli.shell('mkdir zip && cd zip && cmake -E tar xf ../all.zip');
  assert.deepEqual(filesIn(cli, 'zip'), [...both, 'a/X (4).dsk', 'up_.dsk'].sort());
  assert.equal(await checkManifest(cli, 'zip'), 8);

  await cli.run(
    'export',
    '--all',
    '--manifest',
    '--folder',
    'new',
    '--format',
    'mfi',
    '-o',
    'flat',
  );
  assert.deepEqual(filesIn(cli, 'flat'), ['SHA256SUMS', '_._made.mfi', 'first.mfi']);
});

test('an export overwrites nothing unasked, and follows no link', async (t) => {
  const { cli, add } = await start(t);
  for (const path of ['a/one.dsk', 'b/two.dsk', 'three.dsk']) await add(path);
  for (const folder of ['out', 'elsewhere']) mkdirSync(cli.path(folder));
  symlinkSync('../elsewhere', cli.path('out/b'));
  cli.write('out/three.dsk', 'mine');
  const args = ['export', '--all', '--folders', '-o', 'out'];
  await cli.fails(/out\/b is in the way.*three.dsk exists/s, ...args);
  assert.deepEqual([filesIn(cli, 'elsewhere'), String(cli.read('out/three.dsk'))], [[], 'mine']);
  assert.equal(await checkManifest(cli, 'out'), 1);

  await cli.shell('rm out/b out/three.dsk');
  await cli.run(...args);
  assert.equal(await checkManifest(cli, 'out'), 3);
  cli.write('out/SHA256SUMS', 'mine\n');
  await cli.fails(/SHA256SUMS exists/, ...args);
  await cli.run(...args, '--overwrite');
  assert.equal(await checkManifest(cli, 'out'), 3);
});

test("a stranger's paths cannot lead out of the folder", async (t) => {
  const files = ['../up', 'a/../../up', '/up', '', 'a\nb'].map((path) => ({ disk: 1, path }));
  const server = await impostor(t, (request, response) => {
    response.setHeader('Content-Type', 'application/json');
    response.end(JSON.stringify({ files, manifest: '../up' }));
  });
  const cli = new Command(t, server);
  const { stderr } = await cli.fails(/not inside/, 'export', '--all', '--folders', '-o', 'out');
  assert.equal(stderr.match(/not inside/g).length, files.length);
  assert.deepEqual([readdirSync(cli.path('out')), existsSync(cli.path('up'))], [[], false]);
});

test('disks are moved, tagged, noted, listed and found', async (t) => {
  const { cli, add } = await start(t);
  for (const path of ['d10.dsk', 'd9.dsk', 'x/blank.dsk']) await add(path);
  await add('y/twin.dsk', { FILE: 'd9.dsk' });
  assert.deepEqual(await cli.disks(), ['blank', 'd9', 'd10']);
  await cli.says(/^Moved 2 disks to games\/old\.$/m, 'move', 'd9', 'D10', 'games/old');
  await cli.says(/^Tagged d9 as rare,fun\.$/m, 'tag', 'd9', 'rare,fun');
  await cli.fails(/no disk named "absent"/, 'tag', 'd10', 'absent', 'rare');
  assert.deepEqual(await cli.disks('--tag', 'RARE', '--folder', 'games'), ['d9']);
  assert.deepEqual(await cli.disks('--folder', 'games', '--no-subfolders'), []);
  await cli.says(/games\/old +fun, rare\nThe first 1 of 2/, 'list', '--folder=games', '--limit=1');
  await cli.says(/^games +0 +2\ngames\/old +2 +2$/m, 'folders', '--all');
  await cli.says(/Moved 2 disks/, 'folders', 'games', '--rename', 'play');
  await cli.fails(/no folder "games"/, 'folders', 'games');
  await cli.run('untag', 'd9', 'fun');
  await cli.says(/^TAG +DISKS\nrare +1\n$/, 'tags');

  await cli.run('note', 'd9', '-', { input: 'first\r\nsecond\n' });
  await cli.fails(/--clear removes/, 'note', 'd9', '-', { input: '\n' });
  await cli.says(/^first\nsecond\n$/, 'note', 'd9');
  const facts = /From +d9.dsk\nAlso from +y\/twin.dsk\nTags +rare\nNote +first\n +second\n/;
  await cli.says(facts, 'info', 'd9');
  assert.match((await cli.report('info', 'd9')).sectors_sha256, /^[0-9a-f]{64}$/);
  await cli.says(/Removed the note/, 'note', 'd9', '--clear');

  await cli.says(/^d9 +laser +y\/twin.dsk$/m, 'find', 'twin');
  await cli.says(/^d10 +laser +FILE +d10.dsk\n1 disk$/m, 'find', '--content', 'D10');
  await cli.says(/^d10 +laser +FILE\n1 disk$/m, 'copies', 'd10', 'file');
});

test('many disks are protected, deleted, restored and purged at once', async (t) => {
  const { cli, add } = await start(t);
  for (const name of 'abc') await add(`${name}.dsk`);
  await cli.says(/Made 2 disks write-protected/, 'protect', 'a', 'b', 'on');
  await cli.run('protect', 'b', 'off');
  const { stdout } = await cli.fails(/a: .*protected/, 'delete', 'a', 'b', 'c');
  assert.match(stdout, /Moved 2 of 3 disks to the bin/);
  await cli.says(/Restored 2 disks/, 'restore', 'b', 'c');
  await cli.run('delete', 'b', 'c');
  await cli.fails(/discards 2 disks.*nothing was purged/s, 'purge', '--all', { input: 'no\n' });
  await cli.says(/Purged 2 disks/, 'purge', '--all', { input: 'y\n' });
  assert.deepEqual([await cli.disks(), await cli.disks('--bin')], [['a'], []]);
});

test('dumps are checked, compared, merged and grouped', async (t) => {
  const { cli, add } = await start(t);
  const sectors = laserSectors(SAMPLE_FILES);
  await add('good.dsk', sectors);
  await cli.says(/0 of 1 disk have faults/, 'check', '--all');
  await add('one.dsk', dump(sectors, { bad: [[1, 0]] }));
  await add('2.dsk', dump(sectors, { missing: [[30, 1]] }));
  await cli.says(/^one .* faults \(data lost\)$/m, 'list', '--damaged');
  await cli.says(/^Damage +\d+ faults \(data lost\)$/m, 'info', 'one');
  const { status, stdout } = await cli.attempt('check', '--all');
  assert.equal(status, 1);
  assert.match(stdout, /^one +\d+ +data lost +ALPHA\n2 of 3 disks have faults/m);

  await cli.says(/ALPHA.*From good to one, 1 file and 1 sector differ/s, 'diff', 'good', 'one');
  assert.equal((await cli.report('diff', 'good', '2', '--disks')).sectors[0].cylinder, 30);
  await cli.fails(/no snapshot named "absent"/, 'diff', 'good', 'absent');

  await cli.misused(/--name is missing/, 'merge', 'one', '2');
  await cli.says(/1 +0 +0 +recovered +2\n640 good.*Made best/s, 'merge', 'one', '2', '--name=best');
  await cli.says(/1 +good +laser +raw\n +best +laser +vz\n2 disks in 1 group/, 'duplicates');
});
