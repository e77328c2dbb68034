// The history names the member behind each client, and no member can pass for another.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { laserImage } from '../support/disks.js';
import { refused } from '../support/http.js';
import { connectAs, startClub } from '../support/club.js';
import { bytes, MODE, OP, str } from '../support/wire.js';

const sector = (fill) => Buffer.alloc(128, fill).fill(1, 0, 3);
const TWIN = { name: 'desk', instance: Buffer.from('samesame') };
const episodesOf = async (club, disk) =>
  (await club.admin.api('GET', `/disks/${disk.id}/log`)).episodes.reverse();
const authors = async (club, disk) =>
  (await episodesOf(club, disk)).map(({ first, last, member }) => `${first}-${last} ${member}`);

test('members who give one name and instance share no episode', async (t) => {
  const club = await startClub(t, ['--episode-gap', '600']);
  const disk = await club.alice.import('Work', laserImage());
  for (const [i, member] of [club.alice, club.alice, club.bob, club.alice].entries()) {
    const wire = await connectAs(t, member, TWIN);
    await wire.open('Work', MODE.WRITE);
    await wire.write(9, i, sector(i + 2));
    await wire.call(OP.CLOSE);
  }
  const expected = ['1-1 alice', '2-3 alice', '4-4 bob', '5-5 alice'];
  assert.deepEqual(await authors(club, disk), expected);
  assert.match((await club.bob.run('log', 'Work')).stdout, /^ +4 .* write +bob +desk /m);
  assert.match(club.admin.log, /"desk \(bob\)" connected/);

  const fork = await club.bob.api('POST', `/disks/${disk.id}/fork`, { name: 'Mine' });
  const merged = await club.bob.api('POST', `/merges?disks=${disk.id},${fork.id}&name=Both`);
  for (const made of [fork, merged.disk]) assert.deepEqual(await authors(club, made), ['1-1 bob']);
});

test("a member cannot take over another's handle, or pass off their writes", async (t) => {
  const club = await startClub(t);
  const disk = await club.alice.import('Work', laserImage());
  await club.admin.api('PUT', '/drives', { client: 'desk', unit: 1, disk: disk.id });
  const [alice, bob] = [await connectAs(t, club.alice, TWIN), await connectAs(t, club.bob, TWIN)];
  await alice.open('', MODE.WRITE, { unit: 1 });
  await assert.rejects(bob.open('', MODE.WRITE, { unit: 1 }), /BUSY.*desk \(alice\)/);
  const session = TWIN.instance.readBigUInt64LE().toString(16);
  const put = club.bob.fetch('PUT', `/disks/${disk.id}/image?session=${session}`, laserImage());
  await refused(put, 409, 'BUSY');

  const { drives, users } = await club.admin.api('GET', '/drives');
  assert.deepEqual(
    drives.map(({ member, unit }) => [member, unit]),
    [
      ['alice', null],
      ['bob', null],
      [null, 1],
    ],
  );
  assert.equal(users[0].member, 'alice');

  await alice.write(9, 0, sector(2));
  await alice.call(OP.CLOSE);
  await assert.rejects(bob.open('Work', MODE.WRITE, { revision: 1 }), { status: 'STALE' });
  await bob.open('Work', MODE.WRITE, { revision: 2 });
  await bob.write(9, 1, sector(3));
  await bob.call(OP.CLOSE);
  await assert.rejects(bob.open('Work', MODE.WRITE, { revision: 1 }), { status: 'STALE' });
  await assert.rejects(alice.open('Work', MODE.WRITE, { revision: 2 }), { status: 'STALE' });
  assert.equal((await bob.open('Work', MODE.WRITE, { revision: 2 })).revision, 3);
});

test("one member's KEEP is not taken for another's sent again", async (t) => {
  const club = await startClub(t);
  await club.alice.import('Work', laserImage());
  for (const member of [club.alice, club.bob, club.alice]) {
    const wire = await connectAs(t, member, TWIN);
    await wire.open('Work', MODE.SCRATCH);
    await wire.write(9, 0, sector(2));
    await wire.call(OP.KEEP, str(''));
  }
  const kept = (await club.admin.api('GET', '/disks')).disks.slice(1);
  assert.deepEqual(await Promise.all(kept.map((disk) => authors(club, disk))), [
    ['1-1 alice'],
    ['1-1 bob'],
  ]);
});

test("evicting one member's bridge leaves another's of that name alone", async (t) => {
  const club = await startClub(t);
  const disk = await club.alice.import('Work', laserImage());
  await club.admin.api('PUT', '/drives', { client: 'desk', unit: 1, disk: disk.id });
  const bridge = async (member) => {
    const wire = await connectAs(t, member, { hello: false });
    await wire.call(
      OP.HELLO,
      bytes('HUBR', 1, 0, wire.instance, str('desk'), str(member.token), 255, 0),
    );
    return wire.open('', MODE.WRITE, { unit: 1 });
  };
  await bridge(club.bob);
  assert.match((await club.admin.run('evict', 'Work')).stdout, /from desk \(bob\)/);
  await assert.rejects(bridge(club.bob), /evicted/);
  await bridge(club.alice);
});

test('a wipe names its member, but not on a server without tokens', async (t) => {
  const club = await startClub(t);
  const disk = await club.alice.import('Work', laserImage());
  await club.alice.api('PUT', `/disks/${disk.id}/file?name=A&form=raw&type=B`, Buffer.from('data'));
  const wire = await connectAs(t, club.bob, { name: 'alice' });
  await wire.open('Work', MODE.WRITE);
  await wire.init();
  assert.match((await club.alice.run('info', 'Work')).stdout, /Wiped by alice \(bob\) at/);
  assert.match((await club.alice.run('list')).stdout, /in use by alice \(bob\)/);
  assert.match(club.admin.log, /wipe: "Work" by "alice \(bob\)"/);

  club.admin.args = [];
  await club.admin.stop();
  await club.admin.start();
  assert.equal((await club.admin.api('GET', `/disks/${disk.id}`)).wipe.member, null);
  for (const args of [['log'], ['log', 'Work']])
    assert.doesNotMatch((await club.admin.run(...args)).stdout, /MEMBER/);
  await refused(club.admin.fetch('GET', '/activity?member=bob'), 400, 'BAD_REQUEST', /no members/);
});
