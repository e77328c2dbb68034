// Folders, origins, tags, notes, orders and changes to many disks, through the API.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { collection, dump, names, query } from '../support/collection.js';
import { laserImage, laserSectors, SAMPLE_FILES } from '../support/disks.js';
import { refused } from '../support/http.js';
import { MODE, Wire } from '../support/wire.js';

test('a disk keeps its folder, and a duplicate adds its path once', async (t) => {
  const { api, add, matches, list } = await collection(t);
  const disk = await add('Games/Arcade/bouncy.dsk', {});
  assert.deepEqual([disk.folder, disk.origin], ['Games/Arcade', 'Games/Arcade/bouncy.dsk']);
  for (let i = 0; i < 2; i++) {
    const again = await add('tools/blank.dsk', {});
    assert.deepEqual([again.id, again.folder, again.origin_count], [disk.id, 'Games/Arcade', 2]);
  }
  const { origins } = await api('GET', `/disks/${disk.id}/origins`);
  assert.deepEqual(
    origins.map(({ path }) => path),
    ['Games/Arcade/bouncy.dsk', 'tools/blank.dsk'],
  );
  for (const text of ['blank', 'BLANK.DSK', 'tools/bl', 'bla*'])
    assert.deepEqual(
      (await matches(text)).map((match) => [match.disk.name, ...match.origins]),
      [['bouncy', 'tools/blank.dsk']],
    );

  assert.equal((await add('GAMES/new/x.dsk')).folder, 'Games/new');
  const fork = await api('POST', `/disks/${disk.id}/fork`, { name: 'copy' });
  assert.deepEqual([fork.folder, fork.origin], ['Games/Arcade', null]);
  assert.deepEqual(await list({ folder: 'games/arcade/' }), ['bouncy', 'copy']);
});

test('folders are counted, filtered by and renamed', async (t) => {
  const { daemon, api, add, list, find } = await collection(t);
  const paths = 'top a/one a/v10/two a/v9/deep/three a-b/four a b/five'.split(/ (?!b)/);
  for (const path of paths) await add(`${path}.dsk`);
  const tree = async (fields) =>
    (await api('GET', `/folders?${query(fields)}`)).folders.map(
      ({ path, disks, total }) => `${path} ${disks} ${total}`,
    );
  assert.deepEqual(await tree({}), ['a 1 3', 'a b 1 1', 'a-b 1 1']);
  assert.deepEqual(await tree({ folder: 'A' }), ['a/v9 0 1', 'a/v10 1 1']);
  assert.deepEqual(await tree({ subfolders: true }), [
    ...['a 1 3', 'a/v9 0 1', 'a/v9/deep 1 1', 'a/v10 1 1'],
    ...['a b 1 1', 'a-b 1 1'],
  ]);
  const { folder, disks, total } = await api('GET', '/folders?folder=A');
  assert.deepEqual([folder, disks, total], ['a', 1, 3]);
  assert.deepEqual(await list({ folder: '/' }), ['top']);
  assert.deepEqual(await list({ folder: 'a', subfolders: true }), ['one', 'three', 'two']);

  const rename = (folder, to) => api('PATCH', '/folders', { folder, to });
  assert.deepEqual(await rename('a', 'A-B/inner'), { moved: 3 });
  assert.deepEqual(await tree({ folder: 'a-b/inner' }), ['a-b/inner/v9 0 1', 'a-b/inner/v10 1 1']);
  assert.deepEqual(await find('inner/v9'), ['three']);
  await rename('a-b', 'A-B');
  await rename('a-b/inner', '/');
  assert.deepEqual(await tree({}), ['a b 1 1', 'A-B 1 1', 'v9 0 1', 'v10 1 1']);
  await refused(daemon.fetch('PATCH', '/folders', { folder: 'a', to: 'b' }), 404, 'NOT_FOUND');
});

test('tags and notes are kept, found, and refused whole where they are bad', async (t) => {
  const { daemon, api, add, patch, list, find } = await collection(t);
  const [a, b] = [await add('a.dsk'), await add('b.dsk')];
  await patch(a, { protected: true });
  const note = 'From the attic\r\n\tlabel: "Größe" <b>\n';
  const changed = await patch(a, { tag: 'Rare , 100% wörking', note });
  assert.deepEqual(changed.tags, ['100% wörking', 'Rare']);
  assert.deepEqual([changed.note, changed.revision], ['From the attic\n\tlabel: "Größe" <b>', 1]);
  assert.deepEqual((await patch(b, { tag: 'RARE' })).tags, ['Rare']);
  assert.deepEqual(await list({ tag: 'rare' }), ['a', 'b']);
  for (const text of ['WÖRK', 'attic', '"größe"']) assert.deepEqual(await find(text), ['a']);

  const many = Array.from({ length: 16 }, (_, i) => String(i).padEnd(61, 'x')).join();
  await patch(b, { tag: many });
  for (const [fields, cause] of [
    [{ tag: 'ok,' }, /needs a name/],
    [{ tag: 'x'.repeat(65) }, /64 bytes/],
    [{ tag: 'y'.repeat(64) }, /in all/],
    [{ tag: 'a\x1b' }, /control/],
    [{ note: 'a\x07' }, /control/],
    [{ note: 'ä'.repeat(1001) }, /2000 bytes/],
    [{ folder: 'a/../b' }, /"\.\."/],
    [{ folder: 'a\nb' }, /control/],
    [{ folder: 'x'.repeat(256) }, /255 bytes/],
  ]) {
    const reply = daemon.fetch('PATCH', `/disks/${b.id}`, { untag: 'rare', ...fields });
    await refused(reply, 400, 'BAD_REQUEST', cause);
  }
  assert.deepEqual(await list({ tag: 'rare' }), ['a', 'b']);

  const cleared = await patch(a, { untag: '100% WÖRKING', note: '' });
  assert.deepEqual([cleared.tags, cleared.note], [['Rare'], null]);
  assert.deepEqual([await find('wörk'), await find('attic')], [[], []]);
  await api('DELETE', `/disks/${b.id}`);
  assert.deepEqual((await api('GET', '/tags')).tags, [{ name: 'Rare', disks: 1 }]);
});

