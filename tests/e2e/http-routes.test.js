// Every route at work, with each reply held to the OpenAPI file.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { Daemon, until } from '../support/daemon.js';
import { dice, laserImage, laserSectors, SAMPLE_FILES } from '../support/disks.js';
import { listen, refused } from '../support/http.js';
import { checkedApi, conform, OPENAPI_TEXT, OPERATIONS, schemaNamed } from '../support/openapi.js';
import { MODE, Wire } from '../support/wire.js';

const names = (items) => items.map(({ name }) => name);
const used = new Set();

/** A daemon with one disk, and calls to the server (`api`) and to that disk (`disk`). */
async function start(t, args) {
  const daemon = await Daemon.start(t, { args });
  const api = checkedApi(daemon, used);
  const { id } = (await api('POST', '/imports?name=Work', laserImage())).results[0].disk;
  const disk = (method, path, body) => api(method, `/disks/${id}${path}`, body);
  const attempt = (method, path, body) => daemon.fetch(method, `/disks/${id}${path}`, body);
  return { daemon, api, id, disk, attempt };
}

async function writer(t, daemon, options) {
  const wire = await Wire.connect(daemon, { name: 'laser' });
  t.after(wire.close);
  await wire.open('Work', MODE.WRITE, options);
  return wire;
}

async function pages(api, path, list) {
  const all = [];
  for (let after = ''; after !== null;) {
    const page = await api('GET', `${path}&limit=2${after}`);
    all.push(page[list]);
    after = page.next && `&after=${encodeURIComponent(page.next)}`;
  }
  return all;
}

test('the route table and the OpenAPI file agree', async (t) => {
  const { daemon, api, id } = await start(t);
  const row = ({ method, path, role, parameters }) =>
    `${method} ${path} ${role} ${[...parameters].sort()}`;
  const { routes } = await api('GET', '/routes');
  assert.deepEqual(routes.map(row).sort(), OPERATIONS.map(row).sort());
  assert.equal(String(await api('GET', '/openapi.yaml')), OPENAPI_TEXT);

  for (const { method, path, required } of OPERATIONS) {
    for (const missing of required) {
      const query = required.filter((name) => name !== missing).map((name) => `${name}=1`);
      const reply = daemon.fetch(method, `${path.replace('{disk}', id)}?${query.join('&')}`);
      await refused(reply, 400, 'BAD_REQUEST', RegExp(`^${missing} is missing$`));
    }
  }
});

test('the server describes itself, and makes each blank disk that it offers', async (t) => {
  const { daemon, api } = await start(t);
  assert.deepEqual(await api('GET', '/health'), { status: 'OK' });
  const me = await api('GET', '/whoami');
  assert.deepEqual([me.role, me.token, me.tcp_port], ['admin', null, daemon.port]);

  const { systems, containers } = await api('GET', '/systems');
  assert.deepEqual(names(systems), ['laser', 'genie', 'ti99', 'dai', 'other']);
  assert.ok(names(containers).includes('hfe'));
  for (const { name: system, geometries } of systems.slice(0, 4)) {
    const geometry = geometries.at(-1).name;
    const made = await api('POST', '/disks', { name: system, system, geometry });
    assert.deepEqual([made.system, made.revision], [system, 1]);
    await api('GET', `/disks/${made.id}/catalogue`);
  }
  const raw = await api('POST', '/disks?name=plain&system=laser&format=raw');
  assert.equal(raw.container, 'raw');
  const again = daemon.fetch('POST', '/disks', { name: 'PLAIN', system: 'laser' });
  await refused(again, 409, 'EXISTS');
});

test('lists, searches and the bin come in pages', async (t) => {
  const { api, id } = await start(t);
  const ids = [id];
  for (const name of ['a&b=c', 'Zoë', '100% +']) {
    const path = `/imports?${new URLSearchParams({ name })}`;
    ids.push((await api('POST', path, laserImage({ ALPINE: name }))).results[0].disk.id);
  }
  const ti = await api('POST', '/disks', { name: 'TI', system: 'ti99' });

  const listed = await pages(api, '/disks?', 'disks');
  assert.deepEqual(listed.map(names), [['100% +', 'a&b=c'], ['TI', 'Work'], ['Zoë']]);
  assert.deepEqual((await pages(api, '/disks?system=ti99', 'disks')).map(names), [['TI']]);
  assert.equal((await api('GET', '/lookup?name=ZO%C3%8B')).id, ids[2]);

  const found = await pages(api, '/search?text=alp', 'matches');
  assert.deepEqual(
    found.map((page) => page.map(({ disk, files }) => `${disk.id} ${files}`)),
    [
      [`${id} ALPHA`, `${ids[1]} ALPINE`],
      [`${ids[2]} ALPINE`, `${ids[3]} ALPINE`],
    ],
  );

  for (const each of [id, ids[1], ti.id]) await api('DELETE', `/disks/${each}`);
  const binned = await pages(api, '/disks?binned=true', 'disks');
  assert.deepEqual(binned.map(names), [['TI', 'a&b=c'], ['Work']]);
});

