// The library's folders in a mount.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { test } from 'node:test';
import { execute } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { Mount, diskNamed, exported, needsFuse, startLibrary } from '../support/emulator.js';

const [ONE, TWO] = [laserImage({ ONE: '1' }), laserImage({ TWO: '2' })];

async function start(t, options = ['--folders']) {
  const daemon = await startLibrary(t);
  const mount = await Mount.start(daemon, [], options);
  const list = (path = '') => fs.readdirSync(mount.path(path)).sort();
  const move = (from, to) => fs.renameSync(mount.path(from), mount.path(to));
  const folderOf = async (name) => (await diskNamed(daemon, name)).folder;
  return { daemon, mount, list, move, folderOf };
}

test('each disk is in its folder, in every container', needsFuse, async (t) => {
  const { daemon, mount, list } = await start(t);
  for (const [name, folder] of Object.entries({ deep: 'Games/Grüße', hidden: 'as' }))
    await daemon.api('PATCH', `/disks/${(await daemon.import(name, ONE)).id}`, { folder });
  assert.ok(ONE.equals(fs.readFileSync(mount.path('games/GRÜßE/deep.dsk'))));
  assert.deepEqual(list(), ['AS', 'Games', 'as', 'work.dsk']);
  assert.deepEqual(list('AS'), ['hidden.dsk']);
  assert.deepEqual(list('as/mfi/Games/Grüße'), ['deep.mfi']);
  assert.ok(!fs.existsSync(mount.path('deep.dsk')) && !fs.existsSync(mount.path('none')));

  await daemon.kill();
  assert.deepEqual(list('Games/Grüße'), ['deep.dsk']);
  await daemon.start();
  await daemon.api('PATCH', `/disks/${(await diskNamed(daemon, 'deep')).id}`, { folder: '' });
  assert.deepEqual(list(), ['AS', 'as', 'deep.dsk', 'work.dsk']);
});

test('mkdir, mv and rmdir arrange the library', needsFuse, async (t) => {
  const { daemon, mount, list, move, folderOf } = await start(t);
  fs.mkdirSync(mount.path('new/inner'), { recursive: true });
  move('new', 'a');
  move('work.dsk', 'a/inner/work.dsk');
  assert.equal(await folderOf('work'), 'a/inner');
  assert.throws(() => fs.rmdirSync(mount.path('a/inner')), { code: 'ENOTEMPTY' });

  const writer = fs.openSync(mount.path('a/inner/work.dsk'), 'r+');
  move('a', 'b');
  assert.equal(await folderOf('work'), 'b/inner');
  move('b/inner/work.dsk', 'b/play.dsk');
  fs.writeSync(writer, ONE);
  fs.closeSync(writer);
  assert.ok(ONE.equals(await exported(daemon, 'play')));
  assert.deepEqual(list('b'), ['inner', 'play.dsk']);
  fs.rmdirSync(mount.path('b/inner'));
  assert.deepEqual([list(), list('b')], [['as', 'b'], ['play.dsk']]);
  assert.throws(() => move('as', 'c'), { code: 'EINVAL' });
});

for (const options of [[], ['--folders']]) {
  test(`cp -a brings a tree into ${['mount', ...options].join(' ')}`, needsFuse, async (t) => {
    const { daemon, mount, list, folderOf } = await start(t, options);
    fs.mkdirSync(daemon.path('tree/sub'), { recursive: true });
    fs.writeFileSync(daemon.path('tree/one.dsk'), ONE);
    fs.writeFileSync(daemon.path('tree/sub/two.dsk'), TWO);
    const copied = await execute('cp', ['-a', `${daemon.path('tree')}/.`, mount.path()]);
    assert.deepEqual([copied.status, copied.stderr], [0, '']);
    assert.deepEqual([await folderOf('one'), await folderOf('two')], ['', 'sub']);
    assert.ok(TWO.equals(await exported(daemon, 'two')));
    assert.deepEqual(list('sub'), ['two.dsk']);
    assert.equal(list().includes('two.dsk'), !options.length);
  });
}