test('every order pages both ways, and a cursor outlasts its disk', async (t) => {
  const { daemon, api, add, list } = await collection(t);
  for (const name of ['Disk10', 'disk2', 'disk02', 'Zed']) await add(`${name}.dsk`);
  const large = await add('alpha.dsk', laserImage());
  await api('DELETE', '/disks/2/file?name=FILE');
  assert.equal(large.size, laserImage().length);

  for (const [sort, order] of Object.entries({
    name: 'alpha disk2 disk02 Disk10 Zed',
    added: 'alpha Zed disk02 disk2 Disk10',
    changed: 'disk2 alpha Zed disk02 Disk10',
    size: 'alpha Zed disk02 disk2 Disk10',
  })) {
    assert.deepEqual(await list({ sort }), order.split(' '), sort);
    assert.deepEqual(await list({ sort, reverse: true }), order.split(' ').reverse(), sort);
  }
  assert.deepEqual(await list({}), ['alpha', 'disk02', 'Disk10', 'disk2', 'Zed']);

  const { next, total } = await api('GET', '/disks?sort=name&limit=2');
  assert.equal(total, 5);
  await api('DELETE', '/disks/2');
  await api('POST', '/disks/2/purge');
  const rest = await api('GET', `/disks?${query({ sort: 'name', after: next })}`);
  assert.deepEqual([names(rest.disks), rest.total], [['disk02', 'Disk10', 'Zed'], 4]);
  for (const bad of ['sort=age', 'sort=name&after=x', 'sort=size&after=1:x'])
    await refused(daemon.fetch('GET', `/disks?${bad}`), 400, 'BAD_REQUEST');
});

test('damage shows from the import on, and goes when the sector is rewritten', async (t) => {
  const { daemon, api, add, list } = await collection(t);
  assert.equal((await add('good.dsk')).damage, null);
  const { id, damage } = await add('bad.dsk', dump(laserSectors(SAMPLE_FILES), { bad: [[1, 0]] }));
  const { faults } = await api('GET', `/disks/${id}/catalogue`);
  assert.deepEqual(damage, { faults: faults.length, severity: 'data_lost' });
  assert.deepEqual(await list({ damaged: true }), ['bad']);

  const wire = await Wire.connect(daemon);
  t.after(wire.close);
  await wire.open('bad', MODE.WRITE);
  await wire.write(1, 0, laserSectors(SAMPLE_FILES).subarray(16 * 128, 17 * 128));
  assert.deepEqual(await list({ damaged: true }), []);
});

test('a change to many disks goes on past one that fails', async (t) => {
  const { daemon, api, add, patch, list, find } = await collection(t);
  const disks = [];
  for (const name of ['one', 'two', 'three']) disks.push((await add(`old/${name}.dsk`)).id);
  const moved = await api('PATCH', '/disks', { disks: [99, ...disks], folder: 'new', tag: 't' });
  assert.deepEqual([moved.done, moved.failed[0].status], [3, 'NO_DISK']);
  assert.deepEqual(await list({ folder: 'new', tag: 't' }), ['one', 'three', 'two']);

  await patch({ id: disks[1] }, { protected: true });
  const { done, failed } = await api('DELETE', `/disks?disks=${disks}`);
  assert.deepEqual([done, failed[0].name, failed[0].status], [2, 'two', 'WRITE_PROTECTED']);
  assert.deepEqual([await find('three'), await find('three', { binned: true })], [[], ['three']]);
  assert.deepEqual(await api('DELETE', '/bin'), { done: 2, failed: [] });
  assert.deepEqual([await find('old', { binned: true }), await find('old')], [[], ['two']]);

  for (const bad of [[], [0], ['1'], '1,', '1] or [2', [1.5]])
    await refused(daemon.fetch('PATCH', '/disks', { disks: bad }), 400, 'BAD_REQUEST', /disks/);
  const tooMany = Array(1001).fill(1);
  await refused(daemon.fetch('PATCH', '/disks', { disks: tooMany }), 413, 'TOO_LARGE');
});
