// Whom a disk belongs to, who may undo what, and the command's words for it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { connectAs, startClub } from '../support/club.js';
import { Daemon } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { diskNamed } from '../support/emulator.js';
import { refused } from '../support/http.js';
import { checkedApi, OPENAPI_TEXT } from '../support/openapi.js';
import { MODE, OP, parseInfo, str } from '../support/wire.js';

const FRIEND = 'https://emulator.example';
const SECTOR = Buffer.alloc(128, 7);
const rightsOf = ({ may }) => Object.keys(may).filter((right) => may[right]);

test('a disk belongs to the member that made it, by every path', async (t) => {
  const { alice, bob } = await startClub(t);
  const { id } = await alice.import('work', laserImage());
  const other = await alice.import('other', laserImage({}));
  const wire = await connectAs(t, bob, { name: 'alice' });
  await wire.open('work', MODE.SCRATCH);
  const program = await alice.api('GET', `/disks/${id}/file?name=ALPHA`);
  const made = [
    await bob.api('POST', '/disks?name=blank&system=laser'),
    await bob.import('imported', laserImage({ A: 'a' })),
    (await bob.api('POST', '/imports?programs&filename=alpha.vz', program)).results[0].disk,
    await bob.api('POST', `/disks/${id}/fork?name=fork`),
    (await bob.api('POST', `/merges?disks=${id},${other.id}&name=merged`)).disk,
    (await bob.api('PUT', `/disks/${id}/image?fork=always`, laserImage({}))).fork.disk,
    await diskNamed(bob, parseInfo(await wire.call(OP.KEEP, str('kept'))).name),
  ];
  for (const { name, owner, access } of made)
    assert.deepEqual([owner, access], ['bob', 'open'], name);
  assert.equal((await bob.api('POST', '/disks?name=work&system=laser&replace')).owner, 'alice');
});

test('each disk says what the caller may do with it', async (t) => {
  const club = await startClub(t);
  const { id } = await club.alice.import('work', laserImage());
  const rights = async (member) =>
    rightsOf(await checkedApi(club[member], new Set())('GET', `/disks/${id}`));
  assert.deepEqual(await rights('admin'), ['write', 'manage', 'undo', 'undo_wipe', 'purge']);
  assert.deepEqual(await rights('alice'), ['write', 'manage', 'undo', 'undo_wipe']);
  assert.deepEqual([await rights('bob'), await rights('rita')], [['write'], []]);
  await club.alice.api('PATCH', `/disks/${id}?access=read-only`);
  assert.deepEqual(await rights('bob'), []);
  assert.deepEqual((await club.bob.api('GET', '/disks?brief')).disks[0].may, { write: false });

  const { routes } = await club.bob.api('GET', '/routes');
  const described = OPENAPI_TEXT.match(/^ +x-owner: true$/gm);
  assert.equal(routes.filter(({ owner }) => owner).length, described.length);
});

test('a disk is given to a name that has a token, and outlasts that token', async (t) => {
  const { admin, alice, bob, rita } = await startClub(t);
  const path = `/disks/${(await alice.import('work', laserImage())).id}`;
  const wrong = [
    [{ name: 'new', owner: 'Bob' }, 404, 'NOT_FOUND', /no member "Bob"/],
    [{ name: 'new', access: 'private' }, 400, 'BAD_REQUEST', /open, read-only or hidden/],
    [{ name: 'new', owner: '' }, 403, 'DENIED', /admin/],
  ];
  for (const [body, ...refusal] of wrong)
    await refused(alice.fetch('PATCH', path, body), ...refusal);
  assert.equal((await alice.api('PATCH', path, { owner: 'bob' })).name, 'work');
  await refused(alice.fetch('PATCH', path, { owner: 'alice' }), 403, 'DENIED', /belongs to bob/);

  await bob.api('PATCH', path, { owner: 'rita', access: 'hidden' });
  assert.deepEqual(rightsOf(await rita.api('GET', path)), [], 'a reader only sees what it owns');
  await refused(rita.fetch('PATCH', path, { access: 'open' }), 403, 'DENIED');

  await admin.api('DELETE', '/tokens?name=rita');
  await admin.stop();
  await admin.start();
  await refused(bob.fetch('GET', path), 404, 'NO_DISK');
  rita.token = (await admin.api('POST', '/tokens?name=rita&role=write')).secret;
  assert.ok((await rita.api('GET', path)).may.manage);

  const left = await admin.api('PATCH', path, { owner: '' });
  assert.deepEqual([left.owner, left.access], [null, 'hidden']);
  await refused(rita.fetch('GET', path), 404, 'NO_DISK');
  const { activity } = await admin.api('GET', '/activity');
  assert.deepEqual(
    activity
      .filter(({ kind }) => ['owner', 'access'].includes(kind))
      .map((e) => `${e.member}: ${e.summary}`),
    ['admin: taken from rita', 'bob: made hidden', 'bob: given to rita', 'alice: given to bob'],
  );
});