test('a disk is renamed, protected, binned, restored and purged', async (t) => {
  const { daemon, api, id, disk, attempt } = await start(t);
  const changed = await disk('PATCH', '', { name: 'Play', protected: true });
  assert.deepEqual([changed.name, changed.protected, changed.files], ['Play', true, 3]);
  assert.deepEqual(await disk('GET', ''), changed);
  await refused(attempt('DELETE', '/file?name=ALPHA'), 409, 'WRITE_PROTECTED');
  assert.equal((await disk('PATCH', '', { protected: false })).name, 'Play');

  assert.ok((await disk('DELETE', '')).binned);
  await refused(daemon.fetch('GET', '/lookup?name=Play'), 404, 'NO_DISK');
  assert.equal((await api('GET', '/lookup?name=Play&binned')).id, id);
  const restored = await disk('POST', '/restore', { name: 'Back' });
  assert.deepEqual([restored.name, restored.binned], ['Back', null]);

  await disk('DELETE', '');
  await disk('POST', '/purge');
  await refused(attempt('GET', ''), 404, 'NO_DISK');
});

test('images are exported, converted and replaced', async (t) => {
  const { disk, attempt } = await start(t);
  const image = await disk('GET', '/image');
  assert.ok(image.equals(laserImage()));
  assert.equal(image.headers.get('hubring-filename'), 'Work.dsk');
  assert.ok((await disk('GET', '/image?format=raw')).equals(laserSectors(SAMPLE_FILES)));

  const { containers } = await disk('GET', '/containers');
  assert.deepEqual(names(containers.filter(({ own }) => own)), ['vz']);
  assert.equal(containers.find(({ name }) => name === 'jv1').fit, 'none');
  await refused(attempt('GET', '/image?format=jv1'), 422, 'UNSUPPORTED');
  await refused(attempt('GET', '/image?format=floppy'), 400, 'BAD_REQUEST', /dmk/);

  const next = laserImage({ ...SAMPLE_FILES, DELTA: 'd4' });
  const outcome = { revision: 2, changed: true, restored: null, file: null, users: [] };
  assert.deepEqual(await disk('PUT', '/image', next), outcome);
  assert.deepEqual(await disk('PUT', '/image', next), { ...outcome, changed: false });
  assert.ok((await disk('GET', '/image')).equals(next));
  const old = await disk('GET', '/image?at=1');
  assert.ok(old.equals(laserImage()));
  assert.equal(old.headers.get('hubring-revision'), '1');
});

test('files are put, changed, renamed, removed and brought back', async (t) => {
  const { disk, attempt } = await start(t);
  const content = dice(1).bytes(500);
  const put = await disk('PUT', '/file?filename=code.bin&form=raw&start=0x9000', content);
  assert.equal(put.file, 'CODE');
  await refused(attempt('PUT', '/file?name=CODE&start=1', content), 409, 'EXISTS');
  await disk('PATCH', '/file', { name: 'code', start: 0xa000 });
  assert.equal((await disk('POST', '/file/rename', { name: 'CODE', to: 'GAME' })).file, 'GAME');
  assert.ok((await disk('GET', '/file?name=GAME&form=raw')).equals(content));
  const host = await disk('GET', '/file?name=GAME');
  assert.deepEqual(
    [host.headers.get('hubring-filename'), host.readUInt16LE(22)],
    ['GAME.vz', 0xa000],
  );

  await disk('DELETE', '/file?name=GAME');
  await refused(attempt('GET', '/file?name=GAME'), 404, 'NOT_FOUND');
  assert.ok((await disk('GET', '/file?name=CODE&form=raw&at=2')).equals(content));
  assert.deepEqual(names((await disk('GET', '/catalogue')).files), Object.keys(SAMPLE_FILES));
  assert.equal((await disk('GET', '/catalogue?deleted=true')).files.at(-1).deleted, true);
  assert.equal((await disk('POST', '/file/undelete', { name: 'GAME', to: 'AGAIN' })).file, 'AGAIN');

  await disk('PUT', '/file?name=NOTE&form=text', Buffer.from('ONE\r\nTWO\r\n'));
  assert.equal(String(await disk('GET', '/file?name=NOTE&form=text')), 'ONE\nTWO\n');
  const { lines } = await disk('GET', '/file/diff?name=NOTE&from=1');
  assert.deepEqual(lines[1], { change: 'added', line: 2, text: 'TWO' });
  await refused(attempt('GET', '/file?name=NOTE&form=pdf'), 400, 'BAD_REQUEST', /host, raw or/);
});

