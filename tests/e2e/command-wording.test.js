// What verbs have in common: several disks, hints, and text as people paste it.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { library } from '../support/command.js';

async function start(t) {
  const { cli } = await library(t);
  for (const name of ['one', 'two']) await cli.run('new', name, '--system', 'genie');
  await cli.run('put', 'one', cli.write('game.bas', '10 PRINT 7\n'));
  return cli;
}

test('several disks are exported by name, also from the bin', async (t) => {
  const cli = await start(t);
  await cli.misused(/several need a folder/, 'export', 'one', 'two');
  await cli.fails(/no disk named "three"/, 'export', 'one', 'three', '-o', 'none');
  await cli.says(/Saved 2 of 2 disks/, 'export', 'one', 'two', 'one', '-o', 'out');
  assert.deepEqual(readdirSync(cli.path('out')).sort(), ['one.dmk', 'two.dmk']);
  assert.deepEqual(cli.read('out/one.dmk'), await cli.image('one'));
  await cli.says(/Saved 0 of 0 disks/, 'export', '--all', '--damaged', '-o', 'damaged');

  await cli.run('delete', 'one', 'two');
  await cli.says(/Saved 2 of 2 disks/, 'export', 'one', 'two', '--bin', '-o', 'bin');
  await cli.says(/10 PRINT 7/, 'get', 'one', 'GAME/BAS', '--text', '--bin');
});

test('a name that is nearly right gets a hint, and changes nothing', async (t) => {
  const cli = await start(t);
  for (const verb of ['get', 'rm'])
    await cli.fails(
      /no file "game.bas" on the disk, but there is GAME\/BAS/,
      verb,
      'one',
      'game.bas',
    );
  await cli.says(/10 PRINT 7/, 'get', 'one', 'game/bas', '--text');

  const path = cli.write('dump.dsk', 'x');
  await cli.fails(/hubring import/, 'tag', path, 'rare');
  await cli.fails(/hubring import/, 'merge', 'one', path, '--dry-run');
  await cli.fails(/hubring import/, 'insert', 'genie', 1, path);
  await cli.fails(/the other disks/, 'diff', 'one', 'tow');
});

test('find shows the tag or the note by which it found a disk', async (t) => {
  const cli = await start(t);
  await cli.run('tag', 'one', 'rare');
  await cli.run('note', 'two', 'A rare dump\nof 1983');
  const { stdout } = await cli.run('find', 'rare');
  assert.match(stdout, /^one .* rare$/m);
  assert.match(stdout, /^two .* A rare dump$/m);
});

test('a line end after a text is left out, and one within it is named', async (t) => {
  const cli = await start(t);
  await cli.run('tag', 'one', 'games\r');
  assert.deepEqual((await cli.report('info', 'one')).tags, ['games']);
  await cli.run('auto', 'one', 'DIR 0\r\n  \r\n');
  await cli.fails(/must be one line/, 'auto', 'one', 'DIR\nFREE');
  assert.deepEqual(await cli.report('auto', 'one'), { auto: 'DIR 0' });
});

test('the way back that replace names gives the file as it was', async (t) => {
  const cli = await start(t);
  await cli.run('attrib', 'one', 'GAME/BAS', '--hidden', 'ON');
  const entry = async () =>
    (await cli.report('dir', 'one')).files.find((file) => file.name === 'GAME/BAS');
  const before = await entry();
  assert.equal(before.hidden, true);
  const { stdout } = await cli.run('replace', 'one', cli.write('two.dmk', await cli.image('two')));
  const [, words] = stdout.match(/as it was: hubring (.*)/);
  await cli.run(...words.replace('FILE', 'GAME/BAS').split(' '));
  assert.deepEqual(await entry(), before);
});
