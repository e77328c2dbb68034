// A system and a container that are each one file and one row reach every part of the product.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Command } from '../support/command.js';
import { BUILD, Daemon, until } from '../support/daemon.js';
import { Mount, needsFuse } from '../support/emulator.js';
import { startToy, toyImage } from '../support/toy.js';

test('the command imports, lists, makes and converts a new system in a new container', async (t) => {
  const daemon = await startToy(t);
  const cli = new Command(t, daemon);
  await cli.says(/as one \(toy, toybox, 2 files\)/, 'import', cli.write('one.toy', toyImage('AB')));
  assert.deepEqual(await cli.disks('--system', 'toy'), ['one']);
  assert.deepEqual(await cli.files('one'), ['A', 'B']);
  await cli.says(/toy: The tests' own computer\n +tiny .*toybox +the tests' own/s, 'systems');
  await cli.says(/Saved one.toy/, 'export', 'one', '--overwrite');
  await cli.run('new', 'blank', '--system', 'toy');
  assert.deepEqual(await cli.image('blank'), toyImage(''));
  const imd = cli.write('two.imd', await cli.image('one', '--format', 'imd'));
  await cli.says(/\(toy, imd, 2 files\)/, 'import', imd);

  const locked = await daemon.import('locked', toyImage('C', 'p'));
  assert.equal(locked.protected, true);
  const image = (query) => daemon.api('GET', `/disks/${locked.id}/image${query}`);
  assert.deepEqual(await image(''), toyImage('C', 'p'));
  assert.deepEqual(await image('?writable=true'), toyImage('C'));
});

test('the mount shows, saves and takes in such disks', needsFuse, async (t) => {
  const children = [];
  t.after(() => children[0]?.quit());
  const daemon = Object.assign(await startToy(t), { children });
  const cli = new Command(t, daemon);
  await daemon.import('one', toyImage('AB'));
  const mount = await Mount.start(daemon);
  assert.deepEqual(readFileSync(mount.path('one.toy')), toyImage('AB'));
  writeFileSync(mount.path('one.toy'), toyImage('ABC'));
  writeFileSync(mount.path('two.toy'), toyImage('D'));
  await until(async () => (await cli.disks('--system', 'toy')).length === 2);
  await until(async () => (await cli.files('one')).length === 3);
  assert.deepEqual(await cli.files('two'), ['D']);
});

test('the manual page lists what /systems does', async (t) => {
  const daemon = await Daemon.start(t);
  const { systems, containers, emulators } = await daemon.api('GET', '/systems');
  const items = readFileSync(join(BUILD, 'hubring.1'), 'utf8').split('.SH SYSTEMS')[1];
  for (const { name } of [...systems, ...containers, ...emulators])
    assert.ok(items.includes(`.TP\n.B ${name}\n`), name);
});
