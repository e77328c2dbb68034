// What other members can and cannot learn of a hidden disk.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { catchUp, connectAs, startClub } from '../support/club.js';
import { laserImage } from '../support/disks.js';
import { diskNamed } from '../support/emulator.js';
import { listen, refused } from '../support/http.js';
import { MODE, OP, str } from '../support/wire.js';

/** alice has the hidden disk "diary", and bob an open one with the same sectors. */
async function start(t) {
  const club = await startClub(t);
  const mine = await club.bob.import('mine', laserImage());
  const hide = async (image = laserImage()) => {
    const { id } = await club.alice.import('diary', image);
    return club.alice.api('PATCH', `/disks/${id}`, { access: 'hidden', folder: 'a', tag: 'b' });
  };
  return { ...club, mine, hide };
}

test('lists, counts and ETags are just as they were without it', async (t) => {
  const { alice, bob, mine, hide } = await start(t);
  const paths =
    `disks disks?binned disks?folder=a disks?owner=alice disks?access=hidden folders tags
    duplicates search?text=ALPHA&count search?text=a1a1&content export/paths drives activity
    lookup?name=diary lookup?name=diary&binned disks/${mine.id}/copies?name=ALPHA`.split(/\s+/);
  const look = async (path) => {
    const response = await bob.fetch('GET', `/${path}`);
    return [path, response.headers.get('etag'), await response.text()];
  };
  const before = await Promise.all(paths.map(look));
  const { id } = await hide();
  assert.deepEqual(await Promise.all(paths.map(look)), before);
  await alice.api('DELETE', `/disks/${id}`);
  assert.deepEqual(await Promise.all(paths.map(look)), before);
});

test('an import neither finds it nor adds to it, and its name is only taken', async (t) => {
  const { alice, bob, hide } = await start(t);
  const image = laserImage({ DEAR: 'diary' });
  const { id } = await hide(image);
  const send = async (member, filename) =>
    (await member.api('POST', `/imports?skip&filename=${filename}`, image)).results[0];
  const copy = await send(bob, 'found.dsk');
  assert.deepEqual([copy.result, copy.disk.owner], ['imported', 'bob']);
  assert.equal((await alice.api('GET', `/disks/${id}`)).origin_count, 0);

  await bob.api('PATCH', `/disks/${copy.disk.id}?access=read-only`);
  await alice.api('DELETE', `/disks/${id}`);
  const known = await send(alice, 'again.dsk');
  assert.deepEqual([known.result, known.disk.name, known.disk.origin_count], ['known', 'found', 1]);

  await alice.api('POST', `/disks/${id}/restore`);
  const clash = bob.fetch('POST', '/disks?name=DIARY&system=laser&replace');
  await refused(clash, 409, 'EXISTS', /^there is already a disk named "DIARY"$/);
  assert.equal((await alice.api('GET', `/disks/${id}`)).revision, 1);
});

test("its copies are hidden too, and no other disk's history names it", async (t) => {
  const { alice, bob, mine, hide } = await start(t);
  const { id } = await hide();
  const wire = await connectAs(t, alice);
  await wire.open('diary', MODE.SCRATCH);
  await wire.call(OP.KEEP, str('kept'));
  const copies = [
    await diskNamed(alice, 'kept'),
    await alice.api('POST', `/disks/${id}/fork?name=fork`),
    (await alice.api('POST', `/merges?disks=${mine.id},${id}&name=merged`)).disk,
    (await alice.api('PUT', `/disks/${id}/image?fork=always`, laserImage({}))).fork.disk,
  ];
  await alice.api('POST', `/disks/${mine.id}/file/copy?from_disk=${id}&name=ALPHA&to=NEW`);
  for (const { name, access } of copies) assert.equal(access, 'hidden', name);
  await alice.api('PATCH', '/disks', { disks: copies.map((disk) => disk.id), access: 'open' });
  for (const disk of [mine, ...copies]) {
    const { episodes } = await bob.api('GET', `/disks/${disk.id}/log`);
    assert.match(episodes[0].summary, /a hidden disk/);
    assert.doesNotMatch(episodes[0].summary, /diary/);
  }
});

test('event streams are told to look again, and from then on hear nothing of it', async (t) => {
  const { admin, alice, bob } = await startClub(t);
  const { id } = await alice.import('diary', laserImage());
  const [others, owners] = [await listen(bob), await listen(alice)];
  const hear = async () => {
    for (const { events } of [others, owners]) await catchUp(bob, events);
    return [others, owners].map(({ events }) => {
      const heard = events.splice(0);
      return [heard.some(({ all }) => all), heard.some(({ disks }) => disks.includes(id))];
    });
  };
  await hear();
  await alice.api('PATCH', `/disks/${id}?access=hidden`);
  assert.deepEqual((await hear())[0], [true, false]);
  await alice.api('DELETE', `/disks/${id}`);
  await admin.api('POST', `/disks/${id}/purge`);
  assert.deepEqual(await hear(), [
    [false, false],
    [false, true],
  ]);
  await Promise.all([others.close(), owners.close()]);
});
