// Searching by name and by content, also in a library that was upgraded.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { collection, query } from '../support/collection.js';
import { Daemon, ROOT } from '../support/daemon.js';
import { dice } from '../support/disks.js';
import { refused } from '../support/http.js';
import { MODE, Wire } from '../support/wire.js';

test('names are found as people type them', async (t) => {
  const { api, add, patch, matches, find } = await collection(t);
  await add('airwolf.dsk', { FAIR: '1' });
  await add('fair.dvz', { 'WHAT?NOW': '2' });
  const genie = await api('POST', '/disks', { name: 'hello', system: 'genie' });
  await api('PUT', `/disks/${genie.id}/file?name=BASIC/CMD&form=raw`, Buffer.from('x'));

  for (const [text, found] of [
    ['air*', ['airwolf']],
    ['?air', ['fair', 'airwolf']],
    ['a*', ['airwolf']],
    ['*.cmd', ['hello']],
    ['basic.cmd', ['hello']],
    ['basic/c*', ['hello']],
    ['fair.*', ['fair', 'airwolf']],
    ['fair.dvz', ['fair']],
    [`hello.${genie.extension}`, ['hello']],
    ['t?n', ['fair']],
    ['wo', ['airwolf']],
    ['wolf*', []],
    ['" OR "', []],
  ])
    assert.deepEqual(await find(text), found, text);
  assert.deepEqual((await matches('*.CMD'))[0].files, ['BASIC/CMD']);

  await patch(genie, { name: 'goodbye' });
  assert.deepEqual(await find('goodb'), ['goodbye']);
  await api('DELETE', `/disks/${genie.id}/file?name=BASIC/CMD`);
  assert.deepEqual(await find('basic'), []);
});

test('the best match comes first, among few matches and among many', async (t) => {
  const { api, add, patch, find } = await collection(t);
  await patch(await add('noted.dsk'), { note: 'has a star in it' });
  await add('file part.dsk', { LODESTAR: '1' });
  await add('file begins.dsk', { STARTUP: '2' });
  const part = await add('lodestar.dsk', { STARTUP: '3' });
  await add('stardust.dsk');
  await add('file whole.dsk', { STAR: '4' });
  await add('star.dsk');
  const order = 'star,file whole,stardust,lodestar,file begins,file part,noted'.split(',');
  assert.deepEqual(await find('star'), order);
  assert.deepEqual(await find('star', {}, 2), order);

  // More rows than are ever read whole for a first page.
  const copies = Array.from({ length: 110 }, (_, i) => `lodestar ${i}`);
  for (const name of copies) await api('POST', `/disks/${part.id}/fork`, { name });
  order.splice(4, 0, ...copies);
  for (const limit of [3, 50, 116, 1000]) assert.deepEqual(await find('star', {}, limit), order);
  assert.deepEqual(await find('lode*', {}, 100), ['lodestar', ...copies, 'file part']);
  assert.equal((await api('GET', '/search?text=star&count&limit=1')).total, order.length);
});

test('text is found in raw files, in BASIC listings, and after a sector write', async (t) => {
  const { daemon, api, add, matches, find } = await collection(t);
  await add('binary.dsk', { GAME: `\x01\x02${'.'.repeat(120)}High Score\0`, OTHER: 'high\0score' });
  const basic = await api('POST', '/disks', { name: 'basic', system: 'laser' });
  const listing = Buffer.from('10 PRINT "HIGH SCORE"\n20 GOTO 10\n');
  await api('PUT', `/disks/${basic.id}/file?name=PROG&form=basic`, listing);

  const content = { content: true };
  const found = await matches('high score', content, 1);
  assert.deepEqual(
    found.map(({ files }) => files),
    [['GAME'], ['PROG']],
  );
  assert.match(found[0].lines[0].text, /^\.+High Score$/);
  const [{ lines }] = await matches('goto 10', content);
  assert.deepEqual(lines, [{ file: 'PROG', text: '20 GOTO 10' }]);
  assert.deepEqual(await find('score high', content), []);
  await refused(daemon.fetch('GET', '/search?content&text=hi'), 400, 'BAD_REQUEST', /3 char/);

  const wire = await Wire.connect(daemon);
  t.after(wire.close);
  await wire.open('binary', MODE.WRITE);
  const sector = await wire.read(1, 0);
  await wire.write(1, 0, sector.fill('xyzzy', 0, 126));
  assert.deepEqual(await find('XYZZY', content), ['binary']);
  assert.deepEqual(await find('high score', content), ['basic']);
});

test('the filter of a disk lets every phrase through that is on it', async (t) => {
  const { add, find } = await collection(t);
  const roll = dice(13);
  for (const size of [3, 40, 3000, 30000]) {
    const text = String.fromCharCode(...Array.from({ length: size }, () => 33 + roll(94)));
    await add(`${size}.dsk`, { TEXT: text });
    for (let i = 0; i < 8; i++) {
      const phrase = text.substr(roll(size - 2), 3 + roll(6));
      assert.ok((await find(phrase, { content: true })).includes(String(size)), phrase);
    }
  }
});

test('every disk that holds the same bytes is found, under any name', async (t) => {
  const { api, add, all } = await collection(t);
  const { id } = await add('a.dsk', { GAME: 'same', TWIN: 'same' });
  await add('b.dsk', { GAME: 'Same' });
  await add('c.dsk', { FIRST: 'other', RENAMED: 'same' });
  await api('DELETE', `/disks/${(await add('d.dsk', { GONE: 'same' })).id}`);
  const copies = await all(`/disks/${id}/copies`, 'matches', { name: 'game' }, 1);
  assert.deepEqual(
    copies.map(({ disk, files }) => `${disk.name} ${files}`),
    ['a GAME,TWIN', 'c RENAMED'],
  );
});

test('a library of format 1 gets all of its indexes', async (t) => {
  const daemon = new Daemon();
  t.after(() => daemon.dispose());
  const kept = (extension) => readFileSync(join(ROOT, `tests/formats/1.${extension}`));
  writeFileSync(daemon.database, gunzipSync(kept('db.gz')));
  daemon.token = JSON.parse(kept('json')).secret;
  await daemon.start();
  const { api, all, list, find } = await collection(t, daemon);

  const disks = await all('/disks', 'disks', { sort: 'changed' }, 5);
  const times = disks.map(({ changed }) => changed);
  assert.deepEqual(times, times.toSorted().reverse());
  for (const { id, name, size, extension } of disks) {
    assert.equal(size, (await api('GET', `/disks/${id}/image`)).length, name);
    assert.equal((await find(`${name}.${extension}`))[0], name);
  }
  assert.deepEqual(await list({ sort: 'name' }, 5), await list({}, 5));
  assert.deepEqual(await find('b2b2', { content: true }), ['Wörk']);
  assert.deepEqual(await find('delta', { binned: true }), ['binned']);
  const { id } = await api('GET', `/lookup?${query({ name: 'Wörk' })}`);
  assert.equal((await api('GET', `/disks/${id}/copies?name=ALPHA`)).matches.length, 1);
  assert.equal((await api('GET', '/lookup?name=wiped')).wipe.lost, 3);
  assert.ok((await api('GET', '/duplicates')).total > 0);
});