test('several files are put, copied and removed at once, and AUTO is set', async (t) => {
  const { api, id, disk } = await start(t);
  const form = new FormData();
  for (const name of ['one.bin', 'two.bin']) form.append('file', new Blob(['\0']), name);
  const body = Buffer.from(await new Response(form).arrayBuffer());
  assert.deepEqual(names((await disk('PUT', '/files', body)).files), ['ONE', 'TWO']);
  assert.deepEqual(names((await disk('DELETE', '/files?match=???')).files), ['ONE', 'TWO']);
  const copied = await disk('POST', '/file/copy', { from_disk: id, at: 2, match: 't*' });
  assert.deepEqual([copied.revision, copied.file], [4, 'TWO']);
  const genie = await api('POST', '/disks', { name: 'Genie', system: 'genie' });
  assert.ok((await api('PATCH', `/disks/${genie.id}/catalogue`, { auto: 'DIR' })).changed);
});

test('the map and single sectors show owners and damage', async (t) => {
  const { daemon, api, disk, attempt } = await start(t);
  const { tracks } = await disk('GET', '/map');
  const sectors = tracks.flatMap((track) => track.sectors);
  const count = (wanted) => sectors.filter(wanted).length;
  assert.deepEqual(
    [sectors.length, count((s) => s.file === 'BETA'), count((s) => s.reserved)],
    [640, 24, 16],
  );
  const byNumber = await disk('GET', '/sector?cylinder=1&r=1');
  assert.equal(byNumber.data, laserSectors(SAMPLE_FILES).toString('hex', 17 * 128, 18 * 128));
  assert.deepEqual(await disk('GET', '/sector?cylinder=1&position=3'), byNumber);
  assert.deepEqual(await disk('GET', '/sector?cylinder=0&n=17&by=logical'), byNumber);
  assert.equal((await disk('PUT', '/sector?cylinder=39&n=0&fill=1')).revision, 2);
  await refused(attempt('GET', '/sector?cylinder=1&r=16'), 404, 'SECTOR_NOT_FOUND');
  await refused(attempt('GET', '/sector?cylinder=255&head=9&position=0'), 404, 'SECTOR_NOT_FOUND');
  await refused(attempt('GET', '/sector?cylinder=1'), 400, 'BAD_REQUEST', /position or r/);

  const image = laserImage();
  image[image.indexOf('a1a1')] ^= 1;
  const bad = `/disks/${(await daemon.import('Bad', image)).id}`;
  const { sector } = await api('GET', `${bad}/sector?cylinder=1&r=0`);
  assert.deepEqual([sector.state, sector.file], ['bad_data', 'ALPHA']);
  const { files, faults } = await api('GET', `${bad}/catalogue`);
  assert.deepEqual([files[0].health, faults[0].kind], ['damaged', 'sector']);
  await refused(daemon.fetch('GET', `${bad}/file?name=ALPHA`), 422, 'DAMAGED');
  const salvaged = await api('GET', `${bad}/file?name=ALPHA&salvage=true`);
  assert.match(decodeURIComponent(salvaged.headers.get('hubring-warning')), /checksum/);
  await refused(daemon.fetch('GET', `${bad}/image?format=raw`), 422, 'LOSSY');
  const forced = await api('GET', `${bad}/image?format=raw&force=true`);
  assert.match(decodeURIComponent(forced.headers.get('hubring-warning')), /checksum/);
});

