// The library's activity: what it records, who sees it, and how refusals are kept within bounds.
import assert from 'node:assert/strict';
import { readFileSync, statSync } from 'node:fs';
import { test } from 'node:test';
import { connectAs, startClub } from '../support/club.js';
import { until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { listen, refused } from '../support/http.js';
import { MODE, Wire } from '../support/wire.js';

const NO_TOKEN = { authorization: '' };
/** Oldest first. */
const activity = async (member, query = '') =>
  (await member.api('GET', `/activity?limit=1000&${query}`)).activity.reverse();
const line = ({ member, kind, disk_name, summary }) => `${member} ${kind} ${disk_name}: ${summary}`;
const refusals = async (member) => (await activity(member)).filter((e) => e.kind === 'refusal');

test('each change is recorded, and outlives its disk and its token', async (t) => {
  const club = await startClub(t);
  const { id } = await club.alice.import('Old', laserImage());
  const { admin } = club;
  const wire = await connectAs(t, club.bob, { name: 'desk' });
  await wire.open('Old', MODE.WRITE);
  for (const words of [
    'evict Old',
    'protect Old on',
    'protect Old on',
    'protect Old off',
    'snapshot Old mine',
    'insert desk 1 Old',
    'eject desk 1',
    'rename Old New',
    'move New Games',
    'tag New rare',
    'prune --dry-run',
    'prune',
    'delete New',
    'restore New',
    'delete New',
  ])
    await admin.run(...words.split(' '));
  await admin.api('POST', '/bin/purge', { disks: [id] });
  await admin.run('token', 'revoke', 'bob');
  await refused(admin.fetch('PATCH', `/disks/${id}`, { name: 'Gone' }), 404, 'NO_DISK');
  await club.admin.kill();
  await club.admin.start();

  const entries = await activity(admin);
  assert.deepEqual(entries.map(line), [
    'null token null: made the admin token "admin"',
    'admin token null: made the write token "alice"',
    'admin token null: made the write token "bob"',
    'admin token null: made the read token "rita"',
    'admin evict Old: taken from desk (bob)',
    'admin protect Old: write-protected',
    'admin unprotect Old: made writable',
    'admin snapshot Old: made the snapshot "mine" of revision 1',
    'admin drive Old: inserted in drive 1 of desk',
    'admin drive Old: ejected from drive 1 of desk',
    'admin rename New: renamed from "Old"',
    'admin filing New: moved from / to /Games',
    'admin filing New: tags are now rare',
    'admin prune null: removed 0 revisions older than 7 days from 0 disks',
    'admin delete New: moved to the bin',
    'admin restore New: taken out of the bin',
    'admin delete New: moved to the bin',
    'admin purge New: discarded with its history, at revision 1',
    'admin token null: revoked the write token "bob"',
  ]);
  assert.ok(entries.every(({ disk }) => disk === null));
});

test('episodes and other entries come in one order, by pages, member and disk', async (t) => {
  const club = await startClub(t);
  const expected = [];
  for (const [i, member] of [club.alice, club.bob, club.alice, club.bob].entries()) {
    const { id } = await member.import(`D${i}`, laserImage());
    await member.api('POST', `/disks/${id}/snapshots`, { name: 'first' });
    expected.push(`import D${i}`, `snapshot D${i}`);
  }
  const brief = (entries) => entries.filter((e) => e.disk).map((e) => `${e.kind} ${e.disk_name}`);
  const all = await activity(club.admin);
  assert.deepEqual(brief(all).toSorted(), expected.toSorted());
  assert.deepEqual(
    all.map((e) => e.time),
    all.map((e) => e.time).toSorted(),
  );
  for (const limit of [1, 3]) {
    const paged = [];
    for (let page = { next: '' }; page.next !== null; paged.unshift(...page.activity.reverse()))
      page = await club.admin.api('GET', `/activity?limit=${limit}&after=${page.next}`);
    assert.deepEqual(paged, all);
  }
  const { activity: bobs } = await club.alice.report('log', '--member', 'bob');
  assert.deepEqual(
    bobs.reverse(),
    all.filter(({ member }) => member === 'bob'),
  );
  const { activity: one } = await club.alice.report('log', 'D2', '--activity');
  assert.deepEqual(brief(one), ['snapshot D2', 'import D2']);
  assert.match(
    (await club.alice.run('log')).stdout,
    /^TIME +MEMBER +CLIENT +KIND +DISK +REVISIONS +SUMMARY\n.* bob .* snapshot +D3 /,
  );
  for (const after of ['1', '1.2', '1.2.0', '1.2.3.4', 'a.b.c'])
    await refused(club.alice.fetch('GET', `/activity?after=${after}`), 400, 'BAD_REQUEST');
});

test("a member sees no hidden disk, and no other's token or refusal", async (t) => {
  const club = await startClub(t);
  const { admin, alice, bob } = club;
  const { id } = await alice.import('Diary', laserImage());
  await alice.api('PATCH', `/disks/${id}`, { access: 'hidden' });
  await refused(alice.fetch('GET', '/tokens'), 403, 'DENIED');
  await bob.fetch('POST', `/disks/${id}/purge`);
  await refused(bob.fetch('POST', '/prune'), 403, 'DENIED');
  await admin.api('POST', '/prune');
  assert.deepEqual(
    new Set((await refusals(admin)).map((e) => e.member)),
    new Set(['alice', 'bob']),
  );

  const check = async () => {
    const seen = await activity(bob);
    assert.deepEqual(new Set(seen.map((e) => e.kind)), new Set(['token', 'refusal']));
    assert.doesNotMatch(JSON.stringify(seen), /Diary|"alice|"disk":\d/);
    await refused(bob.fetch('GET', `/activity?disk=${id}`), 404, 'NO_DISK');
    assert.deepEqual(await activity(bob, 'member=alice'), []);
    for (const member of [alice, admin])
      assert.ok(
        (await activity(member)).some((e) => e.kind === 'access' && e.disk_name === 'Diary'),
      );
  };
  await check();
  await alice.api('DELETE', `/disks/${id}`);
  await admin.api('POST', '/bin/purge', { disks: [id] });
  await check();
});

test('refusals are recorded on the wire and over HTTP, without secrets', async (t) => {
  const club = await startClub(t);
  const { admin, alice } = club;
  const { id } = await admin.import('Work', laserImage());
  await admin.api('PATCH', `/disks/${id}`, { protected: true });
  const wire = await connectAs(t, alice, { name: 'desk', transport: 'websocket' });
  await wire.open('Work', MODE.WRITE);
  for (let i = 0; i < 3; i++) await assert.rejects(wire.write(9, 0, Buffer.alloc(128)));
  await alice.import('Own', laserImage());
  await alice.api('DELETE', `/disks?disks=${id}`);
  await assert.rejects(Wire.connect(admin, { name: alice.token, token: 'desk' }), /DENIED/);
  await refused(
    admin.fetch('GET', `/disks?token=${alice.token}`, undefined, NO_TOKEN),
    401,
    'NO_TOKEN',
  );
  await refused(admin.fetch('GET', '/whoami', undefined, NO_TOKEN), 401, 'NO_TOKEN');
  await refused(alice.fetch('GET', '/lookup?name=missing'), 404, 'NO_DISK');

  await club.admin.stop();
  await club.admin.start();
  const entries = await refusals(admin);
  assert.deepEqual(
    entries.map(({ member, count, disk, summary }) => [member, count, disk, summary.split(':')[0]]),
    [
      ['alice', 3, id, 'WRITE from websocket 127.0.0.1'],
      ['alice', 1, id, 'DELETE /disks from 127.0.0.1'],
      [null, 1, null, 'HELLO from tcp 127.0.0.1'],
      [null, 1, null, 'GET /disks from 127.0.0.1'],
    ],
  );
  assert.match(entries[2].client, /^hr_\*+$/);
  assert.match((await admin.run('log')).stdout, /3 times: WRITE from/);
  await admin.stop();
  assert.ok(!readFileSync(admin.database).includes(alice.token));
});

test('a flood of refusals costs few commits, and pushes out nothing of others', async (t) => {
  const club = await startClub(t);
  const { admin, alice } = club;
  await refused(alice.fetch('GET', '/tokens'), 403, 'DENIED');
  const before = await activity(admin);
  let sent = 0;
  const flood = async (count) => {
    while (count--)
      await (
        await admin.fetch('GET', '/disks', undefined, {
          ...NO_TOKEN,
          'hubring-client': `c${sent++}`,
        })
      ).text();
  };
  const logSize = () => statSync(`${admin.database}-wal`).size;
  const size = logSize();
  await flood(300);
  assert.ok(logSize() - size < 300 * 4096, 'a commit for each would write a page for each');
  const strangers = async () => (await refusals(admin)).filter(({ member }) => !member);
  assert.equal(
    (await strangers()).reduce((sum, { count }) => sum + count, 0),
    300,
  );

  for (let round = 0; round < 32; round++)
    await flood(16).then(() => admin.api('GET', '/activity?limit=1'));
  assert.equal((await strangers()).length, 500);
  assert.deepEqual((await activity(admin)).slice(0, before.length), before);
});

test('the event stream tells of new activity', async (t) => {
  const club = await startClub(t);
  const { events, close } = await listen(club.admin);
  for (const act of [
    () => club.admin.api('POST', '/prune'),
    () => club.alice.fetch('GET', '/tokens'),
  ]) {
    await until(() => events.length);
    events.length = 0;
    await act();
    await until(() => events.some(({ activity, all }) => activity && !all));
  }
  await close();
});
