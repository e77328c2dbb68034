// What members meet on each other's disks: by the command, in a share, and after a prune.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { connectAs, startClub } from '../support/club.js';
import { laserImage } from '../support/disks.js';
import { arrives, diskNamed, exported } from '../support/emulator.js';
import { startOldClub } from '../support/old-history.js';
import { Share, needsSamba } from '../support/share.js';
import { MODE } from '../support/wire.js';

test("a member undoes their own INIT of another's disk, which they still have open", async (t) => {
  const { alice, bob } = await startClub(t);
  await alice.import('work', laserImage());
  const wire = await connectAs(t, bob, { name: 'vz200' });
  await wire.open('work', MODE.WRITE);
  await wire.init();
  const { stdout, stderr } = await bob.run('undo', 'work');
  assert.match(stdout + stderr, /bob has the disk open for writing, as vz200/);
  assert.deepEqual(await exported(alice), laserImage());
});

test('importing a known file moves its disk only for the owner, or if it has none', async (t) => {
  const { admin, alice, bob } = await startClub(t);
  const cases = [
    [bob, 'alice', ''],
    [bob, 'bob', 'Games'],
    [admin, 'alice', 'Games'],
    [bob, '', 'Games'],
  ];
  for (const [n, [member, owner, folder]] of cases.entries()) {
    const image = laserImage({ [`FILE${n}`]: 'text' });
    const { id } = await alice.import(`disk${n}`, image);
    await admin.api('PATCH', `/disks/${id}`, { owner });
    const { results } = await member.api('POST', '/imports?skip&filename=Games/a.dsk', image);
    const [{ result, disk }] = results;
    assert.deepEqual([result, disk.folder, disk.origin_count], ['known', folder, 1], `case ${n}`);
  }
});

test("a prune keeps each episode's member, and their right to undo it", async (t) => {
  const { admin, alice, bob } = await startOldClub(t);
  const members = async () => (await bob.report('log', 'work')).episodes.map((e) => e.member);
  assert.equal((await admin.report('prune')).removed, 8);
  assert.deepEqual(await members(), ['alice', 'bob', 'alice']);
  assert.match((await bob.attempt('undo', 'work')).stderr, /only your own changes.*alice/);
  await alice.run('undo', 'work');
  assert.deepEqual((await admin.api('POST', '/verify')).flaws, []);
});

test("a member's share has that member's rights", needsSamba, async (t) => {
  const children = [];
  t.after(() => Promise.all(children.map((child) => child.quit())));
  const { alice, bob } = await startClub(t);
  const [original, saved] = [laserImage(), laserImage({ SAVED: 'text' })];
  for (const access of ['open', 'read-only', 'hidden']) {
    await alice.import(access, original);
    await alice.run('access', access, access);
  }
  const share = await Share.start(Object.assign(bob, { children }));
  share.offer({ saved });
  const names = async () => Object.keys(await share.list()).sort();
  assert.deepEqual(await names(), ['as', 'open.dsk', 'read-only.dsk']);
  assert.deepEqual(await share.get('read-only.dsk'), original);
  assert.match((await share.attempt('get hidden.dsk fetched')).output, /NOT_FOUND/);
  for (const command of ['put saved read-only.dsk', 'rename open.dsk mine.dsk'])
    assert.match((await share.attempt(command)).output, /ACCESS_DENIED|CANNOT_DELETE/, command);

  await share.run('put saved open.dsk; put saved hidden.dsk');
  await arrives(alice, saved, 'open');
  await share.quit();
  for (const name of ['read-only', 'hidden'])
    assert.deepEqual(await exported(alice, name), original);
  const [own] = (await bob.report('list', '--owner', 'bob')).disks;
  assert.deepEqual(await exported(bob, own.name), saved);
  assert.equal((await diskNamed(alice, 'open')).owner, 'alice');
});