test('history is read, named, forked and rolled back', async (t) => {
  const { api, id, disk, attempt } = await start(t);
  await disk('POST', '/file/rename', { name: 'ALPHA', to: 'OMEGA' });
  const snapshot = await disk('POST', '/snapshots', { name: 'v/1' });
  assert.deepEqual(snapshot, { name: 'v/1', revision: 2 });
  await disk('DELETE', '/file?name=GAMMA');

  const log = await pages(api, `/disks/${id}/log?`, 'episodes');
  assert.deepEqual(
    log.map((page) => page.map((e) => `${e.first} ${e.kind} ${e.client} ${e.snapshots}`)),
    [['3 edit http ', '2 edit http v/1'], ['1 import http ']],
  );
  const diff = await disk('GET', '/diff?from=1&to=v/1');
  assert.deepEqual(diff.files, [{ change: 'renamed', name: 'OMEGA', old_name: 'ALPHA' }]);
  assert.deepEqual(diff.sectors, [{ cylinder: 0, head: 0, r: 0, change: 'changed' }]);
  const whole = await disk('GET', '/diff?from=0');
  assert.deepEqual([whole.to, whole.files.length, whole.sectors.length], [3, 2, 640]);

  const fork = await disk('POST', '/fork', { name: 'Work', at: 1, adapt: true });
  assert.ok((await api('GET', `/disks/${fork.id}/image`)).equals(laserImage()));
  assert.equal((await disk('POST', '/undo')).restored, 2);
  assert.equal((await disk('POST', '/rollback', { to: 1 })).revision, 5);
  assert.ok((await disk('GET', '/image')).equals(laserImage()));
  await refused(attempt('POST', '/rollback', { to: 99 }), 404, 'NOT_FOUND');
  await refused(attempt('POST', '/rollback', { to: '' }), 400, 'BAD_REQUEST', /empty/);

  assert.deepEqual(names((await disk('GET', '/snapshots')).snapshots), ['v/1']);
  assert.deepEqual((await disk('GET', '/episode?revision=2')).episode.snapshots, ['v/1']);
  await disk('PATCH', '/snapshots', { name: 'v/1', to: 'V/1' });
  await disk('DELETE', '/snapshots?name=v%2F1');
  assert.deepEqual((await disk('GET', '/snapshots')).snapshots, []);
});

test('a wipe is shown, dismissed and undone', async (t) => {
  const { daemon, api, disk } = await start(t);
  await daemon.import('Spared', laserImage({}));
  await (await writer(t, daemon)).init();
  const { wipe } = await until(async () => {
    const [wiped, ...others] = (await api('GET', '/disks?wiped=true')).disks;
    assert.deepEqual(others, []);
    return wiped?.wipe.lost === 3 && wiped;
  });
  assert.deepEqual([wipe.before, wipe.client], [1, 'laser']);
  assert.equal((await disk('DELETE', '/wipe')).wipe, null);
  await disk('POST', '/undo', { wipe: true });
  assert.ok((await disk('GET', '/image')).equals(laserImage()));
});

test('drives are filled and forgotten, and writers evicted', async (t) => {
  const { daemon, api, id, disk, attempt } = await start(t);
  await api('PUT', '/drives', { client: 'laser', unit: 2, disk: id });
  await refused(attempt('POST', '/evict'), 404, 'NOT_FOUND');
  const wire = await writer(t, daemon, { unit: 2 });
  const place = { client: 'laser', unit: 2, disk: id, disk_name: 'Work' };
  const [{ warning }] = (await disk('GET', '')).users;
  assert.deepEqual(await api('GET', '/drives'), {
    drives: [{ ...place, member: null, connected: true, state: null, evicted: false }],
    users: [{ ...place, member: null, mode: 'write', on_change: 'swap', warning }],
  });
  assert.equal((await disk('GET', '')).users[0].client, 'laser');

  assert.deepEqual(await disk('POST', '/evict'), { client: 'laser', member: null });
  await assert.rejects(wire.write(5, 0, Buffer.alloc(128)), { status: 'STALE' });
  await api('PUT', '/drives', { client: 'laser', unit: 2, disk: null });
  assert.equal((await api('GET', '/drives')).drives[0].disk, null);
  await api('DELETE', '/drives?client=laser&unit=2');
  assert.equal((await api('GET', '/drives')).drives[0].unit, null);
});

test('a session holds a disk', async (t) => {
  const { daemon, api, id, disk } = await start(t);
  const stream = await daemon.fetch('POST', '/session?session=1');
  used.add('POST /session');
  await disk('PUT', '/hold?session=1');
  assert.deepEqual((await api('GET', '/session?session=1')).held, [id]);
  assert.equal((await disk('PUT', '/image?fork=always', laserImage())).fork.disk.name, 'Work (2)');
  await disk('DELETE', '/hold?session=1');
  assert.deepEqual((await disk('GET', '')).users, []);
  await stream.body.cancel();
});