test("a writer undoes its own changes, and never another member's", async (t) => {
  const { admin, alice, bob } = await startClub(t);
  const path = `/disks/${(await alice.import('work', laserImage())).id}`;
  const write = async (member, use) => {
    const wire = await connectAs(t, member, { name: 'same name' });
    await wire.open('work', MODE.WRITE);
    await use(wire);
    await wire.call(OP.CLOSE);
  };
  const undo = (member, query = '') => member.fetch('POST', `${path}/undo${query}`);
  await refused(undo(bob), 403, 'DENIED');

  await write(bob, (wire) => wire.init());
  await bob.api('PUT', `${path}/file?name=LATER&form=raw&start=8000`, SECTOR);
  assert.deepEqual(rightsOf(await bob.api('GET', path)), ['write', 'undo', 'undo_wipe']);
  await refused(bob.fetch('POST', `${path}/rollback?to=1`), 403, 'DENIED');
  assert.ok((await undo(bob, '?wipe')).ok);
  assert.ok(laserImage().equals(await bob.api('GET', `${path}/image`)));

  await write(bob, (wire) => wire.init());
  await write(alice, (wire) => wire.write(20, 0, SECTOR));
  assert.deepEqual(rightsOf(await bob.api('GET', path)), ['write']);
  for (const query of ['', '?wipe'])
    await refused(undo(bob, query), 403, 'DENIED', /only your own changes.*alice/);

  await write(bob, (wire) => wire.write(21, 0, SECTOR));
  await refused(undo(bob, '?wipe'), 403, 'DENIED');
  assert.ok((await undo(bob)).ok);
  const sector = (cylinder) => bob.api('GET', `${path}/sector?cylinder=${cylinder}&r=0`);
  assert.deepEqual([(await sector(20)).data[1], (await sector(21)).data[1]], ['7', '0']);

  await admin.api('PATCH', path, { owner: '' });
  assert.ok((await undo(bob)).ok, 'a disk needs no owner for it');
  await admin.api('PATCH', path, { access: 'read-only' });
  await refused(undo(bob), 403, 'DENIED', /read-only for all but admins/);
});

test("another site's page cannot manage disks with their owner's token", async (t) => {
  const { alice } = await startClub(t, ['--allow-origin', FRIEND]);
  const path = `/disks/${(await alice.import('work', laserImage())).id}`;
  await alice.api('PATCH', path, { access: 'hidden' });
  const fromPage = (method, rest) =>
    alice.fetch(method, path + rest, undefined, { origin: FRIEND });
  await refused(fromPage('DELETE', ''), 403, 'DENIED', /another origin/);
  assert.ok((await fromPage('DELETE', '/file?name=ALPHA')).ok);
  assert.ok((await fromPage('POST', '/undo')).ok);
});

test('the command gives disks away, sets their access, and lists by owner', async (t) => {
  const { admin, alice, bob } = await startClub(t);
  for (const name of ['one', 'two']) await alice.run('new', name, '--system', 'laser');
  await bob.run('new', 'three', '--system', 'laser');
  const said = async (member, ...words) => (await member.run(...words)).stdout;
  const listed = async (...words) => (await bob.report('list', ...words)).disks.map((d) => d.name);

  assert.equal(
    await said(alice, 'access', 'one', 'two', 'read-only'),
    'Made 2 disks read-only for other members.\n',
  );
  assert.match(await said(bob, 'list'), /OWNER.*\none .* alice +read-only\nthree .* bob\n/);
  assert.match(await said(bob, 'info', 'one'), /^Owner +alice\nAccess +read-only$/m);
  assert.match(
    (await bob.attempt('write', 'one', 1, 0, '--fill', 1)).stderr,
    /read-only for all but alice/,
  );

  const partly = await bob.attempt('give', 'one', 'three', 'rita');
  assert.deepEqual([partly.status, partly.stdout], [1, 'Gave 1 of 2 disks to rita.\n']);
  assert.match(partly.stderr, /one: .*belongs to alice/);
  assert.equal(await said(admin, 'give', 'two', '--nobody'), 'Gave two to nobody.\n');
  assert.deepEqual(await listed('--owner', 'rita'), ['three']);
  assert.deepEqual(await listed('--no-owner'), ['two']);
  assert.deepEqual(await listed('--access', 'read-only'), ['one', 'two']);
  for (const words of [['one'], ['one', '\r']])
    assert.match((await admin.attempt('give', ...words)).stderr, /MEMBER is missing/);

  await alice.run('access', 'one', 'hidden');
  const asked = await bob.attempt('info', 'onee');
  assert.doesNotMatch(asked.stderr.replace('onee', ''), /\bone\b/, 'it suggests no hidden name');
});

test('a server without tokens shows no owners, and hides nothing', async (t) => {
  const { admin, alice, bob } = await startClub(t);
  const { id } = await bob.import('work', laserImage());
  await bob.api('PATCH', `/disks/${id}?owner=alice`);
  assert.equal((await bob.fetch('DELETE', `/disks/${id}`)).status, 403);
  await alice.api('PATCH', `/disks/${id}?access=hidden`);
  await admin.stop();
  const daemon = Object.assign(new Daemon(), { database: admin.database });
  t.after(() => daemon.dispose());
  await daemon.start();

  const disk = await daemon.api('DELETE', `/disks/${id}/wipe`);
  assert.deepEqual([disk.owner, disk.access, disk.may.manage], [null, null, true]);
  assert.deepEqual((await daemon.api('GET', '/whoami')).members, []);
  for (const words of [['list'], ['info', 'work'], ['log', 'work', '--activity']])
    assert.doesNotMatch((await daemon.run(...words)).stdout, /owner|access|alice|hidden/i);
  assert.match((await daemon.attempt('access', 'work', 'open')).stderr, /needs no tokens/);
  await daemon.stop();
});