test('the event stream tells of disks, drives and tokens', async (t) => {
  const { daemon, api, id } = await start(t);
  const { events, close } = await listen(daemon);
  const wire = await writer(t, daemon);
  await until(() => events.some(({ drives }) => drives));
  assert.equal(events[0].all, true);

  const [seen, began] = [events.length, Date.now()];
  for (let i = 1; i <= 100; i++) await wire.write(9, 0, Buffer.alloc(128, i));
  await api('POST', '/tokens', { name: 'guest', role: 'read' });
  await until(() => events.some(({ tokens }) => tokens));
  assert.ok(events.slice(seen).some(({ disks }) => disks.includes(id)));
  assert.ok(events.length - seen <= 3 + (Date.now() - began) / 200, 'changes are merged');
  for (const event of events) conform(event, schemaNamed('Change'), 'event');
  used.add('GET /events');
  await close();

  assert.deepEqual(names((await api('GET', '/tokens')).tokens), ['guest']);
  await api('PATCH', '/tokens', { name: 'guest', expires: '30d' });
  await api('POST', '/tokens/renew', { name: 'guest' });
  assert.equal((await api('GET', '/activity')).activity[0].kind, 'token');
  await api('DELETE', '/tokens?name=guest');
  assert.deepEqual((await api('GET', '/tokens')).tokens, []);
});

test('a backup is a library that verifies', async (t) => {
  const { daemon, api } = await start(t);
  const big = dice(2).bytes(80 * 2 * 9 * 512);
  const path = '/imports?name=Big&geometry=80x2x9x512';
  const { id } = (await api('POST', path, big)).results[0].disk;
  const pruned = await api('POST', '/prune', { dry_run: true });
  assert.deepEqual(pruned, { disks: 0, removed: 0, dry_run: true });
  await refused(daemon.fetch('POST', '/prune', { days: 6 }), 400, 'BAD_REQUEST', /from 7/);
  const backup = await api('GET', '/backup');
  assert.ok(backup.length > big.length);

  const restored = new Daemon();
  t.after(() => restored.dispose());
  writeFileSync(restored.database, backup);
  await restored.start();
  const verdict = await checkedApi(restored, used)('POST', '/verify');
  assert.deepEqual(verdict, { disks: 2, revisions: 2, flaws: [] });
  assert.ok((await restored.api('GET', `/disks/${id}/image`)).equals(big));
});

test('a collection is filed, searched, merged, exported and binned', async (t) => {
  const { api, id, disk } = await start(t);
  const copy = (await disk('POST', '/fork', { name: 'Copy' })).id;
  const disks = [id, copy];
  assert.equal((await api('PATCH', '/disks', { disks, folder: 'a/b', tag: 'x' })).done, 2);
  assert.deepEqual(await api('PATCH', '/folders', { folder: 'a', to: 'c' }), { moved: 2 });
  assert.deepEqual(names((await api('GET', '/folders?subfolders')).folders), ['c', 'b']);
  assert.deepEqual((await api('GET', '/tags')).tags, [{ name: 'x', disks: 2 }]);
  assert.ok(Array.isArray((await disk('GET', '/origins')).origins));
  assert.equal((await disk('GET', '/copies?name=BETA')).matches.length, 2);
  assert.equal((await api('GET', '/search?text=a1a1&content')).matches[0].lines[0].file, 'ALPHA');
  const [group] = (await api('GET', '/duplicates')).groups;
  assert.equal(group.sectors_sha256, (await disk('GET', '/hashes')).sectors_sha256);
  assert.equal((await api('POST', '/merges', { disks, name: 'Best' })).good, 640);

  assert.equal((await api('GET', '/export/paths')).files.length, 3);
  for (const method of ['GET', 'POST'])
    assert.equal(String((await api(method, '/export/zip')).subarray(0, 2)), 'PK');

  assert.equal((await api('DELETE', `/disks?disks=${disks}`)).done, 2);
  assert.equal((await api('POST', '/bin/restore', { disks: [id] })).done, 1);
  assert.equal((await api('POST', '/bin/purge', { disks: [id] })).failed[0].name, 'Work');
  assert.deepEqual(await api('DELETE', '/bin'), { done: 1, failed: [] });
});

test('the tests above have used every route', () => {
  assert.deepEqual([...used].sort(), OPERATIONS.map(({ key }) => key).sort());
});
